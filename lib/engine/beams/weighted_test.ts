import { assert, assertAlmostEquals } from "../../testing.ts";
import { uniformArray } from "../channel/array.ts";
import { horizontal } from "../channel/direction.ts";
import { addScaled, inner, likeness, polar, power, times, zeros } from "../math/complex.ts";
import { Random } from "../math/random.ts";
import { sum } from "../math/sequences.ts";
import { coveringBeam } from "./covering.ts";
import { spaceOf } from "./spaces.ts";
import { weightedQuestioner } from "./weighted.ts";

const space = spaceOf(uniformArray(32), { range: [-60, 60], sectors: 32, subsectors: 4, onGrid: false });
const { azimuths: angles, array } = space;

Deno.test("with α unknown, the weighted beam is Σ ρ·(θ − μ)·α·a(θ)", () => {
  const random = new Random(1, 0, 1), weights = angles.map(() => random.uniform());
  const probabilities = weights.map((weight) => weight / sum(weights)),
    alphas = Array.from(angles, () => random.complexNormal(1));
  const centre = sum(angles.map((angle, i) => angle * probabilities[i])), expected = zeros(32);
  angles.forEach((angle, i) =>
    addScaled(expected, array.steer(horizontal(angle)), times(alphas[i], polar(probabilities[i] * (angle - centre), 0)))
  );
  const gains = { re: alphas.map((z) => z.re), im: alphas.map((z) => z.im) };
  assertAlmostEquals(likeness(weightedQuestioner(space)([], { probabilities, gains }, 0).weights, expected), 1, 1e-5);
});

Deno.test("a covering beam has no hole where the posterior lies", () => {
  const beam = coveringBeam(space, angles.map((_, i) => i >= 70 && i < 94 ? 1 / 24 : 0), zeros(32));
  const powers = Array.from(angles.subarray(73, 91), (angle) => power(inner(beam, array.steer(horizontal(angle)))));
  assert(Math.min(...powers) > 0.12, `${powers}`); // an ideal beam over these 5.9 beamwidths has 0.17
});
