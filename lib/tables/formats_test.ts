import { designBeam } from "../api/inspect.ts";
// Files as earlier releases stored them. They are never written again, and must always open.
import { readScenarios, readTable } from "../api/storage.ts";
import { scenarioOfRow } from "../engine/scenario/row_scenario.ts";
import { expand } from "../engine/scenario/validate.ts";
import { projectPath } from "../host/files.ts";
import { mergeShards } from "../sweep/shards.ts";
import { cli, rowsOf, testInFolder } from "../test_support.ts";
import { assert, assertAlmostEquals, assertEquals } from "../testing.ts";
import { writeRows } from "./file_formats.ts";
import { toRows } from "./frames.ts";

const stored = (name) => projectPath("lib/tables/testdata/v1", name);

/** A merged row holds its scenario in today's form. */
function assertSameRows(rows, expected) {
  assertEquals(rows.length, expected.length);
  rows.forEach((row, i) => {
    assertEquals({ ...row, ...expected[i], scenario: row.scenario }, row);
    assertEquals(scenarioOfRow(row), scenarioOfRow(expected[i]));
  });
}

Deno.test("version 1 tables and shards open with every stored cell", async () => {
  const expected = JSON.parse(Deno.readTextFileSync(stored("table.json")));
  for (const type of ["parquet", "csv", "json"]) {
    assertEquals(toRows(await readTable(stored(`table.${type}`))), expected);
  }
  assertSameRows(mergeShards([stored("only.shard")]), expected);
});

Deno.test("version 2 shards open with every stored cell, and gain the intervals", () => {
  const rows = mergeShards([stored("../v2/only.shard")]);
  assertSameRows(rows, JSON.parse(Deno.readTextFileSync(stored("../v2/table.json"))));
  assert(rows.every((row) => row.lost_rate_high > row.lost_rate));
});

Deno.test("rows of version 1 whose defaults have since changed run again to the stored figures", async () => {
  const expected = toRows(await readTable(stored("links.parquet"))), said = [];
  const rows = await rowsOf(await readScenarios(stored("links.parquet")), { onWarning: (text) => said.push(text) });
  for (const [i, row] of expected.entries()) {
    for (const name of ["mse", "gain_loss_db", "lost_rate", "mean_pilots"]) {
      // Rounding in single precision can tip a choice of beams in one trial.
      const tolerance = 0.05 * (row[`${name}_se`] ?? 0) + 1e-6 * row[name];
      assertAlmostEquals(rows[i][name], row[name], tolerance, `${name} of ${row.scenario}`);
    }
    assertEquals(rows[i].told, row.told);
  }
  assertEquals([rows.length, said], [expected.length, []]);
});

testInFolder(
  "a file of version 1 keeps its defaults, also under flags, and one of version 2 follows the link",
  async (cwd) => {
    const read = (version, fields) => {
      Deno.writeTextFileSync(`${cwd}/s.json`, JSON.stringify({ version, ...fields }));
      return readScenarios(`${cwd}/s.json`);
    };
    const link = { antennas: 128, fading: "rayleigh", snr: [0, 5] };
    assertEquals(await read(2, link), [link]);
    assertEquals(await read(1, link), [{ ...link, sectors: 64, gain: "known" }]); // its reader may yet choose any method
    const named = { ...link, method: "lws" };
    assertEquals(await read(1, named), [{ ...named, sectors: 64, gain: "known", finalBeam: "estimate" }]);
    await read(1, { method: "sweep", antennas: 16, timing: "nr", trials: 50 });
    const best = await cli("simulate --scenario s.json --best --no-fit --rounds 1 --format json", { cwd });
    assert(JSON.parse(best.out)[0].mean_pilots > 16);
    // Only the sweep's default has changed, so the methods part.
    const parted = await read(1, { method: ["omp", "sweep"], timing: "nr" });
    const timed = { timing: "nr", pilotUs: 8.93, pilotGain: 0 };
    assertEquals(parted, [{ method: "omp", ...timed }, { method: "sweep", ...timed, pilots: 10 }]);
    const run = async () =>
      (await cli("simulate --scenario s.json --fading rician --columns told --format csv", { cwd })).out;
    await read(1, { trials: 1 });
    assertEquals(await run(), 'told\n"SNR, α"\n');
    await read(2, { trials: 1 });
    assertEquals(await run(), 'told\n"SNR, fading law"\n');
  },
);

testInFolder("a table's rows keep what was set, and their defaults follow a change of the link", async (folder) => {
  const changed = async (scenario) => {
    await writeRows(`${folder}/a.csv`, await rowsOf({ ...scenario, trials: 1 }));
    const rows = (await readScenarios(`${folder}/a.csv`)).map((row) => ({ ...row, antennas: 256, fading: "rician" }));
    return expand(rows).map(({ sectors, gain }) => [sectors, gain]);
  };
  assertEquals(await changed({}), [[256, "kalman"]]);
  assertEquals(await changed({ sectors: [64, 32], fading: "rayleigh", gain: "known" }), [[64, "known"], [32, "known"]]);
});

Deno.test("a version 1 network of the paper's architecture gives the beam that its release gave", async () => {
  const scenario = { antennas: 4, sectors: 6, subsectors: 2, weights: stored("paper_k2.safetensors") };
  const { weights } = await designBeam([5, 2], { ...scenario, method: "neural" });
  const released = [0.248275, 0.628317, -0.076227, -0.214365, -0.564851, 0.144437, -0.37806, 0.094688];
  [...weights.re, ...weights.im].forEach((value, i) => assertAlmostEquals(value, released[i], 2e-6));
});

Deno.test("version 1 scenarios and weights still run", async () => {
  const [scenario] = await readScenarios(stored("scenario.json"));
  assertEquals(await rowsOf(await readScenarios(stored("table.parquet"))), await rowsOf(scenario));
  const [, strong] = await rowsOf({ ...scenario, method: "neural", weights: stored("model.safetensors"), trials: 200 });
  assert(strong.miss_rate < 0.2);
});
