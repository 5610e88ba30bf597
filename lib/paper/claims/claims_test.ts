import { designBeam } from "../../api/inspect.ts";
import { steps } from "../../engine/math/sequences.ts";
import { projectPath } from "../../host/files.ts";
import { storedClaims } from "../../runner/gallery.ts";
import { toRows } from "../../tables/frames.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch } from "../../testing.ts";
import { WEIGHTS } from "../networks/readings.ts";
import { beamTable } from "../studies/peaks.ts";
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

/** Fig. 16's verdict on made-up curves, with each estimator so many dB behind. Our compact network is always far behind. */
function verdict(kalmanDb, mmseDb, changed = {}) {
  const curves = (questioner, kalman, predictive) =>
    Object.entries({ known: 0, kalman, "mmse-predictive": predictive, mmse: 9 }).flatMap(([gain, db]) =>
      steps(-10, 2.5, 10).map((snr) => {
        const scenario = JSON.stringify({ version: 2, ...questioner, gain, snr, fading: "rician", ...changed });
        const mse = 10 ** ((db - snr) / 10);
        return { snr_db: snr, mse, mse_se: 0.02 * mse, scenario };
      })
    );
  const rows = [
    ...curves({ method: "lws" }, kalmanDb, mmseDb),
    ...curves({ method: "neural", weights: WEIGHTS.full }, kalmanDb, mmseDb),
    ...curves({ method: "neural" }, 4, 8),
    ...curves({ method: "centred" }, 4, 8),
  ];
  return judgeFigure(16, () => rows)[0];
}

Deno.test("a verdict follows its table", () => {
  assertEquals([verdict(1, 1.5), verdict(3, 3), verdict(1, 4)].map((row) => row.verdict), [
    "reproduced",
    "partly",
    "not reproduced",
  ]);
});

Deno.test("a verdict is given only at the paper's parameters, on any seed", async () => {
  assertEquals(verdict(1, 1, { seed: 7, antennas: 64, trials: 9000 }).verdict, "reproduced");
  for (
    const [changed, need] of [[{ fading: "rayleigh" }, /fading "rician"/], [{ pilots: 4 }, /pilots 10/], [
      { trials: 9 },
      /1000 trials/,
    ]]
  ) {
    assertEquals(verdict(1, 1, changed).verdict, "no verdict");
    assertMatch(verdict(1, 1, changed).measured, need);
  }
  const c7 = async (query) => {
    const scenarios = { a: {}, b: { method: "neural" }, c: { method: "neural", objective: "plain-gap" } }, beams = {};
    for (const [name, scenario] of Object.entries(scenarios)) beams[name] = await designBeam(query, scenario);
    return judgeFigure(12, () => toRows(beamTable(beams)))[0].verdict;
  };
  assertEquals([await c7(steps(2, 3, 59)), await c7(steps(21, 1, 40))], ["reproduced", "no verdict"]);
});

Deno.test("all 19 claims are stored, and the README gives their count", async () => {
  const rows = await storedClaims(projectPath());
  assertEquals(rows.filter((row) => row.is_main).map((row) => row.claim), steps(1, 1, 19).map((n) => `C${n}`));
  assertEquals(rows.filter((row) => row.is_main).map((row) => row.criterion), CLAIMS.map((claim) => claim.criterion));
  const sentence = /(\d+) are reproduced, (\d+) partly, and (\d+) not/.exec(
    Deno.readTextFileSync(projectPath("README.md")),
  );
  assertEquals(sentence.slice(1), countVerdicts(rows).match(/\d+/g));
});
