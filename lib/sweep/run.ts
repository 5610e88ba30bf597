// Runs a list of points, each to its trials or its precision.
import { sum } from "../engine/math/sequences.ts";
import { isPrecise, lossInterval } from "../engine/results/intervals.ts";
import { addTallies, EMPTY_TALLY, type Tally } from "../engine/results/tally.ts";
import { type Setup, trialsToRun } from "../engine/scenario/plan.ts";
import { isPortable, pointName } from "../engine/scenario/scenario.ts";
import { effectiveScenario } from "../engine/scenario/stored_form.ts";
import { formatNumber } from "../engine/support/markup.ts";
import type { Row } from "../engine/support/rows.ts";
import { startProgress } from "../host/progress.ts";
import { sceneAdvice } from "./advice.ts";
import { pointKey } from "./cache.ts";
import { ChunkSource, type Piece, pieces } from "./chunks.ts";
import { summaryRows } from "./result_rows.ts";
import type { RunSettings } from "./settings.ts";
import { type Baseline, pairingOf } from "./versus.ts";

/** Returns a row for each point, with its differences from the baseline if there is one. */
export async function runPoints(setups: readonly Setup[], settings: RunSettings, versus?: Baseline): Promise<Row[]> {
  const partners = versus && pairingOf(setups, versus, settings.warn);
  const rows = summaryRows(setups, await tallyPoints(setups, settings), partners);
  for (const advice of sceneAdvice(setups, rows)) settings.warn(advice, { code: "fails-on-scene" });
  return rows;
}

/** Runs every point to its number of trials, or until it is precise enough. */
export async function tallyPoints(setups: readonly Setup[], settings: RunSettings): Promise<Tally[]> {
  const { precision, warn } = settings;
  const twins = firstTwins(setups);
  const trials = setups.map((setup, point) => twins[point] === point ? trialsToRun(setup) : 0);
  const tallies = setups.map(() => EMPTY_TALLY);
  const finished = new Set<number>();
  const label = (point: number): string => pointName(setups[point]!.scenario);
  const bar = await startProgress(sum(trials), settings);
  let passed = 0;
  const take = ({ point, end }: Piece, tally: Tally): void => {
    if (finished.has(point)) return;
    const total = addTallies(tallies[point]!, tally);
    tallies[point] = total;
    passed += tally.trials;
    if (precision !== null && isPrecise(lossInterval(total, setups[point]!), precision)) {
      finished.add(point);
      passed += trials[point]! - end;
    }
    bar.update(passed, `${label(point)}: ${formatNumber((total.loss[0] + total.loss[2]) / total.trials)} rad²`);
  };
  const wanted = pieces(trials, (point) => finished.has(point));
  await bar.during(
    () => ChunkSource.during(settings, (source) => source.each(setups, wanted, take)),
    () => sum(tallies.map((tally) => tally.trials)),
  );
  for (const [point, cap] of trials.entries()) {
    if (precision === null || cap === 0 || finished.has(point)) continue;
    warn(`${label(point)} reached its cap of ${cap} trials short of the precision; raise the trials`, {
      code: "precision-not-reached",
      field: "trials",
      value: cap,
    });
  }
  return twins.map((point) => tallies[point]!);
}

/**
 * For each point, the first that differs from it only in fields that do not act, or in its name for Kalman's filter.
 * Such twins must give the same trials, so only the first is run.
 */
export function firstTwins(setups: readonly Setup[]): number[] {
  const firsts = new Map<string, number>();
  return setups.map((setup, point) => {
    if (!isPortable(setup.scenario)) return point; // two closures may share a name
    const effective = effectiveScenario(setup);
    const gain = effective.gain === "mmse-predictive" ? "kalman" : effective.gain;
    const key = `${pointKey({ ...setup, scenario: { ...effective, gain } })} ${effective.trials}`;
    if (!firsts.has(key)) firsts.set(key, point);
    return firsts.get(key)!;
  });
}
