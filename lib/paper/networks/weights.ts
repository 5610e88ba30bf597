// How each set of the paper's networks is trained, and where it is if it has been.
import { basename, join } from "node:path";
import { planTraining, type TrainingPlan } from "../../api/training/plan.ts";
import { querySizesOf } from "../../engine/learn/paper_model.ts";
import { Memo } from "../../engine/support/memo.ts";
import { exists, projectPath } from "../../host/files.ts";
import { modelFolder, readModel } from "../../inputs/model_store.ts";
import { type Reading, type ReadingName, READINGS, weightsOf } from "./readings.ts";

/** The training that writes the set into a folder of models. */
export function planOf(name: ReadingName, folder: string = modelFolder()): TrainingPlan {
  const { rule, seed, options }: Reading = READINGS[name];
  const out = join(folder, basename(weightsOf(name)));
  return planTraining({ rule, seed }, { ...options, architecture: "paper", out, force: true });
}

/** All that determines the weights. */
export function recipeOf(name: ReadingName): string {
  const { need, recipe, sizes } = planOf(name);
  return JSON.stringify([need.trainedFor, recipe, sizes]);
}

/** By a file's path and the time when it was written. */
const recipesRead = new Memo<string, string>(16);

function recipeIn(path: string): string {
  return recipesRead.get(`${path} ${Deno.statSync(path).mtime?.getTime()}`, () => {
    const model = readModel(path);
    return JSON.stringify([model.trainedFor, model.recipe, querySizesOf(model)]);
  });
}

/** The file of the set, if it has been trained here. One of another recipe does not count. */
export function findWeights(name: ReadingName): string | undefined {
  const paths = [modelFolder(), projectPath("data", "models")].map((folder) => planOf(name, folder).path);
  return paths.find((path) => exists(path) && recipeIn(path) === recipeOf(name));
}
