// A sweep as a Slurm job array: task i runs shard i, and the shards are merged here.
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { scenarioJson } from "../../engine/scenario/stored_form.ts";
import { sha256 } from "../../engine/support/digest.ts";
import { reason } from "../../engine/support/errors.ts";
import type { Row } from "../../engine/support/rows.ts";
import { environment } from "../../host/files.ts";
import { sceneAdvice } from "../advice.ts";
import { refuseEditedEngine } from "../engine.ts";
import type { RunSettings } from "../settings.ts";
import { mergeShards, studyDigest, usefulShards } from "../shards.ts";
import type { Study } from "../study.ts";
import { cancelCommand, checkArraySize, idOf, ranges } from "./commands.ts";
import { isLive, JobArray, jobsOf } from "./job_array.ts";
import { REFUSED_VARIABLES } from "./options.ts";
import { batchScript } from "./script.ts";
import { countStates, watch } from "./watch.ts";

const ROOT = "beam20q-slurm";
/** Not SIGHUP: a listener would undo `nohup`, and after a hangup nobody reads the message. */
const SIGNALS = ["SIGINT", "SIGTERM"] as const;
const MOST_LOGS_NAMED = 20;

export interface SlurmRequest {
  readonly tasks: number;
  /** The user's own, for sbatch. */
  readonly options: readonly string[];
  /** Runs the sweep. Each task adds --workers, --shard and --out. */
  readonly command: readonly string[];
  /** Threads in each task. By default, as many as Slurm gives it CPUs. */
  readonly workers?: number;
}

/** The wait was ended by a signal. The message says what became of the tasks. */
export class Interrupted extends Error {}

/** The rows that `runStudy` gives. Only what earlier calls have neither finished nor left in the queue is submitted. */
export async function runOnSlurm(
  study: Study,
  request: SlurmRequest,
  settings: RunSettings,
): Promise<Row[]> {
  refuseEditedEngine();
  const { warn, cache } = settings;
  const { setups, goal } = study;
  const digest = studyDigest(study);
  const count = usefulShards(study, request.tasks);
  await checkArraySize(count, request.tasks);
  if (count < request.tasks) console.error(`Note: the sweep has work for only ${count} of ${request.tasks} tasks.`);
  for (const name of REFUSED_VARIABLES.filter(environment)) {
    warn(`${name} would break the run, and is not passed on`, { code: "variable-dropped", field: name });
  }
  // The digest knows input files by their contents, but the table also has their names.
  const name = sha256(JSON.stringify([digest, count, !cache, setups.map(({ scenario }) => scenarioJson(scenario))]));
  const array = new JobArray(join(ROOT, name.slice(0, 12)), digest, count);
  await array.attach();

  const controller = new AbortController(), interrupt = (): void => controller.abort();
  for (const signal of SIGNALS) Deno.addSignalListener(signal, interrupt);
  try {
    await start(array, request);
    await watch(array, settings, controller.signal);
  } finally {
    for (const signal of SIGNALS) Deno.removeSignalListener(signal, interrupt);
  }
  if (array.done < count) throw controller.signal.aborted ? interruption(array) : failure(array);

  const rows = mergeShards(array.indices.map((index) => array.shardPath(index)), warn);
  for (const advice of goal ? [] : sceneAdvice(setups, rows)) warn(advice, { code: "fails-on-scene" });
  // Without the cache, a later call must compute afresh.
  if (!cache) {
    await rm(array.folder, { recursive: true, force: true }).catch((error) =>
      warn(reason(error), { code: "not-removed", path: array.folder })
    );
  }
  return rows;
}

async function start(array: JobArray, { command, options, workers }: SlurmRequest): Promise<void> {
  const { folder, count, done, open, missing } = array;
  if (done > 0) console.error(`Found ${done} of ${count} tasks done in ${folder}.`);
  for (const job of jobsOf(open)) {
    console.error(
      `Waiting for job ${idOf(job)} in ${folder}, which keeps the options that it was submitted with. To stop it: ${
        cancelCommand(job)
      }`,
    );
  }
  if (missing.length === 0) return;
  const job = await array.submitMissing(batchScript(command, count, folder, workers), options);
  const which = `${missing.length === 1 ? "task" : "tasks"} ${ranges(missing)}`;
  console.error(`Submitted ${which} of ${count} as job ${idOf(job)}. Logs and shards go to ${folder}.`);
}

function failureLines(array: JobArray): string[] {
  const ended = array.open.filter((task) => !isLive(task)), rest = ended.slice(MOST_LOGS_NAMED);
  return [
    ...ended.slice(0, MOST_LOGS_NAMED).map((task) => `  ${array.describeFailure(task)}`),
    ...rest.length > 0 ? [`  also ${ranges(rest.map(({ index }) => index))}, with their logs in the same folder`] : [],
  ];
}

function failure(array: JobArray): Error {
  const heading = `${array.count - array.done} of ${array.count} tasks did not finish:`;
  return new Error([heading, ...failureLines(array), "The same command runs only what is missing."].join("\n"));
}

function interruption(array: JobArray): Interrupted {
  const live = array.open.filter(isLive), cancel = jobsOf(live).map(cancelCommand).join("; ");
  return new Interrupted([
    `Interrupted with ${array.done} of ${array.count} tasks done.`,
    ...failureLines(array),
    ...live.length > 0 ? [`Slurm goes on with the others (${countStates(live)}). To stop them: ${cancel}`] : [],
    "The same command picks up from here.",
  ].join("\n"));
}
