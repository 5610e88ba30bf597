import { type ComplexVector, normalise } from "../math/complex.ts";
import { sum } from "../math/sequences.ts";
import { Arena } from "../math/simd/arena.ts";
import { Batch } from "../math/simd/batch.ts";
import { Matrix } from "../math/simd/matrix.ts";
import type { Floats } from "../math/simd/vectors.ts";

/** An array of any rank. The last index runs fastest through `values`. */
export interface Tensor {
  readonly shape: readonly number[];
  readonly values: Float32Array;
}

/**
 * A dense ReLU network by its tensors: `kernel0` [inputs, width], `bias0`, `kernel1`, … and, if present,
 * a linear `skip` from input to output. Its output is a beam's N real parts, then its N imaginary parts.
 */
export type Network = Readonly<Record<string, Tensor>>;

/** Several networks as one, each with its prefix before its tensors' names. */
export function joinParts(parts: Readonly<Record<string, Network>>): Network {
  const named = Object.entries(parts).flatMap(([prefix, network]) =>
    Object.entries(network).map(([name, tensor]) => [prefix + name, tensor])
  );
  return Object.fromEntries(named);
}

/** The network that `joinParts` gave this prefix. */
export function partOf(joined: Network, prefix: string): Network {
  const entries = Object.entries(joined).filter(([name]) => name.startsWith(prefix));
  return Object.fromEntries(entries.map(([name, tensor]) => [name.slice(prefix.length), tensor]));
}

/** The inputs that one pass can take. Together they read each weight from memory once. */
export const BATCH = 16;
/** The batches that a pass works in: its inputs, a layer's inputs and its sums, the skip's sums, and scratch. */
const WORKING_BATCHES = 5;

/** A network's forward pass on the SIMD kernels. An input's beam does not depend on the others in its batch. */
export class ForwardPass {
  static readonly #made = new WeakMap<Network, ForwardPass>();
  /** Fill the first few, `run` them, and read each with `beam`. */
  readonly inputs: readonly Float32Array[];
  readonly #layers: { kernel: Matrix; bias: Floats }[] = [];
  readonly #skip?: Matrix;
  readonly #batches: Record<"inputs" | "hidden" | "sums" | "direct" | "scratch", Batch>;

  /** A network's one pass, shared since laying out the weights takes time. Fill, run and read with nothing between. */
  static of(network: Network): ForwardPass {
    if (!this.#made.has(network)) this.#made.set(network, new ForwardPass(network));
    return this.#made.get(network)!;
  }

  private constructor(network: Network) {
    const shapes = Object.values(network).map(({ shape }) => shape);
    const longest = Math.max(...shapes.flat());
    const weightFloats = sum(shapes.map(([rows, columns]) => Matrix.floats(rows!, columns ?? 1)));
    const arena = new Arena(weightFloats + WORKING_BATCHES * Batch.floats(BATCH, longest));
    const matrixOf = ({ shape, values }: Tensor): Matrix => {
      const [rows, columns] = shape as [number, number];
      const matrix = new Matrix(rows, columns, arena);
      matrix.setAll(values);
      return matrix;
    };
    for (let depth = 0; network[`kernel${depth}`]; depth++) {
      const { values } = network[`bias${depth}`]!;
      const bias = arena.floats(values.length);
      bias.set(values);
      this.#layers.push({ kernel: matrixOf(network[`kernel${depth}`]!), bias });
    }
    this.#skip = network.skip && matrixOf(network.skip);
    const batch = (): Batch => new Batch(arena, BATCH, longest);
    const width = this.#layers[0]!.kernel.rows;
    this.#batches = { inputs: batch(), hidden: batch(), sums: batch(), direct: batch(), scratch: batch() };
    this.inputs = this.#batches.inputs.vectors.map((vector) => vector.subarray(0, width));
  }

  /** Takes the first `count` inputs through the layers. The last layer's bias and the skip are added in `beam`. */
  run(count: number): void {
    const { inputs, hidden, sums, direct, scratch } = this.#batches;
    this.#skip?.combineBatch(inputs, direct, scratch, count);
    this.#layers.forEach(({ kernel, bias }, depth) => {
      kernel.combineBatch(depth === 0 ? inputs : hidden, sums, scratch, count);
      if (depth + 1 < this.#layers.length) hidden.rectify(sums, bias, count);
    });
  }

  /** Writes the unit beam for one of the inputs that were run. */
  beam(index: number, out: ComplexVector): ComplexVector {
    const sums = this.#batches.sums.vectors[index]!;
    const direct = this.#batches.direct.vectors[index]!;
    const { bias } = this.#layers.at(-1)!;
    const size = out.re.length;
    for (let n = 0; n < size; n++) {
      out.re[n] = sums[n]! + bias[n]! + direct[n]!;
      out.im[n] = sums[size + n]! + bias[size + n]! + direct[size + n]!;
    }
    normalise(out);
    return out;
  }
}
