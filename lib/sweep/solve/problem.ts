// A problem is one method at one point, with one field left open.
import { antennasOf } from "../../engine/scenario/geometry.ts";
import { acts, scopeOf } from "../../engine/scenario/idle_fields.ts";
import type { Setup } from "../../engine/scenario/plan.ts";
import { methodName, type Scenario, type Sweep } from "../../engine/scenario/scenario.ts";
import { amended, combinations, toScenario } from "../../engine/scenario/validate.ts";
import { FieldError, InputError, type Warn } from "../../engine/support/errors.ts";
import { isRecord } from "../../engine/support/json.ts";
import { Loader } from "../../inputs/loader.ts";
import { type Baseline, methodToAdd } from "../versus.ts";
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
  const asked = new Map<string, { point: Partial<Scenario>; listed: unknown[] }>();
  for (const sweep of sweeps) {
    if (!isRecord(sweep)) combinations(sweep); // which refuses
    const { [field]: given = [], ...others } = sweep;
    const listed = [given].flat();
    for (const value of listed) toScenario({ [field]: value });
    // The rows of a table that is run again may differ in the open field alone.
    for (const point of combinations(others)) asked.set(keyOf(point), { point, listed });
  }
  const method = versus && methodToAdd(Array.from(asked.values(), ({ point }) => point), versus);
  for (const { point, listed } of method ? [...asked.values()] : []) {
    asked.set(keyOf({ ...point, method }), { point: { ...point, method }, listed });
  }
  const quiet = new Loader(() => {});
  const problems: Problem[] = [];
  for (const { point, listed } of asked.values()) {
    for (const scenario of await quiet.withMethods([toScenario(point)])) {
      problems.push(problemOf(scenario, field, listed, quiet));
    }
  }
  // Most warnings hold for any value of the open field, so they are given before the work.
  const starts = problems.map(({ setupAt, start }) => setupAt(start)!);
  await new Loader(warn).loadAll(starts.map(({ scenario }) => scenario), [field]);
  if (!starts.some((setup) => acts(setup, field))) {
    throw new FieldError("solve", field, `it changes nothing here, since it applies to ${scopeOf(field)}`, "conflict");
  }
  return problems;
}

function keyOf(point: Partial<Scenario>): string {
  return JSON.stringify({ ...point, method: point.method && methodName({ method: point.method }) });
}

function problemOf(scenario: Scenario, field: keyof Scenario, listed: readonly unknown[], loader: Loader): Problem {
  const ladder = ladderOf(field, listed, antennasOf(scenario));
  const { values, start } = ladder;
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
  const [first, second] = nearestFirst.values().filter(setupAt).take(2);
  // One value alone leaves nothing to search, and the reason is that of any other.
  if (second === undefined) throw loaded.get(nearestFirst.find((index) => index !== first) ?? start);
  return { ...ladder, start: first!, setupAt };
}
