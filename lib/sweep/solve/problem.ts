// A problem is one method at one point, with one field left open.
import { antennasOf } from "../../engine/scenario/geometry.ts";
import type { Setup } from "../../engine/scenario/plan.ts";
import { methodName, type Scenario, type Sweep } from "../../engine/scenario/scenario.ts";
import { amended, combinations, toScenario } from "../../engine/scenario/validate.ts";
import { InputError, type Warn } from "../../engine/support/errors.ts";
import { isRecord } from "../../engine/support/json.ts";
import { Loader } from "../../inputs/loader.ts";
import { type Baseline, withBaseline } from "../versus.ts";
import { type Ladder, ladderOf } from "./ladder.ts";
import type { Target } from "./target.ts";

/** What is solved for. */
export interface Goal {
  readonly field: keyof Scenario;
  readonly target: Target;
}

export interface Problem extends Ladder {
  /** The point with the value of this index. Undefined where that cannot run, as with fewer pilots than rounds. */
  setupAt(index: number): Setup | undefined;
}

/** Every combination of the other fields' lists. A problem's `start` can run. */
export async function problemsOf(
  sweeps: readonly Sweep[],
  { field }: Goal,
  warn: Warn,
  versus?: Baseline,
): Promise<Problem[]> {
  const lists = new Map<string, { point: Partial<Scenario>; listed: unknown[] }>();
  for (const sweep of sweeps) {
    if (!isRecord(sweep)) combinations(sweep); // which refuses
    const { [field]: listed = [], ...others } = sweep;
    for (const value of [listed].flat()) toScenario({ [field]: value });
    // The rows of a table that is run again may differ in the open field alone.
    for (const point of combinations(others)) lists.set(keyOf(point), { point, listed: [listed].flat() });
  }
  const asked = Array.from(lists.values(), ({ point }) => point);
  const points = versus ? withBaseline(asked, versus) : asked;
  const quiet = new Loader(() => {});
  const problems: Problem[] = [];
  for (const point of points) {
    const { listed } = lists.get(keyOf(point)) ?? [...lists.values()][0]!;
    for (const scenario of await quiet.withMethods([toScenario(point)])) {
      problems.push(problemOf(scenario, field, listed, quiet));
    }
  }
  // Most warnings hold for any value of the open field, so they are given before the work.
  await new Loader(warn).loadAll(problems.map(({ setupAt, start }) => setupAt(start)!.scenario));
  return problems;
}

function keyOf(point: Partial<Scenario>): string {
  return JSON.stringify({ ...point, method: point.method && methodName({ method: point.method }) });
}

function problemOf(scenario: Scenario, field: keyof Scenario, listed: readonly unknown[], loader: Loader): Problem {
  const { values, start } = ladderOf(field, listed, antennasOf(scenario));
  const loaded = new Map<number, Setup | InputError>();
  const load = (index: number): Setup | InputError => {
    try {
      return loader.load(amended(scenario, { [field]: values[index] }));
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
  const setupAt = (index: number): Setup | undefined => {
    if (!loaded.has(index)) loaded.set(index, load(index));
    const setup = loaded.get(index)!;
    return setup instanceof InputError ? undefined : setup;
  };
  const nearestFirst = [...values.keys()].sort((a, b) => Math.abs(a - start) - Math.abs(b - start));
  const first = nearestFirst.find(setupAt);
  if (first === undefined) throw loaded.get(start);
  return { values, start: first, setupAt };
}
