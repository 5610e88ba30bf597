// The tasks of one sweep. Their folder holds all that a later call needs to go on.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { InputError, quote } from "../../engine/support/errors.ts";
import { exists, listFolder, writeAtomic } from "../../host/files.ts";
import { isShardOf } from "../shards.ts";
import { idOf, type Job, ranges, statesOf, submit } from "./commands.ts";

/** The state of a task that Slurm no longer lists. */
const FORGOTTEN = "FORGOTTEN";
const QUIET_ENDS = ["COMPLETED", FORGOTTEN];
/** In any state but these and the quiet ends, a task may still run. */
const BAD_ENDS = ["BOOT_FAIL", "CANCELLED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"];

export interface Task {
  readonly index: number;
  readonly job: Job;
  state: string;
  /** Why it is pending. */
  reason?: string;
}

export function hasFailed({ state }: Task): boolean {
  return BAD_ENDS.includes(state);
}

export function isLive(task: Task): boolean {
  return !hasFailed(task) && !QUIET_ENDS.includes(task.state);
}

export function jobsOf(tasks: readonly Task[]): Job[] {
  return [...new Set(tasks.map(({ job }) => job))];
}

export class JobArray {
  readonly indices: readonly number[];
  readonly #done = new Set<number>();
  /** Those whose shard is damaged, or of another sweep. */
  readonly #unfit = new Set<number>();
  readonly #tasks = new Map<number, Task>();

  /** `folder` is relative to the working folder, and `digest` names the sweep. */
  constructor(readonly folder: string, readonly digest: string, readonly count: number) {
    this.indices = Array.from({ length: count }, (_, i) => i + 1);
  }

  get done(): number {
    return this.#done.size;
  }

  /** The submitted tasks that have no shard yet. */
  get open(): Task[] {
    return this.indices.flatMap((index) => this.#done.has(index) ? [] : this.#tasks.get(index) ?? []);
  }

  /** The indices that have neither a shard nor a task. */
  get missing(): number[] {
    return this.indices.filter((index) => !this.#done.has(index) && !this.#tasks.has(index));
  }

  /** Whether a task is still in the queue, or has ended well and its shard may yet appear. */
  get expectsShards(): boolean {
    return this.open.some((task) => isLive(task) || !(hasFailed(task) || this.#unfit.has(task.index)));
  }

  shardPath(index: number): string {
    return join(this.folder, `${index}.shard`);
  }

  /** Finds what earlier calls have left: tasks that are still in the queue, and shards. */
  async attach(): Promise<void> {
    for (const job of listFolder(this.folder).flatMap((name) => /^(.+)\.job$/.exec(name)?.[1] ?? [])) {
      const live = Array.from(await statesOf(job), ([index, status]) => ({ index, job, ...status })).filter(isLive);
      for (const task of live) this.#tasks.set(task.index, task);
      if (live.length === 0) rmSync(join(this.folder, `${job}.job`), { force: true }); // Slurm uses ids again
    }
    this.findShards();
  }

  async submitMissing(script: string, options: readonly string[]): Promise<Job> {
    const { missing, folder } = this, scriptPath = join(folder, "task.sh"), logs = logPattern(folder);
    writeAtomic(scriptPath, script);
    for (const index of missing) if (this.#unfit.delete(index)) rmSync(this.shardPath(index), { force: true });
    const job = await submit([`--array=${ranges(missing)}`, `--output=${logs}`, ...options, scriptPath]);
    for (const index of missing) this.#tasks.set(index, { index, job, state: "PENDING" });
    writeAtomic(join(folder, `${job}.job`), `${ranges(missing)}\n`);
    return job;
  }

  async askStates(): Promise<void> {
    for (const [job, tasks] of Map.groupBy(this.open.filter(isLive), ({ job }) => job)) {
      const states = await statesOf(job);
      // A task that is cancelled while it waits vanishes at once.
      for (const task of tasks) {
        const status = states.get(task.index);
        task.state = status?.state ?? (task.state === "PENDING" ? "CANCELLED" : FORGOTTEN);
        task.reason = status?.reason;
      }
    }
  }

  /** Call it after asking for the states, so that a task that ends in between does not pass for failed. */
  findShards(): void {
    const { count, digest } = this, names = new Set(listFolder(this.folder));
    for (const index of this.indices) {
      if (this.#done.has(index) || !names.has(`${index}.shard`)) continue;
      if (isShardOf(this.shardPath(index), digest, { index, count })) this.#done.add(index);
      else this.#unfit.add(index);
    }
  }

  /** For a task that has ended and left no shard of this sweep. */
  describeFailure(task: Task): string {
    const { index, job, state } = task, log = join(this.folder, `${idOf(job)}_${index}.log`);
    const quietly = this.#unfit.has(index)
      ? "its shard does not match; was the scenario, an input file or the code edited?"
      : "it left no shard";
    const where = exists(log) ? `see ${log}` : `no log at ${log}: it never started, or its node lacks this folder`;
    return `task ${index} (${idOf(job)}_${index}): ${hasFailed(task) ? state : quietly}, ${where}`;
  }
}

/** Slurm reads the whole path as a pattern, the working folder too. There %% is a %, and nothing is a backslash. */
function logPattern(folder: string): string {
  const path = join(Deno.cwd(), folder);
  if (!path.includes("\\")) return join(path.replaceAll("%", "%%"), "%A_%a.log");
  throw new InputError(
    `Cannot use --slurm in ${quote(Deno.cwd())}: Slurm drops a backslash from a log's path; run it from another folder`,
    { code: "unsupported", field: "slurm", path: Deno.cwd() },
  );
}
