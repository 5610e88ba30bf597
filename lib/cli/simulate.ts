import { METHOD_NAMES, type MethodName, METHODS } from "../engine/methods/table.ts";
import { BUDGET } from "../engine/scenario/cost.ts";
import { type Field, field, SWITCH } from "../engine/scenario/field.ts";
import { FIELD_NAMES, FIELDS, LIMITS } from "../engine/scenario/fields.ts";
import type { Setup } from "../engine/scenario/plan.ts";
import { leftOut } from "../engine/scenario/variance_reduction.ts";
import { InputError, type Warn } from "../engine/support/errors.ts";
import { writeAtomic } from "../host/files.ts";
import { bestRows } from "../sweep/best.ts";
import { RUN_FIELDS, runSettings } from "../sweep/settings.ts";
import { parseShare, runShard } from "../sweep/shards.ts";
import { loadStudy, QUESTION_FIELDS, questionOf, runStudy } from "../sweep/study.ts";
import { trialBatches } from "../sweep/trial_rows.ts";
import type { StoredSweep } from "../tables/stored_scenarios.ts";
import { type Command, helpLine, pickFields } from "./command.ts";
import { type Fields, flagName, type Flags, valuesOf } from "./flags.ts";
import { emitResults, OUTPUT_FIELDS, outputOf } from "./output.ts";
import { SCENARIO_FILE, sweepsOf } from "./scenarios.ts";
import { simulateOnSlurm, SLURM_FIELDS, slurmRequestOf } from "./slurm.ts";
import { emitTrials } from "./trial_output.ts";

const MODE_FIELDS: Record<string, Field> = {
  shard: field({ ...SCENARIO_FILE.scenario, expects: "i/n, as in 3/8" }, null, "i/n: run this share only, for `merge`"),
  perTrial: field(SWITCH, false, "a row for each trial, in place of the summary"),
};

/** The help's groups of scenario fields. Those not named here describe the receiver. */
const NAMED_GROUPS: Readonly<Record<string, Fields>> = {
  "The experiment": {
    ...pickFields("method", "snr", "trials", "antennas", "sectors", "pilots", "rule", "fading", "sampling"),
    ...{ format: OUTPUT_FIELDS.format, out: OUTPUT_FIELDS.out, plot: OUTPUT_FIELDS.plot },
  },
  Questions: QUESTION_FIELDS,
  Angles: pickFields("range", "subsectors", "priorMean", "priorSpread", "priorKnown"),
  "The channel": pickFields(
    "channel",
    "pathCount",
    "fewestPaths",
    "secondPath",
    "snrSpread",
    "phaseDrift",
    "carrierOffset",
  ),
  "Rounds and time": {
    ...pickFields("rounds", "roundPilots", "timing", "pilotUs", "delayUs", "frameUs"),
    best: field(SWITCH, false, "find each method's pilots and rounds with the best net rate"),
  },
  "A radio link": pickFields("pilotGain", "report", "carrier", "bandwidth", "delaySpread", "speed"),
  "Large arrays": pickFields("distance", "assumeFar", "rfChains"),
  "A panel": pickFields("panel", "elevation", "elevationSectors"),
  "Both ends": pickFields("peerAntennas", "peerPanel", "turns"),
  "A moving target": pickFields("slots", ...FIELD_NAMES.filter((name) => FIELDS[name].isOfSlots)),
  Hardware: {
    ...pickFields("spacing", "element", "constantModulus", "phaseBits"),
    ...pickFields("gainError", "phaseError", "chipElements", "deadElements", "hardwareSeed"),
  },
  "Your own files": {
    ...SCENARIO_FILE,
    ...pickFields(
      "array",
      "arrayRows",
      "paths",
      "link",
      "boresight",
      "pathRows",
      "arrayAt",
      "port",
      "pathScale",
    ),
  },
  Networks: pickFields("weights"),
  Running: { ...pickFields("seed"), ...RUN_FIELDS, ...MODE_FIELDS, ...SLURM_FIELDS, columns: OUTPUT_FIELDS.columns },
  "Only to audit the paper: its open choices, and other readings of it": pickFields(
    ...["onGrid", "likelihood", "flip", "threshold", "bitModel", "objective", "fallback"] as const,
  ),
};
/** Readings of the paper's methods and baselines, and the bounds that test its claims. */
const AUDITING: readonly MethodName[] = [
  "centred",
  "two-stage-pencil",
  "two-stage-lws",
  "end-to-end",
  "all-antennas",
  "bound",
];
const RECEIVER_FIELDS = pickFields(
  ...FIELD_NAMES.filter((name) => !Object.values(NAMED_GROUPS).some((group) => name in group)),
);

function methodLine(name: MethodName): string {
  return helpLine(name, METHODS[name].summary);
}

/** With --precision and no --trials, the cap. */
const DEFAULT_CAP = 1_000_000;

export const simulate: Command = {
  summary: "Compare beam alignment methods by Monte Carlo: MSE of the angle, beamforming gain loss and outage.",
  groups: { "The experiment": NAMED_GROUPS["The experiment"]!, "The receiver": RECEIVER_FIELDS, ...NAMED_GROUPS },
  common: [
    "method",
    "snr",
    "pilots",
    "rounds",
    "antennas",
    "fading",
    "timing",
    "trials",
    "versus",
    "solve",
    "target",
    "scenario",
    "out",
    "plot",
  ],
  notes: [
    "Methods:",
    ...METHOD_NAMES.filter((name) => !AUDITING.includes(name)).map(methodLine),
    "",
    "Methods that exist only to audit the paper:",
    ...AUDITING.map(methodLine),
    "",
    "A scenario flag takes a list, a,b,c or start:step:stop, and every combination is run.",
    `Limits: ${LIMITS.points} points, and antennas × sectors × subsectors up to ${LIMITS.table}.`,
    `A point may need up to ${BUDGET.megabytes} MB in each worker, and is refused if one trial would take minutes.`,
    `With --precision, --trials is the cap [${DEFAULT_CAP}].`,
  ].join("\n"),
  examples: [
    "--method lws,weighted,sweep --snr=-10:5:10 --plot mse.png",
    "--method weighted --versus sweep --fit --fading rayleigh --timing nr",
    "--method lws,weighted --solve pilots --target 'gain_loss_p95_db<=1'",
    "--scenario data/examples/real_link.json --method noncoherent --pilots 24 --rounds 3 --trials 500",
    "--method lws,neural --rule 1bit --snr 0,10 --out one_bit.parquet",
  ],
  async run(flags: Flags): Promise<number | void> {
    refuseTogether(flags, "slurm", ["shard", "perTrial", "precision"]);
    refuseTogether(flags, "shard", ["perTrial", "plot", "precision"]);
    refuseTogether(flags, "perTrial", ["plot", "precision", "versus", "solve"]);
    refuseTogether(flags, "best", ["shard", "perTrial", "slurm", "plot", "solve"]);
    const share = typeof flags.shard === "string" ? parseShare(flags.shard) : undefined;
    const slurm = slurmRequestOf(flags);
    const output = outputOf(flags, share ? "shard" : "table");
    const settings = runSettings(valuesOf(flags, RUN_FIELDS, "single"));
    const question = questionOf(valuesOf(flags, QUESTION_FIELDS, "single"));
    const stored = await sweepsOf(flags, FIELDS, "lists");
    const cap = settings.precision === null ? {} : { trials: DEFAULT_CAP };
    const sweeps = stored.map(({ sweep }) => ({ ...cap, ...sweep }));
    if (flags.best) return await emitResults(await bestRows(sweeps, settings, question.versus), output);

    const study = await loadStudy(sweeps, question, settings.warn);
    remarkOn(study.setups, stored, settings.warn);
    if (slurm) return await simulateOnSlurm(study, slurm, settings, output);
    if (share) {
      const shard = await runShard(study, share, settings);
      return output.out === null ? console.log(shard.trimEnd()) : writeAtomic(output.out, shard);
    }
    if (flags.perTrial) return await emitTrials(trialBatches(study.setups, settings), output);
    await emitResults(await runStudy(study, settings), output);
  },
};

/** What only the command line tells: of files that differ from a stored table's, and of what rare sampling leaves out. */
function remarkOn(setups: readonly Setup[], stored: readonly StoredSweep[], warn: Warn): void {
  if (stored.some(({ inputs }) => inputs !== undefined && !setups.some((setup) => setup.inputs === inputs))) {
    warn(
      "an array, paths, weights or method file has changed since this table was made, or this release reads it differently, so the results will differ",
      { code: "inputs-changed" },
    );
  }
  const gaps = setups.flatMap((setup) => leftOut(setup, ["deep fades", "loud noise"]));
  for (const note of new Set(gaps.map(({ message }) => message))) console.error(`Note: ${note}`);
}

function refuseTogether(flags: Flags, name: string, others: string[]): void {
  const other = others.find((each) => flags[each]);
  if (flags[name] && other) {
    throw new InputError(`Cannot use ${flagName(name)} with ${flagName(other)}: leave one out`, {
      code: "conflict",
      field: name,
      value: flags[name],
    });
  }
}
