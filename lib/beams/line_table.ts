import { type ComplexVector, type ComplexVector32, zeros } from "../math/complex.ts";
import { Arena, padded } from "../math/simd/arena.ts";
import { Matrix } from "../math/simd/matrix.ts";
import { type AntennaArray, centrePhases } from "../radio/array.ts";
import type { SteeringTable } from "./steering_table.ts";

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

  respond({ re, im }: ComplexVector, out: ComplexVector32): ComplexVector32 {
    const { cosines, sines, near, far, reflect } = this.#forResponses ??= halfTable(this, "responses");
    for (let p = 0, n = re.length - 1; p <= n; p++, n--) {
      const share = p === n ? 0.5 : 1;
      cosines.input.re[p] = share * (re[n]! + re[p]!);
      cosines.input.im[p] = -share * (im[n]! + im[p]!);
      sines.input.re[p] = im[n]! - im[p]!;
      sines.input.im[p] = re[n]! - re[p]!;
    }
    cosines.combineComplex();
    sines.combineComplex();
    reflect();
    out.re.set(near.re);
    out.im.set(near.im);
    out.re.set(far.re, near.re.length);
    out.im.set(far.im, near.re.length);
    return out;
  }

  combine({ re, im }: ComplexVector32, out: ComplexVector, cutoff = 0): ComplexVector {
    const { cosines, sines, near, far, reflect } = this.#forSums ??= halfTable(this, "sums");
    near.re.set(re.subarray(0, near.re.length));
    near.im.set(im.subarray(0, near.re.length));
    far.re.set(re.subarray(near.re.length));
    far.im.set(im.subarray(near.re.length));
    reflect();
    const even = cosines.combineComplex(cutoff), odd = sines.combineComplex(cutoff);
    for (let p = 0, n = out.re.length - 1; p <= n; p++, n--) {
      out.re[n] = even.re[p]! - odd.im[p]!;
      out.im[n] = even.im[p]! + odd.re[p]!;
      out.re[p] = even.re[p]! + odd.im[p]!;
      out.im[p] = even.im[p]! - odd.re[p]!;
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
  reflect(): void;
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
    const { re, im } = array.steer(angles[i]!, vector);
    const cos = phase.re[i] = Math.cos(centre), sin = phase.im[i] = Math.sin(centre);
    for (let p = 0, n = array.size - 1; p < pairs; p++, n--) {
      const row = use === "sums" ? i : p, column = use === "sums" ? p : i;
      cosines.set(row, column, re[n]! * cos + im[n]! * sin);
      sines.set(row, column, im[n]! * cos - re[n]! * sin);
    }
  });

  const kernel = use === "sums" ? arena.kernels.fold : arena.kernels.unfold, side = use === "sums" ? "input" : "output";
  const addresses = [cosines[side], sines[side], phase, near, far].map(({ re }) => re.byteOffset);
  return {
    cosines,
    sines,
    near,
    far: { re: far.re.subarray(length - farCount), im: far.im.subarray(length - farCount) },
    reflect: kernel.bind(null, 4 * length, ...addresses),
  };
}
