import jStat from "jstat";
import type { Belief } from "../beams/belief.ts";
import { sum } from "../math/sequences.ts";
import { toDegrees } from "../math/units.ts";
import type { Estimate } from "./coherent/off_grid.ts";

/** An echo within the beam shifts the angle that is seen, by about this share of a beamwidth rms. */
const GLINT = 0.2;

/**
 * The rms error that a belief expects of an estimate, and its probability that each angle is right to `within`. Both
 * are in degrees. A hypothesis stands for a cell of the range, over which its probability is spread evenly.
 * A refined estimate goes by its own normal law.
 */
export function certaintyOf(
  { space, probabilities, echoChance }: Belief,
  estimate: Estimate,
  within: number,
): { spread: number; confidence: number } {
  if (estimate.variances) {
    const spreads = estimate.variances.map((variance) => toDegrees(Math.sqrt(variance)));
    const confidence = spreads.reduce((all, spread) => all * (2 * jStat.normal.cdf(within, 0, spread) - 1), 1);
    return { spread: Math.hypot(...spreads), confidence };
  }
  const widths = space.axes.map(({ low, high, cells }) => space.shape.onGrid ? 1e-9 : toDegrees(high - low) / cells);
  let square = sum(widths.map((cell) => cell * cell / 12)), confidence = 0;
  for (let i = 0; i < space.count; i++) {
    let inside = probabilities[i]!;
    space.axes.forEach(({ name, values }, axis) => {
      const error = Math.abs(toDegrees(values[i]!) - toDegrees(estimate[name])), cell = widths[axis]!;
      square += probabilities[i]! * error * error;
      inside = inside * Math.max(0, Math.min(within - error, cell / 2) + Math.min(within + error, cell / 2)) / cell;
    });
    confidence += inside;
  }
  const chance = echoChance?.() ?? 0, glint = toDegrees(GLINT * 2 / space.array.size ** (1 / space.axes.length));
  const stays = (2 * jStat.normal.cdf(within, 0, glint) - 1) ** space.axes.length;
  return {
    spread: Math.sqrt(square + chance * space.axes.length * glint ** 2),
    confidence: Math.min(1, confidence) * (1 - chance * (1 - stays)),
  };
}
