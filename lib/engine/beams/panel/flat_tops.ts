// Flat tops over both angles.
import { horizontal } from "../../channel/direction.ts";
import { constrain, type PhaseShifters, realise } from "../../channel/phase_shifters.ts";
import { type ComplexVector, kronecker, zeros } from "../../math/complex.ts";
import { span } from "../../math/sequences.ts";
import { type BandProducts, Bands } from "../../math/simd/bands.ts";
import { type Floats, floatsBeside, padded } from "../../math/simd/vectors.ts";
import { type Stretch, stretchOver } from "../../math/stretch.ts";
import { Memo } from "../../support/memo.ts";
import { bestAt, type Codebook, type FlatTop, listedCodebook } from "../codebook.ts";
import { coveringBeam } from "../covering.ts";
import { flatTops, withGains } from "../line/flat_tops.ts";
import type { Axis, Space } from "../space.ts";

/** A product's weights are formed when first asked for, and this many are kept. */
const KEPT_BEAMS = 1024;

/** A line's flat tops, and last a beam over all of it. */
function beamsOf(line: Space, shifters: PhaseShifters): FlatTop[] {
  const covering = coveringBeam(line, line.azimuths.map(Math.cos), zeros(line.array.size));
  const whole = constrain(covering, shifters);
  const wide = shifters.constantModulus ? realise(line.design.chirp(1), shifters, whole) : whole;
  return [...flatTops(line, shifters), withGains(line, wide, span(0, line.count))];
}

/**
 * Every product of a flat top along the panel's rows and one along its columns. `across` is the line of one row, over
 * asin(sin az·cos el), and `up` that of one column, over the elevation.
 */
export function productCodebook(space: Space, across: Space, up: Space, shifters: PhaseShifters): Codebook {
  const fast = beamsOf(across, shifters);
  const slow = beamsOf(up, shifters).reverse();
  const width = across.count;
  /** For each hypothesis, its place among the pairs of a hypothesis of `up` and one of `across`. */
  const cells = Int32Array.from(space.points(), ({ azimuth, elevation }) => {
    const row = up.sectorOf(horizontal(elevation));
    const column = across.sectorOf(horizontal(Math.asin(Math.sin(azimuth) * Math.cos(elevation))));
    return row * width + column;
  });
  const beams = new Memo<number, { weights: ComplexVector }>(KEPT_BEAMS);
  function productAt(index: number): { weights: ComplexVector } {
    const inner = fast[index % fast.length]!;
    const outer = slow[Math.floor(index / fast.length)]!;
    return { weights: kronecker(inner.weights, outer.weights, zeros(space.array.size)) };
  }
  return {
    powers: slow.flatMap((outer) => fast.map((inner) => outer.power * inner.power)),
    floats: Bands.floats(fast) + 3 * padded(width),
    beam: (index) => beams.get(index, () => productAt(index)),
    bestFor(at): number {
      const outer = bestAt(slow, Math.floor(cells[at]! / width));
      const inner = bestAt(fast, cells[at]! % width);
      return outer * fast.length + inner;
    },
    products: (beside) => separableProducts(beside, fast, slow, cells, width, up.count),
  };
}

/** Sums over the elevation under each `slow` beam first, which leaves a line's products with the `fast` ones. */
function separableProducts(
  beside: Floats,
  fast: readonly FlatTop[],
  slow: readonly FlatTop[],
  cells: Int32Array,
  width: number,
  height: number,
): BandProducts {
  const bands = new Bands(beside, fast);
  /** For each cell, the sums of a, b and c over its hypotheses. */
  const binned = new Float32Array(3 * width * height);
  // For each column, the sums of gain·a, gain·b and gain²·c over the rows under one slow beam.
  const x = floatsBeside(beside, width);
  const y = floatsBeside(beside, width);
  const z = floatsBeside(beside, width);
  /** For each beam of the panel, its three products. */
  const sums = new Float32Array(3 * fast.length * slow.length);
  return {
    multiply({ from, to }: Stretch, a: Floats, b: Floats, c: Floats): void {
      // The rows top … bottom − 1 and the columns left … right − 1 hold every cell that is not empty.
      let top = height;
      let bottom = 0;
      let left = width;
      let right = 0;
      binned.fill(0);
      for (let i = from; i < Math.min(to, cells.length); i++) {
        if (c[i] === 0) continue;
        const cell = cells[i]!;
        const row = Math.floor(cell / width);
        const column = cell - row * width;
        binned[3 * cell]! += a[i]!;
        binned[3 * cell + 1]! += b[i]!;
        binned[3 * cell + 2]! += c[i]!;
        top = Math.min(top, row);
        bottom = Math.max(bottom, row + 1);
        left = Math.min(left, column);
        right = Math.max(right, column + 1);
      }
      sums.fill(0);
      slow.forEach(({ first, gains }, outer) => {
        const start = Math.max(top, first);
        const end = Math.min(bottom, first + gains.length);
        if (start >= end) return;
        for (const vector of [x, y, z]) vector.fill(0);
        for (let row = start; row < end; row++) {
          const gain = gains[row - first]!;
          for (let column = left; column < right; column++) {
            const at = 3 * (row * width + column);
            x[column]! += gain * binned[at]!;
            y[column]! += gain * binned[at + 1]!;
            z[column]! += gain * gain * binned[at + 2]!;
          }
        }
        bands.multiply(stretchOver(left, right), x, y, z);
        for (let inner = 0; inner < fast.length; inner++) {
          const at = 3 * (outer * fast.length + inner);
          sums[at] = bands.withA(inner);
          sums[at + 1] = bands.withB(inner);
          sums[at + 2] = bands.squaredWithC(inner);
        }
      });
    },
    withA: (band) => sums[3 * band]!,
    withB: (band) => sums[3 * band + 1]!,
    squaredWithC: (band) => sums[3 * band + 2]!,
  };
}

/** Covering beams over halves, quarters and so on of each axis, for an array that is no product of two lines. */
export function tiledCodebook(space: Space, shifters: PhaseShifters): Codebook {
  const [across, up] = space.axes.map(windowsAlong);
  const tiles = up!.flatMap((outer) => across!.map((inner) => (at: number): boolean => outer(at) && inner(at)));
  // The first tile is the whole range, which asks nothing.
  return listedCodebook(
    tiles.slice(1).map((holds) => {
      const weights = coveringBeam(space, space.azimuths.map((_, at) => Number(holds(at))), zeros(space.array.size));
      return withGains(space, constrain(weights, shifters), span(0, space.count).filter(holds));
    }),
  );
}

/**
 * Windows from the whole axis down to about two sectors, each overlapping the next of its width by half. A window is a
 * test of whether it holds a hypothesis.
 */
function windowsAlong({ low, high, values, sectors }: Axis): ((hypothesis: number) => boolean)[] {
  const levels = Math.max(2, Math.round(Math.log2(sectors)));
  return span(0, levels).flatMap((level) => {
    const half = (high - low) / 2 ** (level + 1);
    return span(1, 2 ** (level + 1)).map((i) => (at: number) => Math.abs(values[at]! - low - i * half) <= half);
  });
}
