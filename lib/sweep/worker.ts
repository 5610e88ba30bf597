// Runs chunks of trials.
import type { Chunk } from "../engine/results/tally.ts";
import type { Setup } from "../engine/scenario/plan.ts";
import { InputError, quote, reason } from "../engine/support/errors.ts";
import { failureOf, type WorkerScope } from "../host/pool.ts";
import { importMethods } from "../inputs/method_file.ts";
import { withKeptModel } from "./shared_model.ts";
import { type Computed, trialWork } from "./trial_work.ts";

const scope = self as unknown as WorkerScope<Setup, Chunk, Computed>;
const work = trialWork();
let current: Setup;

scope.onmessage = async ({ data: { context: setup, task: chunk } }) => {
  const { method } = (setup ?? current).scenario;
  const file = typeof method === "string" ? undefined : method.loadedFrom;
  try {
    if (setup) current = withKeptModel(setup, current);
    if (setup && file) {
      const methods = await importMethods(file);
      current = { ...current, scenario: { ...setup.scenario, method: methods[file.index ?? 0]! } };
    }
    scope.postMessage({ result: await work.runHere(current, chunk) });
  } catch (error) {
    if (error instanceof InputError || !file) return scope.postMessage(failureOf(error));
    scope.postMessage({ failure: `The method in ${quote(file.path)} failed: ${reason(error)}`, isUsers: true });
  }
};
