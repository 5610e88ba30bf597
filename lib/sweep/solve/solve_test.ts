import * as fc from "fast-check";
import { mean, span } from "../../engine/math/sequences.ts";
import { assertWarnings, cli, holds, rowsOf, testInFolder, warningLog } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../../testing.ts";
import { bisect, climb, gallop } from "./search.ts";

const SMALL = { antennas: 8, sectors: 8, subsectors: 3, trials: 600 };

Deno.test("a gallop and a bisection find any step from any start, in few looks", async () => {
  const cases = [];
  holds(fc.property(fc.integer({ min: 1, max: 2000 }), fc.nat(), fc.nat(), (...drawn) => void cases.push(drawn)));
  for (const [count, a, b] of cases) {
    const step = a % (count + 1), looks = [];
    const test = (index) => Promise.resolve(looks.push(index) && index >= step);
    assertEquals((await bisect(await gallop(count, b % count, 1, test), test)).passes, step);
    assert(looks.length <= 2 * Math.log2(count) + 3 && looks.every((index) => index >= 0 && index < count));
  }
});

Deno.test("a climb finds a peak that the strides passed over", async () => {
  const found = await climb([0, 7, 15, 31, 63], (index) => Promise.resolve(-Math.abs(index - 21)), 0);
  assertAlmostEquals(found, 21, 1);
});

Deno.test("the answer is the least count that meets the target, and its row is that point's", async () => {
  const grid = await rowsOf({ ...SMALL, method: "weighted", pilots: span(1, 30) });
  const first = (test) => grid.find(test).pilots;
  const [row] = await rowsOf({ ...SMALL, method: "weighted" }, { solve: "pilots", target: "gain_loss_db<=0.3" });
  assertEquals(row.pilots, first(({ gain_loss_db }) => gain_loss_db <= 0.3));
  assertEquals(row.pilots_low, first(({ gain_loss_db_low }) => gain_loss_db_low <= 0.3));
  assertEquals(row.pilots_high, first(({ gain_loss_db_high }) => gain_loss_db_high <= 0.3));
  const { scenario, mse } = grid[row.pilots - 1];
  assertEquals([row.scenario, row.mse, row.target_met, row.solved], [scenario, mse, true, "pilots"]);
});

Deno.test("a genie's SNR for a rate is Shannon's, and its most bandwidth that of the squint", async () => {
  const genie = { method: "genie", antennas: 16, pilotUs: 1, trials: 20 };
  const [row] = await rowsOf(genie, { solve: "snr_db", target: "rate>=6" });
  assertEquals(row.snr_db, Math.ceil(100 * Math.log10(63 / 16)) / 10);

  // At θ, a share b of the carrier costs (π·N·b·sin θ)²/144 of the gain, to second order.
  const [band] = await rowsOf({ ...genie, antennas: 64, range: [29.9, 30.1] }, {
    solve: "bandwidth",
    target: "gain_loss_db<=0.1",
  });
  const exact = 60_000 * 12 * Math.sqrt(1 - 10 ** -0.01) / (Math.PI * 64 * 0.5);
  assertAlmostEquals(band.bandwidth / exact, 1, 0.04);
  assert(band.gain_loss_db <= 0.1 && band.bandwidth_low === null);
});

Deno.test("the interval covers the SNR that many trials give", async () => {
  const link = { ...SMALL, pilots: 6 }, goal = { solve: "snr", target: "lost_rate<=5%" };
  const [{ snr_db: truth }] = await rowsOf({ ...link, trials: 8000, seed: 99 }, goal);
  const rows = await rowsOf({ ...link, trials: 400, seed: span(0, 30) }, goal);
  assert(mean(rows.map((row) => Number(row.snr_db_low <= truth && truth <= row.snr_db_high))) >= 0.85);
  assert(mean(rows.map((row) => row.snr_db_high - row.snr_db_low)) < 3);
});

Deno.test("a target that cannot be met leaves the field blank, and says so", async () => {
  const { warnings, warn: onWarning } = warningLog();
  const [row] = await rowsOf({ ...SMALL, snr: 20, phaseBits: 1, trials: 1e6, pilots: [4, 8, 16] }, {
    solve: "pilots",
    target: "gain_loss_db<=0.5",
    onWarning,
  });
  assertEquals([row.pilots, row.pilots_high, row.target_met, row.trials], [null, null, false, 500]);
  assertWarnings(warnings, [{ code: "target-not-met", field: "target", value: "gain_loss_db<=0.5" }]);
});

Deno.test("a net rate is met on its way up, and values that cannot run are passed over", async () => {
  const link = { ...SMALL, method: "weighted", snr: 10, pilotUs: 10, frameUs: 200, trials: 200 };
  const grid = await rowsOf({ ...link, pilots: span(1, 12) });
  const limit = Math.max(...grid.map((row) => row.net_rate)) - 0.01;
  const [row] = await rowsOf(link, { solve: "pilots", target: `net_rate>=${limit}` });
  assertEquals(row.pilots, grid.find(({ net_rate }) => net_rate >= limit).pilots);

  const [least] = await rowsOf({ ...SMALL, fewestPaths: 2 }, { solve: "pathCount", target: "lost_rate<=1" });
  assertEquals(least.path_count, 8);
});

Deno.test("a peak below the first value that is tried is found", async () => {
  const link = { antennas: 16, sectors: 16, method: "weighted", snr: 5, timing: "nr", trials: 100 };
  assertEquals((await rowsOf(link, { solve: "pilots", target: "net_rate>=5.3" }))[0].pilots, 2);
});

Deno.test("an answer at the edge of the values is a bound, with a warning and no difference", async () => {
  const { warnings, warn: onWarning } = warningLog();
  const goal = { solve: "pilots", target: "gain_loss_db<=1", versus: "lws", onWarning };
  const [row] = await rowsOf({ ...SMALL, method: "weighted", pilots: [32, 64], trials: 100 }, goal);
  assertEquals([row.pilots, row.pilots_low, row.pilots_high, row.pilots_diff], [32, null, 32, null]);
  assertWarnings(warnings, Array(2).fill({ code: "at-edge-of-study", field: "pilots", value: 32 }));
  const [one] = await rowsOf(SMALL, { solve: "pilots", target: "lost_rate<=1" });
  assertEquals([one.pilots, one.pilots_low, one.pilots_high], [1, 1, 1]);
});

Deno.test("a listed field that harms gets the most that meets the target", async () => {
  const link = { ...SMALL, method: "weighted", snr: 10, alphaPhaseError: [0, 10, 20, 120, 180], trials: 200 };
  const grid = await rowsOf(link);
  const [row] = await rowsOf(link, { solve: "alpha-phase-error", target: "gain_loss_db<=1" });
  assertEquals([row.alpha_phase_error, grid.map(({ gain_loss_db }) => gain_loss_db <= 1).lastIndexOf(true)], [20, 2]);
});

Deno.test("two methods' SNRs give the dB that one saves", async () => {
  const goal = { solve: "snr", target: "rmse_deg<=8", versus: "lws" };
  const [ours, lws] = await rowsOf({ ...SMALL, method: "weighted" }, goal);
  assertAlmostEquals(ours.snr_db_diff, ours.snr_db - lws.snr_db, 1e-9);
  assert(ours.snr_db_diff_low < ours.snr_db_diff && ours.snr_db_diff_high < 0 && ours.rmse_deg <= 8);
});

Deno.test("a question that cannot be asked is refused by name", async () => {
  const good = { solve: "pilots", target: "mse<=1" };
  const bad = [
    [{ target: undefined }, "missing-field", "solve"],
    [{ solve: undefined }, "missing-field", "target"],
    [{ solve: "fading" }, "invalid-value", "solve"],
    [{ solve: "spacing" }, "missing-field", "solve"],
    [{ target: "mse" }, "invalid-value", "target"],
    [{ target: "mse>=1" }, "invalid-value", "target"],
    [{ target: "lost_rate<=5" }, "invalid-value", "target"],
    [{ target: "gain<=1" }, "missing-column", "target"],
    [{ target: "net_rate>=1" }, "missing-column", "target"],
    [{ solve: "speed" }, "missing-field", "speed"],
    [{ solve: "motion" }, "conflict", "solve"],
    [{ precision: 0.1 }, "conflict", "precision"],
  ];
  for (const [change, code, field] of bad) {
    await assertRejects(() => rowsOf(SMALL, { ...good, ...change }), { code, field });
  }
  await assertRejects(() => rowsOf({ distance: [3, 30], panel: "4x4" }, good), { code: "unsupported" });
});

testInFolder("shards of a search merge into its table, which runs again as a scenario", async (folder) => {
  const run = "simulate --method weighted,sweep --versus lws --antennas 8 --sectors 8 --snr 0,5 --trials 300 " +
    "--solve phase-bits --target gain_loss_db<=1";
  const { out, err } = await cli(`${run} --format csv --out ${folder}/table.csv`);
  for (const i of [1, 2]) await cli(`${run} --shard ${i}/2 --out ${folder}/${i}`);
  assert(out.includes("phase_bits_diff_low") && err.includes("does not meet"));
  assertEquals(await cli(`merge ${folder}/1 ${folder}/2 --format csv`), { code: 0, out, err });
  const again = await cli(`simulate --scenario ${folder}/table.csv`);
  assertEquals([again.code, again.err], [0, ""]);
});
