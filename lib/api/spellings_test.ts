// What a message recommends, the library takes, or it shows its own spelling.
import { runSettings } from "../sweep/run.ts";
import { rowsOf } from "../test_support.ts";
import { assertEquals, assertRejects, assertThrows } from "../testing.ts";
import { selectionRows } from "./select.ts";

Deno.test("a share may be a percentage, under 100", async () => {
  assertEquals(runSettings({ precision: "2.5%", cache: false }).precision, 0.025);
  assertThrows(() => runSettings({ precision: "0%" }), /precision "0%": give a share/);
  const measurements = Array.from({ length: 40 }, (_, i) => [0, 1, 2].map((b) => b === i % 3 ? -60 : -80 - b));
  const select = (calibration) =>
    selectionRows({ measurements, calibration, pilots: 2, method: "sweep", workers: 1, onWarning() {} });
  assertEquals(await select("50%"), await select(0.5));
  for (const all of ["100%", "200%"]) await assertRejects(select(all), /calibration "\d00%": give/);
  await assertRejects(rowsOf({ epsilon: "5%" }), /epsilon "5%"/);
});

Deno.test("a list that is spelt as on the command line is shown as a program writes it", async () => {
  await assertRejects(rowsOf({ range: "-30:30" }), /here that is written \[-30, 30\]$/);
  await assertRejects(rowsOf({ roundPilots: "6,4" }), /here that is written \[6, 4\]$/);
  await assertRejects(rowsOf({ carrier: "none" }), /written null$/);
  await assertRejects(rowsOf({ range: "30:-30" }), /as in -60:60$/);
});
