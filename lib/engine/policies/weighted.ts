import { DrawnBeams } from "../beams/drawn.ts";
import { weightedQuestioner } from "../beams/weighted.ts";
import { hypothesisSpace } from "../filters/coherent/filter.ts";
import type { Part } from "../filters/part.ts";
import type { Choices, ReceiverConfig } from "../filters/receiver.ts";
import type { Method } from "../methods/method.ts";
import { BayesianStrategy, beliefParts } from "./queries.ts";
import { batching, carrying, steeringTable } from "../methods/parts/common.ts";
import { DESIGN, designedProbes } from "./designed.ts";
import { type Probe, probeWith, type Strategy } from "./policy.ts";

export const WEIGHTED: Method = {
  summary: "the beam that covaries most with the angle; full rule",
  look: { label: "Weighted beam", colour: "green", symbol: "diamond" },
  composition: { rule: "full", estimator: "mean", allowsForGrid: true },
  parts: (choices) => [...weightedParts(choices), carrying(choices), ...batching(choices, DESIGN)],
  strategy: weighted,
};

/** Those of one slot. */
export function weightedParts(choices: Choices): Part[] {
  return [steeringTable("sums too"), ...beliefParts(choices)];
}

export function weighted(receiver: ReceiverConfig): Strategy {
  const space = hypothesisSpace(receiver), questioner = weightedQuestioner(space);
  const drawn = new DrawnBeams(space, receiver.hardwareSeed), powers = new Float32Array(space.count);
  return new BayesianStrategy(receiver, questioner, {
    /** The usual beam, and then draws from where the power is expected to lie. */
    round({ belief, count, pilot, isOpening }): Probe[] {
      if (isOpening) return designedProbes(receiver, count);
      const { probabilities, gains } = belief;
      powers.set(probabilities);
      for (let i = 0; gains && pilot > 0 && i < powers.length; i++) {
        powers[i]! *= gains.re[i]! * gains.re[i]! + gains.im[i]! * gains.im[i]!;
      }
      return drawn.round(powers, pilot, count, questioner([], belief, pilot).weights).map((weights) =>
        probeWith({ weights })
      );
    },
  });
}
