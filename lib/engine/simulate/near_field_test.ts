import * as fc from "fast-check";
import { experimentOf, holds, rowsOf } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../../testing.ts";
import { horizontal } from "../channel/direction.ts";
import { distanceOf, focusAt } from "../channel/near_field.ts";
import { posteriorOver } from "../filters/prior.ts";
import { addScaled, inner, likeness, minus, polar, power, zeros, zeros32 } from "../math/complex.ts";
import { Random } from "../math/random.ts";
import { mean, span, sum } from "../math/sequences.ts";
import { stretchOver } from "../math/stretch.ts";
import { toDb } from "../math/units.ts";
import { vectorOf } from "../math/vectors.ts";
import { toScenario } from "../scenario/validate.ts";
import { alignerOf } from "./experiment.ts";
import { Trial } from "./trial.ts";
import { worldOf } from "./two_sided.ts";

const LARGE = { antennas: 256, carrier: 100, distance: [3, 30], gain: "kalman" };
/** A quarter of the antennas, at an eighth of the distances: the same share of the Fresnel distance. */
const SMALL = { antennas: 64, carrier: 100, distance: [0.375, 3.75], gain: "kalman" };

/** From each element's place in the plane, and the source's. */
function byGeometry(antennas, gigahertz, azimuth, distance, spacing = 0.5 * 0.299792458 / gigahertz) {
  return vectorOf(
    span(0, antennas).map((n) => {
      const length = Math.hypot(
        distance * Math.sin(azimuth) - (n - (antennas - 1) / 2) * spacing,
        distance * Math.cos(azimuth),
      );
      return polar(1 / Math.sqrt(antennas), -2 * Math.PI * length * gigahertz / 0.299792458);
    }),
  );
}

Deno.test("the true wavefront is that of exact geometry, also off the carrier, and the receiver's is close to it", () => {
  const { link, receiver } = experimentOf(LARGE);
  holds(
    fc.property(
      fc.double({ min: -1.04, max: 1.04, noNaN: true }),
      fc.integer({ min: 3, max: 30 }),
      (azimuth, distance) => {
        const at = focusAt(link.near, azimuth, distance), exact = byGeometry(256, 100, azimuth, distance);
        assertAlmostEquals(likeness(link.array.steer(at), exact), 1, 1e-9);
        const higher = byGeometry(256, 103, azimuth, distance, 0.5 * 0.00299792458);
        assertAlmostEquals(likeness(link.array.steer(at, undefined, 1.03), higher), 1, 1e-9);
        assert(likeness(receiver.space.array.steer(at), exact) > 0.98);
        assertAlmostEquals(distanceOf(link.near, at), distance, 1e-9);
      },
    ),
  );
});

Deno.test("a small error in the curvature costs a beam as much as the same error in the angle", () => {
  const { array } = experimentOf(LARGE).receiver.space, here = { azimuth: 0, elevation: 0, curvature: 0.005 };
  const lossAt = (change) => 1 - likeness(array.steer(here), array.steer({ ...here, ...change }));
  assertAlmostEquals(lossAt({ curvature: 0.0051 }) / lossAt({ azimuth: 0.0001 }), 1, 0.01);
});

Deno.test("a far distance gives the results of the far field, on the same draws", async () => {
  const link = { method: ["lws", "weighted", "sweep"], pathCount: 2, fading: "rayleigh", snr: 5, trials: 150 };
  const far = await rowsOf(link), distant = await rowsOf({ ...link, distance: [1e8, 1e9], assumeFar: true });
  far.forEach((row, i) =>
    ["mse", "gain_loss_db"].forEach((name) => assertAlmostEquals(distant[i][name], row[name], 1e-4))
  );
  const one = { method: "weighted", snr: 20, pilots: 16, trials: 100 };
  const [plane, searched] = await rowsOf([one, { ...one, distance: [1e5, 1e6] }]);
  assertAlmostEquals(searched.gain_loss_db, plane.gain_loss_db, 0.015);
});

Deno.test("a phase that moves as the receiver expects costs it no more than its grid does", async () => {
  const run = { snr: 20, pilots: 16, trials: 40, assess: true };
  const moving = [{ carrierOffset: 30 }, { phaseDrift: 20 }];
  const links = [{ ...SMALL, method: "lws" }, { panel: "8x8", method: "weighted" }];
  for (const row of await rowsOf(links.flatMap((link) => moving.map((more) => ({ ...link, ...run, ...more }))))) {
    assert(
      row.gain_loss_db < 0.9 && row.flagged_rate < 0.15,
      `${row.scenario}: ${row.gain_loss_db}, ${row.flagged_rate}`,
    );
  }
});

Deno.test("the paper's estimator finds the distance as well as the posterior mean does", async () => {
  const [map, mean] = await rowsOf({ ...SMALL, estimator: ["map", "mean"], pilots: 24, snr: 20, trials: 60 });
  assert(map.rmse_distance_m < 1.5 * mean.rmse_distance_m, `${map.rmse_distance_m} against ${mean.rmse_distance_m}`);
});

Deno.test("a receiver that assumes the far field is not told α, and scans of angles alone are refused", async () => {
  const { gain: _, ...link } = SMALL;
  assertEquals([false, true].map((assumeFar) => toScenario({ ...link, assumeFar }).gain), ["known", "kalman"]);
  for (const method of ["bisection", "two-stage-lws"]) {
    await assertRejects(() => rowsOf({ ...link, method }), { code: "unsupported", field: "method", value: method });
  }
});

Deno.test("the table of rings gives the products with each steering vector, also within a stretch", () => {
  for (const hardware of [{}, { phaseError: 20, element: "3gpp" }]) {
    const { space } = experimentOf({ ...SMALL, ...hardware }).receiver, random = new Random(1, 0, 1);
    const beam = vectorOf(span(0, 64).map(() => random.complexNormal(1 / 64))), stretch = stretchOver(200, 330);
    const terms = zeros32(space.count), expected = zeros(64);
    for (const part of [undefined, stretch]) {
      const { re, im } = space.steering.respond(beam, zeros32(space.count), part);
      for (const i of span(part?.from ?? 0, part?.to ?? space.count)) {
        assert(power(minus({ re: re[i], im: im[i] }, inner(beam, space.vectorAt(i)))) < 1e-10);
      }
    }
    for (const i of span(200, 330)) {
      const term = random.complexNormal(1);
      [terms.re[i], terms.im[i]] = [term.re, term.im];
      addScaled(expected, space.vectorAt(i), term);
    }
    for (const part of [undefined, stretch]) {
      assertAlmostEquals(likeness(space.steering.combine(terms, zeros(64), 0, part), expected), 1, 1e-8);
    }
  }
});

Deno.test("the distances are uniform, and the receiver's prior is their law", () => {
  const experiment = experimentOf(SMALL), { space } = experiment.receiver, world = worldOf(experiment);
  const counts = new Float64Array(space.axes[0].cells),
    distances = span(0, 6000).map((trial) => {
      world.begin(trial);
      counts[space.places.indexOf(space.nearest(world.direction)) % counts.length]++;
      return distanceOf(world.link.near, world.direction);
    });
  assertAlmostEquals(mean(distances), (0.375 + 3.75) / 2, 0.04);
  const { probabilities } = posteriorOver(space);
  counts.forEach((count, ring) => {
    const prior = sum(
      Array.from(space.places).filter((_, cell) => cell % counts.length === ring).map((i) => probabilities[i]),
    );
    assertAlmostEquals(count / 6000, prior, 0.02);
  });
});

Deno.test("with 256 antennas, 24 pilots in three rounds find the angle and the distance, which no far-field beam can", async () => {
  const [weak, fair, far] = await rowsOf([
    { ...LARGE, method: "weighted", pilots: 24, rounds: 3, snr: [-5, 0], trials: 150 },
    { ...LARGE, method: "genie", finalBeam: "estimate", assumeFar: true, gain: undefined, trials: 150 },
  ]);
  assert(weak.gain_loss_db < 1.6 && fair.gain_loss_db < 0.25, `${weak.gain_loss_db} ${fair.gain_loss_db}`);
  assert(far.gain_loss_db > 1.2, `${far.gain_loss_db}`);
  // A guess of the middle would be 7.8 m off.
  assert(fair.rmse_distance_m < 4.5 && fair.told.includes("range of the distance"), `${fair.rmse_distance_m}`);
});

Deno.test("each method gains by searching the distance, also over a band and with coarse shifters", async () => {
  const methods = [
    { method: ["lws", "weighted", "noncoherent", "multipath"], rounds: [3, null] },
    { method: ["fixed", "omp"] },
    { method: ["sweep", "two-stage"], fit: [false, true], pilots: undefined, timing: "nr", pilotGain: 0 },
    { method: ["weighted", "noncoherent"], rounds: 3, constantModulus: true, phaseBits: 3 },
    { method: ["weighted", "noncoherent"], rounds: 3, bandwidth: 4000, speed: 3, timing: "nr", pilotGain: 0 },
  ];
  for (const method of methods) {
    const link = { ...SMALL, distance: [0.2, 0.4], snr: 15, pilots: 30, trials: 12, ...method },
      quiet = { onWarning() {} };
    const [near, far] = [await rowsOf(link, quiet), await rowsOf({ ...link, assumeFar: true }, quiet)];
    near.forEach((row, i) =>
      assert(
        row.gain_loss_db < Math.min(2, far[i].gain_loss_db - 2),
        `${row.scenario}: ${row.gain_loss_db} ${far[i].gain_loss_db}`,
      )
    );
  }
});

Deno.test("the polar codebook has a DFT's angles, each with the rings that its distances need", async () => {
  const scenario = { ...LARGE, gain: undefined, method: "sweep", timing: "nr" };
  const centres = (await alignerOf(experimentOf(scenario))).nextRound().map(({ target }) => target.centre);
  const rings = [...Map.groupBy(centres, ({ azimuth }) => azimuth).values()].map(({ length }) => length);
  // √3 of the sines hold 222 beams of 2/256. Rings lie 2·λ·1.2²/D² = 0.0586 m⁻¹ apart in cos²θ/r, which spans 0.3 m⁻¹ ahead.
  assertEquals([rings.length, rings[111], rings[0], centres.length], [222, 6, 2, toScenario(scenario).pilots]);
  assertEquals(toScenario({ ...scenario, method: "two-stage" }).pilots, 222 + 3 * 6);
});

Deno.test("the two-phase search tries the rings in the middle of the far-field beams that hear a near source", async () => {
  const scenario = { ...LARGE, gain: undefined, distance: [3, 3.1], method: "two-stage", pilots: 240, snr: 60 };
  const trial = await Trial.of(experimentOf(scenario));
  for (const azimuth of [-0.3, 0.1]) {
    const { gain } = trial.run(0, horizontal(azimuth));
    const second = trial.ends[0].heard.filter(({ target }) => target.stage === 1).map(({ target }) =>
      target.centre.azimuth
    );
    assertAlmostEquals(mean(second), azimuth, 0.009);
    assert(-toDb(gain) < 4);
  }
});

Deno.test("what the near field does not model is refused by name", async () => {
  const beyond = { panel: "8x8", peerAntennas: 4, channel: "cdl-a", slots: 3, onGrid: true };
  for (const [field, value] of Object.entries(beyond)) {
    await assertRejects(rowsOf({ distance: [3, 30], [field]: value }), { code: "unsupported", field, value });
  }
  for (const method of ["neural", "end-to-end", "monopulse", "all-antennas"]) {
    await assertRejects(rowsOf({ distance: [3, 30], method }), { code: "unsupported", field: "method", value: method });
  }
  await assertRejects(rowsOf({ distance: [3, 30], method: "bound" }), { code: "unsupported", field: "distance" });
  await assertRejects(rowsOf({ ...LARGE, antennas: 1024 }), { code: "unsupported", field: "distance", value: [3, 30] });
  await assertRejects(rowsOf({ ...LARGE, carrier: null }), { code: "conflict", field: "carrier" });
  for (const distance of [[0, 3], [5, 2]]) {
    await assertRejects(rowsOf({ distance }), { code: "invalid-value", field: "distance" });
  }
});
