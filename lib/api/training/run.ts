// Carries out a plan: chooses the backend, shows the progress, and writes the model.
import { rmSync } from "node:fs";
import type { Epoch, Model } from "../../engine/learn/model.ts";
import { FieldError } from "../../engine/support/errors.ts";
import { formatNumber } from "../../engine/support/markup.ts";
import { checkWritable, exists } from "../../host/files.ts";
import { type ProgressBar, startProgress } from "../../host/progress.ts";
import { writeModel } from "../../inputs/model_store.ts";
import { runSettings } from "../../sweep/settings.ts";
import { finishedEarlier, removeFinished, type SizesOptions, trainSizes } from "./all_sizes.ts";
import { type Backend, chooseBackend } from "./backend.ts";
import { mostWorkers } from "./limits.ts";
import { type NetworkJob, trainNetwork } from "./network.ts";
import type { TrainingPlan } from "./plan.ts";

/** What a training can tell besides its progress bar, as lines of text. */
export interface TrainingLog {
  /** What is trained, and where. */
  readonly onStart?: (line: string) => void;
  /** After each epoch; or, for the paper's networks, once a minute and after each network. */
  readonly onProgress?: (line: string) => void;
}

export interface Trained {
  readonly path: string;
  readonly model: Model;
  readonly backend: Backend;
}

const LOG_EVERY_MS = 60_000;

/** Keeps its state beside the model file until that is written, and resumes from any that it finds there. */
export async function trainToFile(plan: TrainingPlan, log: TrainingLog = {}): Promise<Trained> {
  const { setup, need, recipe, sizes, path, options } = plan;
  checkWritable("out", path);
  if (exists(path) && !options.force) {
    throw new FieldError("out", path, "the file exists; name another, or replace it with --force", "would-overwrite");
  }
  const backend = await chooseBackend(plan);
  const job: NetworkJob = { setup, trainedFor: need.trainedFor, recipe, backend: backend.name };
  const state = `${path}.${sizes ? "checkpoints" : "checkpoint"}`;
  const earlier = finishedEarlier(job, sizes ?? [], state);
  const workers = sizes ? workersFor(plan, sizes) : 1;
  const what = sizes && sizes.length > 1 ? `${sizes.length} networks, ${workers} at a time,` : "one network";
  log.onStart?.(`Training ${what} on ${backend.description}. If it is interrupted, the same command resumes.`);
  const bar = await startProgress(
    recipe.steps * (sizes?.length ?? 1),
    { progress: Boolean(options.progress) },
    "steps",
  );
  const model = await bar.during(() =>
    sizes ? trainPapers(job, sizes, { folder: state, earlier, workers }, bar, log) : trainNetwork(job, {
      checkpoint: state,
      onEpoch({ curve }: Model): void {
        bar.update(curve.at(-1)!.step, `validation loss ${formatNumber(curve.at(-1)!.validationLoss)}`);
        log.onProgress?.(describeEpoch(curve.at(-1)!, recipe.steps));
      },
    })
  );
  writeModel(path, model);
  if (sizes) removeFinished(state, sizes);
  else rmSync(state, { force: true });
  return { path, model, backend };
}

function workersFor({ setup, recipe, options }: TrainingPlan, sizes: readonly number[]): number {
  const wanted = options.workers ?? Math.min(runSettings().workers, mostWorkers(setup, recipe, sizes));
  return Math.min(wanted, sizes.length);
}

function trainPapers(
  job: NetworkJob,
  sizes: readonly number[],
  options: Omit<SizesOptions, "onProgress" | "onFinished">,
  bar: ProgressBar,
  log: TrainingLog,
): Promise<Model> {
  const { steps } = job.recipe;
  let loggedAt = performance.now();
  return trainSizes(job, sizes, {
    ...options,
    onProgress(done: number, left: readonly number[]): void {
      const note = `${sizes.length - left.length} of ${sizes.length} networks done`;
      bar.update(done, note);
      if (performance.now() - loggedAt < LOG_EVERY_MS) return;
      loggedAt = performance.now();
      log.onProgress?.(`${done} of ${steps * sizes.length} steps, ${note}`);
    },
    onFinished: ({ curve }) => log.onProgress?.(`K = ${curve[0]!.querySize}: ${describeEpoch(curve.at(-1)!, steps)}`),
  });
}

export function describeEpoch({ step, validationLoss, seconds }: Epoch, steps: number): string {
  return `step ${step} of ${steps}, validation loss ${formatNumber(validationLoss)}, ${seconds} s`;
}
