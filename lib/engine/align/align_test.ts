import * as math from "mathjs";
import { createAligner } from "../../api/aligner.ts";
import { traceTrial } from "../../api/inspect.ts";
import { experimentOf, Feeder, methodsWhere, playPilot, rowsOf } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "../../testing.ts";
import { uniformArray } from "../channel/array.ts";
import { horizontal } from "../channel/direction.ts";
import { amplitudeFloats, Amplitudes } from "../filters/bit/likelihood.ts";
import { idealThreshold } from "../filters/bit/thresholds.ts";
import { CoherentFilter } from "../filters/coherent/filter.ts";
import { plainKalman, plainMmse } from "../filters/coherent/plain_gains.ts";
import { inner, power } from "../math/complex.ts";
import { binaryEntropy } from "../math/information.ts";
import { marcumQ } from "../math/marcum.ts";
import { Random } from "../math/random.ts";
import { mean, steps, sum } from "../math/sequences.ts";
import { toRadians } from "../math/units.ts";
import { FinePosterior } from "../search/fine_posterior.ts";
import { alignerOf } from "../simulate/experiment.ts";
import { trialRunner } from "../simulate/runner.ts";
import { Trial } from "../simulate/trial.ts";
import { World } from "../simulate/world.ts";

const UNTRAINED = methodsWhere(({ network }) => !network);

/** Feeds three pilots to a gain model over two hypotheses. */
function observe(makeModel) {
  const random = new Random(3, 0, 0),
    posterior = new FinePosterior(2, 1, undefined, 256),
    model = makeModel(posterior);
  const ys = [], cs = [[], []];
  model.reset({ mean: { re: 1, im: 0 }, variance: 0.3 });
  for (let pilot = 0; pilot < 3; pilot++) {
    for (const i of [0, 1]) {
      ({ re: posterior.response.re[i], im: posterior.response.im[i] } = random.complexNormal(1));
      cs[i].push(math.complex(posterior.response.re[i], posterior.response.im[i]));
    }
    const y = random.complexNormal(1);
    ys.push(math.complex(y.re, y.im));
    model.update(y, 0.7);
  }
  return { logRatio: Math.log(posterior.mass[1] / posterior.mass[0]), ys, cs };
}

Deno.test("Kalman's posterior is the joint normal density of all pilots", () => {
  const { logRatio, ys, cs } = observe(plainKalman);
  const [first, second] = cs.map((c) => {
    const covariance = c.map((a, i) =>
      c.map((b, j) => math.add(math.multiply(0.3, a, math.conj(b)), i === j ? 0.7 : 0))
    );
    const miss = math.subtract(ys, c);
    return -math.dot(miss, math.multiply(math.inv(covariance), miss)).re - Math.log(math.det(covariance).re);
  });
  assertAlmostEquals(logRatio, second - first, 1e-4);
});

Deno.test("MMSE scored by its prediction has Kalman's posterior", () => {
  assertAlmostEquals(
    observe((...args) => plainMmse(...args, "predictive")).logRatio,
    observe(plainKalman).logRatio,
    1e-4,
  );
});

Deno.test("the full rule's fast forms, with hypotheses dormant and woken, follow its plain ones", async () => {
  const cases = [{}, { snr: 12, snrError: 10 }, { pilots: 40, snr: -3 }, { range: [-20, 70], phaseError: 10 }, {
    method: "weighted",
  }];
  for (const gain of ["known", "kalman", "mmse", "mmse-predictive"]) {
    for (const scenario of cases) {
      const experiment = experimentOf({ ...scenario, gain, fading: "rician", priorSpread: 40 });
      const { receiver, method: { filter } } = experiment,
        world = new World(experiment),
        aligner = await alignerOf(experiment);
      const [fast, plain] = [false, true].map((usesPlainForms) =>
        new CoherentFilter(receiver, { ...filter, usesPlainForms })
      );
      const feeders = [fast, plain].map((each) => new Feeder(each));
      for (let trial = 0; trial < 8; trial++) {
        world.begin(trial);
        aligner.reset(world.alpha);
        for (const feeder of feeders) feeder.begin("reset", world.alpha);
        while (!aligner.done) {
          const weights = playPilot(aligner, (beam) => world.measure(beam));
          for (const feeder of feeders) feeder.feed([weights, aligner.heard.at(-1).reading]);
          plain.belief.mass.forEach((mass, m) =>
            assertAlmostEquals(fast.belief.mass[m], mass, 5e-3 * mass + 3e-8, `${gain} ${m}`)
          );
        }
      }
    }
  }
});

Deno.test("the bit's tabulated likelihood is Marcum's Q", () => {
  for (const [threshold, yes] of [[1.5, true], [4, false], [9, true]]) {
    const posterior = new FinePosterior(50, 1, undefined, amplitudeFloats(50)), amplitudes = new Amplitudes(posterior);
    const sizes = steps(0, 0.25, 12.25),
      chances = sizes.map((a) => yes ? marcumQ(a, threshold) : 1 - marcumQ(a, threshold));
    posterior.response.im.set(sizes);
    amplitudes.takeMagnitudes();
    amplitudes.observe(threshold, yes);
    chances.forEach((chance, i) => assertAlmostEquals(posterior.mass[i], chance / sum(chances), 5e-4));
  }
});

Deno.test("trials that share a pass through the network end as they do alone", async () => {
  const experiment = experimentOf({ method: "end-to-end", sectors: 128, pilots: 14, snr: -5, epsilon: 0.1 });
  const together = await trialRunner(experiment), alone = await Trial.of(experiment);
  for (let trial = 3; trial < 40; trial++) assertEquals(together(trial), alone.run(trial));
});

Deno.test("MMSE plugs the batch estimate of α into all pilots", () => {
  const { logRatio, ys, cs } = observe((...args) => plainMmse(...args, "plug-in"));
  const [first, second] = cs.map((c) => {
    const alpha = math.add(1, math.divide(math.dot(c, math.subtract(ys, c)), math.norm(c) ** 2 + 0.7 / 0.3));
    return -(math.norm(math.subtract(ys, math.multiply(alpha, c))) ** 2) / 0.7;
  });
  assertAlmostEquals(logRatio, second - first, 1e-4);
});

Deno.test("thresholds are as good as the best of a fine scan", () => {
  const scan = steps(0.05, 0.05, 30);
  for (const amplitude of [0.5, 3, 9]) {
    const least = Math.min(...scan.map((b) => (1 - marcumQ(amplitude, b) + marcumQ(0, b)) / 2));
    assertAlmostEquals(idealThreshold(amplitude).errorRate, least, 2e-3 * least);
    const amplitudes = new Float32Array(100).map((_, i) => amplitude * (1 + Math.tanh((i - 60) / 8)));
    const bits = (b) => {
      const qs = Array.from(amplitudes, (a) => marcumQ(a, b));
      return binaryEntropy(mean(qs)) - mean(qs.map(binaryEntropy));
    };
    const posterior = new FinePosterior(100, 1, undefined, amplitudeFloats(100)), fast = new Amplitudes(posterior);
    posterior.response.re.set(amplitudes);
    fast.scale(1);
    assert(bits(fast.bestThreshold()) > 0.98 * Math.max(...scan.map(bits)));
  }
});

Deno.test("a recorded alignment follows Bayes' rule in plain double precision", async () => {
  const { steps: pilots, angles } = await traceTrial({ snr: -5, antennas: 16, sectors: 8, subsectors: 3 });
  let weights = angles.map(() => 1);
  for (const { beam, y, posterior } of pilots) {
    weights = weights.map((weight, i) => {
      const c = inner(beam, uniformArray(16).steer(horizontal(toRadians(angles[i]))));
      return weight * Math.exp(-power({ re: y.re - c.re, im: y.im - c.im }) * 16 * 10 ** -0.5);
    });
    posterior.forEach((mass, m) => assertAlmostEquals(mass, sum(weights.slice(3 * m, 3 * m + 3)) / sum(weights), 1e-4));
  }
});

Deno.test("the public aligner, given only a sweep's measurements, ends where the sweep did", async () => {
  for (const method of ["lws", "calibrated", "two-stage", "weighted"]) {
    const trace = await traceTrial({ method }, { trial: 7 }), aligner = await createAligner({ method });
    for (const { beam, y } of trace.steps) {
      assertEquals(aligner.nextBeam(), beam);
      aligner.observe(y);
    }
    assert(aligner.done);
    assertEquals(aligner.estimate(), trace.estimate);
  }
});

Deno.test("an aligner refuses misuse, and keeps its state", async () => {
  const aligner = await createAligner({ pilots: 1 });
  assertThrows(() => aligner.observe({ re: 0, im: 0 }), { code: "out-of-order", message: /nextBeam/ });
  aligner.nextBeam();
  assertThrows(() => aligner.observe({ re: NaN, im: 0 }), {
    code: "invalid-value",
    field: "y",
    value: { re: NaN, im: 0 },
  });
  aligner.observe({ re: 0.1, im: 0 });
  assertThrows(() => aligner.nextBeam(), { code: "out-of-order", message: /done/ });
});

Deno.test("every method stays finite at the extremes", async () => {
  const common = { snr: [-40, 80], trials: 20 };
  const rows = await rowsOf(
    [{ pilots: 1, antennas: 8 }, { antennas: 2 }, { antennas: 7, sectors: 5, fading: "rayleigh" }].flatMap((edge) => [
      { ...common, ...edge, method: UNTRAINED },
      { ...common, ...edge, method: ["lws", "hiepm"], rule: "1bit" },
      { ...common, ...edge, method: ["lws", "weighted"], gain: ["kalman", "mmse"] },
      { ...common, ...edge, method: ["weighted", "calibrated"], onGrid: true, constantModulus: true },
    ]),
  );
  for (const row of rows) {
    assert(Object.values(row).every((cell) => typeof cell !== "number" || Number.isFinite(cell)), row.scenario);
  }
});

Deno.test("from 10 to 80 dB, LWS sits on the sector floor and weighted on the subsector floor", async () => {
  for (const row of await rowsOf({ method: ["lws", "weighted"], snr: [10, 40, 80], trials: 1500 })) {
    const floor = (2 * Math.PI / 3 / (row.method === "lws" ? 64 : 640)) ** 2 / 12;
    assertAlmostEquals(row.mse, floor, 0.15 * floor, `${row.method} at ${row.snr_db} dB`);
  }
});

Deno.test("the all-antennas bound meets the Cramér–Rao bound at high SNR", async () => {
  const [row] = await rowsOf({ method: "all-antennas", snr: 20, trials: 3000 });
  const slope = Math.PI ** 2 * mean(steps(0, 1, 63).map((n) => n * n)),
    meanSecantSquared = Math.tan(Math.PI / 3) / (Math.PI / 3);
  assertAlmostEquals(row.mse, meanSecantSquared / (2 * 10 * 64 * 100 * slope), 4 * row.mse_se);
});

Deno.test("calibrated beats the paper's 1-bit rule and two-stage", async () => {
  const [paper, twoStage, calibrated] = await rowsOf({
    method: ["lws", "two-stage", "calibrated"],
    rule: "1bit",
    trials: 3000,
  });
  assert(2 * calibrated.mse < paper.mse && calibrated.mse_high < twoStage.mse_low);
});

Deno.test("epsilon stops as soon as a sector is that sure", async () => {
  const sureness = (await traceTrial({ snr: 5, epsilon: 0.01 })).steps.map(({ posterior }) =>
    Math.max(...posterior) > 0.99
  );
  assertEquals(sureness.indexOf(true), sureness.length - 1);
});

Deno.test("a user's questioner that restates LWS gets LWS's results, and a broken one is named", async () => {
  const mine = { name: "mine", questioner: ({ sumSteering }) => sumSteering(({ queried }) => Number(queried)) };
  const [builtIn, own] = await rowsOf({ method: ["lws", mine], trials: 200 }, { workers: 2 });
  assertAlmostEquals(own.mse, builtIn.mse, 1e-9);
  await assertRejects(
    rowsOf({ method: { name: "short", questioner: () => ({ re: [1], im: [0] }) } }),
    { code: "own-code-result", field: "questioner", message: /"short".*64 finite/ },
  );
});
