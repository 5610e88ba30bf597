// The products of beams with the steering vectors of one trial's paths, at one frequency.
import { GeneralTable } from "../beams/steering_table.ts";
import type { AntennaArray } from "../channel/array.ts";
import type { Direction } from "../channel/direction.ts";
import { addScaled, clear, type ComplexVector, type ComplexVector32, inner, zeros, zeros32 } from "../math/complex.ts";

/** From this many paths on the SIMD kernels are quicker, though they work on whole blocks and must lay the vectors out. */
const MANY_PATHS = 24;

export class PathTable {
  /** A number for each path, which `respond` writes and `combine` reads. There may be more, which are 0. */
  terms: ComplexVector32 = zeros32(0);
  /** There may be more than the paths. */
  readonly #vectors: ComplexVector[] = [];
  #count = 0;
  #simd?: GeneralTable;

  /** `frequency` is in units of the carrier. */
  constructor(readonly array: AntennaArray, readonly frequency: number) {}

  steer(directions: readonly Direction[]): void {
    const { array, frequency } = this;
    const vectors = this.#vectors;
    const count = directions.length;
    this.#count = count;
    for (let path = 0; path < count; path++) vectors[path] = array.steer(directions[path]!, vectors[path], frequency);
    if (count > this.terms.re.length) {
      this.terms = zeros32(count);
      const vectorAt = (path: number, spare: ComplexVector): ComplexVector =>
        path < this.#count ? vectors[path]! : clear(spare);
      if (count >= MANY_PATHS) this.#simd = new GeneralTable(count, array.size, vectorAt);
    }
    this.#simd?.forget();
  }

  /** terms[l] = wᴴa(θₗ) */
  respond(beam: ComplexVector): ComplexVector32 {
    const { terms } = this;
    if (this.#simd) return this.#simd.respond(beam, terms);
    for (let path = 0; path < this.#count; path++) {
      const { re, im } = inner(beam, this.#vectors[path]!);
      terms.re[path] = re;
      terms.im[path] = im;
    }
    return terms;
  }

  /** Σ terms[l]·a(θₗ) */
  combine(out: ComplexVector = zeros(this.array.size)): ComplexVector {
    const { terms } = this;
    if (this.#simd) return this.#simd.combine(terms, out);
    clear(out);
    for (let path = 0; path < this.#count; path++) {
      addScaled(out, this.#vectors[path]!, { re: terms.re[path]!, im: terms.im[path]! });
    }
    return out;
  }
}
