import type { Work } from "../host/pool.ts";
import { resolve } from "../scenario/resolve.ts";
import { isPortable } from "../scenario/scenario.ts";
import type { Setup } from "../scenario/setup.ts";
import { withoutCode } from "../scenario/stored_form.ts";
import { type TrialRunner, trialRunner } from "../simulate/simulator.ts";
import { ENGINE } from "./engine.ts";
import { type Chunk, runChunk, type Tally } from "./tally.ts";

/** A chunk's sums, and the engine that made them. */
export interface Computed {
  readonly tally: Tally;
  readonly engine: string;
}

/** Chunks of trials, for a pool. */
export function trialWork(): Work<Setup, Chunk, Computed> {
  let current: { setup: Setup; run: TrialRunner } | undefined;
  return {
    script: new URL("./worker.ts", import.meta.url),
    async runHere(setup: Setup, chunk: Chunk): Promise<Computed> {
      if (current?.setup !== setup) current = { setup, run: await trialRunner(resolve(setup)) };
      return { tally: runChunk(current.run, chunk), engine: ENGINE };
    },
    // A method written in a cell is a closure, which cannot be sent to a worker.
    pack: (setup) => isPortable(setup.scenario) ? { ...setup, scenario: withoutCode(setup.scenario) } : undefined,
  };
}
