// A set of beams that is chosen before any of them is measured. It starts as a random draw from the prior, and then
// descends a bound on the loss. The constants were tuned on another seed than any that is reported.
import { constrain } from "../channel/phase_shifters.ts";
import {
  addScaled,
  type ComplexVector,
  copy,
  energy,
  inner,
  normalise,
  scale,
  times,
  zeros,
  zeros32,
} from "../math/complex.ts";
import type { Random } from "../math/random.ts";
import { clamp, sum } from "../math/sequences.ts";
import { type Aim, PairBound } from "./pair_bound.ts";
import type { Space } from "./space.ts";

/** The first step's length beside a beam's, and the share of a step that the next one keeps. */
const PACE = 0.15, MOMENTUM = 0.7;
/** The steps are fewer where beams × hypotheses × steps would pass the budget. */
const DESCENT = { steps: 150, fewest: 10, budget: 4e6 };
/** Once the beams leave less than this share of a draw, what is left would listen outside the range. */
const SPANNED = 0.005;

/** w = Σ √ρᵢ·gᵢ·a(θᵢ) with gᵢ ~ CN(0, 1), each less what the earlier ones hear, until they span the prior. */
export function drawnBeams(space: Space, prior: ArrayLike<number>, count: number, random: Random): ComplexVector[] {
  const terms = zeros32(space.count), beams: ComplexVector[] = [];
  let basis: ComplexVector[] = [];
  while (beams.length < count) {
    for (let i = 0; i < space.count; i++) ({ re: terms.re[i], im: terms.im[i] } = random.complexNormal(prior[i]!));
    const drawn = space.steering.combine(terms, zeros(space.array.size)), news = copy(drawn);
    for (const old of basis) addScaled(news, old, times(inner(old, news), { re: -1, im: 0 }));
    if (energy(news) < SPANNED * energy(drawn)) basis = [];
    const beam = basis.length > 0 ? news : drawn;
    normalise(beam);
    basis.push(beam);
    beams.push(beam);
  }
  return beams;
}

/** Unit beams, by stochastic gradient descent from `drawnBeams`. */
export function fixedBeams(
  space: Space,
  prior: ArrayLike<number>,
  count: number,
  aim: Aim,
  random: Random,
): ComplexVector[] {
  const beams = drawnBeams(space, prior, count, random), { size } = space.array;
  const steps = clamp(Math.floor(DESCENT.budget / (count * space.count)), DESCENT.fewest, DESCENT.steps);
  const bound = new PairBound(space, prior, count, aim), moves = beams.map(() => zeros(size));
  const shifters = { constantModulus: aim.constantModulus, phaseBits: null };
  for (let step = 0; step < steps; step++) {
    const slopes = bound.slopes(beams, random), length = Math.sqrt(sum(slopes.map(energy)) / count);
    if (!(length > 0)) continue;
    beams.forEach((beam, k) => {
      const move = scale(moves[k]!, { re: MOMENTUM, im: 0 });
      addScaled(move, slopes[k]!, { re: (MOMENTUM - 1) / length, im: 0 });
      normalise(addScaled(beam, move, { re: PACE * (1 - step / steps), im: 0 }));
      constrain(beam, shifters);
    });
  }
  return beams;
}
