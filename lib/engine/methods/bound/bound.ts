// The least loss that any method with one unit beam a pilot can have, even if it is told α.
import type { Space } from "../../beams/space.ts";
import type { AnglePrior } from "../../channel/angle_prior.ts";
import type { AntennaArray } from "../../channel/array.ts";
import type { GainLaw } from "../../channel/fading.ts";
import { clamp } from "../../math/sequences.ts";
import { beamsPerRadian, costLaw, countsFor, pointsOf, priorLaw, sidesOf } from "./cells.ts";
import { largestVariance, termsFor } from "./change_of_measure.ts";
import { vanTrees } from "./van_trees.ts";

/**
 * The cells that must resolve the beams. A side has `perBeam` for each beamwidth, and at least `least[0]` with one angle
 * or `least[1]` with two. All sides together make at most `most`.
 */
const CELLS = { perBeam: 2, least: [1024, 48], most: 16_384 } as const;
/** The narrowest beam is sought at about this many directions. */
const PROBED_DIRECTIONS = 256;

/** What is true of a link with one path. Only a bound may know it. */
export interface Truth {
  readonly array: AntennaArray;
  readonly space: Space;
  readonly prior?: AnglePrior;
  readonly fading?: GainLaw;
  readonly noiseVariance: number;
}

/** The least mean squared error after so many pilots, in rad². */
export function leastLoss(truth: Truth, pilots: number): number {
  const { array, space, prior, fading, noiseVariance } = truth;
  const strength = pilots / noiseVariance;
  const boundAt = space.derive(`bound ${array.key} ${JSON.stringify(prior)}`, () => boundByStrength(truth));
  return fading ? meanOverFading(fading, strength, boundAt) : boundAt(strength);
}

/** The bound as a function of the strength n·|α|²/σ²: the greatest of van Trees's bound and those for losing the signal. */
function boundByStrength({ array, space, prior }: Truth): (strength: number) => number {
  const sides = sidesOf(space, prior);
  const density = priorLaw(prior);
  const probed = pointsOf(sides, countsFor(sides, PROBED_DIRECTIONS), "middles");
  const rates = probed.map((point) => beamsPerRadian(array, point, sides));
  const counts = sides.map(({ low, high }, axis) => {
    const beams = (high - low) * Math.max(...rates.map((rate) => rate[axis]!));
    return clamp(Math.ceil(CELLS.perBeam * beams), CELLS.least[sides.length - 1]!, CELLS.most ** (1 / sides.length));
  });
  const found = vanTrees(array, sides, counts, density);
  const lost = [costLaw(array, sides), density].flatMap((law) => {
    const variance = largestVariance(array, sides, counts, law);
    return termsFor(sides, density, law).map((term) => ({ ...term, variance }));
  });
  return (strength) =>
    Math.max(
      found(strength),
      ...lost.map(({ factor, variance, cushion }) => factor * Math.exp(-strength * variance) - cushion),
    );
}

/** |α|² is taken at points this far apart in its logarithm. */
const LOG_STEP = 0.05;
/** The integral over |α|² starts at this `power`, or lower if the strength n·|α|²/σ² there exceeds this `strength`. */
const DEEPEST_FADE = { power: 1e-5, strength: 1e-4 };
/** The integral ends where |α| lies this many times √variance above its mean. Leaving out a tail only lowers the bound. */
const LOUDEST_SPREADS = 5;
/** The series for I₀ ends at a term that is under this share of the sum. */
const SERIES_TOLERANCE = 1e-12;

/** ∫ p(P)·at(strength·P) dP over the power P = |α|², in even steps of log P. */
function meanOverFading(law: GainLaw, strength: number, at: (strength: number) => number): number {
  const faintest = Math.min(DEEPEST_FADE.power, DEEPEST_FADE.strength / strength);
  const loudest = (law.mean + LOUDEST_SPREADS * Math.sqrt(law.variance)) ** 2;
  let total = 0;
  for (let power = faintest; power < loudest; power *= Math.exp(LOG_STEP)) {
    total += powerDensity(law, power) * power * LOG_STEP * at(strength * power);
  }
  return total;
}

/**
 * The density of P = |α|² for α ~ CN(m, v), which is noncentral χ²:
 *
 *   p(P) = exp(−(m² + P)/v) · I₀(2·m·√P / v) / v,   with I₀(2·√u) = Σ uᵏ / k!².
 *
 * The series keeps its precision in the deepest fades.
 */
function powerDensity({ mean, variance }: GainLaw, power: number): number {
  const steady = mean * mean / variance;
  const x = power / variance;
  let term = Math.exp(-steady - x);
  let total = term;
  for (let k = 1; term > SERIES_TOLERANCE * total; k++) {
    term *= steady * x / (k * k);
    total += term;
  }
  return total / variance;
}
