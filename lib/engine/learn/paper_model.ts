// The paper's networks as they are stored: in one model, each with its first layer tabulated.
import { joinSizes, splitSizes, tabulated } from "../beams/paper_networks.ts";
import type { Space } from "../beams/space.ts";
import type { Model } from "./model.ts";

/** The stored form of a network that was trained for one size of query. */
export function storedForm({ trainedFor, recipe, curve, network }: Model, space: Space): Model {
  const querySize = recipe.querySize!;
  return {
    trainedFor,
    recipe: { ...recipe, querySize: null },
    curve: curve.map((epoch) => ({ querySize, ...epoch })),
    network: joinSizes(new Map([[querySize, tabulated(space, network)]])),
  };
}

/** Stored forms of one recipe as one model. They come in rising order of size. */
export function joinModels(models: readonly Model[]): Model {
  return {
    ...models[0]!,
    curve: models.flatMap(({ curve }) => curve),
    network: joinSizes(new Map(models.flatMap(({ network }) => [...splitSizes(network)]))),
  };
}

/** The K for which a stored model has one of the paper's networks. Undefined for a model of another architecture. */
export function querySizesOf({ recipe, network }: Model): number[] | undefined {
  return recipe.architecture === "paper" ? [...splitSizes(network).keys()] : undefined;
}

/** Version 1 stored one of the paper's networks as it was trained, which was on random queries alone. */
export function migrateModel(model: Model, space: Space): Model {
  if (model.recipe.querySize === null) return model;
  return storedForm({ ...model, recipe: { ...model.recipe, runShare: 0 } }, space);
}
