// What a message recommends, the library takes, or it shows its own spelling.
import { runSettings } from "../sweep/settings.ts";
import { rowsOf } from "../test_support.ts";
import { assertEquals, assertRejects, assertThrows } from "../testing.ts";
import { selectionRows } from "./select.ts";

Deno.test("a share may be a percentage, under 100", async () => {
  assertEquals(runSettings({ precision: "2.5%", cache: false }).precision, 0.025);
  assertThrows(() => runSettings({ precision: "0%" }), { code: "invalid-value", field: "precision", value: "0%" });
  const measurements = Array.from({ length: 40 }, (_, i) => [0, 1, 2].map((b) => b === i % 3 ? -60 : -80 - b));
  const select = (calibration) =>
    selectionRows({ measurements, calibration, pilots: 2, method: "sweep", workers: 1, onWarning() {} });
  assertEquals(await select("50%"), await select(0.5));
  for (const value of ["100%", "200%"]) {
    await assertRejects(select(value), { code: "invalid-value", field: "calibration", value });
  }
  await assertRejects(rowsOf({ epsilon: "5%" }), { code: "invalid-value", field: "epsilon", value: "5%" });
});

Deno.test("a list that is spelt as on the command line is shown as a program writes it", async () => {
  await assertRejects(rowsOf({ range: "-30:30" }), {
    code: "invalid-value",
    field: "range",
    value: "-30:30",
    message: /\[-30, 30\]$/,
  });
  await assertRejects(rowsOf({ roundPilots: "6,4" }), {
    code: "invalid-value",
    field: "roundPilots",
    value: "6,4",
    message: /\[6, 4\]$/,
  });
  await assertRejects(rowsOf({ carrier: "none" }), {
    code: "invalid-value",
    field: "carrier",
    value: "none",
    message: /null$/,
  });
  await assertRejects(rowsOf({ range: "30:-30" }), {
    code: "invalid-value",
    field: "range",
    value: "30:-30",
    message: /-60:60$/,
  });
});
