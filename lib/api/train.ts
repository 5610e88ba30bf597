import type { DataFrame } from "nodejs-polars";
import type { Model } from "../engine/learn/model.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { toFrame } from "../tables/frames.ts";
import { planTraining, type TrainOptions } from "./training/plan.ts";
import { trainToFile } from "./training/run.ts";

/**
 * Trains the network that a scenario needs (`neural` by default), and stores it where sweeps look for it. The paper's
 * networks are used only where a scenario gives their file as `weights`. An interrupted run resumes from its
 * checkpoint. Returns the file, the backend of tfjs that it ran on, and the learning curve: a row for each epoch.
 *
 * ```ts ignore
 * import { equal } from "node:assert/strict";
 * import { train } from "@beam20q/beam20q";
 *
 * const out = `${Deno.makeTempDirSync()}/small.safetensors`;
 * const { path, curve } = await train({ antennas: 16, sectors: 16 }, { steps: 500, out });
 * equal(path, out);
 * equal(curve.getColumn("step").max(), 500);
 * ```
 *
 * @param scenario The array, the sectors and the rule that the network is for.
 * @param options The architecture, the length of the training, and the file to write.
 */
export async function train(
  scenario: Partial<Scenario> = {},
  options: TrainOptions = {},
): Promise<{ path: string; backend: "wasm" | "webgpu"; curve: DataFrame }> {
  const { path, model, backend } = await trainToFile(planTraining(scenario, options));
  return { path, backend: backend.name, curve: curveTable(model) };
}

export function curveTable({ curve }: Model): DataFrame {
  return toFrame(curve.map(({ querySize, step, trainingLoss, validationLoss, seconds }) => ({
    ...querySize && { query_size: querySize },
    step,
    training_loss: trainingLoss,
    validation_loss: validationLoss,
    seconds,
  })));
}
