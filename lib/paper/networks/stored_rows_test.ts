import { cpSync } from "node:fs";
import { trainNetwork } from "../../api/training/network.ts";
import { exists, listFolder, projectPath } from "../../host/files.ts";
import { readRows, writeRows } from "../../tables/file_formats.ts";
import { copyOfLibrary, finish, start, testInFolder } from "../../test_support.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertNotEquals,
  assertRejects,
} from "../../testing.ts";
import { weightsOf } from "./readings.ts";
import { planOf } from "./weights.ts";

const CELL = `
import { sweep } from "./lib/mod.ts";
import { storedSweep, WEIGHTS } from "./lib/paper/mod.ts";
import { planOf } from "./lib/paper/networks/weights.ts";
import { trainToFile } from "./lib/api/training/run.ts";
const { trains, snr } = JSON.parse(Deno.args[0]), run = { snr, trials: 50 }, plan = planOf("paper_full");
if (trains) await trainToFile({ ...plan, options: { ...plan.options, backend: "wasm", workers: 1 } });
const table = await storedSweep("table", { ...run, weights: WEIGHTS.full });
const direct = trains && await sweep({ ...run, method: "neural", weights: plan.path });
const [rows, expected] = [table, direct].map((each) => each && each.select("mse", "scenario").toRecords());
console.log(JSON.stringify({ rows, expected }));`;

testInFolder("stored rows of the paper's networks serve only their own setting, recipe and code", async (folder) => {
  const { edit } = copyOfLibrary(folder);
  edit("engine/learn/recipes.ts", /\[1024, 1024\],\s+steps: 2_000,\s+batch: 256/, "[4, 4], steps: 1, batch: 2");
  const standIn = "data/models/neural_nu-gap_n64_m64_7aa3297b.safetensors";
  cpSync(projectPath(standIn), `${folder}/${standIn}`);
  Deno.writeTextFileSync(`${folder}/cell.ts`, CELL);
  let runs = 0;
  const run = async (asked, { flags = "", models = "none" } = {}) => {
    const stage = `${folder}/stage${runs++}`;
    const env = {
      BEAM20Q_STAGE: stage,
      BEAM20Q_FLAGS: flags,
      BEAM20Q_MODELS: `${folder}/${models}`,
      BEAM20Q_WORKERS: "1",
    };
    const { out, err } = await finish(
      start([Deno.execPath(), "run", "-A", "cell.ts", JSON.stringify(asked)], { env, cwd: folder }),
    );
    return {
      ...JSON.parse(/^\{"rows".*/m.exec(out)?.[0] ?? "{}"),
      out,
      err,
      stage,
      wrote: listFolder(`${stage}/data`).length > 0,
    };
  };

  const first = await run({ trains: true, snr: [0, 5] }, { models: "trained" });
  assertEquals(first.rows.map(({ mse }) => mse), first.expected.map(({ mse }) => mse));
  assertEquals(JSON.parse(first.rows[0].scenario).weights, "data/models/paper_full.safetensors");
  Deno.renameSync(`${first.stage}/data/table.parquet`, `${folder}/data/table.parquet`);
  Deno.renameSync(`${first.stage}/samples`, `${folder}/data/samples`);

  const [same, other, checked] = await Promise.all([
    run({ snr: [5, 0] }, { flags: "--check" }),
    run({ snr: [5, 7] }),
    run({ snr: [5, 7] }, { flags: "--check" }),
  ]);
  assertEquals([same.rows, same.wrote], [first.rows.toReversed(), true]);
  assertEquals([other.rows, other.wrote], [[first.rows[1]], false]);
  assertMatch(other.out, /1 of its 2 settings.*left out/);
  assertMatch(checked.err, /does not serve this run.*--retrain/);

  const table = `${folder}/data/table.parquet`, rows = await readRows(table);
  await writeRows(table, [{ ...rows[0], mse: 0.5 }, rows[1]]);
  assertEquals((await run({ snr: [0, 5] })).rows, [first.rows[1]]);
  await writeRows(table, rows);

  const undo = edit("engine/methods/assemble.ts", "size <= largest", "size > 1 && size <= largest");
  const [stale, renewed] = await Promise.all([run({ snr: 0 }), run({ snr: 0 }, { models: "trained" })]);
  assertEquals([stale.rows, stale.wrote], [[], false]);
  assertNotEquals(renewed.rows[0].mse, first.rows[0].mse);
  undo();
  edit("engine/learn/recipes.ts", "runShare: 0.9", "runShare: 0.8");
  assertEquals((await run({ snr: 0 }, { models: "trained" })).rows, []);
});

Deno.test("today's code starts to train the paper's networks as the stored curves have it", async () => {
  const curves = await readRows(projectPath("data/fig09_paper_curves.parquet"));
  for (const name of ["paper_1bit", "paper_full"]) {
    const stored = curves.find((row) => row.query_size === 4 && row.weights === weightsOf(name));
    const { setup, need, recipe } = planOf(name);
    const stop = ({ curve: [{ step, validationLoss }] }) => {
      assertEquals(step, stored.step);
      assertAlmostEquals(validationLoss, stored.validation_loss, 1e-7);
      throw new Error("compared");
    };
    const job = { setup, trainedFor: need.trainedFor, recipe: { ...recipe, querySize: 4 }, backend: "wasm" };
    await assertRejects(trainNetwork(job, { onEpoch: stop }), /compared/);
  }
});

Deno.test("no committed file has over 10 MB", { ignore: !exists(projectPath(".git")) }, async () => {
  const paths = (await finish(start(["git", "ls-files", "-z"]))).out.split("\0").filter(Boolean).map((name) =>
    projectPath(name)
  );
  assert(paths.length > 100);
  assertEquals(paths.filter((path) => exists(path) && Deno.statSync(path).size > 10e6), []);
});
