// Migrations of the shards that earlier releases wrote.
import type { WeightedSums } from "../engine/math/statistics.ts";
import type { Tally } from "../engine/results/tally.ts";
import type { Overrides } from "../engine/scenario/idle_fields.ts";
import { pointFromVersion1 } from "../engine/scenario/migration.ts";
import { planOf, type Setup } from "../engine/scenario/plan.ts";
import { amended, toScenario } from "../engine/scenario/validate.ts";

/** A point as a shard holds it. `acted` is the format's name for its plan's overrides. */
export type StoredPoint = Pick<Setup, "scenario" | "antennas" | "inputs"> & { readonly acted?: Overrides };

/** Up to version 2, a point held a scenario of version 1, without the fields that came after its release. */
export function shardPointFromVersion2(point: StoredPoint): StoredPoint {
  const { method } = point.scenario;
  const standIn = typeof method === "string" ? method : { name: "own", search: "sortpm" as const };
  const migrated = toScenario(pointFromVersion1({ ...point.scenario, method: standIn }));
  const scenario = amended(migrated, { method });
  return { ...point, scenario, acted: point.acted && { ...planOf(scenario).overrides, ...point.acted } };
}

/** Version 1 had unweighted sums, each under a name of its own, and no array gain. */
// deno-fmt-ignore
type FirstTally = Record<
  | "trials" | "smallLoss" | "smallLossSquared" | "largeErrors" | "largeLoss" | "largeLossSquared" | "misses" | "pilots"
  | "gain" | "gainSquared" | "answered" | "accuracy" | "accuracySquared",
  number
>;

export function tallyFromVersion1(stored: object): Tally {
  const old = stored as FirstTally;
  const sums = (
    total: number,
    squares = total,
    count = old.trials,
  ): WeightedSums => [count, count, count, total, total, squares];
  return {
    trials: old.trials,
    loss: [old.smallLoss, old.smallLossSquared, old.largeLoss, old.largeLossSquared, 0],
    figures: {
      largeError: sums(old.largeErrors),
      miss: sums(old.misses),
      pilots: sums(old.pilots),
      gain: sums(old.gain, old.gainSquared),
      accuracy: sums(old.accuracy, old.accuracySquared, old.answered),
    },
  };
}
