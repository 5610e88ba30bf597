import type { Complex } from "../complex.ts";
import { Arena } from "./arena.ts";
import { type ComplexFloats, type Floats, padded } from "./vectors.ts";

/** Polynomials in z along rows of points. Each point has its own z, and its own place among the `values`. */
export class RowPolynomials {
  /** One row's coefficients from z⁰ up, as pairs of real and imaginary parts. */
  readonly coefficients: Floats;
  readonly values: ComplexFloats;
  readonly #kernels: Arena["kernels"];
  readonly #rowBytes: number;
  readonly #spare: readonly Float32Array[];
  readonly #at: Record<"zRe" | "zIm" | "places" | "u" | "re" | "im" | "sums", number>;

  constructor(
    rows: number,
    length: number,
    readonly terms: number,
    pointAt: (row: number, index: number) => { place: number; z: Complex },
  ) {
    const pitch = (length + 7) & ~7; // the next multiple of 8
    const count = rows * length;
    const arena = new Arena(3 * padded(rows * pitch) + 2 * padded(count + 1) + padded(2 * terms) + padded(8 * terms));
    // The points that pad a row have z = 0, and share a spare place.
    const z = arena.complex(rows * pitch);
    const places = arena.integers(rows * pitch).fill(4 * count);
    const { re, im } = arena.complex(count + 1);
    for (let row = 0; row < rows; row++) {
      for (let index = 0, at = row * pitch; index < length; index++, at++) {
        const point = pointAt(row, index);
        z.re[at] = point.z.re;
        z.im[at] = point.z.im;
        places[at] = 4 * point.place;
      }
    }
    this.values = { re: re.subarray(0, count) as Floats, im: im.subarray(0, count) as Floats };
    this.coefficients = arena.floats(2 * terms);
    this.#kernels = arena.kernels;
    this.#rowBytes = 4 * pitch;
    this.#at = {
      zRe: z.re.byteOffset,
      zIm: z.im.byteOffset,
      places: places.byteOffset,
      u: this.coefficients.byteOffset,
      re: re.byteOffset,
      im: im.byteOffset,
      sums: arena.floats(8 * terms).byteOffset,
    };
    this.#spare = [re.subarray(count), im.subarray(count)];
  }

  /** Writes the row's values: Σ coefficients[c]·zᶜ. */
  evaluate(row: number): void {
    const { zRe, zIm, places, u, re, im } = this.#at;
    const from = row * this.#rowBytes;
    this.#kernels.evaluateRow(from, from + this.#rowBytes, zRe, zIm, places, u, this.terms, re, im);
  }

  /** Writes coefficients[c] = Σ value·zᶜ over the row. Returns false instead if no value is over about `cutoff`. */
  sumPowers(row: number, cutoff: number): boolean {
    const { zRe, zIm, places, u, re, im, sums } = this.#at;
    const from = row * this.#rowBytes;
    const to = from + this.#rowBytes;
    this.#spare[0]![0] = 0;
    this.#spare[1]![0] = 0;
    return this.#kernels.sumRowPowers(from, to, zRe, zIm, places, u, this.terms, re, im, cutoff, sums) === 1;
  }
}
