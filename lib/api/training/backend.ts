// Where a training runs.
import { FieldError } from "../../engine/support/errors.ts";
import { environment } from "../../host/files.ts";
import { largestTensor } from "./limits.ts";
import type { TrainingPlan } from "./plan.ts";

/** One of tfjs's backends. */
export interface Backend {
  readonly name: "wasm" | "webgpu";
  /** The name with the device, to tell the user. */
  readonly description: string;
}

const PROCESSOR: Backend = { name: "wasm", description: "the processor (wasm)" };

/**
 * Unless the options name a backend, the paper's networks take a GPU if there is one. The others are too small to gain from
 * it, and a GPU that is emulated on the processor is far slower than wasm.
 */
export async function chooseBackend({ setup, recipe, sizes, options }: TrainingPlan): Promise<Backend> {
  const isAsked = options.backend === "webgpu";
  if (!isAsked && (options.backend === "wasm" || recipe.architecture !== "paper")) return PROCESSOR;
  const adapter = await findAdapter();
  if (!adapter) {
    if (!isAsked) return PROCESSOR;
    throw new FieldError(
      "backend",
      "webgpu",
      "WebGPU finds no device here; install a Vulkan driver, or give wasm",
      "unavailable",
    );
  }
  const { description, isFallbackAdapter } = adapter.info;
  const neededMb = Math.ceil(4 * largestTensor(setup, recipe, sizes) / 2 ** 20);
  const limitMb = Math.floor(adapter.limits.maxStorageBufferBindingSize / 2 ** 20);
  if (!isAsked && (isFallbackAdapter || neededMb > limitMb)) return PROCESSOR;
  if (neededMb > limitMb) {
    const fault = `one tensor takes ${neededMb} MB, and a buffer of ${description} holds ${limitMb}`;
    throw new FieldError("backend", "webgpu", `${fault}; give wasm`, "too-much-memory");
  }
  return { name: "webgpu", description: `${description} (webgpu)` };
}

async function findAdapter(): Promise<GPUAdapter | null> {
  // With no desktop, the part of Mesa that asks the desktop for its favourite GPU prints an error.
  if (!environment("XDG_RUNTIME_DIR")) Deno.env.set("NODEVICE_SELECT", "1");
  return await navigator.gpu.requestAdapter({ powerPreference: "high-performance" });
}
