// Solves a list of problems, and makes the table of their answers. docs/formats.md describes its columns.
import { sum } from "../../engine/math/sequences.ts";
import { differenceOf, type Statistic, statisticCells } from "../../engine/results/statistic.ts";
import { summarise } from "../../engine/results/summary.ts";
import { acts } from "../../engine/scenario/idle_fields.ts";
import { methodName } from "../../engine/scenario/scenario.ts";
import type { Warn } from "../../engine/support/errors.ts";
import { formatNumber, spell } from "../../engine/support/markup.ts";
import type { Row } from "../../engine/support/rows.ts";
import { startProgress } from "../../host/progress.ts";
import { ChunkSource } from "../chunks.ts";
import { labelled, type Point } from "../result_rows.ts";
import type { RunSettings } from "../settings.ts";
import { type Baseline, pairingOf } from "../versus.ts";
import { columnOf } from "./ladder.ts";
import type { Goal, Problem } from "./problem.ts";
import { type Solution, Solver, stagesOf } from "./solver.ts";

/** A solved problem, with the point at which its search ended. */
export interface Answer<Where = Point> extends Omit<Solution, "index"> {
  readonly point: Where;
  /** The first and the last value of its ladder. */
  readonly range: readonly [number, number];
}

/** The searches that are under way at once, for each worker. One alone often has a single chunk to run. */
const SEARCHES_A_WORKER = 2;

export async function solveAll(problems: readonly Problem[], goal: Goal, settings: RunSettings): Promise<Answer[]> {
  const stages = problems.map((problem) => stagesOf(problem).length);
  const reached = problems.map(() => 0);
  const bar = await startProgress(sum(stages), settings, "stages of the search");
  const answers: Answer[] = [];
  const waiting = problems.entries();
  const work = async (source: ChunkSource): Promise<void> => {
    for (const [i, problem] of waiting) {
      const name = methodName(problem.setupAt(problem.start)!.scenario);
      const solver = new Solver(problem, goal, source, (stage, value) => {
        reached[i] = stage;
        bar.update(sum(reached), `${name}, ${spell(goal.field, "-")} ${value}`);
      });
      const { index, ...solution } = await solver.solve();
      answers[i] = { ...solution, point: problem.setupAt(index)!, range: [problem.values[0]!, problem.values.at(-1)!] };
      reached[i] = stages[i]!;
      bar.update(sum(reached));
    }
  };
  const length = SEARCHES_A_WORKER * settings.workers;
  await bar.during(() =>
    ChunkSource.during(settings, (source) => Promise.all(Array.from({ length }, () => work(source))))
  );
  return answers;
}

/** The answer with its interval. Undefined if the target is not met, or if the field changes nothing for the method. */
function statisticOfAnswer({ point, isMet, possible, certain, range }: Answer, { field }: Goal): Statistic | undefined {
  if (!isMet || !acts(point, field)) return undefined;
  const value = Number(point.scenario[field]);
  const isRising = range[0] <= range[1];
  const ends = [value, possible!, certain ?? (isRising ? Infinity : -Infinity)];
  return { value, low: Math.min(...ends), high: Math.max(...ends) };
}

export function answerRows(answers: readonly Answer[], goal: Goal, warn: Warn, versus?: Baseline): Row[] {
  const { field, target } = goal;
  const column = columnOf(field);
  const points = answers.map(({ point }) => point);
  const found = answers.map((answer) => statisticOfAnswer(answer, goal));
  const partners = versus && pairingOf(points, versus, warn, field);
  const comparison = (i: number): Row => {
    const partner = partners![i] ?? null;
    const own = found[i];
    const other = partner === null ? undefined : found[partner];
    // The two answers lie at different points, whose correlation is not known. Taking it as 0 errs wide.
    const difference = own && other && (partner === i ? { value: 0, low: 0, high: 0 } : differenceOf(own, other, 0));
    const name = partner === null ? null : methodName(points[partner]!.scenario);
    return { versus: name, ...statisticCells(`${column}_diff`, difference && tidy(difference)) };
  };
  const statistics = answers.map(({ point, tally, isMet }, i) => {
    const { [column]: _, ...ends } = statisticCells(column, found[i]);
    const solved = { solved: column, target: target.text, target_met: isMet, ...ends };
    return { ...summarise(tally, point), ...solved, ...partners && comparison(i) };
  });
  const rows = labelled(points, statistics, field);
  answers.forEach((answer, i) => {
    if (answer.isMet) return;
    warn(missOf(answer, rows[i]!, goal), { code: "target-not-met", field: "target", value: target.text });
  });
  return rows.map((row, i) => ({ ...row, [column]: found[i]?.value ?? null }));
}

/** Without the noise of binary fractions, which a difference of two steps of 0.1 has. */
function tidy({ value, low, high }: Statistic): Statistic {
  const rounded = (each: number): number => Number(each.toPrecision(10));
  return { value: rounded(value), low: rounded(low), high: rounded(high) };
}

function missOf({ point, range, possible }: Answer, row: Row, { field, target }: Goal): string {
  const { scenario } = point;
  const name = spell(field, "-");
  const who = field === "snr" ? methodName(scenario) : `${methodName(scenario)} at ${scenario.snr} dB`;
  const best = formatNumber(Number(row[target.column]));
  if (!acts(point, field)) return `${who} does not meet ${target.text}: it has ${best}, whatever the ${name}`;
  const [low, high] = range.toSorted((a, b) => a - b);
  const doubt = possible === null ? "" : "; that is within its interval, so more trials may meet it";
  return `${who} does not meet ${target.text} with any ${name} from ${low} to ${high}: ` +
    `the best that was found is ${best}, with ${name} ${scenario[field]}${doubt}`;
}
