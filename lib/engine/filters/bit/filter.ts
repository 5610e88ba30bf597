// The 1-bit measurement rule: only whether |y|² exceeds a threshold reaches the posterior. The bit has one of two
// likelihoods.
// - `flip`, the paper's: P(yes | θ) = 1 − p inside the query and p outside. It tells only whole sectors apart.
// - `marcum`, the true one: P(yes | θ) = Q₁(|α·wᴴa(θ)|/s, threshold/s), where s² = σ²/2.
import { type Beam, respond } from "../../beams/beam.ts";
import type { Belief } from "../../beams/belief.ts";
import { type Complex, type ComplexVector32, power } from "../../math/complex.ts";
import { type Stretch, stretchOver } from "../../math/stretch.ts";
import type { FinePosterior } from "../../search/fine_posterior.ts";
import { gridVariance } from "../../search/grid_noise.ts";
import { flipLogRatio, Posterior } from "../../search/posterior.ts";
import type { Query } from "../../search/query.ts";
import { Memo } from "../../support/memo.ts";
import { acquisitionOf } from "../acquisition.ts";
import type { Answer } from "../filter.ts";
import { PosteriorFilter } from "../posterior_filter.ts";
import { posteriorOver } from "../prior.ts";
import type { Receiver } from "../receiver.ts";
import type { Sample } from "../sample.ts";
import type { BitSpec } from "../spec.ts";
import { amplitudeFloats, Amplitudes } from "./likelihood.ts";
import { idealThreshold } from "./thresholds.ts";

/** A threshold in the units of thresholds.ts, with the flip probability that goes with it, if it implies one. */
interface Threshold {
  readonly threshold: number;
  readonly errorRate?: number;
}

export class BitFilter extends PosteriorFilter<BitSpec> {
  readonly belief: Belief;
  answers: Answer[] = [];
  /** `marcum` updates the posterior over the subsectors, and `flip` the one over the sectors. */
  readonly #fine: FinePosterior;
  readonly #coarse: Posterior;
  readonly #flips: boolean;
  readonly #amplitudes: Amplitudes;
  readonly #idealThresholds = new Memo<number, Threshold>(1024);
  #alphaPower = 1;
  /** Whether the fine posterior lags behind the coarse one. */
  #isFineStale = false;

  constructor(receiver: Receiver, spec: BitSpec) {
    super(receiver, spec);
    const { space } = receiver;
    const fine = posteriorOver(space, receiver.prior, amplitudeFloats(space.count));
    const coarse = new Posterior(space.sectors, fine.mass.slice());
    this.#fine = fine;
    this.#coarse = coarse;
    this.#flips = spec.bitModel === "flip";
    this.#amplitudes = new Amplitudes(fine);
    this.belief = this.#flips
      ? { mass: coarse.mass, probabilities: coarse.mass, space: space.withSubsectors(1) }
      : { mass: fine.mass, probabilities: fine.probabilities, live: fine.live, space };
  }

  protected start(alpha: Complex, carried?: Float64Array): void {
    const posterior = this.#flips ? this.#coarse : this.#fine;
    if (carried) posterior.restartFrom(carried);
    else posterior.reset();
    this.#alphaPower = power(alpha);
    this.#isFineStale = this.#flips;
    this.answers = [];
  }

  update(samples: readonly Sample[]): void {
    for (let i = 0; i < samples.length; i++) this.answers.push(this.#hear(samples[i]!));
  }

  #hear({ query, beam, reading }: Sample): Answer {
    const { space, noiseVariance } = this.receiver;
    const { response } = this.#fine;
    const needsAmplitudes = !this.#flips || this.spec.threshold === "information";
    if (needsAmplitudes) respond(space, beam, response);
    else if (this.spec.threshold === "least") respond(space, beam, response, stretchOf(query, space.subsectors));
    const least = this.#leastPower(query);
    const unit = needsAmplitudes ? this.#takeAmplitudes() : Math.sqrt(2 * this.#alphaPower / noiseVariance);
    const { threshold, errorRate = this.spec.flip } = this.#chooseThreshold(query, least, unit);
    const powerThreshold = this.#alphaPower * (threshold / unit) ** 2;
    const yes = reading.bound !== "at most" && power(reading) > powerThreshold;
    if (this.#flips) this.#coarse.update(query, flipLogRatio(yes, errorRate));
    else this.#amplitudes.observe(threshold, yes);
    this.#isFineStale = this.#flips;
    return { yes, threshold: powerThreshold };
  }

  override acquisitionScore(query: Query, beam: Beam): number {
    const { space } = this.receiver;
    const { response, probabilities, live } = this.#fine;
    respond(space, beam, response);
    const least = this.#leastPower(query);
    const { threshold, errorRate = this.spec.flip } = this.#chooseThreshold(query, least, this.#takeAmplitudes());
    const acquisition = acquisitionOf({ space, probabilities });
    const chances = this.#amplitudes.chances(threshold);
    acquisition.reading.re.set(chances);
    if (!this.#flips) return -acquisition.confusion(live);
    const { subsectors } = space;
    let held = 0;
    let yesInside = 0;
    for (const sector of query) {
      const mass = this.#coarse.mass[sector]!;
      held += mass;
      for (let i = sector * subsectors; i < (sector + 1) * subsectors; i++) {
        yesInside += mass * chances[i]! / subsectors;
      }
    }
    return flipGain(held, acquisition.mean(), yesInside, errorRate);
  }

  /** The least |wᴴa|² inside the query, from the response. NaN unless the threshold needs it. */
  #leastPower(query: Query): number {
    if (this.spec.threshold !== "least") return NaN;
    return leastPower(this.#fine.response, query, this.receiver.space.subsectors);
  }

  /** Turns the response into amplitudes in the units of thresholds.ts, and returns what |wᴴa| = 1 is in those. */
  #takeAmplitudes(): number {
    const { space, noiseVariance } = this.receiver;
    this.#amplitudes.takeMagnitudes();
    if (this.#isFineStale) this.#spreadSectors();
    // A bit sharper than the grid could reject the hypothesis nearest the truth, so the grid counts as noise.
    const ofGrid = !this.#flips && !space.shape.onGrid ? gridVariance(space, this.#fine) : 0;
    const unit = 1 / Math.sqrt(noiseVariance / (2 * this.#alphaPower) + ofGrid);
    this.#amplitudes.scale(unit);
    return unit;
  }

  /** Spreads each sector's mass evenly over its subsectors. */
  #spreadSectors(): void {
    const { sectors, subsectors } = this.receiver.space;
    const { probabilities } = this.#fine;
    for (let sector = 0; sector < sectors; sector++) {
      const share = this.#coarse.mass[sector]! / subsectors;
      for (let i = sector * subsectors; i < (sector + 1) * subsectors; i++) probabilities[i] = share;
    }
    this.#isFineStale = false;
  }

  #chooseThreshold(query: Query, leastPower: number, unit: number): Threshold {
    if (this.spec.threshold === "least") return { threshold: unit * Math.sqrt(leastPower) };
    if (this.spec.threshold === "information") return { threshold: this.#amplitudes.bestThreshold() };
    const amplitude = unit * this.receiver.space.design.idealAmplitude(query);
    return this.#idealThresholds.get(amplitude, () => idealThreshold(amplitude));
  }
}

/**
 * The nats that a receiver gains on the true sector if it takes the bit for one that is flipped with this probability.
 * The query holds the mass `held`. A yes truly has the chance `yes`, and `yesInside` jointly with the query.
 */
function flipGain(held: number, yes: number, yesInside: number, flip: number): number {
  const noOutside = 1 - held - yes + yesInside;
  const logOdds = flipLogRatio(true, flip);
  const odds = Math.exp(logOdds);
  // A right answer multiplies the true sector by the odds, and each answer has its own normaliser.
  const gained = (yesInside + noOutside) * logOdds;
  return gained - yes * Math.log(held * odds + 1 - held) - (1 - yes) * Math.log(held + (1 - held) * odds);
}

/** The hypotheses from the query's first sector to its last. */
function stretchOf(query: Query, subsectors: number): Stretch {
  let first = query[0]!;
  let last = first;
  for (const sector of query) {
    if (sector < first) first = sector;
    if (sector > last) last = sector;
  }
  return stretchOver(first * subsectors, (last + 1) * subsectors);
}

function leastPower({ re, im }: ComplexVector32, query: Query, subsectors: number): number {
  let least = Infinity;
  for (const sector of query) {
    for (let i = sector * subsectors; i < (sector + 1) * subsectors; i++) {
      const value = re[i]! * re[i]! + im[i]! * im[i]!;
      if (value < least) least = value;
    }
  }
  return least;
}
