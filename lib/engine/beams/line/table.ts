import type { AntennaArray } from "../../channel/array.ts";
import { horizontal } from "../../channel/direction.ts";
import { type ComplexVector, type ComplexVector32, copy32, zeros, zeros32 } from "../../math/complex.ts";
import { Arena } from "../../math/simd/arena.ts";
import { Matrix } from "../../math/simd/matrix.ts";
import { mirror } from "../../math/simd/mirror.ts";
import { padded } from "../../math/simd/vectors.ts";
import { type Stretch, stretchOver } from "../../math/stretch.ts";
import type { SteeringTable } from "../steering_table.ts";
import { centrePhases } from "./phases.ts";

/** Two angles count as opposite if their sum is under this, in radians, which allows for rounding alone. */
const OPPOSITE = 1e-12;

/**
 * The steering table of a uniform line, at a quarter of the general cost.
 *
 * With the centre's phase taken out, the pair of elements at ±d from the centre is cos(dψ) ± j·sin(dψ), so half
 * of the elements do. If the angles lie evenly about 0, then −θ has the same cosines and opposite sines, so half
 * of the angles do. Pair p is the elements N − 1 − p and p; the middle of an odd line pairs with itself.
 */
export class LineTable implements SteeringTable {
  #forResponses?: HalfTable;
  #forSums?: HalfTable;

  constructor(readonly array: AntennaArray, readonly angles: Float64Array) {}

  /** The tabulated angles that serve a stretch of all the angles. */
  #tabulated({ near, far }: HalfTable, stretch?: Stretch): Stretch {
    const count = near.re.length;
    const total = this.angles.length;
    if (!stretch) return stretchOver(0, count);
    if (far.re.length === 0) return stretch;
    // The opposites of the angles from … to − 1 are total − to … total − from − 1.
    const { from } = stretch;
    const to = Math.min(stretch.to, total);
    return stretchOver(Math.min(from, total - to), Math.min(count, to, total - from));
  }

  respond({ re, im }: ComplexVector, out: ComplexVector32, stretch?: Stretch): ComplexVector32 {
    this.#forResponses ??= halfTable(this, "responses");
    const table = this.#forResponses;
    const { cosines, sines, near, far } = table;
    const part = this.#tabulated(table, stretch);
    const { re: evenRe, im: evenIm } = cosines.input;
    const { re: oddRe, im: oddIm } = sines.input;
    // The cosines take conj(wₙ + wₚ), and the sines j·conj(wₙ − wₚ).
    for (let p = 0, n = re.length - 1; p <= n; p++, n--) {
      const share = p === n ? 0.5 : 1; // the middle element counts once
      const upperRe = re[n]!;
      const upperIm = im[n]!;
      const lowerRe = re[p]!;
      const lowerIm = im[p]!;
      evenRe[p] = share * (upperRe + lowerRe);
      evenIm[p] = -share * (upperIm + lowerIm);
      oddRe[p] = upperIm - lowerIm;
      oddIm[p] = upperRe - lowerRe;
    }
    cosines.combineComplex(0, undefined, part);
    sines.combineComplex(0, undefined, part);
    table.reflect(part);
    out.re.set(near.re);
    out.im.set(near.im);
    out.re.set(far.re, near.re.length);
    out.im.set(far.im, near.re.length);
    return out;
  }

  combine(coefficients: ComplexVector32, out: ComplexVector, cutoff = 0, stretch?: Stretch): ComplexVector {
    this.#forSums ??= halfTable(this, "sums");
    const table = this.#forSums;
    const { cosines, sines, near, far, staging } = table;
    const part = this.#tabulated(table, stretch);
    copy32(coefficients, staging.all);
    copy32(staging.near, near);
    copy32(staging.far, far);
    table.reflect(part);
    const even = cosines.combineComplex(cutoff, part);
    const odd = sines.combineComplex(cutoff, part);
    const { re, im } = out;
    // The two elements of a pair get even ± j·odd.
    for (let p = 0, n = re.length - 1; p <= n; p++, n--) {
      const evenRe = even.re[p]!;
      const evenIm = even.im[p]!;
      const oddRe = odd.re[p]!;
      const oddIm = odd.im[p]!;
      re[n] = evenRe - oddIm;
      im[n] = evenIm + oddRe;
      re[p] = evenRe + oddIm;
      im[p] = evenIm - oddRe;
    }
    return out;
  }
}

interface HalfTable {
  /** [pairs, near angles] for responses, and the transpose for sums. */
  readonly cosines: Matrix;
  readonly sines: Matrix;
  /** Values at the tabulated angles, and at their opposites if the grid has those. Together, all angles in order. */
  readonly near: ComplexVector32;
  readonly far: ComplexVector32;
  /** Takes the matrices' outputs to `near` and `far` for responses, and those to the matrices' inputs for sums. */
  reflect(part: Stretch): void;
  /** A vector for all angles, with views of its two sides that need not be made anew at each use. */
  readonly staging: Record<"all" | "near" | "far", ComplexVector32>;
}

/** Tabulates the cosines and sines for one of the two products. */
function halfTable({ array, angles }: LineTable, use: "responses" | "sums"): HalfTable {
  const forSums = use === "sums";
  const isSymmetric = angles.every((angle, i) => Math.abs(angle + angles.at(-1 - i)!) < OPPOSITE);
  const farCount = isSymmetric ? angles.length >> 1 : 0;
  const count = angles.length - farCount;
  const pairs = Math.ceil(array.size / 2);
  const rows = forSums ? count : pairs;
  const columns = forSums ? pairs : count;
  const length = padded(count);
  // Two matrices, and the three complex vectors `phase`, `near` and `far`.
  const arena = new Arena(2 * Matrix.floats(rows, columns) + 6 * length);
  const cosines = new Matrix(rows, columns, arena);
  const sines = new Matrix(rows, columns, arena);
  const phase = arena.complex(count);
  const near = arena.complex(count);
  const far = arena.complex(length);

  const vector = zeros(array.size);
  centrePhases(array, angles.slice(0, count)).forEach((centre, i) => {
    const { re, im } = array.steer(horizontal(angles[i]!), vector);
    const cos = Math.cos(centre);
    const sin = Math.sin(centre);
    phase.re[i] = cos;
    phase.im[i] = sin;
    // The entries are the two parts of aₙ(θ) · exp(−jφ), for the upper element n of each pair.
    for (let p = 0, n = array.size - 1; p < pairs; p++, n--) {
      const row = forSums ? i : p;
      const column = forSums ? p : i;
      cosines.set(row, column, re[n]! * cos + im[n]! * sin);
      sines.set(row, column, im[n]! * cos - re[n]! * sin);
    }
  });

  const side = forSums ? "input" : "output";
  const all = zeros32(angles.length);
  const view = (from: number, to?: number): ComplexVector32 => ({
    re: all.re.subarray(from, to),
    im: all.im.subarray(from, to),
  });
  return {
    cosines,
    sines,
    near,
    far: { re: far.re.subarray(length - farCount), im: far.im.subarray(length - farCount) },
    reflect: mirror(forSums ? "fold" : "unfold", { even: cosines[side], odd: sines[side], phase, near, far }),
    staging: { all, near: view(0, count), far: view(count) },
  };
}
