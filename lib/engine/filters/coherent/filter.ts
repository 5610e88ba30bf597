import { gridVariance, surroundings } from "../../search/grid_noise.ts";
import { type Beam, respond } from "../../beams/questioner.ts";
import type { Space } from "../../beams/space.ts";
import { FADING } from "../../channel/fading.ts";
import { type Complex, type ComplexVector, type ComplexVector32, copy, power } from "../../math/complex.ts";
import { padded } from "../../math/simd/vectors.ts";
import type { FinePosterior } from "../../search/fine_posterior.ts";
import type { Query } from "../../search/query.ts";
import { acquisitionOf, applyGains } from "../acquisition.ts";
import {
  estimatedGain,
  GAIN_VECTORS,
  type GainBelief,
  type GainModel,
  knownGain,
  nextGain,
  scaledLaw,
} from "./gain_models.ts";
import { OffGridRefiner } from "./off_grid.ts";
import { bankVectors, MOST_OFFSETS, offsetBank, offsetsWithin } from "./offset_bank.ts";
import { type Input, type Part, readIf } from "../part.ts";
import { plainKalman, plainMmse } from "./plain_gains.ts";
import { posteriorOver } from "../prior.ts";
import type { Choices, ReceiverConfig, Rule } from "../receiver.ts";

/** Hypotheses lie dormant for at most this many pilots, which bounds what must be kept to wake them. */
const MOST_KEPT_PILOTS = 32;

/**
 * Among echoes, this share of the path's power is taken to come from all around. A unit beam hears 1/N of that, and no
 * reading is trusted beyond it. Otherwise a stronger signal would make an echo more misleading. Tuned on another seed
 * than any that is reported.
 */
const ECHO_SHARE = 0.3;

/** The full rule and the power rule are told α, or estimate it and carry that along a track. */
export function gainInputs({ gain, isTracking }: Choices): Input[] {
  return gain === "known"
    ? ["gain", "alpha"]
    : ["gain", "assumedFading", "assumedSpread", ...readIf(isTracking, "fadingMemory")];
}

export function fullRulePart(choices: Choices): Part {
  const { gain } = choices;
  return {
    reads: [
      "phase",
      "likelihood",
      "snrError",
      "expectEchoes",
      ...gainInputs(choices),
      ...readIf(gain === "known", "alphaPhaseError"),
      ...readIf(gain !== "mmse", "assumeSteady"),
    ],
    bytes: ({ points }) => choices.hasOffset ? 4 * bankVectors(MOST_OFFSETS) * points : 0,
    isExact: gain !== "mmse", // the plug-in form takes its estimate of α for the truth
  };
}

/** The hypotheses of the full rule and the power rule. */
export function hypothesisSpace({ space, likelihood }: ReceiverConfig): Space {
  return likelihood === "midpoint" && space.subsectors > 1 ? space.withSubsectors(1) : space;
}

/** The carrier offsets that the receiver tries. The plug-in form has no filter that could follow a phase. */
function offsetsOf({ gain, largestOffset, pilots, tracking }: ReceiverConfig): number[] {
  return largestOffset > 0 && gain !== "mmse" ? offsetsWithin(largestOffset, Math.max(pilots, tracking.pilots)) : [];
}

function gainModel(receiver: ReceiverConfig, posterior: FinePosterior): GainModel {
  const { gain, usesPlainForms, phaseDrift, largestOffset } = receiver;
  const offsets = offsetsOf(receiver);
  if (offsets.length > 0) return offsetBank(posterior, offsets, largestOffset, phaseDrift);
  if (phaseDrift > 0 && gain !== "mmse") return estimatedGain(posterior, "predictive", phaseDrift);
  if (gain === "known") return { ...knownGain(posterior), onlyLowers: !usesPlainForms };
  const scoring = gain === "mmse" ? "plug-in" : "predictive";
  if (!usesPlainForms) return estimatedGain(posterior, scoring);
  return gain === "kalman" ? plainKalman(posterior) : plainMmse(posterior, scoring);
}

/**
 * The full measurement rule: Bayes' rule on the complex y. As the posterior narrows, its unlikely ends lie dormant.
 * Should one of them come within reach again, the pilots so far are heard anew by all.
 */
export function fullRule(receiver: ReceiverConfig): Rule {
  const { noiseVariance, allowsForGrid } = receiver, space = hypothesisSpace(receiver);
  const vectors = Math.max(GAIN_VECTORS, bankVectors(offsetsOf(receiver).length));
  const posterior = posteriorOver(space, receiver.prior, vectors * padded(space.count));
  const { mass, probabilities, live, response } = posterior, model = gainModel(receiver, posterior);
  const heard: { weights: ComplexVector; y: Complex; variance: number }[] = [];
  const law = receiver.gain === "known" ? FADING.none : receiver.gainPrior;
  const belief = { mass, probabilities, live, space, gains: model.gains };
  const refiner = allowsForGrid && space.geometry.isCoarse ? new OffGridRefiner(space, noiseVariance) : undefined;
  const ofEchoes = receiver.expectEchoes ?? receiver.hasEchoes ? ECHO_SHARE / space.array.size : 0;
  /** What this slot began with. */
  let firstLogs: Float32Array | undefined, firstGain: GainBelief;
  let count = 0, mayNarrow = false;
  /** Whether the next pilot is the first of a receiver that knows nothing of the SNR. */
  let opensBlind = false;

  function begin(gain: GainBelief): void {
    model.reset(firstGain = gain);
    refiner?.begin(gain, firstLogs || receiver.prior ? belief : undefined);
    count = 0;
    mayNarrow = Boolean(model.onlyLowers);
  }

  function meanGain({ re, im }: ComplexVector32): Complex {
    const mean = { re: 0, im: 0 };
    for (let i = live.from; i < Math.min(live.to, re.length); i++) {
      mean.re += probabilities[i]! * re[i]!;
      mean.im += probabilities[i]! * im[i]!;
    }
    return mean;
  }

  /** The first beam is wide, and hears about 1/N of |α|². A reading beyond the prior widens it. */
  function widenFor(y: Complex): void {
    const suggested = space.array.size * power(y);
    if (suggested > firstGain.variance) begin({ ...firstGain, variance: suggested });
    opensBlind = false;
  }

  function wake(): void {
    posterior.reset(firstLogs);
    model.reset(firstGain);
    for (const { weights, y, variance } of heard.slice(0, count)) {
      space.steering.respond(weights, response);
      model.update(y, variance);
    }
    mayNarrow = false;
  }

  return {
    belief,
    refineOffGrid: refiner && ((mean) => refiner.refineOffGrid(belief, mean)),
    reset(alpha: Complex): void {
      posterior.reset(firstLogs = undefined);
      begin(scaledLaw(law, alpha));
      opensBlind = receiver.isBlind;
    },
    predict(prior: Float64Array, alpha: Complex): void {
      const usual = scaledLaw(law, alpha);
      const isCarried = model.gains && receiver.gain !== "known";
      const gain = isCarried ? nextGain(meanGain(model.gains), model.alphaPower(), usual, receiver.tracking) : usual;
      posterior.restartFrom(prior);
      (firstLogs ??= new Float32Array(prior.length)).set(posterior.logs);
      begin(gain);
    },
    acquisitionScore(_query: Query, beam: Beam): number {
      const acquisition = acquisitionOf(belief), reading = respond(space, beam, acquisition.reading, live);
      if (model.gains) applyGains(reading, model.gains, live);
      return acquisition.explained(model.gains ? noiseVariance : noiseVariance / model.alphaPower(), live);
    },
    update(_query: Query, beam: Beam, y: Complex): undefined {
      if (opensBlind) widenFor(y);
      respond(space, beam, response, posterior.awake);
      // Without this term, a likelihood sharper than the grid can reject the hypothesis nearest the truth.
      const alphaPower = allowsForGrid || ofEchoes > 0 ? model.alphaPower() : 0;
      const ofGrid = allowsForGrid ? gridVariance(space, posterior) : 0;
      const variance = Math.max(noiseVariance, alphaPower * ofEchoes) + alphaPower * ofGrid;
      model.update(y, variance);
      refiner?.hear(beam.weights, y);
      if (!mayNarrow) return;
      heard[count] = { weights: copy(beam.weights, heard[count]?.weights), y: { re: y.re, im: y.im }, variance };
      if (++count === MOST_KEPT_PILOTS || posterior.mayHaveWoken) wake();
      else posterior.narrow(surroundings(space, posterior)); // the grid's variance needs the neighbours
    },
  };
}
