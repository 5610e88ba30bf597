// The control: beams that are all chosen before the first pilot, heard by the receiver of the adaptive methods.
import type { ReceiverConfig } from "../filters/receiver.ts";
import { Memo } from "../support/memo.ts";
import type { Method } from "./method.ts";
import { steeringTable } from "./parts/common.ts";
import { DESIGN, designedProbes } from "../policies/designed.ts";
import { combinesPaths, Fitted, FITTED_CHOICES, fittedParts, type Prober } from "./parts/fitted.ts";
import type { Probe } from "../policies/policy.ts";

export const FIXED: Method = {
  summary: "beams designed before the first pilot, with the adaptive methods' receiver",
  look: { label: "Fixed beams", colour: "indigo", symbol: "square" },
  firstTurnCost: 4.2,
  ...FITTED_CHOICES,
  parts: (choices) => [...fittedParts(choices), steeringTable("sums too"), DESIGN],
  strategy: (receiver) => new Fitted(receiver, fixedProber(receiver)),
};

function fixedProber(receiver: ReceiverConfig): Prober {
  const sets = new Memo<number, Probe[]>(8);
  const setOf = (pilots: number): Probe[] =>
    sets.get(pilots, () => designedProbes(receiver, pilots, combinesPaths(receiver)));
  let probes = setOf(receiver.pilots);
  return {
    reset: () => void (probes = setOf(receiver.pilots)),
    predict: (_alpha, pilots) => void (probes = setOf(pilots)),
    isFinished: () => false,
    propose: (pilot, most) => probes.slice(pilot, pilot + most),
    update: () => undefined,
  };
}
