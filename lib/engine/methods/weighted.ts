import { weightedQuestioner } from "../beams/weighted.ts";
import { hypothesisSpace } from "../belief/full_rule.ts";
import type { Part } from "../belief/part.ts";
import type { Choices, ReceiverConfig } from "../belief/receiver.ts";
import type { Method } from "./method.ts";
import { BayesianStrategy, beliefParts } from "./parts/bayesian.ts";
import { carrying, steeringTable } from "./parts/common.ts";
import type { Strategy } from "./strategy.ts";

export const WEIGHTED: Method = {
  summary: "the beam that covaries most with the angle; full rule",
  look: { label: "Weighted beam", colour: "green", symbol: "diamond" },
  composition: { rule: "full", estimator: "mean", allowsForGrid: true },
  parts: (choices) => [...weightedParts(choices), carrying(choices)],
  strategy: weighted,
};

/** Those of one slot. */
export function weightedParts(choices: Choices): Part[] {
  return [steeringTable("sums too"), ...beliefParts(choices)];
}

export function weighted(receiver: ReceiverConfig): Strategy {
  return new BayesianStrategy(receiver, weightedQuestioner(hypothesisSpace(receiver)));
}
