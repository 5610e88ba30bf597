// The bound for blurring a signal that was found. For any g(θ) that is 0 at both ends of the range,
//   loss ≥ 2·∫g − ∫(g′² + J·g²)/π,
// where J = 2·n·|α|²·‖∂a/∂θ‖²/σ² is the most Fisher information that n unit beams can have. Two angles add.
import type { AntennaArray } from "../../channel/array.ts";
import { energy } from "../../math/complex.ts";
import { sum } from "../../math/sequences.ts";
import { type Law, pointsOf, sharesOf, type Side, slopeOf } from "./cells.ts";

/** The bound as a function of n·|α|²/σ². */
export function vanTrees(
  array: AntennaArray,
  sides: readonly Side[],
  counts: readonly number[],
  prior: Law,
): (strength: number) => number {
  const points = pointsOf(sides, counts, "middles"), shares = sharesOf(points, prior);
  const lines = sides.flatMap(({ name, low, high }, axis) => {
    const cells = points.map((point, i) => ({
      across: point[name === "azimuth" ? "elevation" : "azimuth"],
      share: shares[i]!,
      slope: energy(slopeOf(array, point, name)),
    }));
    const step = (high - low) / counts[axis]!;
    return Array.from(Map.groupBy(cells, ({ across }) => across).values(), (line) => ({ line, step }));
  });
  return (strength) => sum(lines.map(({ line, step }) => alongLine(line, step, strength)));
}

/** The best g that is linear within each cell gives bᵀA⁻¹b, for a tridiagonal A. One pass of elimination sums that. */
function alongLine(cells: readonly { share: number; slope: number }[], step: number, strength: number): number {
  let bound = 0, pivot = Infinity, load = 0, earlier = { own: 0, joint: 0 };
  cells.forEach(({ share, slope }, i) => {
    const information = 2 * strength * slope * step * step;
    const cell = { own: (1 + information / 3) / share, joint: (information / 6 - 1) / share };
    if (i > 0) {
      const ratio = earlier.joint / pivot;
      pivot = earlier.own + cell.own - ratio * earlier.joint;
      load = step - ratio * load;
      bound += load * load / pivot;
    }
    earlier = cell;
  });
  return bound;
}
