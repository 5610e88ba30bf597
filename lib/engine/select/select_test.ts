import { join } from "node:path";
import jStat from "jstat";
import { createSelector, selectionRows } from "../../api/select.ts";
import { assertWarned, cli, testInFolder, warningLog } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "../../testing.ts";
import { Random } from "../math/random.ts";
import { calibrate } from "./calibration.ts";
import { PlacePosterior } from "./place_posterior.ts";
import { floorOf } from "./readings.ts";
import { scoreBeams } from "./scores.ts";

const quiet = { onWarning() {} };
/** 16 lobes over a floor, in dB, for a position from 0 to 16. */
const lobes = (position) =>
  Array.from({ length: 16 }, (_, beam) => -25 * Math.tanh(((position - beam - 0.5) / 4) ** 2));

function survey(count, seed, place = (random) => 16 * random.uniform()) {
  const random = new Random(seed, 0, 1);
  return Array.from({ length: count }, (_, row) => {
    const offset = -60 + 6 * random.normal();
    return lobes(place(random, row)).map((db) => db + offset + 0.2 * random.normal());
  });
}

Deno.test("adaptive probes beat the sweep at every count, whatever each row's offset", async () => {
  const rows = await selectionRows({ measurements: survey(600, 1), calibration: 15, pilots: [2, 4, 8, 16], ...quiet });
  const top1 = (method) => rows.filter((row) => row.method === method).map((row) => row.top1);
  top1("adaptive").forEach((share, i) => assert(share >= top1("sweep")[i], `${share} at ${i}`));
  assert(top1("adaptive")[1] > 0.75);
  assertEquals([top1("adaptive")[3], top1("fixed")[3], top1("sweep")[3]], [1, 1, 1]);
  assertAlmostEquals(top1("sweep")[1], 4 / 16, 0.06);
});

Deno.test("beams that the calibration never saw win are still found", async () => {
  const drive = survey(400, 2, (_, row) => row / 25);
  const [adaptive, sweep] = await selectionRows({
    ...{ measurements: drive, calibration: 0.5, split: "order", pilots: 6, method: ["adaptive", "sweep"], ...quiet },
  });
  assert(adaptive.top1 > sweep.top1 && adaptive.gain_loss_db < sweep.gain_loss_db, JSON.stringify([adaptive, sweep]));
});

Deno.test("with every beam probed, missing readings cost no more than they cost the sweep", async () => {
  const holed = survey(200, 8).map((row, i) => row.map((db, beam) => (3 * i + beam) % 7 === 0 ? null : db));
  const rows = await selectionRows({
    measurements: holed,
    calibration: 0.5,
    pilots: 16,
    method: ["adaptive", "fixed", "sweep"],
    ...quiet,
  });
  assertEquals(rows.map((row) => row.top1), [1, 1, 1]);
});

Deno.test("a column that is no beam, and zeros for silence, are named", async () => {
  const { warnings, warn } = warningLog(),
    run = (measurements) => selectionRows({ measurements, calibration: 0.5, pilots: 2, onWarning: warn });
  const extras = [
    [(row, i) => [Math.max(...row) + 1 + i % 3], "17:17"],
    [(_, i) => [i * 7.3 % 50, i * 11.9 % 50], "17:18"],
    [(_, i) => [i * 37.1 % 160 - 150], "17:17"],
    [(_, i) => [i % 16 - 80], "17:17"],
  ];
  for (const [extra, columns] of extras) {
    const rows = survey(40, 9).map((row, i) => [...row, ...extra(row, i)]);
    await assertRejects(run(rows), {
      code: "ambiguous-column",
      path: "measurements",
      message: new RegExp(` ${columns} .*--beams`),
    });
  }
  await run(survey(40, 9).map((row) => row.map((db) => db < -85 ? 0 : db)));
  assertWarned(warnings, { code: "missing-readings", path: "measurements", message: /are 0\b/ });
});

Deno.test("probes that say nothing of the best beam score no better than a guess", async () => {
  const [row] = await selectionRows({
    measurements: survey(800, 3),
    probes: survey(800, 4),
    pilots: 8,
    method: "adaptive",
    ...quiet,
  });
  assert(row.top1_low < 1 / 16, "calibration rows have leaked into the test");
});

Deno.test("scores match a count by hand, and Wilson's published interval", () => {
  const score = scoreBeams(Array(263).fill(Float64Array.of(0, -2)), [...Array(81).fill(0), ...Array(182).fill(1)]);
  // Newcombe (1998), Table I: 81 of 263 gives 0.2553 to 0.3662.
  assertAlmostEquals(score.top1_low, 0.2553, 1e-4);
  assertAlmostEquals(score.top1_high, 0.3662, 1e-4);
  assertAlmostEquals(score.gain_loss_db, 2 * 182 / 263);
  assertEquals(score.gain_loss_p90_db, 2);
});

Deno.test("a repeated least value is a floor, and a lone one is not", () => {
  const rows = survey(50, 5).map((row) => Float64Array.from(row));
  assertEquals(floorOf(rows), -Infinity);
  assertAlmostEquals(floorOf(rows.map((row) => row.map((db) => db < -85 ? -100 : db))), -85, 0.2);
});

Deno.test("a live selector copes with a lost reading and a new level, and refuses misuse", () => {
  const selector = createSelector({ measurements: survey(400, 6), pilots: 6, ...quiet });
  assertThrows(() => selector.observePower(0), { code: "out-of-order", message: /nextProbe\(\)/ });
  while (!selector.done) {
    const probe = selector.nextProbe();
    assertThrows(() => selector.observePower(NaN), { code: "invalid-value", field: "db", value: NaN });
    selector.observePower(selector.pilotsUsed === 1 ? null : 30 + lobes(10.5)[probe - 1]);
  }
  assertEquals(selector.best(), 11);
  assertAlmostEquals(selector.chances().reduce((a, b) => a + b), 1);
  assertThrows(() => selector.nextProbe(), { code: "out-of-order" });
  assertThrows(() => createSelector({ measurements: survey(40, 6), pilots: 17, ...quiet }), {
    code: "too-large",
    field: "pilots",
    value: 17,
    message: /16 probes/,
  });
});

testInFolder("a file for each beam calibrates a selector", (folder) => {
  for (let beam = 0; beam < 16; beam++) {
    const lines = Array.from(
      { length: 160 },
      (_, i) => `${i / 100},${i === beam ? "" : 35 + lobes(i / 10)[beam]},0,99`,
    );
    Deno.writeTextFileSync(
      join(folder, `sector_${beam}.csv`),
      ["pan_rad,snr_mean,snr_low,snr_high", ...lines].join("\n"),
    );
  }
  const selector = createSelector({ patterns: folder, units: "db", pilots: 5, ...quiet });
  while (!selector.done) selector.observePower(lobes(12.45)[selector.nextProbe() - 1] - 50);
  assertEquals(selector.beams[selector.best() - 1], "sector_12");
});

testInFolder("select prints JSON rows, and exits 2 on bad input", async (folder) => {
  const path = join(folder, "powers.csv");
  Deno.writeTextFileSync(path, survey(200, 7).join("\n"));
  const { out } = await cli([
    "select",
    "--measurements",
    path,
    ..."--calibration 50% --pilots 2:1:3 --method adaptive,fixed,sweep --format json".split(" "),
  ]);
  assertEquals(JSON.parse(out).map(({ method, pilots }) => method + pilots), [
    "adaptive2",
    "adaptive3",
    "fixed2",
    "fixed3",
    "sweep2",
    "sweep3",
  ]);
  const { code, err } = await cli(["select", "--measurements", path, "--method", "adaptve"]);
  assert(code === 2 && /did you mean adaptive/.test(err), err);
});

Deno.test("a reading at the floor favours the place where that probe is weak", () => {
  const place = (power, beam) => ({ prior: 0.5, means: [power, -70], variances: [1, 1], bests: [[beam, 1]] });
  const posterior = new PlacePosterior({
    ...{ places: [place(-88, 0), place(-92, 1)], beams: 2, probes: 2, isDirect: false, floor: -90 },
    offsetVariance: Infinity,
  });
  posterior.observe(1, -70); // settles the offset, which adds that reading's variance, times 4/5, to the next one's
  posterior.observe(0, -95);
  assertAlmostEquals(posterior.chances()[1], jStat.studentt.cdf(2 / Math.sqrt(1.8), 4), 1e-3);
});

Deno.test("a place is the mean of the rows like it, each brought to its level", () => {
  const rows = [0, 10, -20].map((offset) => Float64Array.from(lobes(5.5), (db) => db + offset));
  const [{ means, variances, peak }] = calibrate({ beams: rows }).places;
  means.forEach((db, beam) => assertAlmostEquals(db, rows[0][beam]));
  assert(Math.abs(peak) < 1e-9 && variances.every((variance) => variance < 1));
});

Deno.test("a probe is chosen to part the best beams, and not the places", () => {
  // Probe 1 tells four places apart and says nothing of the best beam. Probe 3 tells just that.
  const places = Array.from({ length: 96 }, (_, i) => ({ side: i % 2, spot: (i >> 1) % 4 }));
  const selector = createSelector({
    measurements: places.map(({ side }) => side ? [-60, -70] : [-70, -60]),
    probes: places.map(({ side, spot }) => [-80 + 10 * spot, -70, -70 + 3 * side]),
    ...{ pilots: 1, method: "fixed", ...quiet },
  });
  assert(selector.nextProbe() !== 1);
});
