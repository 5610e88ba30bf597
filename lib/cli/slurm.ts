// `simulate --slurm`: from the flags to the tasks' command, and from their result to the output.
import { checkFields, field, FILE, whole } from "../engine/scenario/field.ts";
import { FIELDS } from "../engine/scenario/fields.ts";
import { FieldError } from "../engine/support/errors.ts";
import { projectPath } from "../host/files.ts";
import { INTERRUPTED_CODE } from "../host/scratch.ts";
import type { RunSettings } from "../sweep/settings.ts";
import { MOST_SHARDS } from "../sweep/shards.ts";
import { sbatchOptions } from "../sweep/slurm/options.ts";
import { Interrupted, runOnSlurm, type SlurmRequest } from "../sweep/slurm/run.ts";
import { QUESTION_FIELDS, type Study } from "../sweep/study.ts";
import { flagName, type Flags, holdingFlags, valuesOf } from "./flags.ts";
import { emitResults, type Output } from "./output.ts";

export const SLURM_FIELDS = {
  slurm: field(whole(1, MOST_SHARDS), null, "run as a Slurm array of this many tasks, and merge them"),
  sbatch: holdingFlags(
    field({ ...FILE, expects: 'options of sbatch, as in "--time=30 --mem=2G"' }, null, "options for sbatch, in quotes"),
  ),
};

export function slurmRequestOf(flags: Flags): SlurmRequest | undefined {
  type Checked = { slurm: number | null; sbatch: string | null };
  const { slurm, sbatch } = checkFields<Checked>(SLURM_FIELDS, valuesOf(flags, SLURM_FIELDS, "single"));
  if (slurm === null) {
    if (flags.slurm !== undefined) throw new FieldError("slurm", flags.slurm, `give ${SLURM_FIELDS.slurm.expects}`);
    if (sbatch !== null) {
      throw new FieldError("sbatch", sbatch, "add --slurm with the number of tasks", "missing-field");
    }
    return undefined;
  }
  const isPassedOn = (name: string): boolean =>
    name in FIELDS || name in QUESTION_FIELDS || name === "scenario" || name === "cache";
  const passedOn = Object.entries(flags).filter(([name]) => isPassedOn(name))
    .map(([name, value]) =>
      typeof value === "string" ? `${flagName(name)}=${value}` : flagName(name).replace("--", value ? "--" : "--no-")
    );
  const main = [Deno.execPath(), "run", "-A", "--config", projectPath("deno.json"), projectPath("lib/cli/main.ts")];
  return {
    tasks: slurm,
    options: sbatchOptions(sbatch ?? ""),
    command: [...main, "simulate", ...passedOn],
    workers: Number(flags.workers) || undefined,
  };
}

/** Resolves to the exit code, or to nothing for 0. */
export async function simulateOnSlurm(
  study: Study,
  request: SlurmRequest,
  settings: RunSettings,
  output: Output,
): Promise<number | void> {
  try {
    await emitResults(await runOnSlurm(study, request, settings), output);
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    console.error(error.message);
    return INTERRUPTED_CODE;
  }
}
