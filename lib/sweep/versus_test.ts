import { createJudge } from "../api/judge.ts";
import { bestNetRates, sweepTrials } from "../api/sweep.ts";
import { mean, span } from "../engine/math/sequences.ts";
import { estimateMean, Z95 } from "../engine/math/statistics.ts";
import { toRows } from "../tables/frames.ts";
import { assertWarnings, cli, rowsOf, testInFolder, warningLog } from "../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../testing.ts";

const SMALL = { antennas: 8, sectors: 8, subsectors: 3, pilots: 5, pilotUs: 10, frameUs: 1000 };
const COMPARED = ["gain_loss_db_diff", "lost_rate_diff", "net_rate_diff", "mse_ratio"];
const widthOf = (row, name) => row[`${name}_high`] - row[`${name}_low`];

Deno.test("a difference is that of the two rows, and its interval that of the paired trials", async () => {
  const sweep = { ...SMALL, method: ["centred", "lws"], fading: "rayleigh", snr: 3, trials: 4000 };
  const [row, baseline] = await rowsOf(sweep, { versus: "lws" });
  for (const name of ["gain_loss_db", "lost_rate", "net_rate"]) {
    assertAlmostEquals(row[`${name}_diff`], row[name] - baseline[name], 1e-12);
  }
  assertAlmostEquals(row.mse_ratio, row.mse / baseline.mse, 1e-12);
  assertEquals([baseline.versus, ...COMPARED.map((name) => baseline[`${name}_high`])], ["lws", 0, 0, 0, 1]);
  const trials = await sweepTrials(sweep);
  for (const name of ["lost_rate", "net_rate"]) {
    const values = trials.getColumn(name).toArray();
    const { se } = estimateMean(span(0, 4000).map((trial) => values[trial] - values[4000 + trial]));
    assertAlmostEquals(widthOf(row, `${name}_diff`) / (2 * Z95 * se), 1, 0.2);
  }
  // Fading moves both rates alike, so the paired interval is far narrower than either row's own.
  assert(widthOf(row, "net_rate_diff") < Z95 * row.net_rate_se * 1.5);
});

for (const [sampling, snr] of [["plain", 0], ["plain", 8], ["rare", 8]]) {
  Deno.test(`the intervals cover the true differences under ${sampling} sampling at ${snr} dB`, async () => {
    const sweep = { ...SMALL, method: ["centred", "lws"], fading: "rayleigh", snr };
    const [truth] = await rowsOf({ ...sweep, seed: 1000, trials: 40_000 }, { versus: "lws" });
    const rows = await rowsOf({ ...sweep, sampling, seed: span(0, 100), trials: 300 }, { versus: "lws" });
    for (const name of COMPARED) {
      const covers = (row) => row[`${name}_low`] <= truth[name] && truth[name] <= (row[`${name}_high`] ?? Infinity);
      const coverage = mean(rows.slice(0, 100).map((row) => Number(covers(row))));
      assert(coverage >= 0.89, `${name}: ${coverage}`);
    }
    const spread = 10 * estimateMean(rows.slice(0, 100).map((row) => row.net_rate_diff)).se;
    assertAlmostEquals(
      mean(rows.slice(0, 100).map((row) => widthOf(row, "net_rate_diff"))) / (2 * Z95 * spread),
      1,
      0.25,
    );
  });
}

Deno.test("the interval of the net rate's difference allows for outages that no trial has shown", async () => {
  const sweep = { antennas: 16, sectors: 16, subsectors: 3, method: "weighted", snr: -17, timing: "nr", trials: 200 };
  const rows = (await rowsOf({ ...sweep, seed: span(0, 60) }, { versus: "lws" })).slice(0, 60);
  const truth = mean(rows.map((row) => row.net_rate_diff));
  assert(mean(rows.map((row) => Number(row.net_rate_diff_low <= truth && truth <= row.net_rate_diff_high))) >= 0.9);
});

Deno.test("a baseline is named by its fields as tables show them, and is added once where it cannot differ", async () => {
  const common = { ...SMALL, trials: 10 };
  const rows = await rowsOf({ ...common, estimator: [null, "mean"] }, { versus: { estimator: "map" } });
  assertEquals(rows.map(({ versus }) => versus), ["lws, estimator map", "lws, estimator map"]);
  const added = await rowsOf({ ...common, rounds: [1, 2, 3] }, { versus: "sweep" });
  assertEquals(added.map(({ method, versus }) => `${method} ${versus}`), [
    ...Array(3).fill("lws sweep"),
    "sweep sweep",
  ]);
});

Deno.test("a row is compared on its own link, with the baseline's nearest receiver", async () => {
  const common = { ...SMALL, trials: 50 };
  const rows = await rowsOf({ ...common, method: "weighted", pilots: [4, 6], snr: [0, 5] }, { versus: "lws" });
  assertEquals(rows.map(({ method }) => method), [...Array(4).fill("weighted"), ...Array(4).fill("lws")]);
  rows.slice(0, 4).forEach((row, i) =>
    assertEquals(row.gain_loss_db_diff, row.gain_loss_db - rows[4 + i].gain_loss_db)
  );

  const [plain, fitted] = await rowsOf({ ...common, method: "sweep", fit: [false, true] }, { versus: { fit: true } });
  assertEquals(plain.lost_rate_diff, plain.lost_rate - fitted.lost_rate);
});

Deno.test("a row with no baseline on its link, or with two, is left blank with a warning", async () => {
  const ours = { ...SMALL, method: "weighted", trials: 10 };
  for (const baseline of [{ snr: 5 }, { pilots: [4, 6] }, { seed: 2 }]) {
    const { warnings, warn: onWarning } = warningLog();
    const [row] = await rowsOf([ours, { ...ours, method: "lws", ...baseline }], { versus: "lws", onWarning });
    assertEquals([row.versus, row.gain_loss_db_diff], [null, null]);
    assertWarnings(warnings, [{ code: "no-baseline", field: "versus" }]);
  }
});

Deno.test("a baseline that no row has is refused before any trial", async () => {
  for (
    const [versus, code] of [["lsw", "invalid-value"], [{ fit: true }, "invalid-value"], [{ ft: 1 }, "unknown-field"]]
  ) {
    await assertRejects(() => rowsOf({ trials: 1e9 }, { versus }), { code, field: "versus" });
  }
});

Deno.test("a genie has no ratio of MSEs, and a bound no difference of gains", async () => {
  const [genie, bound] = await rowsOf({ ...SMALL, method: ["genie", "bound"], trials: 200 }, { versus: "lws" });
  assert(genie.gain_loss_db_diff_high < 0 && genie.mse_ratio === null);
  assert(bound.mse_ratio_high < 1 && bound.gain_loss_db_diff === null);
});

testInFolder("shards and the cache give the same differences and percentiles, to the last digit", async (folder) => {
  const run = "simulate --method weighted --antennas 8 --sectors 8 --sampling rare --fading rayleigh --trials 2200";
  const env = { BEAM20Q_CACHE: `${folder}/cache` };
  const { out } = await cli(`${run} --versus lws --format csv`);
  for (const i of [1, 2, 3]) await cli(`${run} --versus lws --shard ${i}/3 --out ${folder}/${i}`, { env });
  assert(out.includes("mse_ratio_low"));
  assertEquals((await cli(`merge ${folder}/3 ${folder}/1 ${folder}/2 --format csv`)).out, out);
  assertEquals((await cli(`${run} --versus lws --format csv`, { env })).out, out);
  const turned = JSON.parse(
    (await cli(`merge ${folder}/1 ${folder}/2 ${folder}/3 --versus weighted --format json`)).out,
  );
  assertEquals(turned.map(({ versus }) => versus), ["weighted", "weighted"]);
});

Deno.test("a judge and a study of net rates compare with a baseline too", async () => {
  const judge = await createJudge({ ...SMALL, trials: 60 }, { versus: "lws" });
  judge.finish({ estimates: new Float64Array(judge.nextBatch().trials) });
  const [mine, lws] = toRows(judge.table());
  assertEquals(lws.mse, (await rowsOf({ ...SMALL, trials: 60 }))[0].mse);
  assert(mine.gain_loss_db_diff_low > 1 && mine.versus === "lws");

  const study = { ...SMALL, method: "weighted", pilots: [4, 8], rounds: 1, trials: 60 };
  const [best, sweep] = toRows(
    await bestNetRates(study, { versus: "sweep", cache: false, workers: 1, onWarning() {} }),
  );
  assertEquals(best.net_rate_diff, best.net_rate - sweep.net_rate);
});
