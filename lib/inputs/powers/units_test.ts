// Whatever a message advises about units is followed here, and must give the result of the same powers in dBm.
import { selectionRows } from "../../api/select.ts";
import { testInFolder } from "../../test_support.ts";
import { assertEquals, assertRejects, assertThrows } from "../../testing.ts";
import { read, TURNS, written } from "./test_support.ts";

const LINEAR = TURNS.map((row) => row.map((db) => 10 ** (db / 10)));

async function select(options) {
  const rows = await selectionRows({ method: "adaptive", pilots: [1, 2], onWarning() {}, ...options });
  return rows.map(({ top1, gain_loss_db }) => [top1, gain_loss_db.toFixed(6)]);
}

testInFolder("the measurements and the patterns may each have their own unit", async (folder) => {
  const patternsOf = (name, rows) => written(folder, name, ["angle,b1,b2,b3,b4", ...rows.map((row, i) => [i, ...row])]);
  const inDb = patternsOf("db.csv", TURNS), linear = patternsOf("linear.csv", LINEAR);
  const clean = await select({ measurements: TURNS, patterns: inDb }),
    mixed = { measurements: TURNS, patterns: linear };
  await assertRejects(select(mixed), {
    code: "ambiguous-unit",
    path: linear,
    message: /--units auto,linear for linear/,
  });
  await assertRejects(select({ ...mixed, units: "linear" }), {
    code: "wrong-unit",
    field: "units",
    value: "linear",
    message: /--units db,linear$/,
  });
  for (const units of ["auto,linear", "db,linear", "db linear"]) assertEquals(await select({ ...mixed, units }), clean);
  await assertRejects(select({ measurements: LINEAR, patterns: inDb }), {
    code: "ambiguous-unit",
    message: /--units linear,auto for linear/,
  });
  assertEquals(await select({ measurements: LINEAR, patterns: inDb, units: "linear,auto" }), clean);
  assertEquals(await select({ measurements: LINEAR, patterns: linear, units: "linear" }), clean);
});

Deno.test("a second unit is that of the probes, and is refused with no second file", async () => {
  const run = (options) => select({ measurements: TURNS, calibration: 0.5, ...options });
  const halves = (rows) => rows.map((row) => row.slice(1, 3));
  assertEquals(await run({ probes: halves(LINEAR), units: "db,linear" }), await run({ probes: halves(TURNS) }));
  await assertRejects(run({ units: "db,linear" }), { code: "missing-field", field: "units", value: "db,linear" });
  await assertRejects(run({ units: "dbm" }), {
    code: "invalid-value",
    field: "units",
    value: "dbm",
    message: /db,linear/,
  });
});

const SNR = TURNS.map((row) => row.map((db) => db + 90));
const LOSSES = TURNS.map((row) => row.map(Math.abs));

Deno.test("values that are all positive need a unit, and get no advice once they have one", () => {
  const loud = TURNS.map((row) => row.map((db) => db + 135));
  for (
    const [rows, units, expected] of [[SNR, "db", SNR], [loud, "db", loud], [LINEAR, "linear", TURNS], [
      LOSSES,
      "loss",
      TURNS,
    ]]
  ) {
    assertThrows(() => read(rows), { code: "ambiguous-unit", message: new RegExp(`--units ${units} for`) });
    assertEquals(read(rows, { units }), { rows: expected, names: [], said: "", warnings: [] });
  }
  assertThrows(() => read(LINEAR.with(0, LINEAR[0].with(1, -1))), { code: "ambiguous-unit" });
  assertEquals(read(SNR.with(0, SNR[0].with(3, -4.5))).rows[1], SNR[1]);
  const lessNoise = LINEAR.with(0, LINEAR[0].with(3, -1e-10)).map((row) => row.map((power) => 1e8 * power));
  assertThrows(() => read(lessNoise), { code: "ambiguous-unit", message: /--units linear for/ });
  assertEquals(read(lessNoise, { units: "linear" }).rows[0], [...TURNS[0].slice(0, 3).map((db) => db + 80), -Infinity]);
  assertThrows(() => read(TURNS, { units: "loss" }), { code: "wrong-unit", field: "units", value: "loss" });
});

testInFolder("a heading gives the unit, in a title or in a row of its own", (folder) => {
  const headed = (rows, ...forms) =>
    written(folder, "a.csv", [...forms.map((form) => [1, 2, 3, 4].map((n) => form.replace("#", n))), ...rows]);
  const cases = [
    [SNR, SNR, "snr#_db"],
    [SNR, SNR, "b#", "dB"],
    [LINEAR, TURNS, "P# (mW)"],
    [LINEAR, TURNS, "b#", "W"],
    [LINEAR.map((row) => row.map(Math.sqrt)), TURNS, "mag#_linear"],
    [LOSSES, TURNS, "path_loss_#_db"],
  ];
  for (const [rows, expected, ...forms] of cases) {
    assertEquals(read(headed(rows, ...forms)).rows, expected, forms.join());
  }
  for (const [code, expected] of [[-999, NaN], [0, -Infinity], [999, -Infinity]]) {
    const marked = LOSSES.with(0, LOSSES[0].with(1, code));
    assertEquals(read(headed(marked, "loss#_db")).rows, TURNS.with(0, TURNS[0].with(1, expected)));
    assertThrows(() => read(headed(marked, "rsrp#_dbm")), { code: "ambiguous-unit", message: /--units loss/ });
  }
  assertThrows(() => read(headed(SNR, "w#")), { code: "ambiguous-unit" });
  assertThrows(() => read(headed(LOSSES, "rsrp#_dbm")), {
    code: "ambiguous-unit",
    message: /in dBm; give --units loss/,
  });
});

Deno.test("amplitudes are squared, but not their markers", () => {
  const amplitudes = TURNS.map((row) => row.map((db) => 10 ** (db / 20)));
  const marked = (rows, mark) => rows.with(0, rows[0].with(1, mark));
  assertEquals(read(marked(amplitudes, -1), { units: "amplitude" }).rows, marked(TURNS, NaN));
  assertThrows(() => read(TURNS, { units: "amplitude" }), {
    code: "wrong-unit",
    field: "units",
    value: "amplitude",
    message: /--units db$/,
  });
});
