import { type ComplexVector, normalise } from "../math/complex.ts";
import { sum } from "../math/sequences.ts";
import { Arena, padded } from "../math/simd/arena.ts";
import { Matrix } from "../math/simd/matrix.ts";

export interface Tensor {
  readonly shape: readonly number[];
  readonly values: Float32Array;
}

/**
 * A dense ReLU network by its tensors: `kernel0` [inputs, width], `bias0`, `kernel1`, … and, if present,
 * a linear `skip` from input to output. Its output is a beam's N real parts, then its N imaginary parts.
 */
export type Network = Readonly<Record<string, Tensor>>;

/** The inputs that one pass can take. Together they read each weight from memory once. */
export const BATCH = 16;

/** A network's forward pass on the SIMD kernels. An input's beam does not depend on the others in its batch. */
export class ForwardPass {
  static readonly #made = new WeakMap<Network, ForwardPass>();
  /** Fill the first few, `run` them, and read each with `beam`. */
  readonly inputs: readonly Float32Array[];
  readonly #layers: { kernel: Matrix; bias: Float32Array }[] = [];
  readonly #skip?: Matrix;
  readonly #kernels: Arena["kernels"];
  /** Each holds a vector for every input of the batch, `#pitch` floats apart. */
  readonly #buffers: Record<"inputs" | "hidden" | "sums" | "direct" | "lists", Float32Array>;
  readonly #pitch: number;

  /** Shared, since laying out the weights takes time. So fill, run and read with nothing in between. */
  static of(network: Network): ForwardPass {
    if (!this.#made.has(network)) this.#made.set(network, new ForwardPass(network));
    return this.#made.get(network)!;
  }

  private constructor(network: Network) {
    const shapes = Object.values(network).map(({ shape }) => shape);
    const pitch = this.#pitch = padded(Math.max(...shapes.flat()) + 5) + 16;
    const arena = new Arena(
      sum(shapes.map(([rows, columns]) => Matrix.floats(rows!, columns ?? 1))) + 5 * padded(BATCH * pitch),
    );
    const matrixOf = ({ shape, values }: Tensor): Matrix => {
      const [rows, columns] = shape as [number, number], matrix = new Matrix(rows, columns, arena);
      for (let i = 0; i < values.length; i++) matrix.set(Math.floor(i / columns), i % columns, values[i]!);
      return matrix;
    };
    for (let depth = 0; network[`kernel${depth}`]; depth++) {
      const { values } = network[`bias${depth}`]!, bias = arena.floats(values.length);
      bias.set(values);
      this.#layers.push({ kernel: matrixOf(network[`kernel${depth}`]!), bias });
    }
    this.#skip = network.skip && matrixOf(network.skip);
    this.#kernels = arena.kernels;
    const buffer = (): Float32Array => arena.floats(BATCH * pitch), width = this.#layers[0]!.kernel.rows;
    this.#buffers = { inputs: buffer(), hidden: buffer(), sums: buffer(), direct: buffer(), lists: buffer() };
    this.inputs = Array.from({ length: BATCH }, (_, i) => this.#buffers.inputs.subarray(i * pitch, i * pitch + width));
  }

  run(count: number): void {
    const { inputs, hidden, sums, direct, lists } = this.#buffers, pitch = 4 * this.#pitch;
    this.#skip?.combineBatch(inputs.byteOffset, direct.byteOffset, lists.byteOffset, count, pitch);
    this.#layers.forEach(({ kernel, bias }, depth) => {
      kernel.combineBatch((depth === 0 ? inputs : hidden).byteOffset, sums.byteOffset, lists.byteOffset, count, pitch);
      for (let at = 0; depth + 1 < this.#layers.length && at < count * pitch; at += pitch) {
        this.#kernels.rectify(4 * bias.length, sums.byteOffset + at, bias.byteOffset, hidden.byteOffset + at);
      }
    });
  }

  /** Writes the unit beam for one of the inputs that were run. */
  beam(index: number, out: ComplexVector): ComplexVector {
    const { sums, direct } = this.#buffers,
      { bias } = this.#layers.at(-1)!,
      size = out.re.length,
      at = index * this.#pitch;
    for (let n = 0; n < size; n++) {
      out.re[n] = sums[at + n]! + bias[n]! + direct[at + n]!;
      out.im[n] = sums[at + size + n]! + bias[size + n]! + direct[at + size + n]!;
    }
    normalise(out);
    return out;
  }
}
