// What a sample may be: one of a round, at any time, or only a bound.
import { experimentOf, Feeder } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../testing.ts";
import { spaceOf } from "../beams/spaces.ts";
import { uniformArray } from "../channel/array.ts";
import { horizontal } from "../channel/direction.ts";
import { inner, likeness, polar, power, times, zeros } from "../math/complex.ts";
import { marcumQ } from "../math/marcum.ts";
import { mean, sum } from "../math/sequences.ts";
import { alignerOf } from "../simulate/experiment.ts";
import { LevelPosterior } from "./power/level_posterior.ts";
import { sampleOf } from "./sample.ts";

const SMALL = { antennas: 16, sectors: 16, subsectors: 4, pilots: 16 };

Deno.test("a bound has the likelihood of a tail of the Rice law", () => {
  const space = spaceOf(uniformArray(16), { range: [-60, 60], sectors: 21, subsectors: 1, onGrid: true });
  for (const bound of ["at least", "at most"]) {
    const posterior = new LevelPosterior(space, { amplitudes: [2, 9], chances: [0.5, 0.5], blur: 0 });
    const { re, im } = space.steering.respond(space.array.steer(horizontal(0.2)), posterior.response);
    const tails = [2, 9].map((level) =>
      Array.from(re, (x, i) => {
        const above = marcumQ(Math.SQRT2 * level * Math.hypot(x, im[i]), Math.SQRT2 * 1.5);
        return bound === "at least" ? above : 1 - above;
      })
    );
    const gains = re.map((x, i) => x * x + im[i] ** 2);
    if (bound === "at least") posterior.observeAtLeast(1.5);
    else posterior.observeAtMost(1.5, { count: 1, gains, meanGain: mean(gains) });
    tails.forEach((row, level) =>
      row.forEach((tail, i) => assertAlmostEquals(posterior.rows[level].values[i], tail / sum(tails.flat()), 1e-3))
    );
  }
});

Deno.test("a sweep that reports only its two loudest beams still finds the path, fitted or not", async () => {
  for (const receiver of [{}, { fit: true, rule: "power", gain: "kalman" }]) {
    const loop = await alignerOf(experimentOf({ ...SMALL, method: "sweep", snr: 20, ...receiver }));
    const channel = loop.receiver.space.vectorAt(45), round = loop.nextRound();
    const ys = round.map(({ beam }) => inner(beam.weights, channel)),
      [, weakest] = ys.toSorted((a, b) => power(b) - power(a));
    // A bound may be looser than the loudest reading, as after rounding.
    const readingOf = (y, i) =>
      power(y) >= power(weakest) ? y : { ...i === 0 ? polar(2, 0) : weakest, bound: "at most" };
    loop.observe(round.map((probe, i) => sampleOf(probe, readingOf(ys[i], i), i)));
    assert(likeness(loop.finalBeam(), channel) > 0.8);
  }
});

Deno.test("each filter makes the same of a round at once as of its samples one by one, with questions between", async () => {
  const receivers = [{}, { rule: "power" }, { rule: "1bit", snrKnown: true }, { assumedPaths: 2 }, { method: "omp" }];
  for (const receiver of receivers) {
    const experiment = experimentOf({ ...SMALL, method: "fixed", assumedPaths: 1, snrKnown: false, ...receiver });
    const { space } = experiment.receiver, channel = space.vectorAt(50);
    // The readings grow louder, which raises the floor of the power filter more than once.
    const pilots = space.centres().map((centre) => space.array.steer(centre))
      .map((beam) => [beam, times(inner(beam, channel), polar(60, 0))]);
    const [together, apart] = await Promise.all(
      [0, 1].map(async () => new Feeder((await alignerOf(experiment)).filter, 16)),
    );
    together.feed(...pilots);
    for (const pilot of pilots) {
      apart.feedPart(pilot);
      apart.filter.estimate();
    }
    apart.filter.endRound?.();
    const [a, b] = [together, apart].map((
      { filter },
    ) => [filter.estimate(), filter.finalBeam(zeros(16)), filter.belief?.mass]);
    assertEquals(a, b);
  }
});

Deno.test("a filter turns a sample back by its time, and not by its place in the turn", async () => {
  const offset = 0.02, timeOf = (pilot) => pilot < 8 ? pilot : pilot + 70;
  for (const receiver of [{ method: "omp" }, { method: "fixed", assumedPaths: 2 }]) {
    const loop = await alignerOf(experimentOf({ ...SMALL, ...receiver, snr: 30, carrierOffset: 2, assumedPaths: 2 }));
    const channel = loop.receiver.space.vectorAt(20);
    const sampleAt = (probe, pilot) =>
      sampleOf(probe, times(inner(probe.beam.weights, channel), polar(1, offset * timeOf(pilot))), timeOf(pilot));
    loop.observe(loop.nextRound().map(sampleAt));
    assert(likeness(loop.finalBeam(), channel) > 0.97, `${receiver.method}: ${likeness(loop.finalBeam(), channel)}`);
  }
});

Deno.test("the 1-bit rule hears no in a beam that was left out, however loose its bound", async () => {
  const loop = await alignerOf(experimentOf({ ...SMALL, rule: "1bit" }));
  for (const bound of [undefined, "at most"]) loop.observe([sampleOf(loop.nextRound()[0], { re: 5, im: 0, bound }, 0)]);
  assertEquals(loop.filter.answers.map(({ yes }) => yes), [true, false]);
});

Deno.test("beams that were all left out speak against loud echoes, which each would have heard", () => {
  const space = spaceOf(uniformArray(4), { range: [-60, 60], sectors: 4, subsectors: 1, onGrid: true });
  const echoes = [{ leak: 0, count: 0 }, { leak: 2, count: 0 }];
  const posterior = new LevelPosterior(space, { amplitudes: [4, 4], chances: [0.5, 0.5], blur: 0, echoes });
  posterior.observeAtMost(2, { count: 5, gains: new Float32Array(4), meanGain: 0.25 });
  // With no path in any of them, each is under 2 with the chance 1 − exp(−4/v), where v is 1 or 1 + 4²·2·0.25.
  const odds = (Math.expm1(-4 / 9) / Math.expm1(-4)) ** 5;
  assertAlmostEquals(posterior.rows[1].mass / posterior.rows[0].mass / odds, 1, 0.02);
});
