// The batch script, which is the same for all tasks.
import { join } from "node:path";
import { environment } from "../../host/files.ts";

/** What decides where a task finds weights, cache and packages. Written out, so that `--export=NONE` loses none. */
const VARIABLES = ["BEAM20Q_MODELS", "BEAM20Q_CACHE", "BEAM20Q_CACHE_MB", "XDG_CACHE_HOME", "DENO_DIR"];

/** Between single quotes a shell reads everything as text, except a single quote. */
function asText(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

/** Task i runs `command` as shard i of `count`, from the present working folder, and writes `folder`/i.shard. */
export function batchScript(command: readonly string[], count: number, folder: string, workers?: number): string {
  return [
    "#!/bin/sh",
    // The user's options and variables override these lines.
    "#SBATCH --job-name=beam20q",
    ...workers ? [`#SBATCH --cpus-per-task=${workers}`] : [],
    "set -eu",
    `cd ${asText(Deno.cwd())}`,
    ...VARIABLES.filter(environment).map((name) => `export ${name}=${asText(environment(name)!)}`),
    `echo "Task $SLURM_ARRAY_TASK_ID of ${count}, on $(uname -n)"`,
    `exec ${command.map(asText).join(" ")} \\`,
    `  --workers "${workers ?? "${SLURM_CPUS_PER_TASK:-1}"}" --shard "$SLURM_ARRAY_TASK_ID/${count}" \\`,
    `  --out ${asText(join(folder, "/"))}"$SLURM_ARRAY_TASK_ID.shard"`,
    "",
  ].join("\n");
}
