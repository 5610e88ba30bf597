import * as fc from "fast-check";
import { createAligner } from "../../api/aligner.ts";
import { traceTrial } from "../../api/inspect.ts";
import { steeringVector } from "../../api/signals.ts";
import { experimentOf, Feeder, holds, rowsOf } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertNotEquals, assertRejects } from "../../testing.ts";
import { realise } from "../channel/phase_shifters.ts";
import { CoherentFilter } from "../filters/coherent/filter.ts";
import { PowerFilter } from "../filters/power/filter.ts";
import { inner, power, times, zeros } from "../math/complex.ts";
import { sum } from "../math/sequences.ts";
import { Acquisition } from "../math/simd/acquisition.ts";
import { trialRunner } from "../simulate/runner.ts";

Deno.test("an acquisition's measures are their plain double sums over pairs of hypotheses", () => {
  const unit = fc.integer({ min: 1, max: 99 }).map((n) => n / 100);
  holds(fc.property(fc.array(fc.tuple(unit, unit, unit, unit, unit), { minLength: 2, maxLength: 40 }), (rows) => {
    const [weights, x, y, ...axes] = [0, 1, 2, 3, 4].map((i) => Float64Array.from(rows, (row) => row[i]));
    const p = weights.map((weight) => weight / sum(weights)), acquisition = new Acquisition(axes);
    acquisition.probabilities.set(p);
    acquisition.reading.re.set(x);
    acquisition.reading.im.set(y);
    const overPairs = (term) => sum(p.map((_, i) => sum(p.map((_, j) => term(i, j))))) / 2;
    const cov = (a, b) => overPairs((i, j) => p[i] * p[j] * (a[i] - a[j]) * (b[i] - b[j]));
    const explained = sum(axes.map((axis) => cov(axis, x) ** 2 + cov(axis, y) ** 2)) / (cov(x, x) + cov(y, y) + 0.1);
    const overlap = (i, j) => Math.sqrt(x[i] * x[j]) + Math.sqrt((1 - x[i]) * (1 - x[j]));
    const squared = (i, j) => sum(axes.map((axis) => (axis[i] - axis[j]) ** 2));
    assertAlmostEquals(acquisition.explained(0.1), explained, 1e-6);
    assertAlmostEquals(
      acquisition.confusion(),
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

Deno.test("no trial depends on those before it, whatever the number of hypotheses", async () => {
  const worlds = [{}, { fading: "rician" }, { slots: 3, motion: 9, slotPilots: 2, pilots: 1 }, { sectors: 25 }, {
    sectors: 7,
    subsectors: 3,
  }];
  const receivers = [{ method: "calibrated" }, { rule: "full" }, { rule: "power" }, { method: "noncoherent" }];
  for (const scenario of receivers.flatMap((receiver) => worlds.map((world) => ({ ...receiver, ...world })))) {
    const experiment = experimentOf({ search: "matched", antennas: 16, sectors: 16, pilots: 4, ...scenario });
    const run = await trialRunner(experiment);
    for (let trial = 0; trial < 10; trial++) {
      assertEquals(run(trial), (await trialRunner(experiment))(trial), JSON.stringify(scenario));
    }
  }
});

Deno.test("a track's later slot weighs its queries afresh", async () => {
  const scenario = { method: "calibrated", search: "matched", snr: 10, pilots: 1, slots: 2, motion: 60 };
  const aligner = await createAligner(scenario, { record: true, onWarning() {} }), asked = [];
  for (const slots of [0, 1]) {
    aligner.reset();
    if (slots) aligner.advance({ alpha: { re: 0.2, im: 0 } });
    aligner.nextBeam();
    aligner.observe({ re: 0, im: 0 });
    asked.push(aligner.trace[0].query.length);
  }
  assert(asked[1] < asked[0], String(asked));
});

Deno.test("the full rule and the power rule weigh a beam by their formulas", () => {
  for (
    const [Kind, scenario] of [[CoherentFilter, { gain: "kalman", fading: "rician" }], [PowerFilter, { rule: "power" }]]
  ) {
    const { receiver, method } = experimentOf({ antennas: 8, sectors: 5, subsectors: 3, snr: -3, ...scenario });
    const rule = new Kind(receiver, method.filter),
      { space, noiseVariance } = receiver,
      beam = { weights: steeringVector(10, 8) };
    new Feeder(rule).feed([steeringVector(-5, 8), { re: 0.3, im: -0.5 }]);
    const { probabilities: p, gains } = rule.belief, over = (f) => sum(space.azimuths.map((_, i) => p[i] * f(i)));
    const m = space.points().map((_, i) => {
      const c = inner(beam.weights, space.vectorAt(i));
      return gains
        ? times(c, { re: gains.re[i], im: gains.im[i] })
        : { re: Math.sqrt(power(c) + noiseVariance), im: 0 };
    });
    const angle = over((i) => space.azimuths[i]), mean = { re: over((i) => m[i].re), im: over((i) => m[i].im) };
    const covariance = sum(["re", "im"].map((part) => over((i) => (space.azimuths[i] - angle) * m[i][part]) ** 2));
    const variance = over((i) => power(m[i])) - power(mean) + noiseVariance / (gains ? 1 : 2);
    assertAlmostEquals(rule.acquisitionScore([], beam) * variance / covariance, 1, 1e-3);
  }
});

Deno.test("it weighs the beam that the phase shifters form, and asks a questioner that may vary each time", async () => {
  const scenario = { search: "matched", rule: "1bit", bitModel: "marcum", snr: 5, pilots: 4 };
  let calls = 0;
  const plain = ({ sumSteering }) => (calls++, sumSteering((h) => +h.queried));
  const rounded = (question) => realise(plain(question), { constantModulus: true, phaseBits: null }, zeros(64));
  const queries = async (questioner, more) =>
    (await traceTrial({ ...scenario, ...more, method: { name: "mine", questioner } })).steps.map(({ query }) => query);
  assertEquals(await queries(plain, { constantModulus: true }), await queries(rounded));
  const run = await trialRunner(experimentOf({ ...scenario, method: { name: "mine", questioner: plain } }));
  const [first, second] = [0, 0].map((trial) => (calls = 0, run(trial), calls));
  assertEquals(second, first);
});

Deno.test("it weighs a questioner of one's own, and refuses a likelihood of one's own", async () => {
  const method = { name: "mine", search: "matched", questioner: ({ sumSteering }) => sumSteering((h) => +h.queried) };
  const queries = async (scenario) =>
    (await traceTrial({ ...scenario, snr: -5, pilots: 3 })).steps.map(({ query }) => query);
  assertEquals(await queries({ method }), await queries({ search: "matched" }));
  await assertRejects(() => queries({ method: { ...method, logLikelihood: () => 0 } }), {
    code: "unsupported",
    field: "search",
    value: null,
    message: /mine/,
  });
});
