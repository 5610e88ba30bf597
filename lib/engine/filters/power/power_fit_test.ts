import * as fc from "fast-check";
import { steeringVector } from "../../../api/signals.ts";
import { experimentOf, Feeder, holds } from "../../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../../testing.ts";
import { spaceOf } from "../../beams/spaces.ts";
import { uniformArray } from "../../channel/array.ts";
import { addScaled, inner, likeness, plus, polar, power, zeros } from "../../math/complex.ts";
import { Random } from "../../math/random.ts";
import { span, sum } from "../../math/sequences.ts";
import { alignerOf } from "../../simulate/experiment.ts";
import { PowerFit } from "./power_fit.ts";

const space = spaceOf(uniformArray(16), { range: [-60, 60], sectors: 24, subsectors: 3, onGrid: false });
const pencils = space.centres().map((centre) => space.array.steer(centre));
const NOISE = 0.01;
const fit = PowerFit.of(space);

function hear(beams, seed) {
  const random = new Random(seed, 0, 1), channel = zeros(16);
  for (const _ of span(0, 3)) addScaled(channel, space.vectorAt(random.index(space.count)), random.complexNormal(1));
  return beams.map((weights) => ({
    beam: { weights },
    reading: plus(inner(weights, channel), random.complexNormal(NOISE)),
  }));
}

Deno.test("the fit of powers leaves the least squared residual of any one path", () => {
  holds(fc.property(fc.nat(999), (seed) => {
    const heard = hear(pencils, seed), powers = heard.map(({ reading }) => power(reading) - NOISE);
    const residual = (hypothesis) => {
      const gains = pencils.map((weights) => power(inner(weights, space.vectorAt(hypothesis))));
      const level = Math.max(0, sum(gains.map((gain, k) => gain * powers[k])) / sum(gains.map((gain) => gain * gain)));
      return sum(gains.map((gain, k) => (powers[k] - level * gain) ** 2));
    };
    const least = Math.min(...span(0, space.count).map(residual));
    assert(fit.take(heard, NOISE));
    assertAlmostEquals(residual(fit.strongest().hypothesis), least, 1e-5 * sum(powers.map((each) => each * each)));
  }));
});

Deno.test("the fit of powers finds a second path in what the first leaves, with each level", () => {
  const beams = pencils.map((weights) => ({ weights, isFixed: true }));
  const gain = (weights, hypothesis) => power(inner(weights, space.vectorAt(hypothesis)));
  const heard = beams.map((beam) => {
    const level = NOISE + 2 * gain(beam.weights, 15) + 0.5 * gain(beam.weights, 55);
    return { beam, reading: polar(Math.sqrt(level), 0) };
  });
  fit.take(heard, NOISE);
  const first = fit.strongest(), second = fit.strongest([first]);
  assertEquals([first.hypothesis, second.hypothesis], [15, 55]);
  assertAlmostEquals(first.level, 2, 0.02);
  assertAlmostEquals(second.level, 0.5, 0.02);
});

Deno.test("wide beams cover less than a sweep, and a reading that was cut off is not fitted", () => {
  fit.take(hear([space.design.chirp(1), space.design.chirp(0.5)], 1), NOISE);
  assert(fit.strongest().cover < 0.25);
  const [first, ...others] = hear(pencils, 1);
  fit.take([first, ...others], NOISE);
  assert(fit.leastCover > 0.5);
  assert(!fit.take([{ ...first, reading: { ...first.reading, bound: "at least" } }, ...others], NOISE));
});

Deno.test("a track's later slot stays on the main path, though its few pilots hear only an echo", async () => {
  const link = { method: "noncoherent", antennas: 16, sectors: 24, snrKnown: false, pilots: 24, slots: 2 };
  const { filter } = await alignerOf(experimentOf(link)), feeder = new Feeder(filter);
  const [main, echo] = [-30, 25].map((angle) => steeringVector(angle, 16)), channel = zeros(16);
  addScaled(channel, main, polar(30, 0));
  addScaled(channel, echo, polar(20, 0));
  const pathsAfter = (beams) => {
    feeder.feed(...beams.map((weights) => [weights, inner(weights, channel)]));
    return [main, echo].filter((path) => likeness(filter.finalBeam(zeros(16)), path) > 0.9);
  };
  const nearEcho = pencils.slice(15, 19);
  assertEquals(pathsAfter(nearEcho), [echo]);
  feeder.begin("reset");
  assertEquals(pathsAfter(pencils), [main]);
  feeder.begin("predict");
  assertEquals(pathsAfter(nearEcho), [main]);
});
