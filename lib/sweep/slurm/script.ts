// The batch script, which is the same for all tasks.
import { join } from "node:path";
import { environment } from "../../host/files.ts";
import { asShellText } from "../../host/shell.ts";

/** What decides where a task finds weights and finished chunks. Written out, so that `--export=NONE` loses none. */
const VARIABLES = ["BEAM20Q_MODELS", "BEAM20Q_CACHE", "BEAM20Q_CACHE_MB", "XDG_CACHE_HOME"];

/** Deno's cache folder on this machine, which the nodes see too. */
function denoFolder(): string {
  const { stdout } = new Deno.Command(Deno.execPath(), { args: ["info", "--json", "--no-config"] }).outputSync();
  return (JSON.parse(new TextDecoder().decode(stdout)) as { denoDir: string }).denoDir;
}

/**
 * Deno keeps SQLite databases in its cache, and their locks do not work over NFS. So a task has a cache of its own on
 * its node, and shares only the plain files: packages and compiled sources.
 */
function ownDenoFolder(): string[] {
  return [
    `shared=${asShellText(denoFolder())}`,
    'DENO_DIR=$(mktemp -d "${TMPDIR:-/tmp}/beam20q-deno.XXXXXX" 2>/dev/null || mktemp -d /tmp/beam20q-deno.XXXXXX)',
    "export DENO_DIR DENO_NO_UPDATE_CHECK=1",
    `trap 'rm -rf "$DENO_DIR"' EXIT`,
    "trap 'exit 143' TERM",
    'for part in npm remote gen; do [ ! -d "$shared/$part" ] || ln -s "$shared/$part" "$DENO_DIR"; done',
  ];
}

/** Task i runs `command` as shard i of `count`, from the present working folder, and writes `folder`/i.shard. */
export function batchScript(command: readonly string[], count: number, folder: string, workers?: number): string {
  return [
    "#!/bin/sh",
    // The user's options and variables override these lines.
    "#SBATCH --job-name=beam20q",
    ...workers ? [`#SBATCH --cpus-per-task=${workers}`] : [],
    "set -eu",
    `cd ${asShellText(Deno.cwd())}`,
    ...VARIABLES.filter(environment).map((name) => `export ${name}=${asShellText(environment(name)!)}`),
    `echo "Task $SLURM_ARRAY_TASK_ID of ${count}, on $(uname -n)"`,
    ...ownDenoFolder(),
    `${command.map(asShellText).join(" ")} \\`,
    `  --workers "${workers ?? "${SLURM_CPUS_PER_TASK:-1}"}" --shard "$SLURM_ARRAY_TASK_ID/${count}" \\`,
    `  --out ${asShellText(join(folder, "/"))}"$SLURM_ARRAY_TASK_ID.shard"`,
    "",
  ].join("\n");
}
