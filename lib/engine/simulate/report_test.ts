import * as fc from "fast-check";
import { experimentOf, holds, methodsWhere, rowsOf } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../../testing.ts";
import { needsPhase } from "../filters/spec.ts";
import { polar, power } from "../math/complex.ts";
import { fromDb, toDb } from "../math/units.ts";
import { toScenario } from "../scenario/validate.ts";
import { reported, REPORTS } from "./report.ts";
import { Trial } from "./trial.ts";

const ysOf = (dbs) => dbs.map((db, i) => polar(Math.sqrt(fromDb(db)), i));
const told = (dbs, format) => reported(ysOf(dbs), format, 1).map((y) => [Number(toDb(power(y)).toFixed(6)), y.bound]);

Deno.test("NR's report has the best in 1 dB steps, three more in 2 dB steps under it, and bounds the rest", () => {
  assertEquals(told([3, 20.2, 19.1, 15.7, 10.1, 9], REPORTS.nr), [
    [9.5, "at most"],
    [20.5, undefined],
    [19.5, undefined],
    [15.5, undefined],
    [9.5, undefined],
    [9.5, "at most"],
  ]);
  assertEquals(told([40.9, 10.8], REPORTS.nr), [[40.5, undefined], [10.5, "at most"]]);
});

Deno.test("802.11ad's report has one beam in steps of a quarter dB, and a count has exact powers", () => {
  assertEquals(told([7.3, 7.2], REPORTS["802.11ad"]), [[7.375, undefined], [7.375, "at most"]]);
  assertEquals(told([1, 7.3, 7.2], { beams: 2 }), [[7.2, "at most"], [7.3, undefined], [7.2, undefined]]);
});

Deno.test("a report holds no phase, errs by half a step of each kind at most, and no beam breaks its bound by more", () => {
  holds(fc.property(fc.array(fc.double({ min: -20, max: 60, noNaN: true }), { minLength: 1, maxLength: 12 }), (dbs) => {
    const readings = reported(ysOf(dbs), REPORTS.nr, 1);
    assert(readings.filter(({ bound }) => !bound).length <= 4);
    readings.forEach((y, i) => {
      const excess = dbs[i] - toDb(power(y));
      assert(y.im === 0 && (y.bound ? excess : Math.abs(excess)) <= 1.5 + 1e-9);
    });
  }));
});

Deno.test("a report of every beam's exact power is the power rule", async () => {
  const link = { method: "noncoherent", pathCount: 2, fading: "rayleigh", pilots: 12, rounds: 3, trials: 60 };
  const [all, plain] = await rowsOf([{ ...link, report: 12 }, link]);
  assertAlmostEquals(all.gain_loss_db, plain.gain_loss_db, 1e-4);
});

Deno.test("each round has a report of its own, and a plain sweep needs only its best beam", async () => {
  const trial = await Trial.of(experimentOf({ method: "noncoherent", roundPilots: [7, 5, 1], report: 2 }));
  trial.run(0);
  const named = trial.ends[0].heard.map(({ reading }) => Number(!reading.bound));
  assertEquals([named.slice(0, 7), named.slice(7, 12), named.slice(12)].map((round) => round.filter(Boolean).length), [
    2,
    2,
    1,
  ]);
  const rows = await rowsOf({
    method: "sweep",
    fit: false,
    pilots: 32,
    snr: -5,
    report: [null, "802.11ad"],
    trials: 200,
  });
  assertEquals(rows[1].mse, rows[0].mse);
  assertEquals(rows.map((row) => row.report), [null, "802.11ad"]);
});

// deno-fmt-ignore
const ECHOING = {
  snr: 10, snrSpread: 30, snrKnown: false, fading: "rayleigh", pathCount: 4, fewestPaths: 2, constantModulus: true,
  phaseBits: 2, trials: 500,
};

Deno.test("among echoes NR's report costs a fitted sweep under 0.15 dB, and noncoherent under 0.3 dB", async () => {
  const report = [null, "nr"];
  const [all, few, adaptiveAll, adaptiveFew] = await rowsOf([
    { ...ECHOING, method: "sweep", fit: true, rule: "power", pilots: 64, report },
    { ...ECHOING, method: "noncoherent", pilots: 24, rounds: 3, report },
  ]);
  assert(few.gain_loss_db - all.gain_loss_db < 0.15, `${all.gain_loss_db} ${few.gain_loss_db}`);
  assert(few.lost_rate < all.lost_rate + 0.02, `${all.lost_rate} ${few.lost_rate}`);
  assert(adaptiveFew.gain_loss_db - adaptiveAll.gain_loss_db < 0.3, `${adaptiveFew.gain_loss_db}`);
});

Deno.test("a report fits a sweep by default, unless it holds one power of one round", () => {
  const cases = [["sweep", "nr"], ["sweep", 2], ["two-stage", "802.11ad"], ["sweep", "802.11ad"], ["sweep", 1], [
    "sweep",
    null,
  ]];
  assertEquals(cases.map(([method, report]) => toScenario({ method, report }).fit), [
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
});

Deno.test("a report makes each method go by powers, and one that needs the phase is refused", async () => {
  const needy = methodsWhere(({ filter, onlyRule }) => needsPhase(filter) && (onlyRule || filter.kind === "pursuit"));
  assert(needy.includes("weighted") && needy.includes("omp"));
  for (const scenario of [...needy.map((method) => ({ method })), { method: "sweep", rule: "full" }]) {
    await assertRejects(rowsOf({ ...scenario, report: "nr" }), { code: "unsupported", field: "report", value: "nr" });
  }
  for (const method of ["lws", "hiepm", "two-stage", "fixed", "neighbours"]) {
    const [row] = await rowsOf({
      method,
      report: 1,
      antennas: 16,
      sectors: 16,
      snr: 20,
      pilots: 16,
      slots: 2,
      slotPilots: 8,
      trials: 40,
    });
    assert(row.gain_loss_db < 2.5, `${method}: ${row.gain_loss_db}`);
  }
  for (const report of [0, 1.5, "lte"]) await assertRejects(rowsOf({ report }), { field: "report", value: report });
});
