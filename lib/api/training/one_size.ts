// One of the paper's networks, as a task for a worker. Its files outlast an interruption.
import { join } from "node:path";
import { storedForm } from "../../engine/learn/paper_model.ts";
import { buildExperiment } from "../../engine/scenario/build.ts";
import { writeModel } from "../../inputs/model_store.ts";
import { type NetworkJob, trainNetwork } from "./network.ts";

export interface SizesJob extends NetworkJob {
  /** Holds each finished network, and the checkpoint of each that is under way. */
  readonly folder: string;
  /** The steps that each network has taken, by its K, in memory that all workers share. */
  readonly steps: Int32Array;
}

export function finishedPath(folder: string, size: number): string {
  return join(folder, `k${size}.safetensors`);
}

export function checkpointPath(folder: string, size: number): string {
  return join(folder, `k${size}.checkpoint`);
}

export async function trainSize(job: SizesJob, size: number): Promise<void> {
  const model = await trainNetwork({ ...job, recipe: { ...job.recipe, querySize: size } }, {
    checkpoint: checkpointPath(job.folder, size),
    onEpoch: ({ curve }) => void Atomics.store(job.steps, size, curve.at(-1)!.step),
  });
  writeModel(finishedPath(job.folder, size), storedForm(model, buildExperiment(job.setup).receiver.space));
}
