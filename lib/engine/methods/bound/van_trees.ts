// The bound for blurring a signal that was found. For any g(θ) that is 0 at both ends of the range,
//   loss ≥ 2·∫g − ∫(g′² + J·g²)/π,
// where J = 2·n·|α|²·‖∂a/∂θ‖²/σ² is the most Fisher information that n unit beams can have. Two angles add.
import type { AntennaArray } from "../../channel/array.ts";
import { energy } from "../../math/complex.ts";
import { sum } from "../../math/sequences.ts";
import { type Law, pointsOf, sharesOf, type Side, slopeOf } from "./cells.ts";

interface Cell {
  /** The prior's mass in the cell. */
  readonly share: number;
  /** ‖∂a/∂θ‖² at the cell's middle, along the line that it lies on. */
  readonly slope: number;
}

/** The bound in rad², as a function of n·|α|²/σ². Each line of cells, along each axis, adds its own part. */
export function vanTrees(
  array: AntennaArray,
  sides: readonly Side[],
  counts: readonly number[],
  prior: Law,
): (strength: number) => number {
  const points = pointsOf(sides, counts, "middles");
  const shares = sharesOf(points, prior);
  const lines = sides.flatMap(({ name, low, high }, axis) => {
    const otherAxis = name === "azimuth" ? "elevation" : "azimuth";
    const cells = points.map((point, i) => ({
      across: point[otherAxis],
      share: shares[i]!,
      slope: energy(slopeOf(array, point, name)),
    }));
    const step = (high - low) / counts[axis]!;
    return Array.from(Map.groupBy(cells, ({ across }) => across).values(), (line) => ({ line, step }));
  });
  return (strength) => sum(lines.map(({ line, step }) => alongLine(line, step, strength)));
}

/**
 * The bound along one line of cells of width h = `step`. The best g that is linear within each cell gives bᵀA⁻¹b, where
 * every entry of b is h and A is tridiagonal. A cell adds (1 + J·h²/3) / share to the diagonal at each of its two
 * corners, and joins them by (J·h²/6 − 1) / share. One pass of elimination sums load² / pivot over the inner corners.
 */
function alongLine(cells: readonly Cell[], step: number, strength: number): number {
  let bound = 0;
  let pivot = Infinity;
  let load = 0;
  let earlier = { own: 0, joint: 0 };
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
