// The least loss that any method with one unit beam a pilot can have, even if it is told α.
import type { Space } from "../../beams/space.ts";
import type { AnglePrior } from "../../channel/angle_prior.ts";
import type { AntennaArray } from "../../channel/array.ts";
import type { GainLaw } from "../../channel/fading.ts";
import { clamp } from "../../math/sequences.ts";
import { beamsPerRadian, costLaw, countsFor, pointsOf, priorLaw, sidesOf } from "./cells.ts";
import { largestVariance, termsFor } from "./change_of_measure.ts";
import { vanTrees } from "./van_trees.ts";

/** The cells along a side, where they must resolve the beams: for each beamwidth, and for one angle or two at least. */
const CELLS = { perBeam: 2, least: [1024, 48], most: 16_384 } as const;

/** What is true of a link with one path. Only a bound may know it. */
export interface Truth {
  readonly array: AntennaArray;
  readonly space: Space;
  readonly prior?: AnglePrior;
  readonly fading?: GainLaw;
  readonly noiseVariance: number;
}

/** In rad². */
export function leastLoss(truth: Truth, pilots: number): number {
  const { array, space, prior, fading, noiseVariance } = truth;
  const strength = pilots / noiseVariance;
  const boundAt = space.derive(`bound ${array.key} ${JSON.stringify(prior)}`, () => boundByStrength(truth));
  return fading ? meanOverFading(fading, strength, boundAt) : boundAt(strength);
}

/** As a function of n·|α|²/σ². It is the greatest of several bounds. */
function boundByStrength({ array, space, prior }: Truth): (strength: number) => number {
  const sides = sidesOf(space, prior), density = priorLaw(prior);
  const rates = pointsOf(sides, countsFor(sides, 256), "middles").map((point) => beamsPerRadian(array, point, sides));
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

function meanOverFading(law: GainLaw, strength: number, at: (strength: number) => number): number {
  const loudest = (law.mean + 5 * Math.sqrt(law.variance)) ** 2;
  let total = 0;
  for (let power = Math.min(1e-5, 1e-4 / strength); power < loudest; power *= Math.exp(LOG_STEP)) {
    total += powerDensity(law, power) * power * LOG_STEP * at(strength * power);
  }
  return total;
}

/** Of |α|², which is noncentral χ². The series keeps its precision in the deepest fades. */
function powerDensity({ mean, variance }: GainLaw, power: number): number {
  const steady = mean * mean / variance, x = power / variance;
  let term = Math.exp(-steady - x), total = term;
  for (let k = 1; term > 1e-12 * total; k++) total += term *= steady * x / (k * k);
  return total / variance;
}
