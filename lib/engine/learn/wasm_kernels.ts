// Faster kernels for tfjs's wasm backend. Ours work in its memory, so nothing is copied.
import * as tf from "@tensorflow/tfjs";
import type { BackendWasm } from "@tensorflow/tfjs-backend-wasm";
import { type Kernels, kernelsIn } from "../math/simd/arena.ts";

const FLOAT_BYTES = 4;
const CACHE_LINE_BYTES = 64;

let kernels: Kernels | undefined;

function wasmBackend(): BackendWasm {
  return tf.findBackend("wasm") as BackendWasm;
}

export function tensorKernels(): Kernels {
  const { asm } = wasmBackend().wasm as unknown as { asm: { memory: WebAssembly.Memory } };
  kernels ??= kernelsIn(asm.memory);
  return kernels;
}

export function addressOf(tensor: tf.TensorInfo): number {
  return wasmBackend().getMemoryOffset(tensor.dataId);
}

/** A stack of matrices, each as the product reads it. */
interface Operand {
  readonly rows: number;
  readonly columns: number;
  /** The shape of the stack. */
  readonly stack: number[];
  /** The address of the matrix for one place in the product's stack, and the bytes between its rows and its columns. */
  at(place: number[]): [number, number, number];
}

function operandOf(tensor: tf.TensorInfo, isTransposed: boolean): Operand {
  const [height, width] = tensor.shape.slice(-2) as [number, number];
  const stack = tensor.shape.slice(0, -2);
  const at = (place: number[]): [number, number, number] => {
    // An axis that is missing, or has length 1, is broadcast.
    const own = place.slice(place.length - stack.length);
    const index = stack.reduce((total, length, axis) => total * length + own[axis]! % length, 0);
    const address = addressOf(tensor) + FLOAT_BYTES * index * height * width;
    return isTransposed ? [address, FLOAT_BYTES, FLOAT_BYTES * width] : [address, FLOAT_BYTES * width, FLOAT_BYTES];
  };
  return { rows: isTransposed ? width : height, columns: isTransposed ? height : width, stack, at };
}

function multiply(a: Operand, b: Operand): tf.TensorInfo {
  if (a.columns !== b.rows) {
    const shapes = `a ${a.rows} × ${a.columns} matrix by a ${b.rows} × ${b.columns} one`;
    throw new Error(`Cannot multiply ${shapes}: the first needs as many columns as the second has rows`);
  }
  const backend = wasmBackend();
  const { multiply, multiplyScratch } = tensorKernels();
  const stack = tf.broadcast_util.assertAndGetBroadcastShape(a.stack, b.stack);
  const product = backend.makeOutput([...stack, a.rows, b.columns], "float32");
  const scratch = backend.makeOutput([(multiplyScratch(b.columns) + CACHE_LINE_BYTES) / FLOAT_BYTES], "float32");
  const aligned = Math.ceil(addressOf(scratch) / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
  const strides = tf.util.computeStrides(stack);
  for (let index = 0; index < tf.util.sizeFromShape(stack); index++) {
    const place = tf.util.indexToLoc(index, stack.length, strides);
    const out = addressOf(product) + FLOAT_BYTES * index * a.rows * b.columns;
    multiply(a.rows, a.columns, b.columns, ...a.at(place), ...b.at(place), out, aligned);
  }
  backend.disposeData(scratch.dataId);
  return product;
}

type Inputs = Record<"a" | "b" | "x", tf.TensorInfo>;

function replaceKernel(kernelName: string, compute: (inputs: Inputs, attrs: tf.NamedAttrMap) => tf.TensorInfo): void {
  const { setupFunc } = tf.getKernel(kernelName, "wasm");
  tf.unregisterKernel(kernelName, "wasm");
  const kernelFunc: tf.KernelFunc = ({ inputs, attrs = {} }) => compute(inputs as Inputs, attrs);
  tf.registerKernel({ kernelName, backendName: "wasm", setupFunc, kernelFunc });
}

/** Three of the backend's kernels hold training back. Those that replace them give the same bits. */
export function replaceSlowKernels(): void {
  // The backend's product is over 10 times slower for a transposed or a stacked operand, and multiplies by each zero.
  replaceKernel("BatchMatMul", ({ a, b }, { transposeA, transposeB }) => {
    if (a.dtype !== "float32") throw new Error(`Cannot multiply matrices of ${a.dtype}: cast them to float32`);
    return multiply(operandOf(a, Boolean(transposeA)), operandOf(b, Boolean(transposeB)));
  });

  // The backend copies every tensor that is kept for the backward pass, where the other backends share it.
  replaceKernel("Identity", ({ x: { dataId, shape, dtype } }) => {
    wasmBackend().incRef(dataId);
    return { dataId, shape, dtype };
  });

  // The gradient of a maximum compares each row with one number. The backend's Equal broadcasts slowly, and its Add
  // quickly.
  const equal = kernelOf("Equal");
  const add = kernelOf("Add");
  replaceKernel("Equal", ({ a, b }) => {
    if (b.dtype !== "float32" || tf.util.arraysEqual(a.shape, b.shape)) return equal(a, b);
    const backend = wasmBackend();
    const zeros = backend.makeOutput(a.shape, "float32");
    backend.typedArrayFromHeap(zeros).fill(0);
    const widened = add(zeros, b);
    const result = equal(a, widened);
    for (const { dataId } of [zeros, widened]) backend.disposeData(dataId);
    return result;
  });
}

/** The backend's own kernel of this name, for two operands. */
function kernelOf(kernelName: string): (a: tf.TensorInfo, b: tf.TensorInfo) => tf.TensorInfo {
  const { kernelFunc } = tf.getKernel(kernelName, "wasm");
  return (a, b) => kernelFunc({ inputs: { a, b }, backend: wasmBackend() }) as tf.TensorInfo;
}
