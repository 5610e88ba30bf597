import { fromBase64 } from "../../io/base64.ts";
import type { ComplexVector32 } from "../complex.ts";
import { KERNELS } from "./compiled.ts";

/** The exports of source/kernels.ts. Importing their types would make AssemblyScript's built-ins global. */
// deno-fmt-ignore
type Kernels = Record<
  | "addRows" | "combineBatch" | "combineRows" | "combineRowsComplex" | "rectify" | "fold" | "unfold"
  | "softmax" | "subtractDistance" | "sumSteps" | "meanAngle" | "weightedTerms" | "expectedPower" | "kalmanStep" | "plugIn"
  | "addTabulated" | "histogram" | "magnitudes" | "scaleWithMoments"
  | "gainsAndBlurs" | "riceStep" | "scaleAndAdd" | "addLevelMoments" | "sumBands" | "scorePath" | "weighGains",
  (...args: number[]) => number
>;

/** The items from … to − 1 of a vector. Both are multiples of 16, so `to` may reach into the padding. */
export interface Stretch {
  from: number;
  to: number;
}

/** The least stretch that holds the items from … to − 1. */
export function stretchOver(from: number, to: number): Stretch {
  return { from: from & ~15, to: (to + 15) & ~15 };
}

const compiled = new WebAssembly.Module(fromBase64(KERNELS));

/** Vectors are padded to a whole number of blocks of this many floats. */
const BLOCK = 32;

export function padded(length: number): number {
  return Math.ceil(length / BLOCK) * BLOCK;
}

/** The kernels with a memory of their own. It never grows, and is collected like any object. */
export class Arena {
  readonly kernels: Kernels;
  readonly #buffer: ArrayBufferLike;
  /** No vector has the address 0, which a kernel may take for none. */
  #used = 4 * BLOCK;

  /** `floats` is the total of the padded lengths that will be taken. */
  constructor(floats: number) {
    const memory = new WebAssembly.Memory({ initial: Math.ceil((floats + BLOCK) * 4 / 65536) });
    this.kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as Kernels;
    this.#buffer = memory.buffer;
  }

  /** A vector in the kernels' memory. Its `byteOffset` is its address there. */
  floats(length: number): Float32Array {
    const vector = new Float32Array(this.#buffer, this.#used, length);
    this.#used += 4 * padded(length);
    return vector;
  }

  /** The imaginary parts follow the padded real parts. */
  complex(length: number): ComplexVector32 {
    return { re: this.floats(length), im: this.floats(length) };
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.#buffer, this.floats(length).byteOffset, length);
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.#buffer, this.floats(2 * length).byteOffset, length);
  }
}
