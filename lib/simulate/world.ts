// The world outside the receiver. Only this folder holds the true angle.
import { Grid } from "../beams/grid.ts";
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
import { fromDb, toRadians } from "../math/units.ts";
import { angleAtShare, type AnglePrior, pointAtShare } from "../radio/angle_prior.ts";
import type { AntennaArray } from "../radio/array.ts";
import { drawGain, FADING, type GainLaw, noiseVariance } from "../radio/fading.ts";
import { drawFacing, seenFrom, type Snapshot, snapshotOrder, type View } from "../radio/paths.ts";
import { remediesOf } from "../scenario/remedies.ts";
import { rangeWidth } from "../scenario/scenario.ts";
import { anglePrior, gridOf, type Setup, trueArray } from "../scenario/setup.ts";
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

/** An error past this share of the range is large: a lost signal, not a matter of resolution. */
const LARGE_ERROR = 0.05;

/** Draws channels and noise. They depend on the seed and the trial alone, so methods and SNRs share them. */
export class World {
  readonly array: AntennaArray;
  readonly grid: Grid;
  readonly noiseVariance: number;
  /** In radians. */
  readonly largeError: number;
  /** h, the sum of the paths. */
  readonly channel: ComplexVector;
  /** The strongest path, which is the truth. */
  angle = 0;
  alpha: Complex = ONE;
  noise!: Random;

  readonly #steering: ComplexVector;
  readonly #snapshotOf: (trial: number) => number;
  readonly #prior?: AnglePrior;
  readonly #fadeLaws: readonly GainLaw[];
  readonly #conditions: readonly Condition[];
  readonly #truePosterior?: TruePosterior;
  #drift?: Random;
  #hasOnePath = true;
  #fadeWeight = 1;
  #condition = TRUE_CONDITION;
  #energies: Energies = { pilots: 0, miss: 0, heard: 0, signal: 0 };

  constructor(readonly setup: Setup) {
    const { scenario, antennas, view } = setup, { fading, pilots } = scenario, remedies = remediesOf(scenario);
    this.array = trueArray(setup);
    this.grid = gridOf(setup);
    this.noiseVariance = noiseVariance(scenario.snr, antennas);
    this.largeError = LARGE_ERROR * rangeWidth(scenario);
    this.channel = zeros(antennas);
    this.#steering = zeros(antennas);
    this.#snapshotOf = snapshotOrder(view?.snapshots.length ?? 1, new Random(scenario.seed, 0, STREAM.snapshots));
    this.#prior = anglePrior(scenario);
    this.#fadeLaws = remedies.includes("deep fades")
      ? fadeLaws(FADING[fading], pilots / this.noiseVariance)
      : [FADING[fading]];
    const hasRisk = remedies.includes("posterior risk");
    this.#conditions = remedies.includes("loud noise") ? conditions(pilots, hasRisk) : [TRUE_CONDITION];
    if (hasRisk) {
      this.#truePosterior = new TruePosterior(this.array, scenario.spacing, this.grid, this.#prior, this.#conditions);
    }
  }

  begin(trial: number): void {
    const { scenario: { seed, fading, sampling, phaseDrift }, view } = this.setup;
    const mixture = sampling === "rare" ? new Random(seed, trial, STREAM.mixture) : undefined;
    const pick = <T>(items: readonly T[]): T => items[mixture?.index(items.length) ?? 0]!, law = pick(this.#fadeLaws);
    const fade = fading === "none" ? ONE : drawGain(law, new Random(seed, trial, STREAM.fading));
    this.#fadeWeight = this.#fadeLaws.length > 1 ? fadeWeight(this.#fadeLaws, fade) : 1;
    this.#condition = pick(this.#conditions);
    this.#energies = { pilots: 0, miss: 0, heard: 0, signal: 0 };
    this.noise = new Random(seed, trial, STREAM.noise);
    this.#setChannel(view ? this.#tracedPaths(view, trial) : this.#drawPaths(trial), fade);
    this.#drift = phaseDrift > 0 ? new Random(seed, trial, STREAM.phaseDrift) : undefined;
    this.#truePosterior?.begin(this.angle);
  }

  /** y = wᴴh + z. The carrier's phase may then drift. */
  measure(beam: ComplexVector): Complex {
    const y = this.#hear(beam);
    if (this.#drift) {
      const turn = polar(1, toRadians(this.setup.scenario.phaseDrift) * this.#drift.normal());
      scale(this.channel, turn);
      this.alpha = times(this.alpha, turn);
    }
    return y;
  }

  #hear(beam: ComplexVector): Complex {
    const { signal: share, noise } = this.#condition, variance = this.noiseVariance;
    const clean = inner(beam, this.channel), z = this.noise.complexNormal(noise * variance);
    if (this.setup.scenario.sampling === "plain") return plus(clean, z);
    // The remedies act on the true path alone, and take all else in the channel as given.
    const signal = this.#hasOnePath ? clean : times(this.alpha, inner(beam, this.#steering));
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
  lossOf(estimate: number): Loss {
    const risk = this.#truePosterior?.risk(estimate, this.largeError, this.#energies);
    if (risk) return { small: this.#fadeWeight * risk.small, large: this.#fadeWeight * risk.large };
    const loss = this.weight * (estimate - this.angle) ** 2;
    return Math.abs(estimate - this.angle) > this.largeError ? { small: 0, large: loss } : { small: loss, large: 0 };
  }

  /** Leaves the true path's steering vector in `#steering`. */
  #setChannel(paths: Snapshot, fade: Complex): void {
    clear(this.channel);
    for (let i = paths.length - 1; i >= 0; i--) {
      addScaled(this.channel, this.array.steer(paths[i]!.angle, this.#steering), times(fade, paths[i]!.gain));
    }
    this.angle = paths[0]!.angle;
    this.alpha = times(fade, paths[0]!.gain);
    this.#hasOnePath = paths.length === 1;
  }

  #tracedPaths({ snapshots, facing }: View, trial: number): Snapshot {
    const { seed, range } = this.setup.scenario, rays = snapshots[this.#snapshotOf(trial)]!;
    return seenFrom(rays, facing ?? drawFacing(rays[0]!, range, new Random(seed, trial, STREAM.angle)));
  }

  #drawPaths(trial: number): Snapshot {
    const { seed, onGrid, secondPath } = this.setup.scenario, { low, high, centres } = this.grid, prior = this.#prior;
    const share = new Random(seed, trial, STREAM.angle).uniform();
    const first = {
      angle: onGrid ? pointAtShare(prior, centres, share) : angleAtShare(prior, low, high, share),
      gain: ONE,
    };
    if (secondPath === null) return [first];
    const echo = new Random(seed, trial, STREAM.secondPath);
    return [first, {
      angle: echo.between(low, high),
      gain: polar(Math.sqrt(fromDb(secondPath)), echo.between(0, 2 * Math.PI)),
    }];
  }
}
