// Trains one network, on this thread.
import type { Model, Recipe, TrainedFor } from "../../engine/learn/model.ts";
import { resolve } from "../../engine/scenario/resolve.ts";
import type { Setup } from "../../engine/scenario/setup.ts";
import { fileError } from "../../engine/support/errors.ts";
import { exists } from "../../host/files.ts";
import { breathe, interruptSignal } from "../../host/interrupt.ts";
import { readModel, writeModel } from "../../inputs/model_store.ts";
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

/** What an earlier run of this training left in a file, if anything. */
export function leftByEarlierRun(
  path: string,
  { trainedFor, recipe }: Pick<Model, "trainedFor" | "recipe">,
): Model | undefined {
  if (!exists(path)) return undefined;
  const saved = readModel(path);
  if (JSON.stringify([saved.trainedFor, saved.recipe]) === JSON.stringify([trainedFor, recipe])) return saved;
  throw fileError(path, "this checkpoint is of a run with other settings; repeat those, or delete it");
}

export async function trainNetwork(job: NetworkJob, { checkpoint, onEpoch }: NetworkOptions = {}): Promise<Model> {
  const { setup, trainedFor, recipe, backend } = job;
  const saved = checkpoint ? leftByEarlierRun(checkpoint, job) : undefined;
  const signal = interruptSignal();
  const { space } = resolve(setup).receiver;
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
