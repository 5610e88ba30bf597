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
    const count = near.re.length, total = this.angles.length;
    if (!stretch) return stretchOver(0, count);
    const from = stretch.from, to = Math.min(stretch.to, total);
    return far.re.length === 0 ? stretch : stretchOver(Math.min(from, total - to), Math.min(count, to, total - from));
  }

  respond({ re, im }: ComplexVector, out: ComplexVector32, stretch?: Stretch): ComplexVector32 {
    const table = this.#forResponses ??= halfTable(this, "responses"), { cosines, sines, near, far } = table;
    const part = this.#tabulated(table, stretch),
      { re: evenRe, im: evenIm } = cosines.input,
      { re: oddRe, im: oddIm } = sines.input;
    for (let p = 0, n = re.length - 1; p <= n; p++, n--) {
      const share = p === n ? 0.5 : 1, farRe = re[n]!, farIm = im[n]!, nearRe = re[p]!, nearIm = im[p]!;
      evenRe[p] = share * (farRe + nearRe);
      evenIm[p] = -share * (farIm + nearIm);
      oddRe[p] = farIm - nearIm;
      oddIm[p] = farRe - nearRe;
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
    const table = this.#forSums ??= halfTable(this, "sums"), { cosines, sines, near, far, staging } = table;
    const part = this.#tabulated(table, stretch);
    copy32(coefficients, staging.all);
    copy32(staging.near, near);
    copy32(staging.far, far);
    table.reflect(part);
    const even = cosines.combineComplex(cutoff, part), odd = sines.combineComplex(cutoff, part);
    for (let { re, im } = out, p = 0, n = re.length - 1; p <= n; p++, n--) {
      const evenRe = even.re[p]!, evenIm = even.im[p]!, oddRe = odd.re[p]!, oddIm = odd.im[p]!;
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

function halfTable({ array, angles }: LineTable, use: "responses" | "sums"): HalfTable {
  const isEven = angles.every((angle, i) => Math.abs(angle + angles.at(-1 - i)!) < 1e-12);
  const farCount = isEven ? angles.length >> 1 : 0, count = angles.length - farCount, pairs = Math.ceil(array.size / 2);
  const [rows, columns] = use === "sums" ? [count, pairs] : [pairs, count], length = padded(count);
  const arena = new Arena(2 * Matrix.floats(rows, columns) + 6 * length);
  const cosines = new Matrix(rows, columns, arena), sines = new Matrix(rows, columns, arena);
  const phase = arena.complex(count), near = arena.complex(count), far = arena.complex(length);

  const vector = zeros(array.size);
  centrePhases(array, angles.slice(0, count)).forEach((centre, i) => {
    const { re, im } = array.steer(horizontal(angles[i]!), vector);
    const cos = phase.re[i] = Math.cos(centre), sin = phase.im[i] = Math.sin(centre);
    for (let p = 0, n = array.size - 1; p < pairs; p++, n--) {
      const row = use === "sums" ? i : p, column = use === "sums" ? p : i;
      cosines.set(row, column, re[n]! * cos + im[n]! * sin);
      sines.set(row, column, im[n]! * cos - re[n]! * sin);
    }
  });

  const side = use === "sums" ? "input" : "output";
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
    reflect: mirror(use === "sums" ? "fold" : "unfold", {
      even: cosines[side],
      odd: sines[side],
      phase,
      near,
      far,
    }),
    staging: { all, near: view(0, count), far: view(count) },
  };
}
