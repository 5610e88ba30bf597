// The simple rules, and the belief that is carried along a route.
import { createSelector, selectionRows } from "../../api/select.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../testing.ts";
import { Random } from "../math/random.ts";
import { span, steps, sum } from "../math/sequences.ts";
import { calibrate } from "./calibration.ts";

import { evenlySpaced, layoutOf } from "./layout.ts";
import { matching } from "./matching_rules.ts";
import { learnMotion } from "./motion.ts";
import { PlacePosterior } from "./place_posterior.ts";
import { scoreBeams } from "./scores.ts";
import { SIMPLE_RULES } from "./simple_rules.ts";

const random = new Random(3, 0, 1), byOrder = { calibration: 0.5, split: "order", onWarning() {} };
const lobes = (at, noise = 0.3) =>
  Float64Array.from(
    { length: 32 },
    (_, beam) => -60 - 25 * Math.tanh(((at - beam) / 4) ** 2) + noise * random.normal(),
  );
const plane = (perColumn, perRow) => (column = 3 * random.uniform(), row = 3 * random.uniform()) =>
  Float64Array.from(
    { length: 16 },
    (_, j) => -perColumn * Math.abs(j % 4 - column) - perRow * Math.abs((j >> 2) - row),
  );
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const drive = times(1200, (i) => lobes(15.5 + 15 * Math.sin(i / 40))),
  anywhere = times(300, () => lobes(31 * random.uniform()));
const top1 = (rows) => Object.fromEntries(rows.map((row) => [row.method, row.top1]));

Deno.test("a planar codebook is told from a line, and its sweep visits every row and column", () => {
  for (const make of [plane(10, 3), plane(3, 8), plane(6, 6)]) assertEquals(layoutOf(times(60, () => make())).width, 4);
  assertEquals(layoutOf(anywhere).width, 32);
  const probed = evenlySpaced({ beams: 16, width: 4 }, 4);
  assertEquals([probed.map((j) => j % 4).sort(), probed.map((j) => j >> 2).sort()], [[0, 1, 2, 3], [0, 1, 2, 3]]);
  for (const count of steps(1, 1, 24)) assertEquals(new Set(evenlySpaced({ beams: 24, width: 6 }, count)).size, count);
});

Deno.test("each simple rule names what it would by hand, and reads no more than its pilots", () => {
  const calibration = calibrate({ beams: [3, 3, 3, 9, 9, 20, 27].map((at) => lobes(at, 0)) }), row = lobes(20.2, 0);
  const expected = { sweep: 20, popular: 20, "coarse-fine": 22, nearest: 20, neighbours: 13 };
  for (const [name, beam] of Object.entries(expected)) {
    const read = new Set(), watched = new Proxy(row, { get: (all, key) => (read.add(key), all[key]) });
    assertEquals(SIMPLE_RULES[name](calibration, 4)(watched, watched, 12), beam, name);
    assert(read.size <= 4, name);
  }
});

Deno.test("the motion of a route is its steps, and that of shuffled rows is the beams' shares", () => {
  const layout = { beams: 20, width: 20 },
    shares = new Float64Array(20).fill(0.05),
    peak = (beam) => ({ beam, db: beam });
  const walk = times(2000, (i) => [peak(5 + i % 10), peak(5 + i % 10 + [0, 0, 0, 0, 0, 1, -1][i % 7])]);
  const { moves, levelVariance } = learnMotion(walk, layout, shares);
  [1 / 7, 5 / 7, 1 / 7].forEach((chance, i) => assertAlmostEquals(moves[17][16 + i], chance, 0.02)); // never visited
  assertAlmostEquals(levelVariance, 2 / 7, 0.01);
  const shuffled = learnMotion(times(2000, () => [peak(random.index(20)), peak(random.index(20))]), layout, shares);
  assert(shuffled.moves.every((row) => Math.abs(sum(row) - 1) < 1e-9 && Math.max(...row) < 0.15));
});

Deno.test("a route that always goes one way is expected to go on that way", () => {
  const peak = (beam) => ({ beam, db: 0 }), round = times(5000, (i) => [peak(i % 5), peak((i + 1) % 5)]);
  const { moves } = learnMotion(round, { beams: 5, width: 5 }, new Float64Array(5).fill(0.2));
  // 1,000 moves were seen from each beam, and the shared law counts as 30.
  moves.forEach((row, from) => assert(row[(from + 1) % 5] > 1000 / 1030));
});

Deno.test("the vote names a row's best beam from a few probes, and reads no more than its pilots", () => {
  const calibration = calibrate({ beams: times(640, (i) => lobes(i / 20, 0.1)) });
  for (const at of [2.1, 11.9, 17, 28.2]) {
    const read = new Set(), row = lobes(at, 0).map((db) => db + 0.3);
    const watched = new Proxy(row, { get: (all, key) => (read.add(key), all[key]) });
    assertEquals([...matching(calibration, [6], [4, 12, 20, 28])(watched), read.size], [Math.round(at), 6]);
  }
});

Deno.test("a row is lost if the named beam is over 10 dB under its best", () => {
  const rows = [[0, -9], [0, -11], [-30, -5], [0, NaN]].map((row) => Float64Array.from(row));
  assertEquals(scoreBeams(rows, [1, 1, 0, 0]).lost_rate, 0.5);
});

Deno.test("tracking runs by default only along a route that is split by order", async () => {
  const tracks = async (measurements, split) =>
    (await selectionRows({ measurements, split, pilots: 1, onWarning() {} })).some(({ method }) =>
      method === "tracking"
    );
  assertEquals([
    await tracks(drive.slice(0, 200), "order"),
    await tracks(drive.slice(0, 200)),
    await tracks(anywhere, "order"),
  ], [true, false, false]);
});

Deno.test("past the columns that a posterior keeps, a reading counts as it does before", () => {
  const beams = 1100, noise = new Random(1, 0, 0);
  const calibration = calibrate({
    beams: span(0, 12).map(() => new Float64Array(beams).map(() => -80 + 5 * noise.normal())),
  });
  const [fresh, worn] = [0, 1].map(() => new PlacePosterior(calibration));
  for (const probe of span(0, beams - 3)) {
    worn.observe(probe, -80);
    worn.reset();
  }
  for (const posterior of [fresh, worn]) for (const back of [1, 2, 3]) posterior.observe(beams - back, -70 - 4 * back);
  assertEquals(worn.chances(), fresh.chances());
});

Deno.test("on a drive tracking beats every rule, for any number of workers", async () => {
  const [rows, shared] = await Promise.all(
    [1, 2].map((workers) => selectionRows({ measurements: drive, pilots: 2, workers, ...byOrder })),
  );
  assertEquals(rows, shared);
  const { tracking, ...others } = top1(rows);
  assert(
    Object.keys(others).length === 9 && tracking > Math.max(0.85, ...Object.values(others)),
    JSON.stringify(top1(rows)),
  );
});

Deno.test("in one spot, adaptive is as good as the beams that were most often the best", async () => {
  const parked = times(300, () => lobes(12, 1));
  const { adaptive, popular } = top1(await selectionRows({ measurements: parked, pilots: 3, ...byOrder }));
  assert(adaptive >= popular - 0.01 && popular > 0.9, `${adaptive}, ${popular}`);
});

Deno.test("a live selector that advances names what the replay's tracking does", async () => {
  const [{ top1 }] = await selectionRows({ measurements: drive, pilots: 3, method: "tracking", ...byOrder });
  const selector = createSelector({ measurements: drive.slice(0, 600), pilots: 3, onWarning() {} });
  const hits = drive.slice(600).filter((row) => {
    while (!selector.done) selector.observePower(row[selector.nextProbe() - 1]);
    const isRight = row[selector.best() - 1] === Math.max(...row);
    selector.advance();
    return isRight;
  });
  assertAlmostEquals(hits.length / 600, top1);
});

Deno.test("one pass of the vote names what a pass for each count of probes does", () => {
  const calibration = calibrate({ beams: anywhere }), counts = [5, 1, 3, 40];
  for (const row of drive.slice(0, 30)) {
    const alone = counts.flatMap((count) => matching(calibration, [count], [15])(row));
    assertEquals(matching(calibration, counts, [15])(row), alone);
  }
});
