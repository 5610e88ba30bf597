import * as math from "mathjs";
import { createAligner } from "../../api/aligner.ts";
import { steeringVector } from "../../api/signals.ts";
import { rowsOf } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../testing.ts";
import { spaceOf } from "../beams/spaces.ts";
import { uniformArray } from "../channel/array.ts";
import { horizontal } from "../channel/direction.ts";
import { PathChains } from "../filters/paths/chains.ts";
import { ChannelMoments } from "../filters/paths/channel_moments.ts";
import { addScaled, copy, energy, inner, normalise, plus, polar, power, times, zeros } from "../math/complex.ts";
import { Random } from "../math/random.ts";
import { span, sum } from "../math/sequences.ts";
import { Arena } from "../math/simd/arena.ts";
import { quantile } from "../math/simd/paths.ts";
import { padded } from "../math/simd/vectors.ts";

/** A sampler after some pilots of random beams, on few hypotheses, so that the chains come back to their places. */
function sampled(paths, chains, pilots, noise) {
  const space = spaceOf(uniformArray(8), { range: [-60, 60], sectors: 13, subsectors: 1, onGrid: true });
  const sampler = new PathChains(space, paths, chains, pilots, undefined, ChannelMoments.VECTORS);
  const random = new Random(2, 0, 1), beams = [], ys = [];
  const channel = addScaled(space.vectorAt(3), space.vectorAt(9), polar(0.6, 1));
  // A first alignment leaves columns behind, which the second must not use.
  for (let alignment = 0; alignment < 2; alignment++) {
    sampler.reset(1);
    for (let pilot = 0; pilot < pilots; pilot++) {
      const weights = beams[pilot] = addScaled(
        space.array.steer(horizontal(random.between(-1, 1))),
        space.array.steer(horizontal(random.between(-1, 1))),
        random.complexNormal(1),
      );
      normalise(weights);
      ys[pilot] = plus(inner(weights, channel), random.complexNormal(noise));
      sampler.observe({ beam: { weights }, reading: ys[pilot], time: pilot }, noise);
      sampler.sweep();
    }
  }
  return { space, sampler, beams, ys };
}

Deno.test("one path's posterior, given the others, is the normal density by mathjs", () => {
  const boxed = ({ re, im }) => [math.complex(re, im)];
  for (const [paths, noise, tolerance] of [[1, 0.2, 2e-4], [3, 0.2, 2e-4], [6, 0.2, 2e-4], [3, 1e-4, 0.02]]) {
    const { space, sampler, beams, ys } = sampled(paths, 2, 5, noise), y = ys.map(boxed);
    const others = sampler.chains[1].map(({ at }) => at).slice(0, -1), last = sampler.all.at(-1);
    const logs = Array.from(space.azimuths, (_, at) => {
      const covariance = [...others, at].reduce((total, i) => {
        const c = beams.map((beam) => boxed(inner(beam, space.vectorAt(i))));
        return math.add(total, math.divide(math.multiply(c, math.ctranspose(c)), paths));
      }, math.diag(ys.map((each) => noise + 1e-5 * power(each))));
      return -math.multiply(math.ctranspose(y), math.inv(covariance), y)[0][0].re - Math.log(math.det(covariance).re);
    });
    const densities = logs.map((log) => Math.exp(log - Math.max(...logs)));
    densities.forEach((density, at) => assertAlmostEquals(last.probabilities[at], density / sum(densities), tolerance));
  }
});

Deno.test("a glance at the chains changes nothing that a later sweep finds", () => {
  const after = (glances) => {
    const { sampler } = sampled(3, 2, 5, 0.5);
    for (const _ of span(0, glances)) sampler.glance();
    sampler.sweep();
    return sampler.all.map(({ at, probabilities }) => [at, [...probabilities]]);
  };
  assertEquals(after(2), after(0));
});

/** Σ term(i) · a(θᵢ) */
function plainSum(space, term) {
  return span(0, space.count).reduce((total, i) => addScaled(total, space.vectorAt(i), term(i)), zeros(8));
}

function assertNear(vector, wanted) {
  assert(energy(addScaled(copy(vector), wanted, { re: -1, im: 0 })) < 1e-6 * energy(wanted));
}

Deno.test("the sums over paths match their plain forms", () => {
  const { space, sampler } = sampled(3, 2, 3, 0.5), { all, chains } = sampler, moments = new ChannelMoments(sampler);
  const gainAt = (paths, i) => paths.map(({ gains }) => ({ re: gains.re[i], im: gains.im[i] })).reduce(plus);
  const meanOf = (paths) => plainSum(space, (i) => gainAt(paths, i));
  for (const path of all) {
    const share = energy(meanOf([path])) / path.power;
    assert(sampler.isInMean(path, 0.99 * share) && !sampler.isInMean(path, 1.01 * share));
    assertAlmostEquals(path.size, sum(span(0, space.count).map((i) => Math.sqrt(power(gainAt([path], i))))), 1e-5);
  }
  const powers = span(0, space.count).map((i) => sum(all.map((path) => path.powers[i])));
  const centre = space.mean(powers.map((each) => each ** 1.3)).azimuth, real = (re) => ({ re, im: 0 });
  assertNear(
    moments.centredSums(all, 0.3)[0],
    plainSum(space, (i) => times(gainAt(all, i), real(powers[i] ** 0.3 * (space.azimuths[i] - centre)))),
  );
  const outers = [...chains.map((chain) => [chain, 1]), ...all.map((path) => [[path], -1]), [all, -1 / 2]]
    .map(([paths, factor]) => [meanOf(paths), factor])
    .concat(powers.map((each, i) => [space.vectorAt(i), each]));
  let vector = space.design.chirp(1);
  for (let round = 0; round < 7; round++) {
    vector = outers.reduce((next, [v, factor]) => addScaled(next, v, times(inner(v, vector), real(factor))), zeros(8));
    normalise(vector);
  }
  assertNear(moments.topEigenvector("covariance", space.design.chirp(1)), vector);
});

Deno.test("a draw follows the running sum, and never lands where there is no mass", () => {
  const arena = new Arena(padded(70)), p = arena.floats(70);
  [p[17], p[18], p[40]] = [0.25, 0.25, 0.5];
  assertEquals([0, 0.25, 0.3, 0.6, 1, 1.1].map((level) => quantile(p, level)), [17, 17, 18, 40, 40, 40]);
});

Deno.test("the final beams of multipath and omp match a channel of three paths", async () => {
  const channel = [[-35, polar(0.7, 1)], [8, polar(0.55, -2)], [41, polar(0.4, 0)]]
    .reduce((h, [angle, gain]) => addScaled(h, steeringVector(angle, 64), gain), zeros(64));
  for (const [method, pilots] of [["multipath", 18], ["omp", 40]]) {
    const aligner = await createAligner({ method, pilots, pathCount: 3, fading: "rayleigh", snr: 15 }, {
      onWarning() {},
    });
    while (!aligner.done) aligner.observe(inner(aligner.nextBeam(), channel));
    assert(power(inner(aligner.finalBeam(), channel)) > 0.97 * energy(channel), method);
    assertAlmostEquals(aligner.estimate(), -35, 0.3);
  }
});

Deno.test("a pencil at the strongest of three Rayleigh paths has the order statistic's share", async () => {
  // The largest of three exponentials of mean 1/3 has the mean (1 + 1/2 + 1/3)/3. Many antennas keep the paths apart.
  const [row] = await rowsOf({
    method: "all-antennas",
    pathCount: 3,
    fading: "rayleigh",
    antennas: 256,
    sectors: 256,
    subsectors: 3,
    snr: 20,
    trials: 1500,
  });
  assertAlmostEquals(row.array_gain_db, 10 * Math.log10(256 * 11 / 18), 4 * row.array_gain_db_se + 0.05);
});

Deno.test("multipath passes a one-path receiver, and repeats for any number of workers", async () => {
  const three = { pathCount: 3, fading: "rayleigh", pilots: 15, subsectors: 4, trials: 120 };
  const [ours, onePath] = await rowsOf([{ ...three, method: "multipath" }, {
    ...three,
    method: "weighted",
    gain: "kalman",
  }]);
  assert(ours.array_gain_db > onePath.array_gain_db + 0.8, `${ours.array_gain_db}, ${onePath.array_gain_db}`);
  const small = { ...three, method: ["multipath", "omp"], antennas: 8, sectors: 8, pilots: 3, trials: 510 };
  assertEquals(await rowsOf(small, { workers: 1 }), await rowsOf(small, { workers: 2 }));
});
