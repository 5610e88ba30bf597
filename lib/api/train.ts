import { join } from "node:path";
import type { DataFrame } from "nodejs-polars";
import type { Model } from "../engine/learn/model.ts";
import { resolve } from "../engine/scenario/resolve.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { FieldError, fileError } from "../engine/support/errors.ts";
import { formatNumber } from "../engine/support/markup.ts";
import { checkWritable, exists } from "../host/files.ts";
import { breathe, interruptSignal } from "../host/interrupt.ts";
import { startProgress } from "../host/progress.ts";
import { modelFolder, readModel, writeModel } from "../inputs/model_store.ts";
import { toFrame } from "../tables/frames.ts";
import { planTraining, type TrainingPlan, type TrainOptions } from "./recipe.ts";

/**
 * Trains the network that a scenario needs (`neural` by default), and stores it where sweeps look for it.
 * An interrupted run resumes from its checkpoint. Returns the file, and the learning curve: a row for each epoch.
 */
export async function train(
  scenario: Partial<Scenario> = {},
  options: TrainOptions = {},
): Promise<{ path: string; curve: DataFrame }> {
  const { path, model } = await trainToFile(planTraining(scenario, options));
  return { path, curve: curveTable(model) };
}

export function curveTable({ curve }: Model): DataFrame {
  return toFrame(curve.map(({ step, trainingLoss, validationLoss, seconds }) => ({
    step,
    training_loss: trainingLoss,
    validation_loss: validationLoss,
    seconds,
  })));
}

/** Trains in memory. `onEpoch` gets the best model so far. */
export async function runTraining(
  { setup, need, recipe, options }: TrainingPlan,
  { checkpoint, onEpoch }: { checkpoint?: string; onEpoch?: (model: Model) => void | Promise<void> } = {},
): Promise<Model> {
  const saved = checkpoint && exists(checkpoint) ? readModel(checkpoint) : undefined, signal = interruptSignal();
  if (saved && JSON.stringify([saved.trainedFor, saved.recipe]) !== JSON.stringify([need.trainedFor, recipe])) {
    throw fileError(checkpoint!, "this checkpoint is of a run with other settings; repeat those, or delete it");
  }
  const { fit } = await import("../engine/learn/fit.ts"), { space } = resolve(setup).receiver;
  const learner = need.objective === null
    ? (await import("../engine/learn/end_to_end_learner.ts")).endToEndLearner(space, setup.scenario, recipe)
    : (await import("../engine/learn/questioner_learner.ts")).questionerLearner(space, recipe);
  const bar = await startProgress(recipe.steps, { progress: Boolean(options.progress) }, "steps");
  return await bar.during(() =>
    fit(learner, need.trainedFor, recipe, {
      saved,
      save: checkpoint ? (state) => writeModel(checkpoint, state) : undefined,
      onStep: () => breathe(signal),
      async onEpoch(model: Model): Promise<void> {
        const epoch = model.curve.at(-1)!;
        bar.update(epoch.step, `validation loss ${formatNumber(epoch.validationLoss)}`);
        await onEpoch?.(model);
      },
    })
  );
}

/** Trains with a checkpoint beside the model file, resuming from it if it is there, and writes the model. */
export async function trainToFile(
  plan: TrainingPlan,
  onEpoch?: (model: Model) => void,
): Promise<{ path: string; model: Model }> {
  const { need, recipe: { querySize }, options: { out, force } } = plan;
  const name = querySize === null ? need.fileName : need.fileName.replace("neural_", `paper-k${querySize}_`);
  const path = out ?? join(modelFolder(), name), checkpoint = `${path}.checkpoint`;
  if (exists(path) && !force) {
    throw new FieldError("out", path, "the file exists; name another, or replace it with --force");
  }
  checkWritable("out", checkpoint);
  const model = await runTraining(plan, { checkpoint, onEpoch });
  writeModel(path, model);
  Deno.removeSync(checkpoint);
  return { path, model };
}
