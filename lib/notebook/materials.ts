import { join, relative } from "node:path";
import type * as Tensorflow from "@tensorflow/tfjs";
import { FieldError } from "../engine/support/errors.ts";
import { listFolder, projectPath } from "../host/files.ts";

/** The path of one of the synthetic files in `data/examples`, from the working folder. */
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

/** tfjs, on its fast backend. */
export async function loadTensorflow(): Promise<typeof Tensorflow> {
  return (await import("../engine/learn/tensorflow.ts")).tf;
}
