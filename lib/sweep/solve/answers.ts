// Solves a list of problems, and makes the table of their answers. docs/formats.md describes its columns.
import { sum } from "../../engine/math/sequences.ts";
import {
  differenceOf,
  mapStatistic,
  NO_DIFFERENCE,
  type Statistic,
  statisticCells,
} from "../../engine/results/statistic.ts";
import { summarise } from "../../engine/results/summary.ts";
import { FIELDS } from "../../engine/scenario/fields.ts";
import { acts } from "../../engine/scenario/idle_fields.ts";
import { methodName, pointName } from "../../engine/scenario/scenario.ts";
import type { Warn } from "../../engine/support/errors.ts";
import { formatNumber, spell } from "../../engine/support/markup.ts";
import type { Row } from "../../engine/support/rows.ts";
import { startProgress } from "../../host/progress.ts";
import { ChunkSource } from "../chunks.ts";
import { labelled } from "../result_rows.ts";
import type { RunSettings } from "../settings.ts";
import { type Baseline, pairingOf } from "../versus.ts";
import { columnOf } from "./ladder.ts";
import type { Goal, Problem } from "./problem.ts";
import { type Solution, Solver, stagesOf } from "./solver.ts";

/** The searches that are under way at once, for each worker. One alone often has a single chunk to run. */
const SEARCHES_A_WORKER = 2;

export async function solveAll(problems: readonly Problem[], goal: Goal, settings: RunSettings): Promise<Solution[]> {
  const stages = problems.map((problem) => stagesOf(problem).length);
  const reached = problems.map(() => 0);
  const bar = await startProgress(sum(stages), settings, "stages of the search");
  const answers: Solution[] = [];
  const waiting = problems.entries();
  const work = async (source: ChunkSource): Promise<void> => {
    for (const [i, problem] of waiting) {
      const name = methodName(problem.setupAt(problem.start)!.scenario);
      const solver = new Solver(problem, goal, source, (stage, value) => {
        reached[i] = stage;
        bar.update(sum(reached), `${name}, ${spell(goal.field, "-")} ${value}`);
      });
      answers[i] = await solver.solve();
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
function statisticOfAnswer(
  { point, isMet, possible, certain, range }: Solution,
  { field }: Goal,
): Statistic | undefined {
  if (!isMet || !acts(point, field)) return undefined;
  const value = Number(point.scenario[field]);
  const pastLast = range[0] <= range[1] ? Infinity : -Infinity;
  const ends = [value, possible ?? -pastLast, certain ?? pastLast];
  return { value, low: Math.min(...ends), high: Math.max(...ends) };
}

export function answerRows(answers: readonly Solution[], goal: Goal, warn: Warn, versus?: Baseline): Row[] {
  const { field, target } = goal;
  const column = columnOf(field);
  const points = answers.map(({ point }) => point);
  const found = answers.map((answer) => statisticOfAnswer(answer, goal));
  const pairing = versus && pairingOf(points, versus, warn, field);
  // An answer at the edge is only a bound, and so has no difference.
  const exact = found.map((statistic, i) => answers[i]!.isAtEdge ? undefined : statistic);
  const comparison = (i: number): Row => {
    const partner = pairing![i];
    const own = exact[i];
    const other = partner ? exact[partner.point] : undefined;
    const difference = own && other && (partner!.point === i ? NO_DIFFERENCE : differenceOfAnswers(own, other, field));
    return { versus: partner?.name ?? null, ...statisticCells(`${column}_diff`, difference) };
  };
  const statistics = answers.map(({ point, tally, isMet }, i) => {
    const { [column]: _, ...ends } = statisticCells(column, found[i]);
    const solved = { solved: column, target: target.text, target_met: isMet, ...ends };
    return { ...summarise(tally, point), ...solved, ...pairing && comparison(i) };
  });
  const rows = labelled(points, statistics, field);
  answers.forEach((answer, i) => {
    const subject = { field: "target", value: target.text };
    if (!answer.isMet) warn(missOf(answer, rows[i]!, goal), { code: "target-not-met", ...subject });
    if (answer.isAtEdge) warn(edgeOf(answer, goal), { code: "at-edge-of-study", field, value: answer.range[0] });
  });
  return rows.map((row, i) => ({ ...row, [column]: found[i]?.value ?? null }));
}

/** The two answers lie at different points, whose correlation is not known. Taking it as 0 errs wide. */
function differenceOfAnswers(own: Statistic, other: Statistic, field: Goal["field"]): Statistic {
  // Ten digits drop the noise of binary fractions, which a difference of two steps of 0.1 has.
  const { value, low, high } = mapStatistic(differenceOf(own, other, 0), (each) => Number(each.toPrecision(10)));
  return FIELDS[field].isWhole ? { value, low: Math.floor(low), high: Math.ceil(high) } : { value, low, high };
}

function whoseOf({ point: { scenario } }: Solution, { field }: Goal): string {
  return field === "snr" ? methodName(scenario) : pointName(scenario);
}

function edgeOf(answer: Solution, goal: Goal): string {
  const [first, last] = answer.range;
  const extreme = first <= last ? "least" : "most";
  return `${whoseOf(answer, goal)} meets ${goal.target.text} even with the ${extreme} ${spell(goal.field, "-")} ` +
    `that was tried, ${first}, so the answer may lie beyond that`;
}

function missOf(answer: Solution, row: Row, goal: Goal): string {
  const { point, range, isRuledOut } = answer;
  const { field, target } = goal;
  const name = spell(field, "-");
  const opening = `${whoseOf(answer, goal)} does not meet ${target.text}`;
  const best = formatNumber(Number(row[target.column]));
  if (!acts(point, field)) return `${opening}: it has ${best}, whatever the ${name}`;
  const [low, high] = range.toSorted((a, b) => a - b);
  const doubt = isRuledOut ? "" : "; the target is within its interval, so more trials may meet it";
  return `${opening} with any ${name} from ${low} to ${high}: ` +
    `the best that was found is ${best}, with ${name} ${point.scenario[field]} and ${row.trials} trials${doubt}`;
}
