import jStat from "jstat";
import type { Belief } from "../beams/belief.ts";
import { sum } from "../math/sequences.ts";
import { toDegrees } from "../math/units.ts";
import type { Estimate } from "./coherent/off_grid.ts";

/** In degrees: the width of a hypothesis that is one exact angle. The width divides, so it cannot be 0. */
const POINT_WIDTH = 1e-9;
/** An echo within the beam shifts the angle that is seen, by about this share of a beamwidth rms. */
const GLINT = 0.2;

interface Certainty {
  /** The rms error that is expected of the estimate, in degrees. */
  spread: number;
  /** The probability that each angle of the estimate is right to within a tolerance. */
  confidence: number;
}

/** How far a belief trusts an estimate. `within` is the tolerance, in degrees. */
export function certaintyOf(belief: Belief, estimate: Estimate, within: number): Certainty {
  const { space, echoChance } = belief;
  const axes = space.angleAxes.length;
  if (estimate.variances) return normalCertainty(estimate.variances.slice(-axes), within);
  const { meanSquare, confidence } = errorOverCells(belief, estimate, within);
  const chance = echoChance?.() ?? 0;
  // A line of N elements has a beamwidth of 2/N radians.
  const glint = toDegrees(GLINT * 2 / space.array.size ** (1 / axes));
  const staysWithin = normalChanceWithin(within, glint) ** axes;
  return {
    spread: Math.sqrt(meanSquare + chance * axes * glint ** 2),
    confidence: Math.min(1, confidence) * (1 - chance * (1 - staysWithin)),
  };
}

/** P(|x| < within) = 2·Φ(within / spread) − 1, for x ~ N(0, spread²). */
function normalChanceWithin(within: number, spread: number): number {
  return 2 * jStat.normal.cdf(within, 0, spread) - 1;
}

/** A refined estimate has a normal error along each axis, with these variances in rad². */
function normalCertainty(variances: readonly number[], within: number): Certainty {
  const spreads = variances.map((variance) => toDegrees(Math.sqrt(variance)));
  const confidence = spreads.reduce((all, spread) => all * normalChanceWithin(within, spread), 1);
  return { spread: Math.hypot(...spreads), confidence };
}

/**
 * The mean squared error in degrees², and the probability that lies within the tolerance. A hypothesis stands for a
 * cell of the range, over which its probability is spread evenly. A cell of width Δ thus adds Δ²/12 to the square.
 */
function errorOverCells(
  { space, probabilities }: Belief,
  estimate: Estimate,
  within: number,
): { meanSquare: number; confidence: number } {
  const { angleAxes: axes, shape } = space;
  const widths = axes.map(({ low, high, cells }) => shape.onGrid ? POINT_WIDTH : toDegrees(high - low) / cells);
  let meanSquare = sum(widths.map((width) => width * width / 12));
  let confidence = 0;
  for (let i = 0; i < space.count; i++) {
    let inside = probabilities[i]!;
    if (inside === 0) continue;
    for (let axis = 0; axis < axes.length; axis++) {
      const { name, values } = axes[axis]!;
      const width = widths[axis]!;
      const error = Math.abs(toDegrees(values[i]!) - toDegrees(estimate[name]));
      const overlap = Math.max(0, Math.min(within - error, width / 2) + Math.min(within + error, width / 2));
      meanSquare += probabilities[i]! * error * error;
      inside = inside * overlap / width;
    }
    confidence += inside;
  }
  return { meanSquare, confidence };
}
