// No default flatters a method, or handicaps it, in silence.
import { assertWarned, rowsOf, warningLog } from "../../test_support.ts";
import { assert, assertEquals } from "../../testing.ts";

async function run(scenario) {
  const { warnings, warn } = warningLog(), rows = await rowsOf({ trials: 20, ...scenario }, { onWarning: warn });
  return { rows, warnings };
}

Deno.test("a row says what its receiver was told", async () => {
  const cases = [
    [{ method: "sweep" }, "nothing"],
    [{ method: "sweep", fit: true }, "SNR, α"],
    [{ rule: "1bit" }, "|α|"],
    [{ gain: "kalman" }, "SNR"],
    [{ gain: "kalman", assumedFading: "rician" }, "SNR, α roughly"],
    [{ rule: "1bit", fading: "rayleigh" }, "|α|"],
    [{ snrSpread: 10, carrierOffset: 5 }, "range of the SNR, phase stability"],
    [{ snrSpread: 10, assumedSpread: 0, carrierOffset: 5, assumeSteady: true }, "middle SNR"],
    [{ secondPath: -6 }, "SNR, that there are echoes"],
    [{ method: "fixed", channel: "cdl-b" }, "SNR, clustered"],
    [{ gain: "kalman", fading: "rayleigh", snrError: 3 }, "a wrong SNR, fading law"],
    [{ method: "omp", pathCount: 2, phaseError: 5 }, "path count, array errors"],
    [{ method: "omp", pathCount: 2, assumedPaths: 3, phaseError: 5, assumeIdeal: true }, "nothing"],
    [{ method: "noncoherent", slots: 2, motion: 1, drift: 1, priorSpread: 9 }, "SNR, prior, speed, drift"],
    [{ method: "noncoherent", slots: 2, motion: 1, assumedMotion: 2, priorSpread: 9, priorKnown: false }, "SNR"],
    [{ method: "all-antennas" }, "SNR, α"],
  ];
  for (const [scenario, told] of cases) {
    assertEquals((await run({ antennas: 8, sectors: 8, ...scenario })).rows[0].told, told);
  }
});

Deno.test("sectors that the user has made coarser than the beam are named, if the receiver tells nothing finer", async () => {
  const coarse = { antennas: 128, sectors: 64 };
  assertEquals((await run(coarse)).warnings, []);
  assertWarned((await run({ ...coarse, rule: "1bit", estimator: "mean" })).warnings, {
    code: "coarse-grid",
    field: "sectors",
    value: 64,
    message: /--sectors 192/,
  });
  const tall = { panel: "4x32", elevationSectors: 4, subsectors: 16, rule: "1bit", trials: 1 };
  assertWarned((await run(tall)).warnings, {
    code: "coarse-grid",
    field: "elevationSectors",
    value: 4,
    message: /--elevation-sectors 20/,
  });
  assertEquals((await run({})).warnings, []);
});

Deno.test("to assume an ideal array that is one gets a warning", async () => {
  assertWarned((await run({ assumeIdeal: true })).warnings, { code: "idle-field", field: "assumeIdeal", value: true });
  for (
    const impairment of [{ phaseBits: 2 }, { spacing: 0.4 }, { deadElements: [3] }, { gainError: 1 }, {
      element: "3gpp",
    }]
  ) {
    const { warnings, rows: [knowing, assuming] } = await run({
      ...impairment,
      method: "weighted",
      assumeIdeal: [false, true],
    });
    assert(warnings.length === 0 && knowing.mse !== assuming.mse, JSON.stringify(impairment));
  }
});

Deno.test("an estimator that leaves the range has an interval about its loss", async () => {
  const { rows: [{ mse, mse_low, mse_high }] } = await run({
    method: { name: "far", estimator: () => 170 },
    trials: 500,
  });
  const exact = (170 ** 2 + 120 ** 2 / 12) * (Math.PI / 180) ** 2;
  assert(
    0.9 * exact < mse_low && mse_low < mse && mse < mse_high && mse_high < 1.1 * exact,
    `${mse_low} to ${mse_high}`,
  );
});
