import { type ComplexVector, type ComplexVector32, copy32, zeros } from "../math/complex.ts";
import { Matrix } from "../math/simd/matrix.ts";
import type { Stretch } from "../math/stretch.ts";

/** The two products with the steering vectors of a set of directions, in single precision. */
export interface SteeringTable {
  /** out[i] = wᴴa(θᵢ). With a stretch, the values outside it are arbitrary. */
  respond(weights: ComplexVector, out: ComplexVector32, stretch?: Stretch): ComplexVector32;
  /** Whether `respond` costs only about ten terms a direction, so that sums of tabulated responses save nothing. */
  readonly isQuick?: boolean;
  /** wᴴa(θᵢ) by an FFT, if the array allows one. It is `respond`'s to rounding, and lasts until the next product. */
  transform?(weights: ComplexVector, stretch?: Stretch): ComplexVector32;
  /**
   * out = Σ coefficients[i] · a(θᵢ). Terms of about `cutoff` and less may be left out. A stretch must hold every
   * coefficient that is not 0.
   */
  combine(coefficients: ComplexVector32, out: ComplexVector, cutoff?: number, stretch?: Stretch): ComplexVector;
}

type Use = "responses" | "sums";

/**
 * The steering table of any array. Each a(θ) is held as its N real parts and then its N imaginary parts, in a matrix
 * that is laid out for each product when that is first used.
 */
export class GeneralTable implements SteeringTable {
  readonly #matrices: Partial<Record<Use, Matrix>> = {};
  /** Those that hold the vectors as they are now. */
  #current: Partial<Record<Use, Matrix>> = {};

  constructor(
    readonly count: number,
    readonly size: number,
    readonly vectorAt: (index: number, out: ComplexVector) => ComplexVector,
  ) {}

  respond({ re, im }: ComplexVector, out: ComplexVector32, stretch?: Stretch): ComplexVector32 {
    const matrix = this.#current.responses ??= this.#tabulate("responses");
    const { input } = matrix;
    const size = re.length;
    // wᴴa = Σ conj(wₙ) · Re aₙ + j·conj(wₙ) · Im aₙ
    for (let n = 0; n < size; n++) {
      input.re[n] = re[n]!;
      input.im[n] = -im[n]!;
      input.re[size + n] = im[n]!;
      input.im[size + n] = re[n]!;
    }
    return copy32(matrix.combineComplex(0, undefined, stretch), out);
  }

  combine(coefficients: ComplexVector32, out: ComplexVector, cutoff = 0, stretch?: Stretch): ComplexVector {
    const matrix = this.#current.sums ??= this.#tabulate("sums");
    const size = out.re.length;
    matrix.input.re.set(coefficients.re);
    matrix.input.im.set(coefficients.im);
    const { re, im } = matrix.combineComplex(cutoff, stretch);
    // out = Σ c · Re a + j · Σ c · Im a
    for (let n = 0; n < size; n++) {
      out.re[n] = re[n]! - im[size + n]!;
      out.im[n] = im[n]! + re[size + n]!;
    }
    return out;
  }

  /** Call it when the vectors have changed. They are laid out anew, in the same memory. */
  forget(): void {
    this.#current = {};
  }

  #tabulate(use: Use): Matrix {
    const { count, size } = this;
    const vector = zeros(size);
    const matrix = this.#matrices[use] ??= use === "sums" ? new Matrix(count, 2 * size) : new Matrix(2 * size, count);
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
