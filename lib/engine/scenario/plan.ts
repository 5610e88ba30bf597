// A scenario is resolved once, into a plan. Every check, warning and column reads the plan, and a worker builds its
// experiment from it. A plan is plain data, but for the functions of a method of one's own.
import type { Schedule } from "../align/schedule.ts";
import type { ArrayTable } from "../channel/measured_array.ts";
import type { View } from "../channel/paths.ts";
import type { Model } from "../learn/model.ts";
import type { LinkSpec, VarianceReduction } from "../simulate/experiment.ts";
import { antennasOf } from "./geometry.ts";
import { type Overrides, overridesOf } from "./idle_fields.ts";
import { linkSpecOf } from "./link.ts";
import { type MethodPlan, methodPlanOf } from "./method_plan.ts";
import type { Scenario } from "./scenario.ts";
import { toldOf } from "./told.ts";
import { scheduleOf } from "./turns.ts";
import { varianceReductionsOf } from "./variance_reduction.ts";

export interface Plan extends MethodPlan {
  /** With all its defaults filled in. */
  readonly scenario: Scenario;
  /** The size of our array, which may come from its file. */
  readonly antennas: number;
  readonly link: LinkSpec;
  readonly schedule: Schedule;
  readonly varianceReductions: readonly VarianceReduction[];
  /** The fields that do not act, and the rule if another acts than was asked for. */
  readonly overrides: Overrides;
  /** What the receiver is given of the truth, as the column `told` holds it. */
  readonly told: string;
}

/** A plan with the contents of its files. */
export interface Setup extends Plan {
  readonly arrayTable?: ArrayTable;
  readonly view?: View;
  /** The network for our array, and for the array at the other end. */
  readonly model?: Model;
  readonly peerModel?: Model;
  /** A digest of what was read from files; empty if nothing was. */
  readonly inputs: string;
}

/** It refuses nothing, so that a stored scenario always opens. conflicts.ts says whether the plan can run. */
export function planOf(scenario: Scenario, antennas: number = antennasOf(scenario)): Plan {
  const method = methodPlanOf(scenario);
  const schedule = scheduleOf(scenario, method, antennas);
  const overrides = overridesOf(scenario, method);
  return {
    ...method,
    scenario,
    antennas,
    link: linkSpecOf(scenario, antennas),
    schedule,
    varianceReductions: varianceReductionsOf(scenario, method),
    overrides,
    told: toldOf(scenario, method, overrides, schedule),
  };
}

/** A bound is computed once. That counts as one trial here, so that it is cached and sharded like any. */
export function trialsToRun({ scenario, filter }: Plan): number {
  return filter.kind === "bound" ? 1 : scenario.trials;
}
