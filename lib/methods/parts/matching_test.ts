import * as fc from "fast-check";
import { createAligner } from "../../api/aligner.ts";
import { traceTrial } from "../../api/inspect.ts";
import { steeringVector } from "../../api/signals.ts";
import { inner, times } from "../../math/complex.ts";
import { sum } from "../../math/sequences.ts";
import { Outlook } from "../../math/simd/outlook.ts";
import { trialRunner } from "../../simulate/simulator.ts";
import { experimentOf, holds, rowsOf } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertNotEquals, assertRejects } from "../../testing.ts";

Deno.test("an outlook's measures are their plain double sums over pairs of hypotheses", () => {
  const unit = fc.integer({ min: 1, max: 99 }).map((n) => n / 100);
  holds(fc.property(fc.array(fc.tuple(unit, unit, unit, unit, unit), { minLength: 2, maxLength: 40 }), (rows) => {
    const [weights, x, y, ...axes] = [0, 1, 2, 3, 4].map((i) => Float64Array.from(rows, (row) => row[i]));
    const p = weights.map((weight) => weight / sum(weights)), outlook = new Outlook(axes);
    outlook.probabilities.set(p);
    outlook.reading.re.set(x);
    outlook.reading.im.set(y);
    const overPairs = (term) => sum(p.map((_, i) => sum(p.map((_, j) => term(i, j))))) / 2;
    const cov = (a, b) => overPairs((i, j) => p[i] * p[j] * (a[i] - a[j]) * (b[i] - b[j]));
    const explained = sum(axes.map((axis) => cov(axis, x) ** 2 + cov(axis, y) ** 2)) / (cov(x, x) + cov(y, y) + 0.1);
    const overlap = (i, j) => Math.sqrt(x[i] * x[j]) + Math.sqrt((1 - x[i]) * (1 - x[j]));
    const squared = (i, j) => sum(axes.map((axis) => (axis[i] - axis[j]) ** 2));
    assertAlmostEquals(outlook.explained(0.1), explained, 1e-6);
    assertAlmostEquals(
      outlook.confusion(),
      overPairs((i, j) => Math.sqrt(p[i] * p[j]) * squared(i, j) * overlap(i, j)),
      1e-4,
    );
  }));
});

Deno.test("the matched search has less loss than sortPM at a low SNR, under each rule and with both questioners", async () => {
  for (
    const [scenario, most] of [
      [{ method: "calibrated", snr: -3, trials: 3000 }, 0.75],
      [{ method: "calibrated-neural", snr: 0 }, 0.75],
      [{ method: "calibrated", snr: -3, panel: "8x8" }, 0.85],
      [{ method: "neural", rule: "1bit", snr: 2 }, 0.6],
      [{ method: "lws", snr: -6, fading: "rayleigh" }, 0.9],
      [{ method: "lws", snr: -5, fading: "rician", gain: "kalman" }, 0.8],
      [{ method: "neural", snr: -6 }, 0.8],
      [{ method: "lws", rule: "power", snr: -2 }, 0.6],
    ]
  ) {
    const [half, matched] = await rowsOf({ trials: 1000, ...scenario, search: ["sortpm", "matched"] });
    assert(matched.mse < most * half.mse, `${JSON.stringify(scenario)}: ${matched.mse} against ${half.mse}`);
  }
});

Deno.test("it asks differently of a stronger signal, whether the SNR or the told α says so", async () => {
  for (const rule of ["1bit", "power", "full"]) {
    const queries = async (snr, alpha) => {
      const options = { record: true, onWarning() {} }, signal = steeringVector(-20, 64);
      const aligner = await createAligner({ method: "centred", rule, search: "matched", snr, pilots: 5 }, options);
      aligner.nextBeam();
      aligner.reset({ re: alpha, im: 0 });
      while (!aligner.done) aligner.observe(times(inner(aligner.nextBeam(), signal), { re: alpha, im: 0 }));
      return aligner.trace.map(({ query }) => query);
    };
    assertEquals(await queries(-10, 10), await queries(10, 1));
    assertNotEquals(await queries(-10, 1), await queries(10, 1));
  }
});

Deno.test("the queries that it keeps change no trial", async () => {
  for (const more of [{}, { fading: "rician" }, { rule: "full", method: "lws" }, { slots: 3, motion: 3 }]) {
    const scenario = { method: "calibrated", search: "matched", antennas: 16, sectors: 16, pilots: 4, ...more };
    const run = await trialRunner(experimentOf(scenario));
    for (let trial = 0; trial < 12; trial++) {
      assertEquals(run(trial), (await trialRunner(experimentOf(scenario)))(trial));
    }
  }
});

Deno.test("it weighs a questioner of one's own, and refuses a likelihood of one's own", async () => {
  const method = { name: "mine", search: "matched", questioner: ({ sumSteering }) => sumSteering((h) => +h.queried) };
  const queries = async (scenario) =>
    (await traceTrial({ ...scenario, snr: -5, pilots: 3 })).steps.map(({ query }) => query);
  assertEquals(await queries({ method }), await queries({ search: "matched" }));
  await assertRejects(() => queries({ method: { ...method, logLikelihood: () => 0 } }), /search.*likelihood of mine/);
});
