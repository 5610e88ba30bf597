// The world outside the receiver. Only this folder holds the true direction.
import type { Space } from "../beams/space.ts";
import {
  addScaled,
  clear,
  type Complex,
  type ComplexVector,
  inner,
  ONE,
  plus,
  polar,
  power,
  scale,
  times,
  zeros,
} from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import { toRadians } from "../math/units.ts";
import type { AntennaArray } from "../radio/array.ts";
import { type Direction, errorOf, horizontal, squaredError } from "../radio/direction.ts";
import { drawGain, FADING, type GainLaw, noiseVariance } from "../radio/fading.ts";
import type { Snapshot } from "../radio/paths.ts";
import { remediesOf } from "../scenario/remedies.ts";
import { firstBlockedSlot, rangeWidth } from "../scenario/scenario.ts";
import { anglePrior, type Setup, spaceOf, trueArray } from "../scenario/setup.ts";
import {
  type Condition,
  conditions,
  conditionWeight,
  type Energies,
  fadeLaws,
  fadeWeight,
  TRUE_CONDITION,
} from "./mixtures.ts";
import { Propagation } from "./propagation.ts";
import { type Loss, TruePosterior } from "./risk.ts";

/** An error past this share of the range is large: a lost signal, not a matter of resolution. */
const LARGE_ERROR = 0.05;

/** The amplitude that a blocked slot lets through. */
const BLOCKED = 0.01;

/** Draws channels and noise. They depend on the seed and the trial alone, so methods and SNRs share them. */
export class World {
  readonly array: AntennaArray;
  readonly space: Space;
  readonly noiseVariance: number;
  /** In radians. */
  readonly largeError: number;
  /** h, the sum of the paths. */
  readonly channel: ComplexVector;
  /** The strongest path, which is the truth. */
  direction: Direction = horizontal(0);
  alpha: Complex = ONE;
  /** α as a receiver is told it at the start of a slot: without a blockage or a new phase. */
  toldAlpha: Complex = ONE;
  paths: Snapshot = [];
  noise!: Random;

  readonly #steering: ComplexVector;
  readonly #propagation: Propagation;
  readonly #fadeLaws: readonly GainLaw[];
  readonly #conditions: readonly Condition[];
  readonly #truePosterior?: TruePosterior;
  #phases?: Random;
  /** What the carrier's phase has drifted by. */
  #turn = ONE;
  #slot = 1;
  #fadeWeight = 1;
  #condition = TRUE_CONDITION;
  #energies: Energies = { pilots: 0, miss: 0, heard: 0, signal: 0 };

  constructor(readonly setup: Setup) {
    const { scenario, antennas } = setup, { fading, pilots } = scenario, remedies = remediesOf(scenario);
    this.array = trueArray(setup);
    this.space = spaceOf(setup);
    this.noiseVariance = noiseVariance(scenario.snr, antennas);
    this.largeError = LARGE_ERROR * rangeWidth(scenario);
    this.channel = zeros(antennas);
    this.#steering = zeros(antennas);
    this.#propagation = new Propagation(setup, this.space);
    this.#fadeLaws = remedies.includes("deep fades")
      ? fadeLaws(FADING[fading], pilots / this.noiseVariance)
      : [FADING[fading]];
    const hasRisk = remedies.includes("posterior risk");
    this.#conditions = remedies.includes("loud noise") ? conditions(pilots, hasRisk) : [TRUE_CONDITION];
    if (hasRisk) {
      this.#truePosterior = new TruePosterior(
        this.array,
        this.space,
        anglePrior(scenario),
        this.#conditions,
      );
    }
  }

  /** `placed` places the first path by hand. */
  begin(trial: number, placed?: Direction): void {
    const { seed, fading, sampling, phaseDrift, newPhase, slots } = this.setup.scenario;
    const mixture = sampling === "rare" ? new Random(seed, trial, STREAM.mixture) : undefined;
    const pick = <T>(items: readonly T[]): T => items[mixture?.index(items.length) ?? 0]!, law = pick(this.#fadeLaws);
    const fade = fading === "none" ? ONE : drawGain(law, new Random(seed, trial, STREAM.fading));
    this.#fadeWeight = this.#fadeLaws.length > 1 ? fadeWeight(this.#fadeLaws, fade) : 1;
    this.#condition = pick(this.#conditions);
    this.#energies = { pilots: 0, miss: 0, heard: 0, signal: 0 };
    this.noise = new Random(seed, trial, STREAM.noise);
    this.#phases = phaseDrift > 0 || newPhase ? new Random(seed, trial, STREAM.phaseDrift) : undefined;
    this.#turn = ONE;
    this.#slot = 1;
    this.#propagation.begin(trial, fade, placed);
    this.#setChannel();
    if (newPhase && slots > 1) {
      this.#scale(polar(1, this.#phases!.between(0, 2 * Math.PI)));
      this.toldAlpha = this.alpha; // a receiver that is told α knows the first slot's phase
    }
    this.#truePosterior?.begin(this.direction);
  }

  /** A slot of time passes. */
  advance(): void {
    const { scenario } = this.setup, sinceBlocked = ++this.#slot - firstBlockedSlot(scenario);
    this.#propagation.advance();
    this.#setChannel();
    this.toldAlpha = times(this.alpha, this.#turn);
    const size = sinceBlocked >= 0 && sinceBlocked < scenario.blockage ? BLOCKED : 1;
    this.#scale(times(this.#turn, polar(size, scenario.newPhase ? this.#phases!.between(0, 2 * Math.PI) : 0)));
  }

  /** y = wᴴh + z. The carrier's phase may then drift. */
  measure(beam: ComplexVector): Complex {
    const y = this.#hear(beam);
    const { phaseDrift } = this.setup.scenario;
    if (phaseDrift === 0) return y;
    const turn = polar(1, toRadians(phaseDrift) * this.#phases!.normal());
    this.#turn = times(this.#turn, turn);
    this.#scale(turn);
    return y;
  }

  #scale(factor: Complex): void {
    scale(this.channel, factor);
    this.alpha = times(this.alpha, factor);
  }

  #hear(beam: ComplexVector): Complex {
    const { signal: share, noise } = this.#condition, variance = this.noiseVariance;
    const clean = inner(beam, this.channel), z = this.noise.complexNormal(noise * variance);
    if (this.setup.scenario.sampling === "plain") return plus(clean, z);
    // The remedies act on the true path alone, and take all else in the channel as given.
    const signal = this.paths.length === 1 ? clean : times(this.alpha, inner(beam, this.#steering));
    const miss = plus(z, times(signal, { re: share - 1, im: 0 })),
      heard = plus(signal, miss),
      energies = this.#energies;
    energies.pilots++;
    energies.miss += power(miss) / variance;
    energies.heard += power(heard) / variance;
    energies.signal += power(signal) / variance;
    this.#truePosterior?.observe(beam, heard, this.alpha, variance);
    return plus(clean, miss);
  }

  /** How much this trial counts in a mean: 1 under plain sampling. */
  get weight(): number {
    return this.#fadeWeight *
      (this.#conditions.length > 1 ? conditionWeight(this.#conditions, this.#energies) : 1);
  }

  /** This trial's term in the mean loss, with its weight. */
  lossOf(estimate: Direction): Loss {
    const risk = this.#truePosterior?.risk(estimate, this.largeError, this.#energies);
    if (risk) return { small: this.#fadeWeight * risk.small, large: this.#fadeWeight * risk.large };
    const loss = this.weight * squaredError(estimate, this.direction);
    return errorOf(estimate, this.direction) > this.largeError ? { small: 0, large: loss } : { small: loss, large: 0 };
  }

  /** Leaves the true path's steering vector in `#steering`. */
  #setChannel(): void {
    const paths = this.paths = this.#propagation.paths;
    clear(this.channel);
    for (let i = paths.length - 1; i >= 0; i--) {
      addScaled(this.channel, this.array.steer(paths[i]!.direction, this.#steering), paths[i]!.gain);
    }
    this.direction = paths[0]!.direction;
    this.alpha = this.toldAlpha = paths[0]!.gain;
  }
}
