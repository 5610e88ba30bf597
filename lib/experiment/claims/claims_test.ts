import { projectPath } from "../../io/files.ts";
import { steps } from "../../math/sequences.ts";
import { storedClaims } from "../../notebook/gallery.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../testing.ts";
import { gainOver } from "./gain.ts";
import { CLAIMS, countVerdicts, judgeFigure } from "./judge.ts";

const falling = (shiftDb, slope = 1) =>
  steps(-10, 2, 20).map((snr_db) => ({ snr_db, mse: 10 ** (-slope * (snr_db - shiftDb) / 10) })).map((row) => ({
    ...row,
    mse_se: 0.02 * row.mse,
  }));

Deno.test("the gain of a curve over its own shifted copy is the shift", () => {
  const { least, most } = gainOver(falling(0), falling(3.3));
  for (const gain of [least, most]) assertAlmostEquals(gain.db, 3.3);
  assert(least.low < 3.3 && 3.3 < most.high && most.high < 3.8);
  assertEquals(gainOver(falling(0), falling(50)), undefined);
});

Deno.test("a verdict follows its table", () => {
  const verdict = (kalmanDb, mmseDb) => {
    const shifts = Object.entries({ known: 0, kalman: kalmanDb, mmse: mmseDb });
    const rows = ["lws", "neural"].flatMap((method) =>
      shifts.flatMap(([gain, db]) => falling(db).map((row) => ({ ...row, method, gain })))
    );
    return judgeFigure(16, () => rows)[0].verdict;
  };
  assertEquals([verdict(1, 1.5), verdict(3, 3), verdict(1, 4)], ["reproduced", "partly", "not reproduced"]);
});

Deno.test("all 18 claims are stored, and the README gives their count", async () => {
  const rows = await storedClaims(projectPath());
  assertEquals(rows.filter((row) => row.is_main).map((row) => row.claim), steps(1, 1, 18).map((n) => `C${n}`));
  assertEquals(rows.filter((row) => row.is_main).map((row) => row.criterion), CLAIMS.map((claim) => claim.criterion));
  assert(
    Deno.readTextFileSync(projectPath("README.md")).replaceAll("\n", " ").includes(countVerdicts(rows)),
    countVerdicts(rows),
  );
});
