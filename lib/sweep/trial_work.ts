import { type Chunk, runChunk, type Tally } from "../engine/results/tally.ts";
import { buildExperiment } from "../engine/scenario/build.ts";
import type { Setup } from "../engine/scenario/plan.ts";
import { isPortable } from "../engine/scenario/scenario.ts";
import { withoutCode } from "../engine/scenario/stored_form.ts";
import { type TrialRunner, trialRunner } from "../engine/simulate/runner.ts";
import type { Work } from "../host/pool.ts";
import { ENGINE } from "./engine.ts";
import { withSharedModel } from "./shared_model.ts";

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
      if (current?.setup !== setup) current = { setup, run: await trialRunner(buildExperiment(setup)) };
      return { tally: runChunk(current.run, chunk), engine: ENGINE };
    },
    // A method written in a cell is a closure, which cannot be sent to a worker.
    pack: (setup) =>
      isPortable(setup.scenario) ? { ...withSharedModel(setup), scenario: withoutCode(setup.scenario) } : undefined,
  };
}
