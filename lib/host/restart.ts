// A kernel outlives edits to the code that it has loaded.
import type { Warn } from "../engine/support/errors.ts";
import { projectPath } from "./files.ts";
import { inNotebook } from "./jupyter.ts";
import { Sources } from "./sources.ts";

export const RESTART_NEEDED: string = "Code has been edited since it was loaded, and the old code is still in use. " +
  `Restart the ${inNotebook() ? "kernel" : "program"} to use the edit.`;

const loaded = inNotebook() ? ["mod.ts", "paper/mod.ts"].map((entry) => new Sources(projectPath("lib", entry))) : [];

/** In a kernel, says so when any part of the library has been edited. */
export function warnOfEditedLibrary(warn: Warn): void {
  if (loaded.some((sources) => sources.haveChanged())) warn(RESTART_NEEDED, { code: "edited-code" });
}
