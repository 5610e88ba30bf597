import * as math from "mathjs";
import { createAligner } from "../api/aligner.ts";
import { steeringVector } from "../api/signals.ts";
import { Line } from "../beams/line/line.ts";
import { PathChains } from "../belief/path_chains.ts";
import { addScaled, energy, inner, normalise, polar, power, zeros } from "../math/complex.ts";
import { Random } from "../math/random.ts";
import { sum } from "../math/sequences.ts";
import { uniformArray } from "../radio/array.ts";
import { horizontal } from "../radio/direction.ts";
import { rowsOf } from "../test_support.ts";
import { assert, assertAlmostEquals, assertEquals } from "../testing.ts";

Deno.test("one path's posterior, given the others, is the normal density by mathjs", () => {
  const space = Line.of(uniformArray(8), { range: [-60, 60], sectors: 12, subsectors: 1, onGrid: true });
  const sampler = new PathChains(space, 3, 1, 4), random = new Random(2, 0, 1), beams = [], ys = [], noise = 0.2;
  sampler.reset(1);
  for (let pilot = 0; pilot < 4; pilot++) {
    const weights = addScaled(
      space.array.steer(horizontal(random.between(-1, 1))),
      space.array.steer(horizontal(random.between(-1, 1))),
      random.complexNormal(1),
    );
    normalise(weights);
    beams.push(weights);
    ys.push(random.complexNormal(0.5));
    sampler.observe({ weights }, ys.at(-1), noise);
  }
  const [first, second, last] = sampler.chains[0], boxed = ({ re, im }) => [math.complex(re, im)], y = ys.map(boxed);
  const densities = Array.from(space.azimuths, (_, at) => {
    const covariance = [first.at, second.at, at].reduce((total, i) => {
      const c = beams.map((beam) => boxed(inner(beam, space.array.steer(horizontal(space.azimuths[i])))));
      return math.add(total, math.divide(math.multiply(c, math.ctranspose(c)), 3));
    }, math.multiply(noise, math.identity(4).toArray()));
    return Math.exp(-math.multiply(math.ctranspose(y), math.inv(covariance), y)[0][0].re) / math.det(covariance).re;
  });
  densities.forEach((density, at) => assertAlmostEquals(last.probabilities[at], density / sum(densities), 1e-4));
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
