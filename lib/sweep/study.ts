// A study is a sweep with the question that is asked of it. It is checked and loaded once, and can then be run here, in
// shards or on a cluster.
import { checkFields, field, FILE } from "../engine/scenario/field.ts";
import type { Setup } from "../engine/scenario/plan.ts";
import type { Sweep } from "../engine/scenario/scenario.ts";
import { combinations, toScenario } from "../engine/scenario/validate.ts";
import { FieldError, type Warn } from "../engine/support/errors.ts";
import type { Row } from "../engine/support/rows.ts";
import { Loader } from "../inputs/loader.ts";
import { runPoints } from "./run.ts";
import type { RunSettings } from "./settings.ts";
import { answerRows, solveAll } from "./solve/answers.ts";
import { solvedField } from "./solve/ladder.ts";
import { type Goal, type Problem, problemsOf } from "./solve/problem.ts";
import { parseTarget } from "./solve/target.ts";
import { type Baseline, baselineOf, pairingOf, type Versus, withBaseline } from "./versus.ts";

/** What to ask of a sweep, beside each point's own statistics. */
export interface QuestionOptions {
  /**
   * The baseline, as in "lws". Each row gets its paired differences from the baseline's row on the same link, with 95%
   * intervals. A built-in method that the sweep lacks is added. Fields such as `{ method: "sweep", fit: true }` choose
   * among the sweep's own rows.
   */
  readonly versus?: Versus;
  /** A field, as in "pilots" or "snr". Each row then has the least value of it that meets `target`, with its interval. */
  readonly solve?: string;
  /** A column and its limit, as in "gain_loss_p95_db<=1" or "net_rate>=4". */
  readonly target?: string;
}

export const QUESTION_FIELDS = {
  versus: field(
    { ...FILE, expects: "a method, as in lws" },
    null,
    "add each row's paired differences from this method",
  ),
  solve: field(
    { ...FILE, expects: "a field, as in pilots" },
    null,
    "find the least pilots, snr or other field that meets --target, or the most of one that harms, such as speed",
  ),
  target: field(
    { ...FILE, expects: "a column and its limit, as in 'gain_loss_p95_db<=1'" },
    null,
    "what --solve must reach, in quotes, as in 'gain_loss_p95_db<=1' or 'lost_rate<=1%'",
  ),
};

export interface Question {
  readonly versus?: Baseline;
  readonly goal?: Goal;
}

export function questionOf({ versus, solve, target }: QuestionOptions): Question {
  type Checked = Record<keyof QuestionOptions, string | null>;
  const checked = checkFields<Checked>(QUESTION_FIELDS, { solve, target });
  const baseline = (versus ?? null) === null ? undefined : baselineOf(versus!);
  if (checked.solve === null && checked.target === null) return { versus: baseline };
  if (checked.solve === null) {
    throw new FieldError("target", target, "say what to solve for too, as in --solve pilots", "missing-field");
  }
  if (checked.target === null) {
    throw new FieldError("solve", solve, "give a target too, as in --target 'gain_loss_p95_db<=1'", "missing-field");
  }
  return { versus: baseline, goal: { field: solvedField(checked.solve), target: parseTarget(checked.target) } };
}

export interface Study extends Question {
  /** The points. With a goal, each is the first that its problem tries. */
  readonly setups: readonly Setup[];
  /** Empty without a goal. */
  readonly problems: readonly Problem[];
}

export async function loadStudy(sweeps: Sweep | readonly Sweep[], question: Question, warn: Warn): Promise<Study> {
  const { versus, goal } = question;
  let study: Study;
  if (goal) {
    const problems = await problemsOf([sweeps].flat(), goal, warn, versus);
    study = { ...question, problems, setups: problems.map(({ setupAt, start }) => setupAt(start)!) };
  } else {
    const points = versus ? withBaseline(combinations(sweeps), versus) : combinations(sweeps);
    study = { ...question, problems: [], setups: await new Loader(warn).loadAll(points.map(toScenario)) };
  }
  // A baseline that no row has is refused before any work.
  if (versus) pairingOf(study.setups, versus, () => {}, goal?.field);
  return study;
}

export async function runStudy({ setups, problems, versus, goal }: Study, settings: RunSettings): Promise<Row[]> {
  if (!goal) return await runPoints(setups, settings, versus);
  if (settings.precision !== null) {
    throw new FieldError(
      "precision",
      settings.precision,
      "a search shares out its own trials; give their most",
      "conflict",
    );
  }
  return answerRows(await solveAll(problems, goal, settings), goal, settings.warn, versus);
}
