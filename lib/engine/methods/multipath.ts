import { type Part, readIf } from "../filters/part.ts";
import type { Choices, ReceiverConfig } from "../filters/receiver.ts";
import type { Method } from "./method.ts";
import { noncoherent, noncoherentParts } from "../policies/flat_tops.ts";
import { batching, carrying, POSTERIOR, steeringTable } from "./parts/common.ts";
import { DESIGN } from "../policies/designed.ts";
import { PhaseFollowing } from "../filters/paths/phase_following.ts";
import { chainsFor, SeveralPaths } from "../filters/paths/filter.ts";
import { SlowOffset } from "./parts/slow_offset.ts";
import type { Strategy } from "../policies/policy.ts";

export const MULTIPATH: Method = {
  summary: "infers several paths and their gains together, and ends on a beam that uses them all",
  look: { label: "Multipath", colour: "wine", symbol: "circle" },
  composition: { rule: "full", estimator: "mean" },
  parts: (
    choices,
  ) => [
    ...multipathParts(choices),
    ...batching(choices, DESIGN, { reads: readIf(choices.paths === 1, "assumedFading") }),
  ],
  strategy: multipath,
};

/** Those of its receiver. */
export function multipathParts(choices: Choices): Part[] {
  const following = choices.followsPhase || choices.isBlind
    ? noncoherentParts(choices).map(({ bytes }) => ({ bytes }))
    : [];
  return [
    ...following,
    POSTERIOR,
    steeringTable("sums too"),
    carrying(choices, choices.paths * chainsFor(choices.paths)),
    {
      reads: [
        "phase",
        "assumedPaths",
        "likelihood",
        "snrError",
        "assumeSteady",
        "assumedSpread",
        ...readIf(choices.isTracking, "fadingMemory"),
      ],
      bytes: ({ points, pilots, paths }) => (8 * pilots + 52 * paths * chainsFor(paths) + 20 * paths + 48) * points,
    },
  ];
}

export function multipath(receiver: ReceiverConfig): Strategy {
  if (!receiver.followsPhase) return receiver.largestOffset > 0 ? new SlowOffset(receiver) : new SeveralPaths(receiver);
  const gainPrior = { mean: 0, variance: receiver.channelPower };
  return new PhaseFollowing(
    receiver,
    noncoherent({ ...receiver, rule: "power", gainPrior, isBlind: true, expectEchoes: null }),
  );
}
