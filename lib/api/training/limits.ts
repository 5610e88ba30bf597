// What a training asks of the memory, so that one too large is refused before it starts.
import { totalmem } from "node:os";
import type { Recipe } from "../../engine/learn/model.ts";
import { sum } from "../../engine/math/sequences.ts";
import { countsOf } from "../../engine/scenario/geometry.ts";
import type { Setup } from "../../engine/scenario/plan.ts";
import { FieldError } from "../../engine/support/errors.ts";
import { LIMIT_MB } from "../../inputs/model_store.ts";

/** The floats of one tensor. A checkpoint holds four copies of the weights, and must stay a file that can be read. */
const MOST_FLOATS = 3 * 2 ** 24;
/** A worker's peak, in copies of its weights: Adam's four, the best epoch's, and those made to write a checkpoint. */
const COPIES = 16;
const WORKER_BYTES = 300 * 2 ** 20;

/** The floats of the largest tensor of weights, and of one step's activations. `sizes` are the paper's K, or null. */
function floatsOf(
  { scenario, antennas }: Setup,
  { hiddenWidths, batch, objective }: Recipe,
  sizes: readonly number[] | null,
): { weights: number; activations: number } {
  const { sectors, points } = countsOf(scenario);
  const width = hiddenWidths[0]!;
  const slots = sizes ? Math.max(...sizes) : 1;
  const inputs = sizes ? slots * 2 * antennas * points / sectors : sectors;
  return {
    weights: Math.max(inputs * width, slots * sectors * width, slots * 2 * antennas * points),
    activations: batch * (points + slots * sectors + width) * (objective === null ? scenario.pilots : 1),
  };
}

export function largestTensor(setup: Setup, recipe: Recipe, sizes: readonly number[] | null): number {
  return Math.max(...Object.values(floatsOf(setup, recipe, sizes)));
}

/** The workers that fit in half of the machine's memory. */
export function mostWorkers(setup: Setup, recipe: Recipe, sizes: readonly number[]): number {
  const bytes = WORKER_BYTES + 4 * COPIES * largestTensor(setup, recipe, sizes);
  return Math.max(1, Math.floor(totalmem() / 2 / bytes));
}

export function checkMemory(setup: Setup, recipe: Recipe, sizes: readonly number[] | null): void {
  const { weights, activations } = floatsOf(setup, recipe, sizes);
  const { sectors } = countsOf(setup.scenario);
  const lower = `lower the antennas, sectors, subsectors or width${sizes ? ", or give a smaller --query-size" : ""}`;
  if (Math.max(weights, activations) > MOST_FLOATS) {
    const fault = `one tensor would hold ${Math.max(weights, activations)} numbers, and the limit is ${MOST_FLOATS}`;
    if (activations > weights) throw new FieldError("batch", recipe.batch, `${fault}; lower it`, "too-large");
    throw new FieldError("sectors", sectors, `${fault}; ${lower}`, "too-large");
  }
  const width = recipe.hiddenWidths[0]!;
  const stored = sum((sizes ?? []).map((size) => width * (size * sectors + width + 2 * setup.antennas)));
  const storedMb = Math.ceil(4 * stored / 2 ** 20);
  if (storedMb >= LIMIT_MB) {
    throw new FieldError(
      "sectors",
      sectors,
      `the networks would take ${storedMb} MB, and the limit is ${LIMIT_MB}; ${lower}`,
      "too-large",
    );
  }
}
