// A network from query to beam, of either architecture.
import type { Space } from "../beams/space.ts";
import { Random, STREAM } from "../math/random.ts";
import { compactArchitecture } from "./compact_architecture.ts";
import type { Learner } from "./fit.ts";
import type { Parameters } from "./layers.ts";
import type { Recipe } from "./model.ts";
import { queryLoss } from "./objectives.ts";
import { paperArchitecture } from "./paper_architecture.ts";
import type { tf } from "./tensorflow.ts";

const VALIDATION_QUERIES = 512;

export function questionerLearner(space: Space, recipe: Recipe): Learner {
  const architecture = (recipe.architecture === "paper" ? paperArchitecture : compactArchitecture)(space, recipe);
  const loss = queryLoss(space, recipe.objective!);
  return {
    initial: architecture.initial,
    loss(parameters: Parameters, random: Random, progress: number): tf.Scalar {
      const queries = Array.from({ length: recipe.batch }, () => architecture.drawQuery("training", random));
      return loss.of(architecture.beams(parameters, queries), queries, random, progress);
    },
    validationLosses(parameters: Parameters): tf.Scalar[] {
      const random = new Random(recipe.seed, 0, STREAM.validation);
      const queries = Array.from({ length: VALIDATION_QUERIES }, () => architecture.drawQuery("validation", random));
      return [loss.of(architecture.beams(parameters, queries), queries, random, null)];
    },
    dispose: loss.dispose,
  };
}
