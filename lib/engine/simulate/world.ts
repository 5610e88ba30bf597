// The world outside the receiver: the channel, the carrier and the noise. Only this folder holds the true direction.
// A pilot gives y = exp(jφ)·wᴴh + z, where φ is the carrier's phase at that time.
import type { AlignmentLoop } from "../align/loop.ts";
import type { Side } from "../align/schedule.ts";
import { type Direction, horizontal } from "../channel/direction.ts";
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
import { Carrier } from "./carrier.ts";
import type { Experiment, Link, Run } from "./experiment.ts";
import { type DrawnPath, Propagation } from "./propagation.ts";
import { Sampling } from "./sampling.ts";

/** The amplitude that a blocked slot lets through: 40 dB down. */
const BLOCKED = 0.01;

/** |vᴴh|² for the final beams, for the best possible ones, and for pencils on the truth. */
export type FinalPowers = Record<"heard" | "best" | "pencils", number>;

/** Its draws depend on the seed and the trial alone, so methods and SNRs share them. */
export class World {
  readonly link: Link;
  readonly run: Run;
  readonly carrier: Carrier;
  readonly sampling: Sampling;
  /** The end that listens, and the h that it faces in this turn. */
  listening: Link;
  channel: ComplexVector;
  paths: readonly DrawnPath[] = [];
  /** The truth is the strongest path. Among clusters it is the strongest one's centre. */
  direction: Direction = horizontal(0);
  sector = 0;
  /** What turns or dims all paths in this slot, and the part of that which a receiver is told. */
  protected slotFactor = ONE;
  #toldFactor = ONE;
  /** The α of the truth, without that factor and the carrier. Among clusters it is the part of h along the truth. */
  protected pathGain = ONE;
  readonly #propagation: Propagation;
  readonly #ownChannel: ComplexVector;
  /** a(θ) of the truth. */
  readonly #steering: ComplexVector;
  readonly #scratch: ComplexVector;
  #noise!: Random;
  #slot = 1;

  constructor({ link, run }: Pick<Experiment, "link" | "run">) {
    this.link = link;
    this.listening = link;
    this.run = run;
    this.carrier = new Carrier(link, run.seed);
    this.sampling = new Sampling(link, run);
    this.#propagation = new Propagation(link, run.seed);
    this.#ownChannel = zeros(link.array.size);
    this.#steering = zeros(link.array.size);
    this.#scratch = zeros(link.array.size);
    this.channel = this.#ownChannel;
  }

  /** The true α at this time. */
  get alpha(): Complex {
    return times(times(this.pathGain, this.slotFactor), this.carrier.phasor);
  }

  /** α as a receiver is told it: without a blockage, and after the first slot without a new phase. */
  get toldAlpha(): Complex {
    return times(times(this.pathGain, this.#toldFactor), this.carrier.phasor);
  }

  /** The bearing of the truth at the other end, if the channel has one. */
  get peerBearing(): Bearing | undefined {
    return (this.#propagation.centre ?? this.paths[0]!).peer;
  }

  /** The factor by which the spread of the SNR has scaled this trial's paths. */
  get strength(): number {
    return this.#propagation.strength;
  }

  /** Draws a trial, counted from 0. `placed` places the first path by hand. */
  begin(trial: number, placed?: Direction): void {
    const { newPhase, slots } = this.link.dynamics;
    this.#slot = 1;
    this.#noise = new Random(this.run.seed, trial, STREAM.noise);
    this.carrier.begin(trial);
    const fade = this.sampling.begin(trial);
    this.#propagation.begin(trial, fade, placed);
    this.slotFactor = newPhase && slots > 1 ? polar(1, this.carrier.drawPhase()) : ONE;
    this.#toldFactor = this.slotFactor;
    this.#sumPaths();
    this.sampling.placeTruth(this.direction);
  }

  /** A slot of time passes. */
  advance(): void {
    const { blocked, newPhase } = this.link.dynamics;
    this.#slot++;
    this.#propagation.advance();
    const isBlocked = this.#slot >= blocked.from && this.#slot < blocked.to;
    this.slotFactor = polar(isBlocked ? BLOCKED : 1, newPhase ? this.carrier.drawPhase() : 0);
    this.#toldFactor = ONE;
    this.#sumPaths();
  }

  /** h = slotFactor · Σ gain·a(θ) */
  #sumPaths(): void {
    const { array, space } = this.link;
    const { paths, centre } = this.#propagation;
    this.paths = paths;
    this.channel = clear(this.#ownChannel);
    // The strongest comes last, which leaves its steering vector at hand.
    for (let i = paths.length - 1; i >= 0; i--) {
      const { direction, heardFrom = direction, gain } = paths[i]!;
      addScaled(this.channel, array.steer(heardFrom, this.#steering), gain);
    }
    if (centre) array.steer(centre.heardFrom ?? centre.direction, this.#steering);
    this.direction = (centre ?? paths[0]!).direction;
    this.sector = space.sectorOf(this.direction);
    this.pathGain = centre ? partAlong(this.#steering, this.channel) : paths[0]!.gain;
    if (this.slotFactor !== ONE) scale(this.channel, this.slotFactor);
  }

  /** `side` is to listen while the other end holds this beam. One antenna has no beam to choose. */
  hold(_side: Side, _beam: ComplexVector): void {}

  /** What a beam hears at this time, without the noise. */
  signalOf(beam: ComplexVector): Complex {
    const { phasor } = this.carrier;
    const signal = inner(beam, this.channel);
    return phasor === ONE ? signal : times(signal, phasor);
  }

  /** What a beam hears at this time, with noise of this variance. */
  hear(beam: ComplexVector, variance: number): Complex {
    const { sampling } = this;
    const clean = this.signalOf(beam);
    const z = this.#noise.complexNormal(sampling.noiseFactor * variance);
    if (!sampling.followsPilots) return plus(clean, z);
    const { alpha } = this;
    const ofTruth = this.paths.length === 1 ? clean : times(alpha, inner(beam, this.#steering));
    return plus(clean, sampling.disturb(beam, ofTruth, z, alpha, variance));
  }

  /** One pilot over the whole band, through a beam that needs no shaping. */
  measure(beam: ComplexVector): Complex {
    const y = this.hear(beam, this.link.noiseVariance);
    this.carrier.passPilot();
    return y;
  }

  /** n readings of all antennas are summed up by their mean. Returns that over α, and the variance of its noise. */
  readArray(pilots: number): [x: ComplexVector, variance: number] {
    const { alpha } = this;
    const variance = this.link.noiseVariance / (pilots * power(alpha));
    const x = this.#scratch;
    for (let n = 0; n < x.re.length; n++) {
      const z = this.#noise.complexNormal(variance);
      x.re[n] = z.re;
      x.im[n] = z.im;
    }
    addScaled(x, this.channel, { re: alpha.re / power(alpha), im: -alpha.im / power(alpha) });
    return [x, variance];
  }

  /** `estimate` is our end's. */
  finalPowers([end]: readonly AlignmentLoop[], estimate: Direction): FinalPowers {
    const { channel, link: { array, shifters } } = this;
    const heardBy = (beam: ComplexVector): number => {
      const formed = constrain(beam, shifters);
      return power(inner(formed, channel)) / energy(formed) || 0;
    };
    const heard = heardBy(end!.wantedBeam(this.#scratch, estimate));
    const pencils = heardBy(array.steer(this.direction, this.#scratch));
    return { heard, best: energy(channel), pencils };
  }
}
