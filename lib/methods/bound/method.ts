// The least loss that any method with one unit beam a pilot can have, even if it is told α.
import { marcumQ } from "../../math/marcum.ts";
import { clamp } from "../../math/sequences.ts";
import type { GainLaw } from "../../radio/fading.ts";
import type { Method, Truth } from "../method.ts";
import { beamsPerRadian, costLaw, countsFor, pointsOf, priorLaw, sidesOf } from "./cells.ts";
import { largestVariance, termsFor } from "./change_of_measure.ts";
import { vanTrees } from "./van_trees.ts";

/** The cells along a side, where they must resolve the beams: for each beamwidth, and for one angle or two at least. */
const CELLS = { perBeam: 2, least: [1024, 48], most: 16_384 } as const;

export const BOUND: Method = {
  summary: "a proved floor under every method with one beam a pilot; no trials",
  look: { label: "Bound: one beam a pilot", colour: "grey", symbol: "wye" },
  parts: () => [{
    cost({ antennas, points, table, product, steering, beamwidths, upWidths, isMeasuredSky }) {
      const [line, side] = CELLS.least, { perBeam } = CELLS;
      const cells = isMeasuredSky || upWidths > 0
        ? Math.max(side, perBeam * (isMeasuredSky ? Math.sqrt(antennas) : beamwidths)) *
          Math.max(side, perBeam * upWidths)
        : Math.max(line, perBeam * beamwidths);
      return { bytes: 2 * table * cells / points, once: (20 * steering + 256 * product) * cells / points };
    },
  }],
  bound(truth: Truth, pilots: number): number {
    const { array, space, prior, fading, noiseVariance } = truth, strength = pilots / noiseVariance;
    const at = space.derive(`bound ${array.key} ${JSON.stringify(prior)}`, () => boundByStrength(truth));
    return fading ? meanOverFading(fading, strength, at) : at(strength);
  },
};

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

/** |α|² is cut into bins this far apart in its logarithm. */
const LOG_STEP = 0.05;

function meanOverFading({ mean, variance }: GainLaw, strength: number, at: (strength: number) => number): number {
  const width = Math.sqrt(variance / 2), faintest = Math.min(1e-4, 1e-3 / strength);
  const below = (power: number): number =>
    mean === 0 ? -Math.expm1(-power / variance) : 1 - marcumQ(mean / width, Math.sqrt(power) / width);
  let total = below(faintest) * at(strength * faintest);
  for (let power = faintest; power < (mean + 7 * width) ** 2; power *= Math.exp(LOG_STEP)) {
    total += (below(power * Math.exp(LOG_STEP)) - below(power)) * at(strength * power * Math.exp(LOG_STEP / 2));
  }
  return total;
}
