// The engine is the code that turns a scenario into sums: all that a worker imports.
import { projectPath } from "../host/files.ts";
import { inNotebook } from "../host/jupyter.ts";
import { Sources } from "../host/sources.ts";
import { sha256 } from "../io/digest.ts";
import type { Warn } from "../io/errors.ts";

const sources = new Sources(projectPath("lib/sweep/worker.ts"));
const library = inNotebook() ? new Sources(projectPath("lib/mod.ts")) : undefined;

/** The packages that compute, at their pinned versions. */
function pinnedPackages(): string {
  const { imports } = JSON.parse(Deno.readTextFileSync(projectPath("deno.json"))) as {
    imports: Record<string, string>;
  };
  return [imports.mathjs, imports.jstat].join();
}

/** Names the engine that this thread has loaded, by its contents. */
export const ENGINE: string = sha256(sources.digest, pinnedPackages()).slice(0, 16);

export const RESTART_NEEDED: string =
  "The code in lib has been edited since it was loaded, and the old code is still in use. " +
  `Restart the ${inNotebook() ? "kernel" : "program"} to use the edit.`;

/** New workers would load an edit that this thread has not, and the two would give different numbers. */
export function refuseEditedEngine(): void {
  if (sources.haveChanged()) throw new Error(RESTART_NEEDED);
}

/** In a kernel, which outlives edits, says so when any part of the library has been edited. */
export function warnOfEditedLibrary(warn: Warn): void {
  if (library?.haveChanged()) warn(RESTART_NEEDED);
}
