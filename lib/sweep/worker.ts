// Runs chunks of trials. A setup comes with the first chunk of each point, and stays for the next ones.
import { importMethod } from "../inputs/method_file.ts";
import { InputError, quote, reason } from "../io/errors.ts";
import type { Setup } from "../scenario/setup.ts";
import { type TrialRunner, trialRunner } from "../simulate/simulator.ts";
import { ENGINE } from "./engine.ts";
import { type Chunk, runChunk, type Tally } from "./tally.ts";

export interface WorkRequest {
  readonly setup?: Setup;
  readonly chunk: Chunk;
}

export type WorkReply = { readonly tally: Tally; readonly engine: string } | {
  readonly failure: string;
  readonly isUsers: boolean;
};

const scope = self as unknown as {
  onmessage: (event: MessageEvent<WorkRequest>) => void;
  postMessage(reply: WorkReply): void;
};
let current: { setup: Setup; run: TrialRunner };

scope.onmessage = async ({ data: { setup, chunk } }) => {
  const { method } = (setup ?? current.setup).scenario,
    file = typeof method === "string" ? undefined : method.loadedFrom;
  try {
    if (setup) {
      const whole = file ? { ...setup, scenario: { ...setup.scenario, method: await importMethod(file) } } : setup;
      current = { setup: whole, run: await trialRunner(whole) };
    }
    scope.postMessage({ tally: runChunk(current.run, chunk), engine: ENGINE });
  } catch (error) {
    const isOurs = error instanceof InputError || !file;
    const failure = isOurs ? reason(error) : `The method in ${quote(file.path)} failed: ${reason(error)}`;
    scope.postMessage({ failure, isUsers: error instanceof InputError || file !== undefined });
  }
};
