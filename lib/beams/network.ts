import { type ComplexVector, normalise } from "../math/complex.ts";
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

const matrices = new WeakMap<Tensor, Matrix>();

function matrixOf(tensor: Tensor): Matrix {
  let matrix = matrices.get(tensor);
  if (!matrix) {
    const [rows, columns] = tensor.shape as [number, number];
    matrix = new Matrix(rows, columns);
    for (let i = 0; i < tensor.values.length; i++) {
      matrix.set(Math.floor(i / columns), i % columns, tensor.values[i]!);
    }
    matrices.set(tensor, matrix);
  }
  return matrix;
}

/** The network's forward pass on the SIMD kernels: writes the unit beam for one input into `out`. */
export function forwardPass(network: Network): (input: Float32Array, out: ComplexVector) => ComplexVector {
  const layers: { kernel: Matrix; bias: Float32Array }[] = [];
  while (network[`kernel${layers.length}`]) {
    const depth = layers.length;
    layers.push({ kernel: matrixOf(network[`kernel${depth}`]!), bias: network[`bias${depth}`]!.values });
  }
  const last = layers.at(-1)!, skip = network.skip && matrixOf(network.skip);
  return (input, out) => {
    layers[0]!.kernel.input.re.set(input);
    for (let depth = 1; depth < layers.length; depth++) {
      const { kernel, bias } = layers[depth - 1]!, sums = kernel.combine();
      const next = layers[depth]!.kernel.input.re;
      for (let i = 0; i < next.length; i++) {
        const value = sums[i]! + bias[i]!;
        next[i] = (value + Math.abs(value)) / 2; // ReLU, with no branch to mispredict
      }
    }
    skip?.input.re.set(input);
    const sums = last.kernel.combine(), direct = skip?.combine(), size = out.re.length;
    for (let n = 0; n < size; n++) {
      out.re[n] = sums[n]! + last.bias[n]! + (direct?.[n] ?? 0);
      out.im[n] = sums[size + n]! + last.bias[size + n]! + (direct?.[size + n] ?? 0);
    }
    normalise(out);
    return out;
  };
}
