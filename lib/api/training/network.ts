// Trains one network, on this thread.
import type { Model, Recipe, TrainedFor } from "../../engine/learn/model.ts";
import { buildExperiment } from "../../engine/scenario/build.ts";
import type { Setup } from "../../engine/scenario/plan.ts";
import { fileError } from "../../engine/support/errors.ts";
import { exists } from "../../host/files.ts";
import { breathe, interruptSignal } from "../../host/interrupt.ts";
import { differencesOf, readModel, writeModel } from "../../inputs/model_store.ts";
import type { Backend } from "./backend.ts";

/** Plain data, which a worker can be sent. */
export interface NetworkJob {
  readonly setup: Setup;
  readonly trainedFor: TrainedFor;
  readonly recipe: Recipe;
  readonly backend: Backend["name"];
}

interface NetworkOptions {
  /** The file that keeps the training's state, and from which it resumes. */
  readonly checkpoint?: string;
  /** Gets the best model so far. */
  readonly onEpoch?: (model: Model) => void | Promise<void>;
}

/** What an earlier run of this training left in a file, if anything. `state` is all that the run left. */
export function leftByEarlierRun(
  path: string,
  { trainedFor, recipe }: Pick<Model, "trainedFor" | "recipe">,
  state = path,
): Model | undefined {
  if (!exists(path)) return undefined;
  const saved = readModel(path);
  const differences = differencesOf({ ...saved.trainedFor, ...saved.recipe }, { ...trainedFor, ...recipe });
  if (differences.length === 0) return saved;
  const fault = `it was left by a run with other settings (${differences.join("; ")})`;
  throw fileError("wrong-weights", state, `${fault}; repeat those to resume, or delete it to start again`);
}

export async function trainNetwork(job: NetworkJob, { checkpoint, onEpoch }: NetworkOptions = {}): Promise<Model> {
  const { setup, trainedFor, recipe, backend } = job;
  const saved = checkpoint ? leftByEarlierRun(checkpoint, job) : undefined;
  const signal = interruptSignal();
  const { space } = buildExperiment(setup).receiver;
  const { onBackend } = await import("../../engine/learn/tensorflow.ts");
  const { fit } = await import("../../engine/learn/fit.ts");
  const { endToEndLearner } = await import("../../engine/learn/end_to_end_learner.ts");
  const { questionerLearner } = await import("../../engine/learn/questioner_learner.ts");
  return await onBackend(backend, () => {
    const learner = recipe.objective === null
      ? endToEndLearner(space, setup.scenario, recipe)
      : questionerLearner(space, recipe);
    const save = checkpoint ? (state: Model): void => writeModel(checkpoint, state) : undefined;
    return fit(learner, trainedFor, recipe, { saved, save, onStep: () => breathe(signal), onEpoch });
  });
}
