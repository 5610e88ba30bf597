// The full measurement rule: Bayes' rule on the complex y, for one path. Under the hypothesis θ,
//
//   y ~ CN(α·c, v),   where c = wᴴa(θ) and v is the noise's variance with what is allowed for beside it.
//
// gain_models.ts has the likelihood for each way of dealing with α.
//
// As the posterior narrows, its unlikely ends lie dormant. Should one of them come within reach again, all hypotheses
// hear the turn's samples anew.
import { type Beam, respond } from "../../beams/beam.ts";
import type { Belief } from "../../beams/belief.ts";
import type { Direction } from "../../channel/direction.ts";
import { FADING } from "../../channel/fading.ts";
import { type Complex, type ComplexVector32, power } from "../../math/complex.ts";
import { padded } from "../../math/simd/vectors.ts";
import type { FinePosterior } from "../../search/fine_posterior.ts";
import { gridVariance, surroundings } from "../../search/grid_noise.ts";
import type { Query } from "../../search/query.ts";
import { acquisitionOf, applyGains } from "../acquisition.ts";
import { PosteriorFilter } from "../posterior_filter.ts";
import { posteriorOver } from "../prior.ts";
import type { Receiver } from "../receiver.ts";
import type { Sample } from "../sample.ts";
import { type CoherentSpec, hypothesisSpace } from "../spec.ts";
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
import { bankVectors, offsetBank, offsetsWithin } from "./offset_bank.ts";
import { plainKalman, plainMmse } from "./plain_gains.ts";

/** Hypotheses lie dormant for at most this many samples, which bounds the work of waking them. */
const MOST_DORMANT_SAMPLES = 32;

/**
 * Among echoes, this share of the path's power is taken to come from all around. A unit beam hears 1/N of that, and no
 * reading is trusted beyond it. Otherwise a stronger signal would make an echo more misleading. Tuned on another seed
 * than any that is reported.
 */
const ECHO_SHARE = 0.3;

export class CoherentFilter extends PosteriorFilter<CoherentSpec> {
  readonly belief: Belief;
  readonly #posterior: FinePosterior;
  readonly #model: GainModel;
  readonly #refiner?: OffGridRefiner;
  readonly #allowsForGrid: boolean;
  /** The share of |α|² that any beam is taken to hear from echoes. */
  readonly #echoShare: number;
  /** What this turn began with. The logs are undefined if it began from the prior. */
  #firstLogs?: Float32Array;
  #firstGain!: GainBelief;
  /** While hypotheses may lie dormant: the variance that each sample was heard with, and how many there are. */
  readonly #variances = new Float64Array(MOST_DORMANT_SAMPLES);
  #taken = 0;
  #mayNarrow = false;
  /** Whether the next sample is the first of a receiver that knows nothing of the SNR. */
  #opensBlind = false;

  constructor(receiver: Receiver, spec: CoherentSpec) {
    super(receiver, spec);
    const space = hypothesisSpace(receiver.space, spec);
    const offsets = offsetsToTry(receiver, spec);
    const vectors = Math.max(GAIN_VECTORS, bankVectors(offsets.length));
    this.#posterior = posteriorOver(space, receiver.prior, vectors * padded(space.count));
    this.#model = gainModel(receiver, spec, this.#posterior, offsets);
    const { mass, probabilities, live } = this.#posterior;
    this.belief = { mass, probabilities, live, space, gains: this.#model.gains };
    // A receiver that is not told the SNR may meet any, however much sharper than its grid. The near field's grid is coarse.
    const mayOutdoGrid = (receiver.isBlind && !space.shape.onGrid) || space.shape.near !== undefined;
    this.#allowsForGrid = spec.allowsForGrid || mayOutdoGrid;
    // The refiner's likelihood has one α for all samples, and the response at the carrier.
    const isSteady = receiver.largestOffset === 0 && receiver.phaseDrift === 0;
    if (this.#allowsForGrid && space.geometry.isCoarse && isSteady && !receiver.squint) {
      this.#refiner = new OffGridRefiner(space, receiver.noiseVariance);
    }
    const expectsEchoes = spec.expectEchoes ?? receiver.hasEchoes;
    this.#echoShare = expectsEchoes ? ECHO_SHARE / space.array.size : 0;
  }

  protected start(alpha: Complex, carried?: Float64Array): void {
    const isKnown = this.spec.gain === "known";
    const usual = scaledLaw(isKnown ? FADING.none : this.receiver.gainPrior, alpha);
    if (!carried) {
      this.#firstLogs = undefined;
      this.#posterior.reset();
      this.#opensBlind = this.receiver.isBlind;
      return this.#beginWith(usual);
    }
    const { gains } = this.#model;
    const gain = gains && !isKnown
      ? nextGain(this.#meanGain(gains), this.#model.alphaPower(), usual, this.receiver.tracking)
      : usual;
    this.#posterior.restartFrom(carried);
    this.#firstLogs ??= new Float32Array(carried.length);
    this.#firstLogs.set(this.#posterior.logs);
    this.#beginWith(gain);
  }

  #beginWith(gain: GainBelief): void {
    const isUniform = !this.#firstLogs && !this.receiver.prior;
    this.#firstGain = gain;
    this.#model.reset(gain);
    this.#refiner?.begin(gain, isUniform ? undefined : this.belief);
    this.#taken = 0;
    // Dormant hypotheses are woken from the table, which knows no squint.
    this.#mayNarrow = Boolean(this.#model.onlyLowers) && !this.receiver.squint;
  }

  /** E[α] over the posterior. */
  #meanGain({ re, im }: ComplexVector32): Complex {
    const { live, probabilities } = this.#posterior;
    const mean = { re: 0, im: 0 };
    for (let i = live.from; i < Math.min(live.to, re.length); i++) {
      mean.re += probabilities[i]! * re[i]!;
      mean.im += probabilities[i]! * im[i]!;
    }
    return mean;
  }

  /** Each sample's variance rests on the posterior before it, so they are taken in turn. */
  update(samples: readonly Sample[]): void {
    for (let i = 0; i < samples.length; i++) this.#hear(samples[i]!);
  }

  #hear(sample: Sample): void {
    const { beam, reading } = sample;
    const posterior = this.#posterior;
    const { space } = this.belief;
    if (this.#opensBlind) this.#widenFor(reading);
    respond(space, beam, posterior.response, posterior.awake);
    const variance = this.#variance();
    this.#model.update(reading, variance, sample);
    if (!this.#mayNarrow) return;
    this.#variances[this.#taken] = variance;
    this.#taken++;
    if (this.#taken === MOST_DORMANT_SAMPLES || posterior.mayHaveWoken) this.#wake();
    else posterior.narrow(surroundings(space, posterior));
  }

  /**
   * v = max(σ², |α|²·the echoes' share) + |α|²·the grid's variance. Without the last term, a likelihood sharper than
   * the grid can reject the hypothesis nearest the truth.
   */
  #variance(): number {
    const { noiseVariance } = this.receiver;
    if (!this.#allowsForGrid && this.#echoShare === 0) return noiseVariance;
    const alphaPower = this.#model.alphaPower();
    const ofGrid = this.#allowsForGrid ? gridVariance(this.belief.space, this.#posterior) : 0;
    return Math.max(noiseVariance, alphaPower * this.#echoShare) + alphaPower * ofGrid;
  }

  /** The first beam is wide, and hears about 1/N of |α|². A reading beyond the prior widens the prior. */
  #widenFor(y: Complex): void {
    const suggested = this.belief.space.array.size * power(y);
    if (suggested > this.#firstGain.variance) this.#beginWith({ ...this.#firstGain, variance: suggested });
    this.#opensBlind = false;
  }

  #wake(): void {
    const posterior = this.#posterior;
    posterior.reset(this.#firstLogs);
    this.#model.reset(this.#firstGain);
    for (let i = 0; i < this.#taken; i++) {
      const sample = this.heard[i]!;
      this.belief.space.steering.respond(sample.beam.weights, posterior.response);
      this.#model.update(sample.reading, this.#variances[i]!, sample);
    }
    this.#mayNarrow = false;
  }

  override acquisitionScore(_query: Query, beam: Beam): number {
    const { live } = this.#posterior;
    const { gains } = this.#model;
    const { noiseVariance } = this.receiver;
    const acquisition = acquisitionOf(this.belief);
    respond(this.belief.space, beam, acquisition.reading, live);
    if (!gains) return acquisition.explained(noiseVariance / this.#model.alphaPower(), live);
    applyGains(acquisition.reading, gains, live);
    return acquisition.explained(noiseVariance, live);
  }

  protected override refine(direction: Direction): Direction {
    return this.#refiner?.refine(this.belief, direction, this.heard) ?? direction;
  }
}

/** The carrier offsets that the receiver tries. The plug-in form has no filter that could follow a phase. */
function offsetsToTry({ largestOffset, pilots, tracking, wait, chains }: Receiver, { gain }: CoherentSpec): number[] {
  if (largestOffset === 0 || gain === "mmse") return [];
  return offsetsWithin(largestOffset, Math.max(pilots, tracking.pilots) / chains + 2 * wait);
}

function gainModel(
  { phaseDrift, largestOffset }: Receiver,
  { gain, usesPlainForms }: CoherentSpec,
  posterior: FinePosterior,
  offsets: readonly number[],
): GainModel {
  if (offsets.length > 0) return offsetBank(posterior, offsets, largestOffset, phaseDrift);
  if (phaseDrift > 0 && gain !== "mmse") return estimatedGain(posterior, "predictive", phaseDrift);
  if (gain === "known") return { ...knownGain(posterior), onlyLowers: !usesPlainForms };
  const scoring = gain === "mmse" ? "plug-in" : "predictive";
  if (!usesPlainForms) return estimatedGain(posterior, scoring);
  return gain === "kalman" ? plainKalman(posterior) : plainMmse(posterior, scoring);
}
