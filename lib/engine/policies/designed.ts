// Beams that are designed for the prior, before the first pilot.
import { keepBeam } from "../beams/beam.ts";
import { fixedBeams } from "../beams/fixed_beams.ts";
import { type Aim, designedAlpha } from "../beams/pair_bound.ts";
import { FADING, type GainLaw } from "../channel/fading.ts";
import type { TurnStart } from "../filters/filter.ts";
import { posteriorOver } from "../filters/prior.ts";
import type { Receiver } from "../filters/receiver.ts";
import { type Probe, probeWith } from "../filters/sample.ts";
import { type FilterSpec, hypothesisSpace } from "../filters/spec.ts";
import type { ComplexVector } from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import { Memo } from "../support/memo.ts";
import type { Policy, RoundRequest } from "./policy.ts";
import type { Designing } from "./spec.ts";

/** A bit keeps about this share of a reading's SNR, and all the bits together gain nothing past this SNR. */
const BIT = { share: 0.7, mostSnr: 20 };

/** A study of pilots and rounds asks for about this many designs. */
const KEPT_DESIGNS = 64;

/** So many beams, for the filter that will read them. Points that ask for the same design share it. */
export function designedProbes(receiver: Receiver, filter: FilterSpec, settings: Designing, count: number): Probe[] {
  const space = hypothesisSpace(receiver.space, filter);
  const aim = aimOf(receiver, filter, settings);
  const alpha = designedAlpha(aim, space.array.size, count);
  const key = JSON.stringify([settings.seed, count, receiver.prior, { ...aim, alpha }]);
  const designs = space.derive("designs", () => new Memo<string, ComplexVector[]>(KEPT_DESIGNS));
  const beams = designs.get(key, () => {
    const { probabilities } = posteriorOver(space, receiver.prior);
    return fixedBeams(space, probabilities, count, aim, new Random(settings.seed, 0, STREAM.queries));
  });
  return beams.map((weights) => probeWith(keepBeam(space, { weights })));
}

function aimOf(receiver: Receiver, filter: FilterSpec, { servesError }: Designing): Aim {
  const { peer, isToldAlpha, noiseVariance, shifters, space, pilots } = receiver;
  const paths = filter.kind === "paths" ? filter.paths : 1;
  const phaseMoves = receiver.largestOffset > 0 || receiver.phaseDrift > 0;
  const searchesByPowers = receiver.phaseWanders && (paths > 1 || phaseMoves);
  const { mean, variance } = lawOfPath(receiver, paths);
  const snr = (peer?.firstBeam === "wide" ? 1 / peer.antennas : 1) / noiseVariance;
  const usefulSnr = filter.kind === "bit" ? Math.min(BIT.share * snr, BIT.mostSnr * space.array.size / pilots) : snr;
  return {
    // Where the link goes on through the beam that is found, only its gain counts.
    loss: servesError && paths === 1 && !peer ? "angle" : "gain",
    readsPhase: filter.kind !== "power" && filter.kind !== "bit" && !searchesByPowers,
    knowsAlpha: isToldAlpha || mean * mean > variance,
    alpha: { mean: mean * Math.sqrt(usefulSnr), variance: variance * usefulSnr },
    constantModulus: shifters.constantModulus,
  };
}

/** The law of one path's α, among so many. */
function lawOfPath({ isToldAlpha, isSteady, gainPrior, channelPower }: Receiver, paths: number): GainLaw {
  if (paths > 1) return { mean: 0, variance: channelPower / paths };
  return isToldAlpha && isSteady ? FADING.none : gainPrior;
}

/** The control for the adaptive policies: all of a turn's beams in one round. */
export class FixedPolicy implements Policy {
  readonly #sets = new Memo<number, readonly Probe[]>(8);
  #probes: readonly Probe[] = [];

  constructor(readonly receiver: Receiver, readonly filter: FilterSpec, readonly settings: Designing) {}

  begin({ pilots }: TurnStart): void {
    this.#probes = this.#sets.get(pilots, () => designedProbes(this.receiver, this.filter, this.settings, pilots));
  }

  next({ pilot }: RoundRequest): readonly Probe[] {
    return this.#probes.slice(pilot);
  }
}
