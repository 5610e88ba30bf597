// The world outside the receiver. Only this folder holds the true direction.
import type { AlignmentLoop } from "../align/loop.ts";
import type { Side } from "../align/schedule.ts";
import { type Direction, errorOf, horizontal, squaredError } from "../channel/direction.ts";
import { drawGain, type GainLaw } from "../channel/fading.ts";
import type { Bearing } from "../channel/paths.ts";
import { constrain } from "../channel/phase_shifters.ts";
import {
  addScaled,
  clear,
  type Complex,
  type ComplexVector,
  energy,
  inner,
  ONE,
  partAlong,
  plus,
  polar,
  power,
  scale,
  times,
  zeros,
} from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import type { Experiment, Link, Run } from "./experiment.ts";
import {
  type Condition,
  conditions,
  conditionWeight,
  type Energies,
  fadeLaws,
  fadeWeight,
  TRUE_CONDITION,
} from "./mixtures.ts";
import { type DrawnPath, Propagation } from "./propagation.ts";
import { type Loss, TruePosterior } from "./risk.ts";

/** The amplitude that a blocked slot lets through. */
const BLOCKED = 0.01;

/** Draws channels and noise. They depend on the seed and the trial alone, so methods and SNRs share them. */
export class World {
  readonly link: Link;
  readonly run: Run;
  /** The end that listens, and the h that it faces: the sum of the paths. */
  listening: Link;
  channel: ComplexVector;
  /** The strongest path, which is the truth. Among clusters, it is the strongest one's centre, with the part of h along that. */
  direction: Direction = horizontal(0);
  sector = 0;
  alpha: Complex = ONE;
  /** α as a receiver is told it at the start of a slot: without a blockage or a new phase. */
  toldAlpha: Complex = ONE;
  paths: readonly DrawnPath[] = [];
  noise!: Random;
  /** What has turned or dimmed all paths since this slot began, and the part of that which a receiver is told. */
  protected carrier = ONE;
  protected toldCarrier = ONE;
  readonly #ours: ComplexVector;
  readonly #scratch: ComplexVector;

  readonly #steering: ComplexVector;
  readonly #propagation: Propagation;
  /** Empty if there is no fading. */
  readonly #fadeLaws: readonly GainLaw[];
  readonly #conditions: readonly Condition[];
  readonly #truePosterior?: TruePosterior;
  #phases?: Random;
  /** What the carrier's phase has drifted by. */
  #turn = ONE;
  #offset = 0;
  #slot = 1;
  #fadeWeight = 1;
  #condition = TRUE_CONDITION;
  #energies: Energies = { pilots: 0, residual: 0, heard: 0, signal: 0 };

  constructor({ link, run }: Pick<Experiment, "link" | "run">) {
    const { array, space, prior, fading } = this.link = this.listening = link,
      { varianceReductions, pilots } = this.run = run;
    const hasRisk = varianceReductions.includes("posterior risk"),
      seeksFades = varianceReductions.includes("deep fades");
    this.channel = this.#ours = zeros(array.size);
    this.#scratch = zeros(array.size);
    this.#steering = zeros(array.size);
    this.#propagation = new Propagation(link, run.seed);
    this.#fadeLaws = !fading ? [] : seeksFades ? fadeLaws(fading, pilots / link.noiseVariance) : [fading];
    this.#conditions = varianceReductions.includes("loud noise") ? conditions(pilots, hasRisk) : [TRUE_CONDITION];
    if (hasRisk) this.#truePosterior = new TruePosterior(array, space, prior, this.#conditions);
  }

  /** `placed` places the first path by hand. */
  begin(trial: number, placed?: Direction): void {
    const { seed, isRare } = this.run, { phaseDrift, carrierOffset, time: { newPhase, slots } } = this.link;
    const mixture = isRare ? new Random(seed, trial, STREAM.mixture) : undefined;
    const law = this.#fadeLaws[mixture?.index(this.#fadeLaws.length) ?? 0];
    const fade = law ? drawGain(law, new Random(seed, trial, STREAM.fading)) : ONE;
    this.#fadeWeight = this.#fadeLaws.length > 1 ? fadeWeight(this.#fadeLaws, fade) : 1;
    this.#condition = this.#conditions[mixture?.index(this.#conditions.length) ?? 0]!;
    this.#energies = { pilots: 0, residual: 0, heard: 0, signal: 0 };
    this.noise = new Random(seed, trial, STREAM.noise);
    this.#phases = phaseDrift > 0 || newPhase ? new Random(seed, trial, STREAM.phaseDrift) : undefined;
    this.#offset = carrierOffset &&
      new Random(seed, trial, STREAM.carrierOffset).between(-carrierOffset, carrierOffset);
    this.#turn = ONE;
    this.#slot = 1;
    this.#propagation.begin(trial, fade, placed);
    this.#setChannel();
    if (newPhase && slots > 1) {
      this.#scale(polar(1, this.#phases!.between(0, 2 * Math.PI)));
      this.toldAlpha = this.alpha; // a receiver that is told α knows the first slot's phase
      this.toldCarrier = this.carrier;
    }
    this.#truePosterior?.begin(this.direction);
  }

  /** A slot of time passes. */
  advance(): void {
    const { blocked, newPhase } = this.link.time, slot = ++this.#slot;
    this.#propagation.advance();
    this.#setChannel();
    this.toldAlpha = times(this.alpha, this.toldCarrier = this.#turn);
    const size = slot >= blocked.from && slot < blocked.to ? BLOCKED : 1;
    this.#scale(times(this.#turn, polar(size, newPhase ? this.#phases!.between(0, 2 * Math.PI) : 0)));
  }

  /** `side` is to listen while the other end holds this beam. One antenna has no beam to choose. */
  hold(_side: Side, _beam: ComplexVector): void {}

  /** n readings of all antennas are summed up by their mean. Returns that over α, and the variance of its noise. */
  readArray(pilots: number): [x: ComplexVector, variance: number] {
    const { alpha } = this, x = this.#scratch, variance = this.link.noiseVariance / (pilots * power(alpha));
    for (let n = 0; n < x.re.length; n++) ({ re: x.re[n], im: x.im[n] } = this.noise.complexNormal(variance));
    return [addScaled(x, this.channel, { re: alpha.re / power(alpha), im: -alpha.im / power(alpha) }), variance];
  }

  /** What the ends' final beams hear, beside the best beams and pencils on the truth. `estimate` is our end's. */
  finalPowers([end]: readonly AlignmentLoop[], estimate: Direction): Record<"heard" | "best" | "pencils", number> {
    const { channel, link: { array, shifters } } = this, out = this.#scratch;
    const heardBy = (beam: ComplexVector): number =>
      power(inner(constrain(beam, shifters), channel)) / energy(beam) || 0;
    const heard = heardBy(end!.wantedBeam(out, estimate));
    return { heard, best: energy(channel), pencils: heardBy(array.steer(this.direction, out)) };
  }

  /** y = wᴴh + z. The carrier's phase may then turn. */
  measure(beam: ComplexVector): Complex {
    const y = this.#hear(beam);
    const { phaseDrift } = this.link;
    if (phaseDrift === 0 && this.#offset === 0) return y;
    const turn = polar(1, this.#offset + (phaseDrift && phaseDrift * this.#phases!.normal()));
    this.#turn = times(this.#turn, turn);
    this.toldCarrier = times(this.toldCarrier, turn);
    this.#scale(turn);
    return y;
  }

  #scale(factor: Complex): void {
    scale(this.channel, factor);
    this.alpha = times(this.alpha, factor);
    this.carrier = times(this.carrier, factor);
  }

  #hear(beam: ComplexVector): Complex {
    const { signal: share, noise } = this.#condition, variance = this.link.noiseVariance;
    const clean = inner(beam, this.channel), z = this.noise.complexNormal(noise * variance);
    if (!this.#truePosterior && this.#conditions.length === 1) return plus(clean, z);
    // Variance reduction acts on the true path alone, and takes all else in the channel as given.
    const signal = this.paths.length === 1 ? clean : times(this.alpha, inner(beam, this.#steering));
    const residual = plus(z, times(signal, { re: share - 1, im: 0 })),
      heard = plus(signal, residual),
      energies = this.#energies;
    energies.pilots++;
    energies.residual += power(residual) / variance;
    energies.heard += power(heard) / variance;
    energies.signal += power(signal) / variance;
    this.#truePosterior?.observe(beam, heard, this.alpha, variance);
    return plus(clean, residual);
  }

  /** The bearing of the truth at the other end, if the channel has one. */
  get peerBearing(): Bearing | undefined {
    return (this.#propagation.centre ?? this.paths[0]!).peer;
  }

  /** The factor by which the spread of the SNR has scaled this trial's paths. */
  get strength(): number {
    return this.#propagation.strength;
  }

  /** How much this trial counts in a mean: 1 under plain sampling. */
  get weight(): number {
    return this.#fadeWeight *
      (this.#conditions.length > 1 ? conditionWeight(this.#conditions, this.#energies) : 1);
  }

  /** This trial's term in the mean loss, with its weight. */
  lossOf(estimate: Direction): Loss {
    const risk = this.#truePosterior?.risk(estimate, this.run.largeError, this.#energies);
    if (risk) return { small: this.#fadeWeight * risk.small, large: this.#fadeWeight * risk.large };
    const loss = this.weight * squaredError(estimate, this.direction);
    return errorOf(estimate, this.direction) > this.run.largeError
      ? { small: 0, large: loss }
      : { small: loss, large: 0 };
  }

  /** Leaves the true path's steering vector in `#steering`. */
  #setChannel(): void {
    const paths = this.paths = this.#propagation.paths, { centre } = this.#propagation, { array } = this.link;
    this.carrier = this.toldCarrier = ONE;
    this.channel = clear(this.#ours);
    for (let i = paths.length - 1; i >= 0; i--) {
      const { direction, heardFrom = direction, gain } = paths[i]!;
      addScaled(this.channel, array.steer(heardFrom, this.#steering), gain);
    }
    this.direction = (centre ?? paths[0]!).direction;
    this.sector = this.link.space.sectorOf(this.direction);
    this.alpha = this.toldAlpha = centre ? this.#partAlong(centre.heardFrom ?? centre.direction) : paths[0]!.gain;
  }

  #partAlong(direction: Direction): Complex {
    return partAlong(this.link.array.steer(direction, this.#steering), this.channel);
  }
}
