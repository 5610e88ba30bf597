// A judge for a method that you run yourself.
import type { DataFrame } from "nodejs-polars";
import { methodNamed } from "../engine/methods/table.ts";
import { checkFields, checkValue, field, FILE, SWITCH, whole } from "../engine/scenario/field.ts";
import { FIELDS } from "../engine/scenario/fields.ts";
import type { Setup } from "../engine/scenario/plan.ts";
import { isMethodFile, type Sweep } from "../engine/scenario/scenario.ts";
import { amended, expand } from "../engine/scenario/validate.ts";
import { FieldError, type Warn } from "../engine/support/errors.ts";
import { Loader } from "../inputs/loader.ts";
import { checkSecrets } from "../sweep/blind.ts";
import { type Judge as TableJudge, type JudgeSettings, SweepJudge } from "../sweep/judge.ts";
import { judgeMegabytes, largestBatch } from "../sweep/judge_size.ts";
import { tallyPoints } from "../sweep/run.ts";
import { runSettings } from "../sweep/settings.ts";
import { QUESTION_FIELDS } from "../sweep/study.ts";
import { checkTrialRows } from "../sweep/trial_rows.ts";
import { baselineOf, pairingOf } from "../sweep/versus.ts";
import { toFrame } from "../tables/frames.ts";

/** Hands out batches of trials, measures the beams of your method, and scores its answers. `createJudge` makes one. */
export type Judge = TableJudge<DataFrame>;

type Sweeps = Omit<Sweep, "method"> | readonly Omit<Sweep, "method">[];

/** How `createJudge` runs the trials, and what it keeps. */
export interface JudgeOptions {
  /** What the table calls the method; `mine`. */
  readonly name?: string;
  /** The most trials that advance together; 500, or fewer if the scenario's trials are large. It changes no result. */
  readonly batchSize?: number;
  /** Whether to refuse seeds from which a method could rebuild the truth. Each point then needs a secret seed of its own. */
  readonly blind?: boolean;
  /** Whether to keep a row for each trial, for `trialTable`: up to a million. */
  readonly perTrial?: boolean;
  /** A method to compare yours with, as in "lws". It is run first, and the table gets its rows and the paired differences. */
  readonly versus?: string;
  /** Receives each warning in place of the console: its message, and an object with its `code`. */
  readonly onWarning?: Warn;
}

const JUDGE_FIELDS = {
  name: field({ ...FILE, expects: "a name for your method" }, "mine", ""),
  batchSize: field(whole(1, 10_000), null, ""),
  blind: field(SWITCH, false, ""),
  perTrial: field(SWITCH, false, ""),
  versus: QUESTION_FIELDS.versus,
};
const USUAL_BATCH = 500;

/**
 * Judges a method that you run yourself, on the draws of `sweep`, and gives the same table. For each batch, call
 * `measure` for each pilot, and then `finish`.
 *
 * This one sweeps ten beams, and hears their powers through a 3-bit converter:
 *
 * ```ts
 * import { ok } from "node:assert/strict";
 * import { createJudge, power, steps } from "@beam20q/beam20q";
 *
 * const judge = await createJudge({ antennas: 8, snr: 10, trials: 300 }, { name: "3-bit sweep" });
 * const angles = steps(-54, 12, 54), convert = (level: number) => Math.min(7, Math.floor(8 * level));
 * while (!judge.done) {
 *   const { trials } = judge.nextBatch();
 *   const heard = judge.steer(angles).map((beam) => judge.measure(Array(trials).fill(beam)));
 *   const levels = Array.from({ length: trials }, (_, trial) => heard.map((ys) => convert(power(ys[trial]!))));
 *   judge.finish({ estimates: levels.map((each) => angles[each.indexOf(Math.max(...each))]!) });
 * }
 * ok(judge.table().getColumn("rmse_deg").get(0) < 6);
 * ```
 *
 * @param scenarios The points to judge, as `sweep` takes them, but with no `method`.
 * @param options The name of the method, a baseline, a batch's size, and whether the judge is blind or keeps trials.
 */
export function createJudge(scenarios: Sweeps = {}, options: JudgeOptions = {}): Promise<Judge> {
  return admittedJudge(scenarios, options, () => {});
}

/** `admit` is told the memory that the judge will take, and may refuse it. */
export async function admittedJudge(
  scenarios: Sweeps,
  { onWarning, ...options }: JudgeOptions,
  admit: (megabytes: number) => void,
): Promise<Judge> {
  type Checked = { name: string; batchSize: number | null; blind: boolean; perTrial: boolean; versus: string | null };
  const { name, batchSize, blind, perTrial, versus } = checkFields<Checked>(JUDGE_FIELDS, options);
  if (methodNamed(name) || isMethodFile(name)) {
    throw new FieldError("name", name, "give one that no built-in method or file of code has", "conflict");
  }
  const named = [scenarios as Sweep].flat().find((sweep) => sweep?.method !== undefined);
  if (named) {
    throw new FieldError("method", named.method, "the method is yours; leave this out, and give a name", "conflict");
  }
  const method = { name, isJudged: true };
  const points = expand(scenarios).map((scenario) => amended(scenario, { method }));
  if (blind) checkSecrets([scenarios as Sweep].flat(), points);
  const setups = await new Loader(onWarning).loadAll(points), most = Math.min(...setups.map(largestBatch));
  if (batchSize !== null && batchSize > most) {
    throw new FieldError(
      "batchSize",
      batchSize,
      `these antennas, chains, rays, slots and sampling allow ${most}; give no more`,
      "too-large",
    );
  }
  const size = batchSize ?? Math.min(USUAL_BATCH, most);
  admit(judgeMegabytes(setups, size, perTrial ? checkTrialRows(setups) : 0));
  const baseline = versus === null ? undefined : await runBaseline(scenarios, versus, setups, onWarning);
  return new SweepJudge(setups, { batchSize: size, perTrial, baseline }, toFrame);
}

async function runBaseline(
  scenarios: Sweeps,
  method: string,
  judged: readonly Setup[],
  onWarning?: Warn,
): Promise<JudgeSettings["baseline"]> {
  checkValue("versus", FIELDS.method, method);
  const settings = runSettings({ progress: false, onWarning });
  const sweeps = [scenarios].flat().map((sweep) => ({ ...sweep, method }) as Sweep);
  const setups = await new Loader(settings.warn).loadAll(expand(sweeps));
  const partners = pairingOf([...judged, ...setups], baselineOf(method), settings.warn);
  return { setups, partners, tallies: await tallyPoints(setups, settings) };
}
