import { join, relative } from "node:path";
import type * as Tensorflow from "@tensorflow/tfjs";
import { FieldError } from "../engine/support/errors.ts";
import { listFolder, projectPath } from "../host/files.ts";

/**
 * The path of one of the synthetic files in `data/examples`, from the working folder.
 *
 * ```ts
 * import { ok } from "node:assert/strict";
 * import { examplePath } from "@beam20q/beam20q/notebook";
 *
 * ok(Deno.statSync(examplePath("array.csv")).isFile);
 * ```
 *
 * @param name The name of the file, with its ending.
 */
export function examplePath(name: string): string {
  const folder = projectPath("data", "examples"), names = listFolder(folder);
  if (!names.includes(name)) {
    const remedy = `for a file of your own, write its path in quotes, without examplePath; the examples are ${
      names.join(", ")
    }`;
    throw new FieldError("name", name, remedy);
  }
  return relative(".", join(folder, name)).replaceAll("\\", "/");
}

/**
 * Loads tfjs, on its fast backend.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { loadTensorflow } from "@beam20q/beam20q/notebook";
 *
 * const tf = await loadTensorflow();
 * equal(tf.tidy(() => tf.tensor1d([1, 2, 3]).sum().arraySync()), 6);
 * ```
 */
export async function loadTensorflow(): Promise<typeof Tensorflow> {
  return (await import("../engine/learn/tensorflow.ts")).tf;
}
