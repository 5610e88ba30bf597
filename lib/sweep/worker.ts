// Runs chunks of trials. A setup comes with the first chunk of each point, and stays for the next ones.
import { reason } from "../io/errors.ts";
import type { Setup } from "../scenario/setup.ts";
import { type TrialRunner, trialRunner } from "../simulate/simulator.ts";
import { ENGINE } from "./engine.ts";
import { type Chunk, runChunk, type Tally } from "./tally.ts";

export interface WorkRequest {
  readonly setup?: Setup;
  readonly chunk: Chunk;
}

export type WorkReply = { readonly tally: Tally; readonly engine: string } | { readonly failure: string };

const scope = self as unknown as {
  onmessage: (event: MessageEvent<WorkRequest>) => void;
  postMessage(reply: WorkReply): void;
};
let current: { setup: Setup; run: TrialRunner };

scope.onmessage = async ({ data: { setup, chunk } }) => {
  try {
    if (setup) current = { setup, run: await trialRunner(setup) };
    scope.postMessage({ tally: runChunk(current.run, current.setup.scenario, chunk), engine: ENGINE });
  } catch (error) {
    scope.postMessage({ failure: reason(error) });
  }
};
