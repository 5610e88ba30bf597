// Beams that are designed for the prior, before the first pilot.
import { fixedBeams } from "../beams/fixed_beams.ts";
import type { Aim } from "../beams/pair_bound.ts";
import { keepBeam } from "../beams/questioner.ts";
import { hypothesisSpace } from "../filters/coherent/filter.ts";
import type { Part } from "../filters/part.ts";
import { posteriorOver } from "../filters/prior.ts";
import type { ReceiverConfig } from "../filters/receiver.ts";
import { FADING } from "../channel/fading.ts";
import { Random, STREAM } from "../math/random.ts";
import { type Probe, probeWith } from "./policy.ts";

export const DESIGN: Part = {
  reads: ["hardwareSeed"],
  bytes: ({ antennas, points, pilots }) => pilots * (48 * antennas + 56 * points),
};

/** A bit keeps about this share of a reading's SNR, and all the bits together gain nothing past this SNR. */
const BIT = { share: 0.7, mostSnr: 20 };

/** Where the link goes on through the beam that is found, only its gain counts. */
function aimOf(receiver: ReceiverConfig, isCombined: boolean): Aim {
  const { rule, designsForError, peer, gainPrior, isSteady, reads, paths, noiseVariance, shifters, space, pilots } =
    receiver;
  const phaseMoves = receiver.largestOffset > 0 || receiver.phaseDrift > 0;
  const searchesByPowers = receiver.followsPhase && (isCombined || phaseMoves);
  const isTold = reads.has("alpha");
  const onePath = isTold && isSteady ? FADING.none : gainPrior;
  const { mean, variance } = isCombined ? { mean: 0, variance: receiver.channelPower / paths } : onePath;
  const whole = (peer?.firstBeam === "wide" ? 1 / peer.antennas : 1) / noiseVariance;
  const strength = rule !== "1bit" ? whole : Math.min(BIT.share * whole, BIT.mostSnr * space.array.size / pilots);
  return {
    loss: designsForError && !isCombined && !peer ? "angle" : "gain",
    readsPhase: rule === "full" && !searchesByPowers,
    knowsAlpha: isTold || mean * mean > variance,
    alpha: { mean: mean * Math.sqrt(strength), variance: variance * strength },
    constantModulus: shifters.constantModulus,
  };
}

/** `isCombined` is whether the final beam combines several paths. */
export function designedProbes(receiver: ReceiverConfig, count: number, isCombined = false): Probe[] {
  const space = hypothesisSpace(receiver), random = new Random(receiver.hardwareSeed, 0, STREAM.queries);
  const { probabilities } = posteriorOver(space, receiver.prior);
  return fixedBeams(space, probabilities, count, aimOf(receiver, isCombined), random).map((weights) =>
    probeWith(keepBeam(space, { weights }))
  );
}
