// The control: beams that are all chosen before the first pilot, heard by the receiver of the adaptive methods.
import { fixedBeams } from "../beams/fixed_beams.ts";
import type { Aim } from "../beams/pair_bound.ts";
import { type Beam, keepBeam } from "../beams/questioner.ts";
import { hypothesisSpace } from "../belief/full_rule.ts";
import type { Part } from "../belief/part.ts";
import { posteriorOver } from "../belief/prior.ts";
import type { ReceiverConfig } from "../belief/receiver.ts";
import { FADING } from "../channel/fading.ts";
import { Random, STREAM } from "../math/random.ts";
import { Memo } from "../support/memo.ts";
import type { Method } from "./method.ts";
import { steeringTable } from "./parts/common.ts";
import { combinesPaths, Fitted, FITTED_CHOICES, fittedParts, type Prober } from "./parts/fitted.ts";
import { probeWith } from "./strategy.ts";

const DESIGN: Part = {
  reads: ["hardwareSeed"],
  bytes: ({ antennas, points, pilots }) => pilots * (48 * antennas + 56 * points),
};

/** A bit keeps about this share of a reading's SNR, and all the bits together gain nothing past this SNR. */
const BIT = { share: 0.7, mostSnr: 20 };

export const FIXED: Method = {
  summary: "beams designed before the first pilot, with the adaptive methods' receiver",
  look: { label: "Fixed beams", colour: "indigo", symbol: "square" },
  firstTurnCost: 4.2,
  ...FITTED_CHOICES,
  parts: (choices) => [...fittedParts(choices), steeringTable("sums too"), DESIGN],
  strategy: (receiver) => new Fitted(receiver, fixedProber(receiver)),
};

/** The estimator says what is wanted. Where the link goes on through the beam that is found, only its gain counts. */
function aimOf(receiver: ReceiverConfig): Aim {
  const { rule, estimator, peer, gainPrior, isSteady, reads, paths, noiseVariance, shifters, space, pilots } = receiver;
  const isTold = reads.has("alpha"), isCombined = combinesPaths(receiver);
  const onePath = isTold && isSteady ? FADING.none : gainPrior;
  const { mean, variance } = isCombined ? { mean: 0, variance: receiver.channelPower / paths } : onePath;
  const whole = (peer?.firstBeam === "wide" ? 1 / peer.antennas : 1) / noiseVariance;
  const strength = rule !== "1bit" ? whole : Math.min(BIT.share * whole, BIT.mostSnr * space.array.size / pilots);
  return {
    loss: estimator === "mean" && !isCombined && !peer ? "angle" : "gain",
    readsPhase: rule === "full",
    knowsAlpha: isTold || mean * mean > variance,
    alpha: { mean: mean * Math.sqrt(strength), variance: variance * strength },
    constantModulus: shifters.constantModulus,
  };
}

function fixedProber(receiver: ReceiverConfig): Prober {
  const space = hypothesisSpace(receiver), { prior, hardwareSeed } = receiver, aim = aimOf(receiver);
  const sets = new Memo<number, Beam[]>(8);
  const setOf = (pilots: number): Beam[] =>
    sets.get(pilots, () => {
      const random = new Random(hardwareSeed, 0, STREAM.queries), { probabilities } = posteriorOver(space, prior);
      return fixedBeams(space, probabilities, pilots, aim, random).map((weights) => keepBeam(space, { weights }));
    });
  let beams = setOf(receiver.pilots);
  return {
    reset: () => void (beams = setOf(receiver.pilots)),
    predict: (_alpha, pilots) => void (beams = setOf(pilots)),
    isFinished: () => false,
    propose: (pilot, most) => beams.slice(pilot, pilot + most).map(probeWith),
    update: () => undefined,
  };
}
