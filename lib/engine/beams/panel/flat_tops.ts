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

function formed(weights: ComplexVector, shifters: PhaseShifters): ComplexVector {
  return constrain(weights, shifters);
}

/** A line's flat tops, and last a beam over all of it. */
function beamsOf(line: Space, shifters: PhaseShifters): FlatTop[] {
  const whole = formed(coveringBeam(line, line.azimuths.map(Math.cos), zeros(line.array.size)), shifters);
  const wide = shifters.constantModulus ? realise(line.design.chirp(1), shifters, whole) : whole;
  return [...flatTops(line, shifters), withGains(line, wide, span(0, line.count))];
}

/**
 * Every product of a flat top along the panel's rows and one along its columns. `across` is the line of one row, over
 * asin(sin az·cos el), and `up` that of one column, over the elevation.
 */
export function productCodebook(space: Space, across: Space, up: Space, shifters: PhaseShifters): Codebook {
  const fast = beamsOf(across, shifters), slow = beamsOf(up, shifters).reverse(), width = across.count;
  const cells = Int32Array.from(space.points(), ({ azimuth, elevation }) =>
    up.sectorOf(horizontal(elevation)) * width +
    across.sectorOf(horizontal(Math.asin(Math.sin(azimuth) * Math.cos(elevation)))));
  const beams = new Memo<number, { weights: ComplexVector }>(1024);
  return {
    powers: slow.flatMap((outer) => fast.map((inner) => outer.power * inner.power)),
    floats: Bands.floats(fast) + 3 * padded(width),
    beam: (index) =>
      beams.get(index, () => ({
        weights: kronecker(
          fast[index % fast.length]!.weights,
          slow[Math.floor(index / fast.length)]!.weights,
          zeros(space.array.size),
        ),
      })),
    bestFor: (at) => bestAt(slow, Math.floor(cells[at]! / width)) * fast.length + bestAt(fast, cells[at]! % width),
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
  const bands = new Bands(beside, fast), binned = new Float32Array(3 * width * height);
  const x = floatsBeside(beside, width), y = floatsBeside(beside, width), z = floatsBeside(beside, width);
  const sums = new Float32Array(3 * fast.length * slow.length);
  return {
    multiply({ from, to }: Stretch, a: Floats, b: Floats, c: Floats): void {
      let top = height, bottom = 0, left = width, right = 0;
      binned.fill(0);
      for (let i = from; i < Math.min(to, cells.length); i++) {
        if (c[i] === 0) continue;
        const cell = cells[i]!, row = Math.floor(cell / width), column = cell - row * width;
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
        const start = Math.max(top, first), end = Math.min(bottom, first + gains.length);
        if (start >= end) return;
        for (const vector of [x, y, z]) vector.fill(0);
        for (let row = start; row < end; row++) {
          const gain = gains[row - first]!;
          for (let column = left, at = 3 * (row * width + left); column < right; column++, at += 3) {
            x[column]! += gain * binned[at]!;
            y[column]! += gain * binned[at + 1]!;
            z[column]! += gain * gain * binned[at + 2]!;
          }
        }
        bands.multiply(stretchOver(left, right), x, y, z);
        for (let inner = 0, at = 3 * outer * fast.length; inner < fast.length; inner++, at += 3) {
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

/** For an array that is no product of two lines: covering beams over halves, quarters and so on of each axis. */
export function tiledCodebook(space: Space, shifters: PhaseShifters): Codebook {
  const [across, up] = space.axes.map(windowsAlong);
  const tiles = up!.flatMap((outer) => across!.map((inner) => (at: number): boolean => outer(at) && inner(at)));
  return listedCodebook(
    tiles.slice(1).map((holds) => {
      const weights = coveringBeam(space, space.azimuths.map((_, at) => Number(holds(at))), zeros(space.array.size));
      return withGains(space, formed(weights, shifters), span(0, space.count).filter(holds));
    }),
  );
}

/** From the whole axis down to about two sectors, each overlapping the next by half. Each says which hypotheses it holds. */
function windowsAlong({ low, high, values, sectors }: Axis): ((hypothesis: number) => boolean)[] {
  return span(0, Math.max(2, Math.round(Math.log2(sectors)))).flatMap((level) => {
    const half = (high - low) / 2 ** (level + 1);
    return span(1, 2 ** (level + 1)).map((i) => (at: number) => Math.abs(values[at]! - low - i * half) <= half);
  });
}
