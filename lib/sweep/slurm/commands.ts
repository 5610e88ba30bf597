// Slurm's own programs. None runs through a shell, and none needs Slurm's accounting.
import { FieldError, InputError } from "../../engine/support/errors.ts";
import { REFUSED_VARIABLES } from "./options.ts";

/** A submitted array as `sbatch --parsable` names it: its id, and after a semicolon its cluster if that was chosen. */
export type Job = string;

export function idOf(job: Job): string {
  return job.split(";")[0]!;
}

function clusterOption(job: Job): string[] {
  return job.split(";").slice(1).map((cluster) => `--clusters=${cluster}`);
}

export function cancelCommand(job: Job): string {
  return ["scancel", ...clusterOption(job), idOf(job)].join(" ");
}

async function call(program: string, args: string[]): Promise<{ success: boolean; out: string; err: string }> {
  // The user's defaults for squeue could hide tasks, which would then pass for ended.
  const env = Object.fromEntries(
    Object.entries(Deno.env.toObject()).filter(([name]) => !/^SQUEUE_/.test(name) && !REFUSED_VARIABLES.includes(name)),
  );
  try {
    // Detached, so that Ctrl-C cannot end sbatch between submitting a job and telling its id.
    const { success, stdout, stderr } = await new Deno.Command(program, { args, env, clearEnv: true, detached: true })
      .output();
    return { success, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr).trim() };
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    throw new InputError(
      `Cannot use --slurm: it needs sbatch, squeue and scontrol, and ${program} is not on the PATH; ` +
        "run it on a cluster's login node",
      { code: "unavailable", field: "slurm" },
    );
  }
}

/** Refuses more tasks than an array may have. If the limits cannot be read, sbatch is left to enforce them. */
export async function checkArraySize(tasks: number, asked: number): Promise<void> {
  const { out } = await call("scontrol", ["show", "config"]);
  // An index must be below MaxArraySize, and ours begin at 1.
  const limits = ([["MaxArraySize", 1], ["max_array_tasks", 0], ["MaxJobCount", 1]] as const).flatMap(
    ([name, less]) => {
      const value = new RegExp(`\\b${name} *= *(\\d+)`, "i").exec(out)?.[1];
      return value ? [{ setting: `${name}=${value}`, most: Number(value) - less }] : [];
    },
  );
  const [tightest] = limits.sort((a, b) => a.most - b.most);
  if (!tightest || tasks <= tightest.most) return;
  const remedy = tightest.most < 1 ? "it runs no arrays; use --shard" : `give at most ${tightest.most}`;
  throw new FieldError("slurm", asked, `this cluster has ${tightest.setting}, so ${remedy}`, "too-large");
}

/** Numbers in rising order, with runs joined: 1-3,7. */
export function ranges(numbers: readonly number[]): string {
  const has = new Set(numbers), ends = numbers.filter((n) => !has.has(n + 1));
  return numbers.filter((n) => !has.has(n - 1)).map((n, i) => n === ends[i] ? n : `${n}-${ends[i]}`).join();
}

export async function submit(args: readonly string[]): Promise<Job> {
  const { success, out, err } = await call("sbatch", ["--parsable", ...args]), job = /^\d+(;\S+)?$/m.exec(out)?.[0];
  if (!success || !job) {
    const message = `Cannot submit the tasks. sbatch says:\n${err || out.trim()}`;
    const isClustersFault = /contact|configuration source|timed out/i.test(err);
    throw isClustersFault ? new Error(message) : new InputError(message, { code: "submission-refused" });
  }
  if (err) console.error(err);
  return job;
}

/** As squeue gives them. Only a pending task has a reason, such as Resources. */
export interface Status {
  readonly state: string;
  readonly reason?: string;
}

/** The state of each task, by its index. Slurm forgets a task some minutes after its end. */
export async function statesOf(job: Job): Promise<Map<number, Status>> {
  const which = [...clusterOption(job), `--jobs=${idOf(job)}`, "--states=all"];
  const { success, out, err } = await call("squeue", [...which, "--array", "--noheader", "--format=%K %T %r"]);
  if (!success && !/Invalid job id/i.test(err)) throw new Error(`Cannot ask Slurm about job ${idOf(job)}: ${err}`);
  return new Map(
    Array.from(
      out.matchAll(/^(\d+) (\w+) ?(.*)/gm),
      (
        [, index, state, reason],
      ) => [Number(index), { state: state!, reason: state === "PENDING" && reason !== "None" ? reason : undefined }],
    ),
  );
}
