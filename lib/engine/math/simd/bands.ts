import { sum } from "../sequences.ts";
import type { Stretch } from "../stretch.ts";
import { type Floats, padded } from "./vectors.ts";

/** A vector g that is 0 but for `gains`, from the item `first` on. `first` and their number are multiples of 4. */
export interface Band {
  readonly first: number;
  readonly gains: Float32Array;
}

/** The products of many bands g with three vectors. */
export interface BandProducts {
  /** For each band, takes Σ a·g, Σ b·g and Σ c·g² within the stretch. */
  multiply(stretch: Stretch, a: Floats, b: Floats, c: Floats): void;
  /** Σ a·g */
  withA(band: number): number;
  /** Σ b·g */
  withB(band: number): number;
  /** Σ c·g² */
  squaredWithC(band: number): number;
}

export class Bands implements BandProducts {
  /** For each band, in bytes: its start, its end, and the offset from an item's place to its gain in `#gains`. */
  readonly #bounds: Int32Array;
  readonly #gains: Floats;
  readonly #sums: Floats;

  /** The floats that these bands take from their arena. */
  static floats(bands: readonly Band[]): number {
    return 2 * padded(4 * bands.length) + padded(sum(bands.map(({ gains }) => gains.length)));
  }

  constructor({ arena }: Floats, bands: readonly Band[]) {
    this.#sums = arena.floats(4 * bands.length);
    this.#bounds = arena.integers(3 * bands.length);
    this.#gains = arena.floats(sum(bands.map(({ gains }) => gains.length)));
    let used = 0;
    bands.forEach(({ first, gains }, i) => {
      this.#gains.set(gains, used);
      this.#bounds.set([4 * first, 4 * (first + gains.length), 4 * (used - first)], 3 * i);
      used += gains.length;
    });
  }

  multiply({ from, to }: Stretch, a: Floats, b: Floats, c: Floats): void {
    const bounds = this.#bounds.byteOffset;
    const count = this.#bounds.length / 3;
    const gains = this.#gains.byteOffset;
    const { sumBands } = a.arena.kernels;
    const out = this.#sums.byteOffset;
    sumBands(4 * from, 4 * to, bounds, count, gains, a.byteOffset, b.byteOffset, c.byteOffset, out);
  }

  withA(band: number): number {
    return this.#sums[4 * band]!;
  }

  withB(band: number): number {
    return this.#sums[4 * band + 1]!;
  }

  squaredWithC(band: number): number {
    return this.#sums[4 * band + 2]!;
  }
}
