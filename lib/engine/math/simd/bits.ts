// The 1-bit rule's work for each hypothesis.
import type { Stretch } from "../stretch.ts";
import { type ComplexFloats, type Floats, floatsBeside, padded } from "./vectors.ts";

/** Overwrites c with |c|, and returns that. */
export function takeMagnitudes({ re, im }: ComplexFloats): Floats {
  re.arena.kernels.magnitudes(0, re.byteLength, re.byteOffset, im.byteOffset);
  return re;
}

/** The kernel keeps a histogram for each of its lanes. */
const LANES = 4;
/** The floats of one lane's histogram: Σ p and Σ p·x for each of 32 bins. */
const LANE_FLOATS = 64;

/** The law of a value x that each hypothesis has, under their probabilities p. */
export class Distribution {
  /** The floats that a distribution takes from its arena. */
  static readonly floats: number = LANES * LANE_FLOATS + padded(2);
  readonly #bins: Floats;
  readonly #moments: Floats;

  constructor(readonly x: Floats, readonly p: Floats) {
    this.#bins = floatsBeside(x, LANES * LANE_FLOATS);
    this.#moments = floatsBeside(x, 2);
  }

  /** Multiplies x by the factor, and takes its moments. */
  scale(factor: number): void {
    const { x, p } = this;
    x.arena.kernels.scaleWithMoments(x.byteLength, x.byteOffset, factor, p.byteOffset, this.#moments.byteOffset);
  }

  /** After `scale`: Σ p·x. */
  get mean(): number {
    return this.#moments[0]!;
  }

  /** After `scale`: the standard deviation. */
  get spread(): number {
    return Math.sqrt(Math.max(0, this.#moments[1]! - this.mean * this.mean));
  }

  /** Writes Σ p and Σ p·x, pair by pair, for up to 32 bins with `density` of them a unit from `low` on. */
  count({ from, to }: Stretch, low: number, density: number, out: Float64Array): void {
    const { x, p } = this;
    const bins = this.#bins.fill(0);
    const last = out.length / 2 - 1;
    x.arena.kernels.histogram(4 * from, 4 * to, x.byteOffset, p.byteOffset, low, density, last, bins.byteOffset);
    for (let i = 0; i < out.length; i++) {
      out[i] = bins[i]! + bins[LANE_FLOATS + i]! + bins[2 * LANE_FLOATS + i]! + bins[3 * LANE_FLOATS + i]!;
    }
  }
}

/** logs += f(x). The table has f at `density` points a unit from `low` on, each followed by its step to the next. */
export function addTabulated(logs: Floats, x: Floats, table: Floats, low: number, density: number): void {
  const last = table.length / 2 - 1;
  logs.arena.kernels.addTabulated(logs.byteLength, logs.byteOffset, x.byteOffset, low, density, last, table.byteOffset);
}
