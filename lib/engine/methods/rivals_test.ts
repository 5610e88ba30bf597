// The rivals that do not adapt, or adapt simply: fitted sweeps, fixed beams and monopulse.
import * as fc from "fast-check";
import { createAligner } from "../../api/aligner.ts";
import { traceTrial } from "../../api/inspect.ts";
import { steeringVector } from "../../api/signals.ts";
import { assertWarnings, experimentOf, Feeder, holds, rowsOf, warningLog } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../../testing.ts";
import { drawnBeams } from "../beams/fixed_beams.ts";
import { energy, inner, likeness, minus, polar, power, times, zeros } from "../math/complex.ts";
import { Random } from "../math/random.ts";
import { steps, sum } from "../math/sequences.ts";
import { alignerOf } from "../simulate/experiment.ts";

const SWEEPS = ["sweep", "two-stage", "two-stage-lws", "two-stage-pencil", "bisection"];
const SMALL = { antennas: 16, sectors: 16, pilots: 8, snr: -3 };
const trace = (scenario, trial = 1) => traceTrial({ ...SMALL, ...scenario }, { trial });
const beamsOf = ({ steps }) => steps.map(({ beam }) => beam);
const run = (...sweeps) => rowsOf(sweeps.map((sweep) => ({ seed: 11, ...sweep })));

Deno.test("a fitted sweep sends the plain one's beams, and ends on the posterior mean of all that they heard", async () => {
  for (const method of SWEEPS) {
    // At −15 dB the grid's own error is nothing beside the noise.
    const [plain, fitted] = [await trace({ method, snr: -15 }), await trace({ method, snr: -15, fit: true })];
    assertEquals(beamsOf(fitted), beamsOf(plain));
    const weights = fitted.angles.map((angle) =>
      Math.exp(
        -sum(fitted.steps.map(({ beam, y }) => power(minus(y, inner(beam, steeringVector(angle, 16)))))) /
          fitted.noiseVariance,
      )
    );
    assertAlmostEquals(
      fitted.estimate,
      sum(weights.map((weight, i) => weight * fitted.angles[i])) / sum(weights),
      0.05,
    );
  }
});

Deno.test("a fitted sweep keeps to its rule, or says that it cannot", async () => {
  const { warnings, warn } = warningLog(), asked = { ...SMALL, fit: true, trials: 50 };
  const [steady, drifting] = await rowsOf({
    ...asked,
    method: "two-stage",
    rule: "power",
    gain: "known",
    snr: 40,
    phaseDrift: [0, 180],
  });
  assertAlmostEquals(steady.mse / drifting.mse, 1, 0.2);
  const rows = await rowsOf({ ...asked, method: ["sweep", "two-stage"], rule: "1bit" }, { onWarning: warn });
  assertEquals(rows.map(({ scenario }) => JSON.parse(scenario).rule), ["1bit", "power"]);
  assertWarnings(warnings, [{ code: "pitfall", field: "rule", value: "1bit", message: /^two-stage / }]);
  await assertRejects(
    rowsOf({ ...asked, method: "fixed", rule: "1bit", threshold: "least" }),
    { code: "unsupported", field: "threshold", value: "least" },
  );
});

Deno.test("fixed beams are the same whatever is heard, under every rule, in later slots and on a panel", async () => {
  const cases = [{}, { rule: "power" }, { rule: "1bit" }, { pathCount: 2, fading: "rayleigh" }, {
    slots: 3,
    motion: 5,
  }];
  for (const more of [...cases, { antennas: null, sectors: 4, panel: "4x2" }]) {
    const [first, second] = [await trace({ method: "fixed", ...more }), await trace({ method: "fixed", ...more }, 2)];
    assertEquals(beamsOf(first), beamsOf(second));
    for (const beam of beamsOf(first)) assertAlmostEquals(energy(beam), 1);
    assert(first.estimate !== second.estimate);
  }
});

Deno.test("drawn beams are orthonormal, and stay within the prior however many they are", () => {
  const { space } = experimentOf({ antennas: 16, range: [-30, 30] }).link, prior = space.azimuths.map(() => 1);
  holds(
    fc.property(fc.nat(), (seed) => {
      const beams = drawnBeams(space, prior, 40, new Random(seed, 0, 0));
      beams.slice(0, 5).forEach((beam, i) =>
        beams.slice(0, i).forEach((other) => assertAlmostEquals(likeness(beam, other), 0))
      );
      // A unit beam's pattern has the area 2/N over sin θ, of which the range is half.
      const sines = steps(-0.495, 0.01, 0.495).map((u) => steeringVector(Math.asin(u) * 180 / Math.PI, 16));
      assert(sum(beams.flatMap((beam) => sines.map((a) => power(inner(beam, a))))) * 0.01 / 40 > 0.75 * 2 / 16);
    }),
    5,
  );
});

Deno.test("designed beams are at least as good as the random ones of a separate NumPy model", async () => {
  // That model loses 0.035 rad² on the first link, and 1.38 dB on the second. From powers, undesigned ones lose 6 dB.
  const fading = { method: "fixed", fading: "rayleigh", pilots: 16, trials: 3000 };
  const [angle, gain, powers] = await run({ method: "fixed", estimator: "mean", trials: 3000 }, fading, {
    ...fading,
    rule: "power",
    trials: 800,
  });
  assert(angle.mse < 0.004, `${angle.mse}`);
  assert(gain.gain_loss_db < 1.38 + 2 * gain.gain_loss_db_se, `${gain.gain_loss_db}`);
  assert(powers.gain_loss_db < 4, `${powers.gain_loss_db}`);
});

Deno.test("fixed beams are designed however many they are", async () => {
  const [{ gain_loss_db }] = await run({ method: "fixed", rule: "power", panel: "16x16", pilots: 32, trials: 20 });
  assert(gain_loss_db < 1.5, `${gain_loss_db}`); // undesigned ones lose over 10 dB
});

Deno.test("among clusters, fixed beams and multipath make the same final beam of the same pilots", async () => {
  const link = { ...SMALL, channel: "cdl-b", snr: 10 },
    { steps: pilots } = await trace({ ...link, method: "multipath" });
  const finals = await Promise.all(["fixed", "multipath"].map(async (method) => {
    const { filter } = await alignerOf(experimentOf({ ...link, method }));
    new Feeder(filter).feed(...pilots.map(({ beam, y }) => [beam, y]));
    return filter.finalBeam(zeros(16));
  }));
  assertAlmostEquals(likeness(...finals), 1);
});

Deno.test("the rivals reach the figures of a separate NumPy model", async () => {
  const [twoStage, panel, clusters, bothEnds, tracker] = await run(
    { method: "two-stage", fit: true, rule: "power", trials: 6000 },
    { method: "sweep", fit: true, gain: "kalman", panel: "8x8", pilots: 128, snr: -5, trials: 150 },
    { method: "sweep", fit: true, channel: "cdl-b", pilots: 64, trials: 40 },
    {
      method: "fixed",
      gain: "kalman",
      estimator: "peak",
      assumedPaths: 1,
      peerAntennas: 32,
      pathCount: 3,
      fading: "rayleigh",
      pilots: 18,
      trials: 3000,
    },
    {
      method: "monopulse",
      gain: "kalman",
      newPhase: true,
      slots: 40,
      motion: 0.5,
      pilots: 14,
      slotPilots: 2,
      trials: 150,
    },
  );
  const figures = [twoStage.mse, panel.mse, clusters.gain_loss_db, -bothEnds.array_gain_db, tracker.gain_loss_db];
  [0.042, 0.00056, 4.8, -29.3, 0.16].forEach((most, i) => assert(figures[i] < most, `${figures}`));
});

Deno.test("with several paths a fitted sweep ends on a beam that no pencil matches", async () => {
  const [plain, fitted] = await run({
    ...SMALL,
    method: "sweep",
    fit: [false, true],
    pilots: 24,
    pathCount: 3,
    snr: 30,
    trials: 40,
  });
  assert(plain.gain_loss_db > 3 && fitted.gain_loss_db < 0.1); // a pencil hears about one of three equal paths
});

Deno.test("without noise, one pair of monopulse beams finds a target that has moved, whatever its phase", async () => {
  for (const [step, phase] of [[0.6, 1], [-1.1, 4]]) {
    const aligner = await createAligner({ method: "monopulse", snr: 40, motion: 0.5, slotPilots: 2 }, {
      onWarning() {},
    });
    const listen = (angle, alpha) => {
      while (!aligner.done) aligner.observe(times(alpha, inner(aligner.nextBeam(), steeringVector(angle, 64))));
    };
    listen(25, polar(1, 0));
    aligner.advance();
    listen(25 + step, polar(1, phase));
    assertAlmostEquals(aligner.estimate(), 25 + step, 0.02);
  }
});

Deno.test("neighbouring pencils learn a steady drift, and so keep a target that outruns their spacing", async () => {
  const [{ rmse_deg }] = await rowsOf({ method: "neighbours", snr: 10, slots: 40, drift: 2.5, trials: 100 });
  // A target that is kept lies within a beamwidth, which is 1.8° at broadside.
  assert(rmse_deg < 1.8, `${rmse_deg}°`);
});

Deno.test("with no noise, matching pursuit finds one path to the rounding of its grid", async () => {
  const [{ rmse_deg }] = await rowsOf({ method: "omp", snr: 60, pilots: 6, trials: 200 });
  // 640 hypotheses over 120° leave a uniform error, whose rms is the step over √12.
  assertAlmostEquals(rmse_deg, 120 / 640 / Math.sqrt(12), 0.01);
});

Deno.test("matching pursuit starts afresh in each slot, so a jumping target costs it nothing", async () => {
  const track = { slots: 5, motion: 10, slotPilots: 6 };
  const [{ lost_rate }] = await rowsOf({ method: "omp", snr: 60, pilots: 6, trials: 50, ...track });
  assertEquals(lost_rate, 0);
});
