// Trains the paper's networks side by side, a worker for each core.
import { rmSync } from "node:fs";
import type { Model } from "../../engine/learn/model.ts";
import { joinModels } from "../../engine/learn/paper_model.ts";
import { sum } from "../../engine/math/sequences.ts";
import { listFolder } from "../../host/files.ts";
import { Pool } from "../../host/pool.ts";
import { readModel } from "../../inputs/model_store.ts";
import { leftByEarlierRun, type NetworkJob } from "./network.ts";
import { checkpointPath, finishedPath, type SizesJob, trainSize } from "./one_size.ts";

const POLL_MS = 500;

export interface SizesOptions {
  readonly folder: string;
  /** What `finishedEarlier` found there. */
  readonly earlier: ReadonlyMap<number, Model>;
  readonly workers: number;
  /** Gets the steps of all networks together, in which a finished one counts in full, and the sizes still to finish. */
  readonly onProgress: (steps: number, left: readonly number[]) => void;
  readonly onFinished: (model: Model) => void;
}

/** Frees the files of these sizes. Those of any other size belong to another run, and stay. */
export function removeFinished(folder: string, sizes: readonly number[]): void {
  for (const size of sizes) rmSync(finishedPath(folder, size), { force: true });
  if (listFolder(folder).length === 0) Deno.removeSync(folder);
}

/** The networks of these sizes that an earlier run finished. Refuses any of them, or a checkpoint, with other settings. */
export function finishedEarlier(common: NetworkJob, sizes: readonly number[], folder: string): Map<number, Model> {
  const finished = new Map<number, Model>();
  for (const querySize of sizes) {
    const model = leftByEarlierRun(finishedPath(folder, querySize), common, folder);
    if (model) finished.set(querySize, model);
    leftByEarlierRun(checkpointPath(folder, querySize), { ...common, recipe: { ...common.recipe, querySize } }, folder);
  }
  return finished;
}

/** Networks that an earlier run finished are kept, and the others resume from their checkpoints. */
export async function trainSizes(
  common: NetworkJob,
  sizes: readonly number[],
  { folder, earlier, workers, onProgress, onFinished }: SizesOptions,
): Promise<Model> {
  const steps = new Int32Array(new SharedArrayBuffer(4 * (Math.max(...sizes) + 1)));
  const job: SizesJob = { ...common, folder, steps };
  const finished = new Map(earlier);
  const left = (): number[] => sizes.filter((size) => !finished.has(size));
  const report = (): void => {
    const counts = sizes.map((size) => finished.has(size) ? common.recipe.steps : Atomics.load(steps, size));
    onProgress(sum(counts), left());
  };
  const script = new URL("./worker.ts", import.meta.url);
  const pool = new Pool<SizesJob, number, void>(workers, { script, runHere: trainSize, pack: (whole) => whole });
  const finish = async (size: number): Promise<void> => {
    await pool.run(job, size);
    rmSync(checkpointPath(folder, size), { force: true });
    finished.set(size, readModel(finishedPath(folder, size)));
    onFinished(finished.get(size)!);
    report();
  };
  const timer = setInterval(report, POLL_MS);
  try {
    // The largest go first, so that the workers end at about the same time.
    await pool.during(() => Promise.all(left().reverse().map(finish)));
  } finally {
    clearInterval(timer);
  }
  return joinModels(sizes.map((size) => finished.get(size)!));
}
