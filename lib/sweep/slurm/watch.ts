// Waits for the tasks, and shows how far they are.
import { setTimeout as sleep } from "node:timers/promises";
import { reason } from "../../engine/support/errors.ts";
import type { RunSettings } from "../settings.ts";
import { cancelCommand, idOf } from "./commands.ts";
import { hasFailed, isLive, type JobArray, type Task } from "./job_array.ts";

/** Each squeue is a call to the controller that the whole cluster shares, so the pauses grow. */
const PAUSE = { firstMs: 1000, growth: 1.2, longestMs: 30_000 };
/** By default, NFS may show a folder as it was this long ago. */
const GRACE_MS = 60_000;

/** The reasons that pass by themselves, as other jobs end. */
const ORDINARY = /^(Priority|Resources|JobArrayTaskLimit|BeginTime|Cleaning|Prolog)/;
/** So do the limits on how many jobs run at once. */
const JOB_COUNT = /^((QOS|Assoc)(Max|Grp)Jobs|MaxJobsPerAccount|(QOS|Association)JobLimit)/;
/** Limits on what running jobs hold together. One on a single job, or a budget of minutes, never passes. */
const SHARED = /^(QOS|Assoc)Grp(?!Wall|Submit|.*(?<!Run)Minutes)|^(QOS)?Max(?!Submit)\w+Per(User|Account)/;

/** As in "2 running, 5 pending (Resources)". */
export function countStates(tasks: readonly Task[]): string {
  const byState = Map.groupBy(
    tasks,
    (task) =>
      isLive(task) || hasFailed(task) ? task.state.toLowerCase() + (task.reason ? ` (${task.reason})` : "") : "ended",
  );
  return Array.from(byState, ([state, { length }]) => `${length} ${state}`).join(", ");
}

/** For each job that waits for something else than its turn. Slurm does not tell whether that will ever pass. */
export function pendingWarnings(tasks: readonly Task[]): string[] {
  return tasks.flatMap(({ job, reason }) => {
    if (!reason || ORDINARY.test(reason) || JOB_COUNT.test(reason)) return [];
    const outlook = SHARED.test(reason)
      ? "which passes as other jobs end, unless one task alone is over that limit"
      : "and may never start";
    return `job ${idOf(job)} is pending for the reason "${reason}", ${outlook}. To submit it with other --sbatch ` +
      `options, run "${cancelCommand(job)}", and then this command`;
  });
}

/** Returns when no more shards can come, or the signal aborts. */
export async function watch(array: JobArray, { progress, warn }: RunSettings, signal: AbortSignal): Promise<void> {
  let pause = PAUSE.firstMs, liveAt = performance.now(), isAnswering = true, shown = "";
  const told = new Set<string>();
  while (true) {
    const { open, done, count, expectsShards } = array;
    // Lines and not a bar: they suit a log file too, and a queue's time left cannot be told.
    const line = `${done}/${count} tasks done${open.length > 0 ? `, ${countStates(open)}` : ""}`;
    if (progress && line !== shown) console.error(shown = line);
    for (const text of pendingWarnings(open)) {
      if (!told.has(text) && told.add(text)) warn(text, { code: "job-pending" });
    }
    if (open.some(isLive)) liveAt = performance.now();
    if (signal.aborted || !expectsShards || performance.now() - liveAt > GRACE_MS + pause) return;
    await sleep(pause, undefined, { signal }).catch(() => {}); // after Ctrl-C, one more look tells what is left
    pause = Math.min(pause * PAUSE.growth, PAUSE.longestMs);
    try {
      await array.askStates();
      isAnswering = true;
    } catch (error) {
      if (isAnswering) warn(`${reason(error)}; trying again`, { code: "slurm-not-answering" });
      isAnswering = false;
    }
    array.findShards();
  }
}
