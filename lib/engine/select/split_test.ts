// No test row has a copy in the calibration, no hard row is dropped, and the intervals hold along a route.
import * as fc from "fast-check";
import { selectionRows } from "../../api/select.ts";
import { assertWarned, holds, warningLog } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../../testing.ts";
import { Random } from "../math/random.ts";
import { mean, span } from "../math/sequences.ts";
import { blocksOf, isOneRoute, isRoute } from "./route.ts";
import { scoreBeams } from "./scores.ts";
import { splitRows } from "./split.ts";

const random = new Random(5, 0, 1);
const noise = (beams = 8) => span(0, beams).map(() => -70 + 5 * random.normal());
const asReadings = (rows) => rows.map((row) => Float64Array.from(row));

async function select(measurements, options) {
  const { warnings, warn } = warningLog();
  const [row] = await selectionRows({
    measurements,
    pilots: 2,
    method: "nearest",
    onWarning: warn,
    ...options,
  });
  return { ...row, warnings };
}

/** Each beam wanders by itself, and forgets in about `memory` rows. */
function route(count, memory, beams = 8) {
  const kept = 1 - 1 / memory;
  let state = span(0, beams).map(() => random.normal());
  return span(0, count).map(() => {
    state = state.map((x) => kept * x + Math.sqrt(1 - kept * kept) * random.normal());
    return Float64Array.from(state, (x) => -70 + 5 * x);
  });
}

Deno.test("a count of rows per beam, or a share, takes the first rows when there is no chance", () => {
  const bests = [0, 0, 0, 1, 1, 2, 2, 2, 0], alone = span(0, 9);
  assertEquals(splitRows(bests, alone, 2), { calibration: [0, 1, 5, 6], test: [2, 7, 8] });
  assertEquals(splitRows(bests, alone, 0.34), { calibration: [0, 1, 2], test: [3, 4, 5, 6, 7, 8] });
});

Deno.test("a share puts every row on one side, and every block", () => {
  const lengths = fc.array(fc.integer({ min: 2, max: 6 }), { minLength: 2 });
  holds(fc.property(lengths, fc.integer({ min: 1, max: 99 }), fc.nat(), (sizes, percent, seed) => {
    const blocks = sizes.flatMap((size, block) => Array(size).fill(block));
    const { calibration, test } = splitRows(blocks, blocks, percent / 100, new Random(seed, 0, 1));
    assertEquals([...calibration, ...test].sort((a, b) => a - b), span(0, blocks.length));
    assert(calibration.length > 0 && test.length > 0);
    assert(!test.some((row) => calibration.some((other) => blocks[other] === blocks[row])));
  }));
});

Deno.test("by default every row is tested or calibrates, also that of a beam which is seldom the best", async () => {
  const rows = span(0, 100).map((i) => noise().map((db, beam) => beam === 0 && i % 10 > 0 ? db + 9 : db));
  const { test_rows, calibration_rows, split } = await select(rows);
  assertEquals([test_rows, calibration_rows, split], [50, 50, "random"]);
});

Deno.test("repeats count once, in a shuffled table, a frozen log or a file of test rows", async () => {
  const rows = span(0, 60).map(() => noise()), { warnings: _, ...clean } = await select(rows);
  for (const repeats of [rows.toReversed(), Array(200).fill(rows.at(-1))]) {
    const { warnings, ...scores } = await select([...rows, ...repeats]);
    assertEquals(scores, clean);
    assertWarned(warnings, { code: "repeated-rows", message: new RegExp(`^${repeats.length} of `) });
  }
  assertEquals((await select(rows.slice(0, 40), { test: rows.slice(30) })).test_rows, 20);
  await assertRejects(select(rows, { test: rows }), { code: "no-data", field: "test" });
});

Deno.test("near copies do not lift a score over that of the positions themselves", async () => {
  // The probes say nothing of the best of 8 beams, so only a remembered position beats 1/8.
  const places = span(0, 150).map(() => ({ beams: noise(), probes: noise() }));
  const repeated = (part) =>
    places.flatMap((place) => span(0, 8).map(() => place[part].map((db) => db + 0.05 * random.normal())));
  const measurements = repeated("beams"), options = { probes: repeated("probes"), pilots: 8 };
  for (const calibration of [undefined, 30]) {
    const { top1, top1_low, split } = await select(measurements, { ...options, calibration });
    assert(split === "blocks" && top1_low < 1 / 8 && top1 < 0.25, `${top1}`);
  }
  const byRows = await select(measurements, { ...options, split: "random" });
  assert(byRows.top1 > 0.9);
  assertWarned(byRows.warnings, { code: "alike-rows", field: "split", value: "random" });
});

Deno.test("routes that take turns in a log get the blocks that they get one after another", () => {
  const users = span(0, 7).map(() => route(100, 10)), apart = blocksOf(users.flat());
  const inTurns = blocksOf(span(0, 700).map((row) => users[row % 7][Math.floor(row / 7)]));
  assertEquals(span(0, 700).map((row) => inTurns[row % 100 * 7 + Math.floor(row / 100)]), apart);
  assertEquals([isOneRoute(apart), isRoute(inTurns), isOneRoute(inTurns)], [true, true, false]);
});

Deno.test("the passes over one position share a block", () => {
  const places = span(0, 200).map(() => noise());
  const blocks = blocksOf(
    asReadings(span(0, 3).flatMap(() => places.map((row) => row.map((db) => db + 0.1 * random.normal())))),
  );
  assert(blocks.every((block, row) => block === blocks[row % 200]) && new Set(blocks).size > 20);
});

Deno.test("independent rows are no route", () => {
  const routes = [12, 30, 100, 1000].flatMap((count) =>
    span(0, 10).map(() => blocksOf(asReadings(span(0, count).map(() => noise()))))
  );
  assertEquals(routes.filter(isRoute), []);
});

Deno.test("along a route the intervals cover, where those of independent rows would not", () => {
  // Beam 0 is the best of 8 in 1/8 of the rows, and the best lies 1.4236 σ over it (the mean largest of 8 normals).
  const truth = { top1: 1 / 8, gain_loss_db: 5 * 1.4236 };
  const routes = span(0, 100).map(() => route(600, 15)), named = Array(600).fill(0);
  const scores = routes.map((rows) => [scoreBeams(rows, named, blocksOf(rows)), scoreBeams(rows, named)]);
  for (const [name, value] of Object.entries(truth)) {
    const coverage = (way) =>
      mean(scores.map((pair) => Number(pair[way][`${name}_low`] <= value && value <= pair[way][`${name}_high`])));
    assert(coverage(0) >= 0.88 && coverage(1) < 0.6, `${name}: ${coverage(0)} and ${coverage(1)}`);
  }
});

Deno.test("blocks of copies have the interval of one row each, with Student's reach", () => {
  const losses = [1, 2, 3, 4, 10], rows = asReadings(losses.flatMap((db) => Array(7).fill([0, -db])));
  const score = scoreBeams(rows, Array(35).fill(1), span(0, 35).map((row) => Math.floor(row / 7)));
  // The mean is 4 and the sample variance 12.5. Student's point for 4 degrees of freedom is 2.776.
  assertAlmostEquals(score.gain_loss_db_high, 4 + 2.776 * Math.sqrt(12.5 / 5), 1e-3);
});

Deno.test("eight readings of each position give no narrower an interval than the positions alone", async () => {
  const places = span(0, 200).map(() => noise());
  const copies = places.flatMap((row) => span(0, 8).map(() => row.map((db) => db + 0.05 * random.normal())));
  const [alone, copied] = [await select(places, { method: "sweep" }), await select(copies, { method: "sweep" })];
  const width = ({ gain_loss_db_low, gain_loss_db_high }) => gain_loss_db_high - gain_loss_db_low;
  assert(width(copied) > 0.7 * width(alone), `${width(copied)} and ${width(alone)}`);
});
