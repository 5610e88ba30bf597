// tfjs on its wasm backend. It is slow to import, so only training imports this file, and lazily.
import * as tf from "@tensorflow/tfjs";
import "@tensorflow/tfjs-backend-wasm";
import { replaceSlowKernels } from "./wasm_kernels.ts";

tf.enableProdMode();
if (!await tf.setBackend("wasm")) throw new Error("Cannot start the wasm backend of tfjs");
replaceSlowKernels();

/** Runs `work` on a backend, and then returns to wasm, where the notebooks read tensors without waiting. */
export async function onBackend<T>(backend: "wasm" | "webgpu", work: () => Promise<T>): Promise<T> {
  if (backend === "wasm") return await work();
  await import("@tensorflow/tfjs-backend-webgpu");
  try {
    if (!await tf.setBackend(backend)) throw new Error("Cannot start the WebGPU backend of tfjs: give --backend wasm");
    return await work();
  } finally {
    await tf.setBackend("wasm");
  }
}

export { tf };
