// Points of a sweep that must give the same trials, so that only the first of them is run.
import type { Setup } from "../engine/scenario/plan.ts";
import { isPortable } from "../engine/scenario/scenario.ts";
import { actedScenario } from "../engine/scenario/stored_form.ts";
import { pointKey } from "./cache.ts";

/** For each point, the first that differs from it only in fields that do not act, or in its name for Kalman's filter. */
export function firstTwins(setups: readonly Setup[]): number[] {
  const firsts = new Map<string, number>();
  return setups.map((setup, point) => {
    if (!isPortable(setup.scenario)) return point; // two closures may share a name
    const acted = actedScenario(setup), gain = acted.gain === "mmse-predictive" ? "kalman" : acted.gain;
    const key = `${pointKey({ ...setup, scenario: { ...acted, gain } })} ${acted.trials}`;
    if (!firsts.has(key)) firsts.set(key, point);
    return firsts.get(key)!;
  });
}
