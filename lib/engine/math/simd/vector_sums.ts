import type { ComplexVector, ComplexVector32 } from "../complex.ts";
import type { Stretch } from "../stretch.ts";
import { Arena } from "./arena.ts";
import { padded } from "./vectors.ts";

/** Complex vectors of one length, in single precision, of which any few can be summed quickly. */
export class VectorSums {
  /** The last sum. */
  readonly output: ComplexVector32;
  readonly #kernels: Arena["kernels"];
  readonly #addresses: number[] = [];
  readonly #list: Uint32Array;
  readonly #at: { list: number; out: number; im: number; zeros: number };

  constructor(count: number, readonly length: number, vectorAt: (index: number) => ComplexVector | ComplexVector32) {
    const arena = new Arena((count + 2) * 2 * padded(length) + padded(count + 4));
    const list = arena.floats(count + 4);
    this.#kernels = arena.kernels;
    this.#list = new Uint32Array(list.buffer, list.byteOffset, count + 4);
    this.output = arena.complex(length);
    this.#at = {
      list: list.byteOffset,
      out: this.output.re.byteOffset,
      im: 4 * padded(length),
      zeros: arena.complex(length).re.byteOffset,
    };
    for (let index = 0; index < count; index++) {
      const { re, im } = arena.complex(length);
      const vector = vectorAt(index);
      re.set(vector.re);
      im.set(vector.im);
      this.#addresses.push(re.byteOffset);
    }
  }

  /** scale · Σ of the vectors at these indices, within a stretch or whole. */
  sum(indices: readonly number[], scale: number, stretch?: Stretch): ComplexVector32 {
    const { list, out, im, zeros } = this.#at;
    // The list is filled to a multiple of 4 with a vector of zeros.
    const count = (indices.length + 3) & ~3;
    const end = list + 4 * count;
    const { addRows } = this.#kernels;
    for (let i = 0; i < count; i++) this.#list[i] = i < indices.length ? this.#addresses[indices[i]!]! : zeros;
    const from = 4 * (stretch?.from ?? 0);
    const to = 4 * (stretch?.to ?? this.length);
    addRows(list, end, scale, from, to, out);
    addRows(list, end, scale, im + from, im + to, out);
    return this.output;
  }
}
