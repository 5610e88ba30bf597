// tfjs on its wasm backend. It is slow to import, so only training imports this file, and lazily.
import * as tf from "@tensorflow/tfjs";
import "@tensorflow/tfjs-backend-wasm";

/** Transposed right-hand operands by their source, while `sharingTransposes` runs. */
let shared: Map<object, tf.TensorInfo> | undefined;

/** Runs a backward pass in which a layer that was used many times is transposed only once. */
export function sharingTransposes<T>(run: () => T): T {
  const copies = shared = new Map<object, tf.TensorInfo>();
  try {
    return run();
  } finally {
    shared = undefined;
    for (const copy of copies.values()) tf.backend().disposeData(copy.dataId);
  }
}

/** The backend's transposed product, which every backward pass uses, is over 10 times slower than its plain one. */
function transposeBeforeMultiplying(): void {
  const product = tf.getKernel("BatchMatMul", "wasm"), transpose = tf.getKernel("Transpose", "wasm");
  tf.unregisterKernel("BatchMatMul", "wasm");
  tf.registerKernel({
    ...product,
    kernelFunc({ inputs, attrs, backend }): tf.TensorInfo | tf.TensorInfo[] {
      const temporary: tf.TensorInfo[] = [];
      const transposed = (x: tf.TensorInfo, kept?: Map<object, tf.TensorInfo>): tf.TensorInfo => {
        const perm = x.shape.map((_, axis) => axis);
        perm.push(...perm.splice(-2).reverse());
        const copy = kept?.get(x.dataId) ??
          transpose.kernelFunc({ inputs: { x }, attrs: { perm }, backend }) as tf.TensorInfo;
        if (kept) kept.set(x.dataId, copy);
        else temporary.push(copy);
        return copy;
      };
      const a = attrs?.transposeA ? transposed(inputs.a!) : inputs.a;
      const b = attrs?.transposeB ? transposed(inputs.b!, shared) : inputs.b;
      const result = product.kernelFunc({ inputs: { a, b }, attrs: { transposeA: false, transposeB: false }, backend });
      for (const copy of temporary) tf.backend().disposeData(copy.dataId);
      return result;
    },
  });
}

tf.enableProdMode();
transposeBeforeMultiplying();
if (!await tf.setBackend("wasm")) throw new Error("Cannot start the wasm backend of tfjs");

export { tf };
