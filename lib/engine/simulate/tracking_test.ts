import { createAligner } from "../../api/aligner.ts";
import { traceTrial } from "../../api/inspect.ts";
import { steeringVector } from "../../api/signals.ts";
import { sweepTrials } from "../../api/sweep.ts";
import { projectPath } from "../../host/files.ts";
import { toRows } from "../../tables/frames.ts";
import { assertWarnings, experimentOf, rowsOf, sweepWarnings } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "../../testing.ts";
import { horizontal } from "../channel/direction.ts";
import { inner, power } from "../math/complex.ts";
import { mean } from "../math/sequences.ts";
import { estimateMean } from "../math/statistics.ts";
import { toDegrees } from "../math/units.ts";
import { overTrack } from "./outcome.ts";
import { World } from "./world.ts";

const quiet = { onWarning() {} };

Deno.test("the world's steps, fading and blockage follow their laws", () => {
  const world = new World(experimentOf({ slots: 30, motion: 0.5, fading: "rayleigh", fadingMemory: 0.8, blockage: 2 }));
  const steps = [], products = [], powers = [];
  for (let trial = 0; trial < 300; trial++) {
    world.begin(trial);
    for (let slot = 2; slot <= 30; slot++) {
      const { direction: { azimuth: angle }, toldAlpha: before } = world;
      world.advance();
      steps.push(toDegrees(world.direction.azimuth - angle) ** 2);
      products.push(before.re * world.toldAlpha.re + before.im * world.toldAlpha.im);
      powers.push(power(world.toldAlpha));
      assertAlmostEquals(power(world.alpha) / power(world.toldAlpha), slot === 11 || slot === 12 ? 1e-4 : 1);
    }
  }
  assertAlmostEquals(mean(steps), 0.25, 0.02);
  assertAlmostEquals(mean(powers), 1, 0.1);
  assertAlmostEquals(mean(products) / mean(powers), 0.8, 0.03);
});

Deno.test("a track counts runs of lost slots", () => {
  const outcome = overTrack([1, 0, 1, 1, 1, 0].map((lost, i) => ({ lost, gain: i + 2, loss: { small: 0, large: 0 } })));
  assertEquals([outcome.gain, outcome.lost, outcome.spells, outcome.recovery], [4.5, 4 / 6, 2, 2]);
});

Deno.test("standard errors count trials, and not slots", async () => {
  const scenario = { method: "neighbours", slots: 20, motion: 1.5, trials: 60 };
  const [row] = await rowsOf(scenario), each = toRows(await sweepTrials(scenario));
  const { mean, se } = estimateMean(each.map((trial) => trial.lost_rate));
  assert(mean > 0);
  assertAlmostEquals(row.lost_rate, mean);
  assertAlmostEquals(row.lost_rate_se, se);
});

Deno.test("tracking beats the neighbouring pencils, and those beat starting afresh", async () => {
  const base = { slots: 20, motion: 1.5, trials: 60, pilots: 14 };
  const rows = await rowsOf([
    { ...base, method: ["weighted", "lws", "neighbours"] },
    { ...base, method: "weighted", tracking: false },
    { ...base, method: ["weighted", "neighbours"], newPhase: true, gain: "kalman" },
    { ...base, method: ["noncoherent", "neighbours"], newPhase: true, rule: "power" },
  ]);
  const [weighted, lws, neighbours, afresh, ...pairs] = rows.map((row) => row.gain_loss_db);
  assert(
    weighted < 0.015 && lws < 0.03 && neighbours > 0.5 && afresh > 2 * neighbours,
    `${[weighted, lws, neighbours, afresh]}`,
  );
  assert(pairs[0] < pairs[1] / 3 && pairs[2] < pairs[3] / 2, `${pairs}`);
});

Deno.test("every kind of posterior tracks, a user's own too", async () => {
  const own = {
    name: "mine",
    logLikelihood: ({ y, expected, noiseVariance }) =>
      -((y.re - expected.re) ** 2 + (y.im - expected.im) ** 2) / noiseVariance,
  };
  const base = { slots: 8, motion: 0.5, slotPilots: 2, snr: 10, trials: 20, tracking: [true, false] };
  const kinds = [{ method: [own, "calibrated", "multipath"] }, { rule: ["1bit", "power"] }, {
    gain: "mmse",
    fading: "rician",
  }, { method: "end-to-end", sectors: 128, pilots: 14 }];
  const rows = await rowsOf(kinds.map((kind) => ({ ...base, ...kind })), quiet);
  for (let i = 0; i < rows.length; i += 2) {
    assert(rows[i].mse < rows[i + 1].mse / 2, `${rows[i].scenario}: ${rows[i].mse}, ${rows[i + 1].mse}`);
  }
});

Deno.test("slots walk through a scene's snapshots", async () => {
  const { truths } = await traceTrial({
    paths: projectPath("data/examples/paths.csv"),
    slots: 12,
    pilots: 1,
    slotPilots: 1,
  });
  const steps = truths.slice(1).map((truth, i) => Math.abs(truth.paths[0].angle - truths[i].paths[0].angle));
  assert(steps.length === 11 && steps.every((step) => step > 0 && step < 6), `${steps}`);
});

Deno.test("a user's aligner is told that time has passed", async () => {
  const aligner = await createAligner({ method: "weighted", snr: 10, motion: 1, slotPilots: 2 }, {
    onWarning: assert.fail,
  });
  for (const angle of [10, 11.5, 12, 14]) {
    while (!aligner.done) aligner.observe(inner(aligner.nextBeam(), steeringVector(angle, 64)));
    assertAlmostEquals(aligner.estimate(), angle, 0.15);
    assert(power(inner(aligner.finalBeam(), steeringVector(angle, 64))) > 0.95);
    aligner.advance();
  }
  aligner.advance({ slots: 8 });
  assertAlmostEquals(aligner.assess().spread, 3, 0.4); // nine steps of 1°, and a little of the uniform law
  assertThrows(() => aligner.advance({ slots: 0.5 }), { code: "invalid-value", field: "slots", value: 0.5 });
});

Deno.test("what cannot act on a track is refused or named", async () => {
  await assertRejects(rowsOf({ slots: 6, blockage: 5 }), {
    code: "conflict",
    field: "blockage",
    value: 5,
    message: /4 of the 6/,
  });
  assertWarnings(await sweepWarnings({ motion: 1, trials: 1 }), [{ code: "idle-field", field: "motion", value: 1 }]);
});

Deno.test("a drifting target turns at the ends of the range, and goes on the other way", () => {
  const world = new World(experimentOf({ slots: 100, drift: 7, range: [-20, 20] }));
  world.begin(0, horizontal(0));
  const angles = Array.from({ length: 12 }, () => (world.advance(), Math.round(toDegrees(world.direction.azimuth))));
  assertEquals(angles.map((angle) => angle * Math.sign(angles[0])), [7, 14, 19, 12, 5, -2, -9, -16, -17, -10, -3, 4]);
});
