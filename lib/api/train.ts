import type { DataFrame } from "nodejs-polars";
import type { Model } from "../learn/model.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { toFrame } from "../tables/frames.ts";
import { planTraining, type TrainOptions, trainToFile } from "./recipe.ts";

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
