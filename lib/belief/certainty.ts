import type { Belief } from "../beams/questioner.ts";
import { sum } from "../math/sequences.ts";
import { toDegrees } from "../math/units.ts";
import type { Direction } from "../radio/direction.ts";

/**
 * The rms error that a belief expects of an estimate, and its probability that each angle is right to `within`. Both
 * are in degrees. A hypothesis stands for a cell of the range, over which its probability is spread evenly.
 */
export function certaintyOf(
  { space, probabilities }: Belief,
  estimate: Direction,
  within: number,
): { spread: number; confidence: number } {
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
  return { spread: Math.sqrt(square), confidence: Math.min(1, confidence) };
}
