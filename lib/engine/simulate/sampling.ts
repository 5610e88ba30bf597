// How a trial's fade and noise are drawn, and what its error then counts for. Under plain sampling they follow their true
// laws. Under rare sampling they come from the mixtures of mixtures.ts, and the loss may be the risk of risk.ts.
import { type Direction, errorOf, squaredError } from "../channel/direction.ts";
import { drawGain, type GainLaw } from "../channel/fading.ts";
import { type Complex, type ComplexVector, ONE, plus, power, times } from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import type { Link, Run } from "./experiment.ts";
import {
  type Condition,
  conditions,
  conditionWeight,
  type Energies,
  fadeLaws,
  fadeWeight,
  TRUE_CONDITION,
} from "./mixtures.ts";
import { type Loss, TruePosterior } from "./risk.ts";

export class Sampling {
  /** The laws of the fade to mix. There are none if there is no fading. */
  readonly #fadeLaws: readonly GainLaw[] = [];
  readonly #conditions: readonly Condition[] = [TRUE_CONDITION];
  readonly #truePosterior?: TruePosterior;
  /** What this trial is drawn under. */
  #fadeWeight = 1;
  #condition = TRUE_CONDITION;
  #energies: Energies = { pilots: 0, residual: 0, heard: 0, signal: 0 };

  constructor({ array, space, prior, fading, noiseVariance }: Link, readonly run: Run) {
    const { varianceReductions, pilots } = run;
    const hasRisk = varianceReductions.includes("posterior risk");
    if (fading) {
      this.#fadeLaws = varianceReductions.includes("deep fades") ? fadeLaws(fading, pilots / noiseVariance) : [fading];
    }
    if (varianceReductions.includes("loud noise")) this.#conditions = conditions(pilots, hasRisk);
    if (hasRisk) this.#truePosterior = new TruePosterior(array, space, prior, this.#conditions);
  }

  /** Whether each pilot must go through `disturb`. */
  get followsPilots(): boolean {
    return this.#truePosterior !== undefined || this.#conditions.length > 1;
  }

  /** This trial's noise has this many times the true variance. */
  get noiseFactor(): number {
    return this.#condition.noise;
  }

  /** Begins a trial, and returns the fade of its first path. */
  begin(trial: number): Complex {
    const { seed, isRare } = this.run;
    const mixture = isRare ? new Random(seed, trial, STREAM.mixture) : undefined;
    const law = this.#fadeLaws[mixture?.index(this.#fadeLaws.length) ?? 0];
    const fade = law ? drawGain(law, new Random(seed, trial, STREAM.fading)) : ONE;
    this.#fadeWeight = this.#fadeLaws.length > 1 ? fadeWeight(this.#fadeLaws, fade) : 1;
    this.#condition = this.#conditions[mixture?.index(this.#conditions.length) ?? 0]!;
    this.#energies = { pilots: 0, residual: 0, heard: 0, signal: 0 };
    return fade;
  }

  /** Call it once the trial's direction is drawn. */
  placeTruth(direction: Direction): void {
    this.#truePosterior?.begin(direction);
  }

  /**
   * What this trial adds to a pilot's clean reading: the noise z, less the share of the true path's `signal` that is
   * muffled. Variance reduction acts on the true path alone, and takes all else in the channel as given.
   */
  disturb(beam: ComplexVector, signal: Complex, z: Complex, alpha: Complex, variance: number): Complex {
    const residual = plus(z, times(signal, { re: this.#condition.signal - 1, im: 0 }));
    const heard = plus(signal, residual);
    const energies = this.#energies;
    energies.pilots++;
    energies.residual += power(residual) / variance;
    energies.heard += power(heard) / variance;
    energies.signal += power(signal) / variance;
    this.#truePosterior?.observe(beam, heard, alpha, variance);
    return residual;
  }

  /** How much this trial counts in a mean: 1 under plain sampling. */
  get weight(): number {
    if (this.#conditions.length === 1) return this.#fadeWeight;
    return this.#fadeWeight * conditionWeight(this.#conditions, this.#energies);
  }

  /** This trial's term in the mean loss, with its weight. */
  lossOf(estimate: Direction, truth: Direction): Loss {
    const { largeError } = this.run;
    const risk = this.#truePosterior?.risk(estimate, largeError, this.#energies);
    if (risk) return { small: this.#fadeWeight * risk.small, large: this.#fadeWeight * risk.large };
    const loss = this.weight * squaredError(estimate, truth);
    return errorOf(estimate, truth) > largeError ? { small: 0, large: loss } : { small: loss, large: 0 };
  }
}
