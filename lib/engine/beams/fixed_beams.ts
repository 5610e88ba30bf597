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

/** The length of the first step, as a share of a beam's norm. The steps shrink linearly to 0. */
const PACE = 0.15;
/** The share of a step that the next one keeps. */
const MOMENTUM = 0.7;
/** The steps are fewer where beams × hypotheses × steps would pass the budget. */
const DESCENT = { steps: 150, fewest: 10, budget: 4e6 };
/** Once the beams leave less than this share of a draw, what is left would listen outside the range. */
const SPANNED = 0.005;

/** w = Σ √ρᵢ·gᵢ·a(θᵢ) with gᵢ ~ CN(0, 1), each less what the earlier ones hear, until they span the prior. */
export function drawnBeams(space: Space, prior: ArrayLike<number>, count: number, random: Random): ComplexVector[] {
  const terms = zeros32(space.count);
  const beams: ComplexVector[] = [];
  let basis: ComplexVector[] = [];
  while (beams.length < count) {
    for (let i = 0; i < space.count; i++) {
      const term = random.complexNormal(prior[i]!);
      terms.re[i] = term.re;
      terms.im[i] = term.im;
    }
    const drawn = space.steering.combine(terms, zeros(space.array.size));
    // Gram–Schmidt: take out the part along each earlier beam.
    const unheard = copy(drawn);
    for (const earlier of basis) {
      const overlap = inner(earlier, unheard);
      addScaled(unheard, earlier, times(overlap, { re: -1, im: 0 }));
    }
    if (energy(unheard) < SPANNED * energy(drawn)) basis = [];
    const beam = basis.length > 0 ? unheard : drawn;
    normalise(beam);
    basis.push(beam);
    beams.push(beam);
  }
  return beams;
}

/**
 * Unit beams, by stochastic gradient descent from `drawnBeams`. With g the slope over its rms length, each step is
 *   move ← MOMENTUM · move − (1 − MOMENTUM) · g,  w ← w + pace · move,
 * and w is then brought back to a unit beam that the hardware can form.
 */
export function fixedBeams(
  space: Space,
  prior: ArrayLike<number>,
  count: number,
  aim: Aim,
  random: Random,
): ComplexVector[] {
  const beams = drawnBeams(space, prior, count, random);
  const { size } = space.array;
  const steps = clamp(Math.floor(DESCENT.budget / (count * space.count)), DESCENT.fewest, DESCENT.steps);
  const bound = new PairBound(space, prior, count, aim);
  const moves = beams.map(() => zeros(size));
  const shifters = { constantModulus: aim.constantModulus, phaseBits: null };
  for (let step = 0; step < steps; step++) {
    const slopes = bound.slopes(beams, random);
    const rmsSlope = Math.sqrt(sum(slopes.map(energy)) / count);
    if (!(rmsSlope > 0)) continue;
    const pace = PACE * (1 - step / steps);
    beams.forEach((beam, k) => {
      const move = moves[k]!;
      scale(move, { re: MOMENTUM, im: 0 });
      addScaled(move, slopes[k]!, { re: (MOMENTUM - 1) / rmsSlope, im: 0 });
      addScaled(beam, move, { re: pace, im: 0 });
      normalise(beam);
      constrain(beam, shifters);
    });
  }
  return beams;
}
