// The sets of the paper's networks that the figures use. Their weights are too large to commit.
import type { TrainOptions } from "../../api/training/plan.ts";
import type { Objective } from "../../engine/learn/model.ts";
import { steps } from "../../engine/math/sequences.ts";
import { methodName, type Scenario } from "../../engine/scenario/scenario.ts";
import { scenarioJson } from "../../engine/scenario/stored_form.ts";
import { labelOfRun } from "../../plot/theme.ts";

export interface Reading {
  readonly label: string;
  readonly rule: "1bit" | "full";
  /** Of the training. */
  readonly seed?: number;
  readonly options: Pick<TrainOptions, "querySize" | "runShare">;
}

/** The loop uses K up to M/4. Fig. 12 needs 20, and Fig. 13 is about large queries. */
export const ONE_BIT_SIZES: readonly number[] = [...steps(1, 1, 16), 20, 24];

/** By the name of their file, which is also the name that a notebook lists in its metadata. */
export const READINGS = {
  paper_1bit: { label: "Paper's networks, 1-bit", rule: "1bit", options: { querySize: ONE_BIT_SIZES } },
  paper_full: { label: "Paper's networks, full rule", rule: "full", options: {} },
  paper_1bit_random: {
    label: "Paper's networks, 1-bit, random queries only",
    rule: "1bit",
    options: { querySize: ONE_BIT_SIZES, runShare: 0 },
  },
  paper_1bit_seed2: { label: "Paper's networks, 1-bit, second seed", rule: "1bit", seed: 2, options: {} },
} as const satisfies Record<string, Reading>;

export type ReadingName = keyof typeof READINGS;

/** As a scenario names it: from the project's folder. */
export function weightsOf(name: ReadingName): string {
  return `data/models/${name}.safetensors`;
}

export function readingOf({ weights }: Pick<Scenario, "weights">): ReadingName | undefined {
  return (Object.keys(READINGS) as ReadingName[]).find((name) => weightsOf(name) === weights);
}

/**
 * The `weights` of the paper's own networks, for `storedSweep` and its like. `oneBit` and `full` are our main reading
 * of how they were trained, in which nine queries in ten are runs of neighbours. `oneBitRandom` met random queries
 * only, and `oneBitSeed2` is `oneBit` trained again from another seed.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { WEIGHTS } from "@beam20q/beam20q/paper";
 *
 * equal(WEIGHTS.oneBit, "data/models/paper_1bit.safetensors");
 * ```
 */
export const WEIGHTS: Readonly<Record<"oneBit" | "full" | "oneBitRandom" | "oneBitSeed2", string>> = {
  oneBit: weightsOf("paper_1bit"),
  full: weightsOf("paper_full"),
  oneBitRandom: weightsOf("paper_1bit_random"),
  oneBitSeed2: weightsOf("paper_1bit_seed2"),
};

const TRAINED_FOR: Readonly<Record<Objective, string>> = {
  gap: "1-bit",
  "nu-gap": "full rule",
  "plain-gap": "plain gap",
};

/** Says whose network a scenario uses, and what it was trained for. */
export function questionerLabel(scenario: Scenario, objective?: Objective | null): string {
  const reading = readingOf(scenario);
  if (reading) return READINGS[reading].label;
  const label = labelOfRun({ method: methodName(scenario), scenario: scenarioJson(scenario) });
  return objective ? `${label}, ${TRAINED_FOR[objective]}` : label;
}
