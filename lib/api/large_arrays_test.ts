// The near field and RF chains, as a user meets them: in a steering vector, a method of her own, an aligner and a judge.
import { inner, minus, polar, power, times } from "../engine/math/complex.ts";
import { maxBy, mean, span, sum } from "../engine/math/sequences.ts";
import { toRows } from "../tables/frames.ts";
import { rowsOf } from "../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "../testing.ts";
import { createAligner } from "./aligner.ts";
import { traceTrial } from "./inspect.ts";
import { createJudge } from "./judge.ts";
import { steeringVector } from "./signals.ts";
import { sweepTrials } from "./sweep.ts";

const QUIET = { onWarning() {} };
const NEAR = { antennas: 32, carrier: 30, distance: [0.3, 3] };
const CHAINS = { antennas: 16, sectors: 16, subsectors: 4, rfChains: 4, pilots: 3 };

/** The wave of a point source along a half-wavelength line, from the coordinates of both. */
function sphere(degrees, metres, antennas = NEAR.antennas, gigahertz = NEAR.carrier) {
  const wavelength = 0.299792458 / gigahertz;
  const across = metres * Math.sin(degrees * Math.PI / 180);
  const ahead = metres * Math.cos(degrees * Math.PI / 180);
  const elements = span(0, antennas).map((n) => {
    const path = Math.hypot(across - (n - (antennas - 1) / 2) * wavelength / 2, ahead);
    return polar(antennas ** -0.5, -2 * Math.PI * path / wavelength);
  });
  return { re: Float64Array.from(elements, ({ re }) => re), im: Float64Array.from(elements, ({ im }) => im) };
}

function assertSameFigures(mine, theirs, tolerance = 1e-9) {
  assertEquals(Object.keys(mine), Object.keys(theirs));
  for (const [name, value] of Object.entries(theirs).filter(([, value]) => typeof value === "number")) {
    assertAlmostEquals(mine[name], value, tolerance * Math.abs(value), name);
  }
}

Deno.test("a steering vector with a distance is the exact sphere", () => {
  for (const [angle, distance, carrier] of [[35, 0.4, 100], [-70, 2, 28], [150, 1, 100], [90, 1, 100], [0, 1]]) {
    const vector = steeringVector(angle, 256, { distance, carrier });
    assertAlmostEquals(power(inner(vector, sphere(angle, distance, 256, carrier ?? 60))), 1, 1e-10);
  }
  assertAlmostEquals(inner(steeringVector(35, 256, { distance: 1e9 }), steeringVector(35, 256)).re, 1, 1e-10);
  for (
    const [antennas, options, code, field, value] of [
      [8, { distance: -1 }, "invalid-value", "distance", -1],
      [8, { distance: 1, carrier: 0 }, "invalid-value", "carrier", 0],
      [8, { distance: 1, carrier: null }, "conflict", "carrier", null],
      ["4x4", { distance: 1 }, "unsupported", "distance", 1],
      [8, { distance: 1, elevation: 5 }, "unsupported", "distance", 1],
    ]
  ) assertThrows(() => steeringVector(0, antennas, options), { code, field, value });
});

Deno.test("a hypothesis's distance is that of the sphere that it stands for, to a questioner and a likelihood", async () => {
  const beam = sphere(10, 0.5);
  // Nearer than this, the receiver's second-order wavefront strays from the sphere.
  const isInRange = ({ distance }) => distance >= 0.5;
  const matches = [];
  const misfits = [];
  const method = {
    name: "mine",
    questioner({ hypotheses, steer, sumSteering }) {
      for (const each of hypotheses.filter((each, i) => i % 7 === 0 && isInRange(each))) {
        const focused = steer({ azimuth: each.angle, distance: each.distance });
        assertAlmostEquals(inner(focused, sumSteering((other) => Number(other === each))).re, 1, 1e-4);
        matches.push(power(inner(focused, sphere(each.angle, each.distance))));
      }
      assertAlmostEquals(inner(steer(25), steeringVector(25, 32)).re, 1);
      return beam;
    },
    logLikelihood(evidence) {
      const { angle, distance, expected } = evidence;
      if (isInRange(evidence)) misfits.push(Math.abs(power(expected) - power(inner(beam, sphere(angle, distance)))));
      return 0;
    },
  };
  await traceTrial({ ...NEAR, method, pilots: 1 });
  assert(matches.length > 10 && Math.min(...matches) > 0.98, `${matches}`);
  assert(misfits.length > 100 && Math.max(...misfits) < 0.05, `${Math.max(...misfits)}`);
});

Deno.test("parts that restate built-in ones get their results, in the near field and with chains", async () => {
  const likeliest = (hypotheses) => maxBy(hypotheses, ({ probability }) => probability);
  const logLikelihood = ({ y, expected, noiseVariance }) => -power(minus(y, expected)) / noiseVariance;
  const estimator = (hypotheses) => likeliest(hypotheses).angle;
  for (const link of [NEAR, CHAINS, { ...NEAR, rfChains: 3, pilots: 4 }]) {
    // The near field's own likelihood allows for its coarse grid, which the plain one does not.
    const method = { name: "mine", estimator, ...!link.distance && { logLikelihood } };
    const common = { ...link, trials: 30, finalBeam: "estimate" };
    const [own, builtIn] = await rowsOf([{ ...common, method }, { ...common, estimator: "peak" }]);
    assertAlmostEquals(own.mse, builtIn.mse, 1e-6 * builtIn.mse);
    // An angle alone gets the mean distance at that angle, and the built-in peak that of the whole posterior.
    assertAlmostEquals(own.gain_loss_db, builtIn.gain_loss_db, link.distance ? 0.03 : 1e-6);
  }
});

Deno.test("an estimator's angle alone gets the posterior's distance at that angle", async () => {
  // Only two places are possible, so the distance at one's angle is not that of the whole posterior.
  const isNear = ({ angle, distance }, degrees, metres) =>
    Math.abs(angle - degrees) < 2 && Math.abs(1 / distance - 1 / metres) < 0.3;
  const logLikelihood = (evidence) => isNear(evidence, 20, 0.4) || isNear(evidence, -20, 2) ? 0 : -Infinity;
  const distanceAt = async (angle) => {
    const method = { name: "mine", logLikelihood, estimator: () => angle };
    return (await traceTrial({ ...NEAR, pilots: 1, method })).distance.estimate;
  };
  assertAlmostEquals(1 / await distanceAt(20), 1 / 0.4, 0.3);
  assertAlmostEquals(1 / await distanceAt(-20), 1 / 2, 0.3);
  assertAlmostEquals(await distanceAt(50), 1.65);
});

Deno.test("a distance that a method's parts cannot mean is refused", async () => {
  const steersAt = (...place) => ({ questioner: ({ steer }) => steer(...place) });
  for (
    const [link, parts, field, value] of [
      [NEAR, { estimator: () => ({ azimuth: 0, distance: 0 }) }, "estimator", { azimuth: 0, distance: 0 }],
      [NEAR, steersAt({ azimuth: 0, distance: -1 }), "questioner", { azimuth: 0, distance: -1 }],
      [NEAR, steersAt(0, 2), "questioner", { azimuth: 0, elevation: 2 }],
      [{ ...NEAR, assumeFar: true }, steersAt({ azimuth: 0, distance: 1 }), "questioner", { azimuth: 0, distance: 1 }],
    ]
  ) {
    const refusal = { code: "own-code-result", field, value };
    await assertRejects(() => traceTrial({ ...link, method: { name: "mine", ...parts } }), refusal);
  }
});

Deno.test("a questioner and a search of one's own give a beam to each chain", async () => {
  const asked = [];
  const method = {
    name: "mine",
    search: (posterior) => [1 + posterior.indexOf(Math.max(...posterior))],
    questioner({ pilot, chain, chains, sumSteering }) {
      asked.push([pilot, chain, chains]);
      return sumSteering(({ queried }) => Number(queried));
    },
  };
  const { steps } = await traceTrial({ ...CHAINS, rfChains: 2, rounds: 2, method });
  assertEquals(asked, [[1, 1, 2], [1, 2, 2], [2, 1, 2], [2, 2, 2], [3, 1, 2], [3, 2, 2]]);
  assertEquals(steps.map(({ pilot, chain }) => [pilot, chain, 2]), asked);
  assertEquals(new Set(steps.slice(0, 4).map(({ query }) => String(query))).size, 4);
});

Deno.test("an aligner that is fed a trial's readings ends as the simulator does, beam by beam or round by round", async () => {
  for (
    const scenario of [
      { ...NEAR, method: "weighted", gain: "kalman", pilots: 12, rounds: 3 },
      { ...NEAR, method: "weighted", gain: "kalman", pilots: 5, rounds: 3, rfChains: 3, carrierOffset: 20 },
      { ...NEAR, method: "noncoherent", pilots: 6, rfChains: 3 },
      { ...NEAR, method: "two-stage", pilots: 10, rfChains: 4 },
      { ...CHAINS, method: "lws" },
      { ...CHAINS, method: "multipath", pathCount: 2, rounds: 2 },
    ]
  ) {
    const trace = await traceTrial(scenario, { trial: 2 });
    const [row] = toRows(await sweepTrials({ ...scenario, trials: 2 })).slice(1);
    for (const isByRounds of [false, true]) {
      const aligner = await createAligner(scenario, { record: true, ...QUIET });
      const ys = trace.steps.map(({ y }) => y);
      while (!aligner.done) {
        const beams = isByRounds ? aligner.nextBeams() : [aligner.nextBeam()];
        assertEquals(isByRounds ? beams.length % (scenario.rfChains ?? 1) : 0, 0);
        if (isByRounds) aligner.observeAll(ys.splice(0, beams.length));
        else aligner.observe(ys.shift());
      }
      const { azimuth, distance } = aligner.direction();
      assertEquals([aligner.pilotsUsed, ys], [scenario.pilots, []]);
      assertEquals(
        aligner.trace.map(({ pilot, beam }) => [pilot, beam]),
        trace.steps.map(({ pilot, beam }) => [pilot, beam]),
      );
      assertAlmostEquals(azimuth, row.estimate_deg, 1e-4);
      if (!scenario.distance) continue;
      const gain = power(inner(aligner.finalBeam(), sphere(row.angle_deg, row.distance_m)));
      assertAlmostEquals(-10 * Math.log10(gain), row.gain_loss_db, 1e-4);
      assertAlmostEquals(distance, row.estimate_distance_m, 1e-4);
    }
  }
});

/** Runs a built-in method before a judge, and counts the trials in which it reports a problem. */
async function judged(method, scenario) {
  const judge = await createJudge(scenario, { batchSize: 1, ...QUIET });
  const aligner = await createAligner({ ...scenario, method }, QUIET);
  let alarms = 0;
  while (!judge.done) {
    aligner.reset(judge.nextBatch().alphas?.[0]);
    while (!aligner.done) aligner.observeAll(judge.measureRound(aligner.nextBeams().map((beam) => [beam])).flat());
    alarms += Number(Boolean(aligner.assess().problem));
    judge.finish({ estimates: [aligner.direction()], beams: [aligner.finalBeam()] });
  }
  return { row: toRows(judge.table())[0], alarms };
}

Deno.test("a built-in method before the judge gets its own row, and raises no alarm", async () => {
  for (
    const [method, link] of [
      ["weighted", { ...NEAR, gain: "kalman", pilots: 12, rounds: 3, snr: 25 }],
      ["noncoherent", { ...NEAR, pilots: 6, rfChains: 3, snr: 10 }],
      ["two-stage", { ...NEAR, pilots: 10, rfChains: 4 }],
      ["weighted", { ...CHAINS, gain: "kalman", fading: "rayleigh" }],
      ["noncoherent", { ...CHAINS, rounds: 2, report: 3, timing: "nr" }],
    ]
  ) {
    const scenario = { ...link, trials: 25 };
    const { row, alarms } = await judged(method, scenario);
    assertSameFigures(row, (await rowsOf({ ...scenario, method }))[0], 1e-5);
    assertEquals(alarms, 0, method);
  }
});

Deno.test("chains that share their noise raise no alarm, and still find a real fault", async () => {
  // The 32 beams of the pilot lie within four beamwidths, so their noises are few.
  const link = { antennas: 32, sectors: 16, subsectors: 2, range: [-7, 7], rfChains: 32, pilots: 1, snr: -20 };
  const alarmsWith = async (floorErrorDb) => {
    const judge = await createJudge({ ...link, trials: 200 }, { batchSize: 1, ...QUIET });
    const noiseFloorDb = 10 * Math.log10(judge.nextBatch().noiseVariance) + floorErrorDb;
    const aligner = await createAligner({ ...link, method: "sweep" }, { noiseFloorDb, ...QUIET });
    const alarms = [];
    while (!judge.done) {
      judge.nextBatch();
      aligner.reset();
      aligner.observeAll(judge.measureRound(aligner.nextBeams().map((beam) => [beam])).flat());
      alarms.push(Number(Boolean(aligner.assess().problem)));
      judge.finish({ estimates: [0] });
    }
    return mean(alarms);
  };
  assertEquals(await alarmsWith(0), 0);
  // A floor that is given too high shows in the scale, and one too low in the misfit.
  for (const floorErrorDb of [20, -20]) assert(await alarmsWith(floorErrorDb) > 0.9, `${floorErrorDb} dB`);
});

Deno.test("a problem names pilots, and not beams", async () => {
  const aligner = await createAligner({ ...CHAINS, method: "sweep", fit: true, snr: 10 }, QUIET);
  aligner.observeAll(aligner.nextBeams().map((_, beam) => polar(beam === 6 ? 1000 : 0.1 + beam / 100, 0)));
  assertEquals(aligner.assess().problem.pilots, [2]);
});

Deno.test("a likelihood of one's own takes no bare powers where the chains' phases part their noises", async () => {
  const aligner = await createAligner({ ...CHAINS, method: { name: "mine", logLikelihood: () => 0 } }, QUIET);
  aligner.nextBeam();
  assertThrows(() => aligner.observePower(-3), { code: "unsupported", field: "db", value: -3 });
});

Deno.test("a polar sweep that is written anew scores as the built-in one", async () => {
  // From 1 m on, each of the 28 orthogonal beams has one ring, at the middle distance.
  const scenario = { ...NEAR, distance: [1, 3], rfChains: 4, pilots: 7, snr: -5, trials: 60, timing: "802.11ad" };
  const judge = await createJudge(scenario, { batchSize: 25 });
  while (!judge.done) {
    const { trials, pilots, scenario: { distance, rfChains } } = judge.nextBatch();
    const count = pilots * rfChains;
    const points = span(0, count).map((i) => ({
      azimuth: Math.asin(Math.sqrt(0.75) * ((2 * i + 1) / count - 1)) * 180 / Math.PI,
      distance: mean(distance),
    }));
    const ys = judge.measureRound(judge.steer(points).map((beam) => Array(trials).fill(beam)));
    const loudest = (trial) => maxBy(span(0, count), (i) => power(ys[i][trial]));
    judge.finish({ estimates: span(0, trials).map((trial) => points[loudest(trial)]) });
  }
  const [builtIn] = await rowsOf({ ...scenario, method: "sweep" });
  assert(builtIn.rmse_distance_m > 0);
  assertSameFigures(toRows(judge.table())[0], builtIn);
});

Deno.test("a judge's beams of one pilot have the noise of their overlap, and those of two pilots have none", async () => {
  const trials = 4000;
  const judge = await createJudge({ antennas: 8, rfChains: 2, pilots: 2, snr: -50, trials }, { batchSize: trials });
  const { noiseVariance } = judge.nextBatch();
  const [first, second] = judge.steer([0, 7]);
  const ys = judge.measureRound([first, second, second].map((beam) => Array(trials).fill(beam)));
  const covariance = (a, b) => {
    const products = span(0, trials).map((i) => times(ys[a][i], { re: ys[b][i].re, im: -ys[b][i].im }));
    const share = (part) => sum(products.map((product) => product[part])) / trials / noiseVariance;
    return { re: share("re"), im: share("im") };
  };
  const fourErrors = 16 / trials;
  assert(power(minus(covariance(0, 1), inner(first, second))) < fourErrors);
  assert(power(covariance(1, 2)) < fourErrors);
});

Deno.test("a judge's budget counts pilots, of which a round's last may be partly idle", async () => {
  const roundOf = (count) => Array(count).fill([steeringVector(0, 16)]);
  const judge = await createJudge({ ...CHAINS, trials: 1 });
  judge.nextBatch();
  assertThrows(() => judge.measureRound(roundOf(13)), { code: "too-large", field: "round[12][0]" });
  judge.measureRound(roundOf(5));
  assertThrows(() => judge.measureRound(roundOf(5)), { code: "too-large", field: "round[4][0]" });
  judge.measureRound(roundOf(4));
  judge.finish({ estimates: [0] });
  assertEquals(toRows(judge.table())[0].mean_pilots, 3);

  const strict = await createJudge({ ...CHAINS, roundPilots: [1, 2], trials: 1 });
  strict.nextBatch();
  assertThrows(() => strict.measureRound(roundOf(5)), { code: "too-large", field: "round[4][0]" });
  assertEquals(strict.measureRound(roundOf(4)).length, 4);
  const refusal = { code: "too-large", field: "batchSize", value: 1000 };
  await assertRejects(() => createJudge({ rfChains: 64 }, { batchSize: 1000 }), refusal);
});

Deno.test("a judge tells the distances, and takes one, only if they are searched", async () => {
  const [near, far] = await Promise.all(
    [false, true].map((assumeFar) => createJudge({ ...NEAR, assumeFar, trials: 1 }, { perTrial: true })),
  );
  assertEquals([near, far].map((judge) => judge.nextBatch().scenario.distance), [[0.3, 3], null]);
  const point = { azimuth: 5, distance: 0.4 };
  const behind = { azimuth: 5, distance: -1 };
  assertThrows(() => far.steer([point]), { code: "conflict", field: "angles[0]", value: point });
  assertThrows(() => near.steer([behind]), { code: "invalid-value", field: "angles[0]", value: behind });
  assertThrows(() => near.finish({ estimates: [5] }), { code: "missing-field", field: "estimates[0]", value: 5 });
  near.finish({ beams: [sphere(5, 0.4)] });
  far.finish({ estimates: [5] });
  const [focused, flat] = [near, far].map((judge) => toRows(judge.trialTable())[0]);
  assertAlmostEquals(focused.estimate_distance_m, 0.4, 0.06);
  assertEquals([flat.distance_m, flat.estimate_distance_m], [focused.distance_m, null]);
});
