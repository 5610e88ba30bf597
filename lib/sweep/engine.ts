// The engine is the code that turns a scenario into sums: all that a worker imports.
import { KERNELS_SOURCE } from "../engine/math/simd/compiled.ts";
import { sha256 } from "../engine/support/digest.ts";
import { projectPath } from "../host/files.ts";
import { RESTART_NEEDED } from "../host/restart.ts";
import { Sources } from "../host/sources.ts";

const sources = new Sources(projectPath("lib/sweep/worker.ts"));

/** The packages that compute, at their pinned versions. */
function pinnedPackages(): string {
  const { imports } = JSON.parse(Deno.readTextFileSync(projectPath("deno.json"))) as {
    imports: Record<string, string>;
  };
  return [imports.mathjs, imports.jstat].join();
}

/** Names the engine that this thread has loaded, by its contents. */
export const ENGINE: string = sha256(sources.digest, pinnedPackages()).slice(0, 16);

/** New workers would load an edit that this thread has not, and the two would give different numbers. */
export function refuseEditedEngine(): void {
  if (sources.haveChanged()) throw new Error(RESTART_NEEDED);
  if (new Sources(projectPath("lib/engine/math/simd/source/kernels.ts")).digest !== KERNELS_SOURCE) {
    throw new Error("The SIMD kernels have been edited and not compiled: run `deno task kernels`");
  }
}
