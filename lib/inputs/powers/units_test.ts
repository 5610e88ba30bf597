// Whatever a message advises about units is followed here, and must give the result of the same powers in dBm.
import { selectionRows } from "../../api/select.ts";
import { testInFolder } from "../../test_support.ts";
import { assertEquals, assertMatch, assertRejects, assertThrows } from "../../testing.ts";
import { read, TURNS, written } from "./test_support.ts";

const LINEAR = TURNS.map((row) => row.map((db) => 10 ** (db / 10)));

async function select(options) {
  const said = [], onWarning = (text) => said.push(text);
  const rows = await selectionRows({ method: "adaptive", pilots: [1, 2], onWarning, ...options });
  const scores = rows.map(({ top1, gain_loss_db }) => [top1, gain_loss_db.toFixed(6)]);
  return { scores, advised: said.flatMap((text) => /give --units ([\w,]+)/.exec(text)?.[1] ?? []) };
}

testInFolder("the measurements and the patterns may each have their own unit", async (folder) => {
  const patternsOf = (name, rows) => written(folder, name, ["angle,b1,b2,b3,b4", ...rows.map((row, i) => [i, ...row])]);
  const inDb = patternsOf("db.csv", TURNS), linear = patternsOf("linear.csv", LINEAR);
  const clean = await select({ measurements: TURNS, patterns: inDb }),
    mixed = { measurements: TURNS, patterns: linear };
  assertEquals(await select(mixed), { ...clean, advised: ["auto,linear"] });
  assertEquals((await select({ ...mixed, units: "db" })).advised, ["db,linear"]);
  await assertRejects(select({ ...mixed, units: "linear" }), /units "linear".*give --units db,linear$/);
  for (const units of ["auto,linear", "db,linear", "db linear"]) assertEquals(await select({ ...mixed, units }), clean);
  assertEquals((await select({ measurements: LINEAR, patterns: inDb })).advised, ["linear,auto"]);
  assertEquals(await select({ measurements: LINEAR, patterns: inDb, units: "linear,auto" }), clean);
  assertEquals(await select({ measurements: LINEAR, patterns: linear, units: "linear" }), clean);
});

Deno.test("a second unit is that of the probes, and is refused with no second file", async () => {
  const run = (options) => select({ measurements: TURNS, calibration: 0.5, ...options });
  const halves = (rows) => rows.map((row) => row.slice(1, 3));
  assertEquals(await run({ probes: halves(LINEAR), units: "db,linear" }), await run({ probes: halves(TURNS) }));
  await assertRejects(run({ units: "db,linear" }), /units "db,linear".*give one$/);
  await assertRejects(run({ units: "dbm" }), /units "dbm".*as in db,linear/);
});

Deno.test("linear powers that are stated to be dB get a warning", () => {
  assertMatch(read(LINEAR, { units: "db" }).said, /barely differ.*give --units linear$/);
  assertEquals(read(TURNS.map((row) => row.map((db) => (db + 90) / 5)), { units: "db" }).said, "");
});

Deno.test("amplitudes are squared, but not their markers", () => {
  const amplitudes = TURNS.map((row) => row.map((db) => 10 ** (db / 20)));
  const marked = (rows, mark) => rows.with(0, rows[0].with(1, mark));
  assertEquals(read(marked(amplitudes, -1), { units: "amplitude" }).rows, marked(TURNS, NaN));
  assertThrows(() => read(TURNS, { units: "amplitude" }), /no magnitude is negative.*--units db$/);
});
