import { fromBase64 } from "../../support/base64.ts";
import { KERNELS } from "./compiled.ts";

export type Floats = Float32Array & { readonly arena: Arena };
export type Doubles = Float64Array & { readonly arena: Arena };

export interface ComplexFloats {
  readonly re: Floats;
  readonly im: Floats;
}

/** Vectors are padded to a whole number of blocks of this many floats. */
export const BLOCK = 32;
/** The floats that a bordered vector has before and after it, together. */
export const BORDERS = 2 * BLOCK;

export function padded(length: number): number {
  return Math.ceil(length / BLOCK) * BLOCK;
}

/** The exports of source/kernels.ts. Importing their types would make AssemblyScript's built-ins global. */
// deno-fmt-ignore
export type Kernels = Record<
  | "addRows" | "combineBatch" | "combineRows" | "combineRowsComplex" | "rectify" | "unfold"
  | "softmax" | "subtractDistance" | "sumSteps" | "meanAngle" | "weightedTerms" | "expectedPower" | "kalmanStep" | "plugIn"
  | "addTabulated" | "histogram" | "magnitudes" | "scaleWithMoments"
  | "gainsAndBlurs" | "riceStep" | "scaleAndAdd" | "addLevelMoments" | "sumBands"
  | "addPilot" | "addColumns" | "explainAway" | "scorePath" | "weighGains" | "quantile" | "accumulate" | "raise"
  | "addOuters" | "weighConjugate"
  | "evaluateRow" | "sumRowPowers" | "readingSums" | "rootSums"
  | "transform" | "interpolate" | "spread"
  | "adamStep" | "multiply" | "multiplyScratch",
  (...args: number[]) => number
>;

/** WebAssembly gives memory in pages of this size. */
const PAGE_BYTES = 65536;

const compiled = new WebAssembly.Module(fromBase64(KERNELS));

/** The kernels hold no data of their own, so they can work in any memory. */
export function kernelsIn(memory: WebAssembly.Memory): Kernels {
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as Kernels;
}

/**
 * The kernels with a memory of their own. It never grows, and is collected like any object. The other files of this
 * folder give each kernel a typed function, which finds it through its vectors.
 */
export class Arena {
  /** The kernels take byte addresses, and are for this folder alone. */
  readonly kernels: Kernels;
  readonly #buffer: ArrayBufferLike;
  /** No vector has the address 0, which a kernel may take for none. */
  #used = 4 * BLOCK;

  /** `floats` is the total of the padded lengths that will be taken. */
  constructor(floats: number) {
    const memory = new WebAssembly.Memory({ initial: Math.ceil((floats + BLOCK) * 4 / PAGE_BYTES) });
    this.kernels = kernelsIn(memory);
    this.#buffer = memory.buffer;
  }

  /** A vector of zeros, whose padding holds `padding`. */
  floats(length: number, padding = 0): Floats {
    const whole = new Float32Array(this.#buffer, this.#used, padded(length));
    this.#used += whole.byteLength;
    return this.#own(whole.fill(padding, length).subarray(0, length));
  }

  /** A vector with room before and after it. It takes `padded(length) + BORDERS` floats. */
  bordered(length: number): Floats {
    return this.#own(this.floats(padded(length) + BORDERS).subarray(BLOCK, BLOCK + length));
  }

  /** The imaginary parts follow the padded real parts. */
  complex(length: number): ComplexFloats {
    return { re: this.floats(length), im: this.floats(length) };
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.#buffer, this.floats(length).byteOffset, length);
  }

  doubles(length: number): Doubles {
    return this.#own(new Float64Array(this.#buffer, this.floats(2 * length).byteOffset, length));
  }

  /** Gives a vector its `arena`: not enumerable, so that the vector still compares and prints as a plain one. */
  #own<Vector>(vector: Vector): Vector & { readonly arena: Arena } {
    return Object.defineProperty(vector, "arena", { value: this }) as Vector & { readonly arena: Arena };
  }
}
