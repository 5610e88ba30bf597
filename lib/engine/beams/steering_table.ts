import { type ComplexVector, type ComplexVector32, copy32, zeros } from "../math/complex.ts";
import { Matrix } from "../math/simd/matrix.ts";
import type { Stretch } from "../math/stretch.ts";

/** The two products with the steering vectors of a set of directions, in single precision. */
export interface SteeringTable {
  /** out[i] = wᴴa(θᵢ). With a stretch, the values outside it are arbitrary. */
  respond(weights: ComplexVector, out: ComplexVector32, stretch?: Stretch): ComplexVector32;
  /** out = Σ coefficients[i] · a(θᵢ). Terms of about `cutoff` and less are left out. A stretch holds all that are not 0. */
  combine(coefficients: ComplexVector32, out: ComplexVector, cutoff?: number, stretch?: Stretch): ComplexVector;
}

/** For any array: each a(θ) as its N real parts and N imaginary parts, laid out for each product when first used. */
export class GeneralTable implements SteeringTable {
  #forResponses?: Matrix;
  #forSums?: Matrix;

  constructor(
    readonly count: number,
    readonly size: number,
    readonly vectorAt: (index: number, out: ComplexVector) => ComplexVector,
  ) {}

  respond({ re, im }: ComplexVector, out: ComplexVector32, stretch?: Stretch): ComplexVector32 {
    const matrix = this.#forResponses ??= this.#tabulate("responses"), { input } = matrix, size = re.length;
    for (let n = 0; n < size; n++) {
      input.re[n] = input.im[size + n] = re[n]!;
      input.im[n] = -im[n]!;
      input.re[size + n] = im[n]!;
    }
    return copy32(matrix.combineComplex(0, undefined, stretch), out);
  }

  combine(coefficients: ComplexVector32, out: ComplexVector, cutoff = 0, stretch?: Stretch): ComplexVector {
    const matrix = this.#forSums ??= this.#tabulate("sums"), size = out.re.length;
    matrix.input.re.set(coefficients.re);
    matrix.input.im.set(coefficients.im);
    const { re, im } = matrix.combineComplex(cutoff, stretch);
    for (let n = 0; n < size; n++) {
      out.re[n] = re[n]! - im[size + n]!;
      out.im[n] = im[n]! + re[size + n]!;
    }
    return out;
  }

  #tabulate(use: "responses" | "sums"): Matrix {
    const { count, size } = this, vector = zeros(size);
    const matrix = use === "sums" ? new Matrix(count, 2 * size) : new Matrix(2 * size, count);
    for (let i = 0; i < count; i++) {
      const { re, im } = this.vectorAt(i, vector);
      for (let part = 0; part < 2 * size; part++) {
        const value = part < size ? re[part]! : im[part - size]!;
        if (use === "sums") matrix.set(i, part, value);
        else matrix.set(part, i, value);
      }
    }
    return matrix;
  }
}
