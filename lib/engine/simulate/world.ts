// The world outside the receiver: the channel, the clock and the noise. Only this folder holds the true direction.
// A pilot gives y = exp(jφ)·wᴴh + z, where φ is the carrier's phase at that time. On a link with a band or
// a speed, dispersive_channel.ts gives wᴴh.
import type { Side } from "../align/schedule.ts";
import { Overlap } from "../beams/overlap.ts";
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
import { mean } from "../math/sequences.ts";
import { Clock } from "./clock.ts";
import { Dispersion } from "./dispersion.ts";
import { DispersiveChannel } from "./dispersive_channel.ts";
import type { Experiment, Link, Run } from "./experiment.ts";
import { type DrawnPath, Propagation } from "./propagation.ts";
import { Sampling } from "./sampling.ts";

/** The amplitude that a blocked slot lets through: 40 dB down. */
const BLOCKED = 0.01;

/** |vᴴh|² for the final beams at each point that they serve; and its mean for the best possible beams, and for pencils on the truth. */
export interface FinalPowers {
  readonly heard: readonly number[];
  readonly best: number;
  readonly pencils: number;
}

/** Its draws depend on the seed and the trial alone, so methods and SNRs share them. */
export class World {
  readonly link: Link;
  readonly run: Run;
  /** The link as each end with an array sees it, and ours first. */
  readonly links: readonly Link[];
  readonly clock: Clock;
  readonly sampling: Sampling;
  /** The end that listens, and the h that it faces in this turn, at the carrier and before any path has turned. */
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
  /** Undefined on a link with one frequency and no speed. */
  protected readonly dispersive?: DispersiveChannel;
  readonly #dispersion: Dispersion;
  readonly #propagation: Propagation;
  readonly #ownChannel: ComplexVector;
  /** a(θ) of the truth. */
  readonly #steering: ComplexVector;
  readonly #scratch: ComplexVector;
  readonly #overlap = new Overlap();
  #noise!: Random;
  #slot = 1;

  constructor({ link, run }: Pick<Experiment, "link" | "run">, peer?: Link) {
    this.link = link;
    this.links = peer ? [link, peer] : [link];
    this.listening = link;
    this.run = run;
    this.clock = new Clock(link, run.seed);
    this.#dispersion = new Dispersion(link, run.seed);
    if (link.band.widthMhz > 0 || link.doppler > 0) {
      this.dispersive = new DispersiveChannel(this.links.map(({ array }) => array), link.band);
    }
    this.sampling = new Sampling(link, run);
    this.#propagation = new Propagation(link, run.seed);
    this.#ownChannel = zeros(link.array.size);
    this.#steering = zeros(link.array.size);
    this.#scratch = zeros(link.array.size);
    this.channel = this.#ownChannel;
  }

  /** The true α at this time. */
  get alpha(): Complex {
    return times(times(this.pathGain, this.slotFactor), this.#phasor);
  }

  /** α as a receiver is told it: without a blockage, and after the first slot without a new phase. */
  get toldAlpha(): Complex {
    return times(times(this.pathGain, this.#toldFactor), this.#phasor);
  }

  /** What the truth has turned by: with the carrier, and by its own Doppler shift. Clusters have no one shift. */
  get #phasor(): Complex {
    const { phasor, now } = this.clock;
    if (this.link.doppler === 0 || this.link.clusters) return phasor;
    const { doppler } = this.#dispersion.of(this.paths[0]!);
    return times(phasor, polar(1, 2 * Math.PI * doppler * now));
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
    this.clock.begin(trial);
    if (this.dispersive) this.#dispersion.begin(trial);
    const fade = this.sampling.begin(trial);
    this.#propagation.begin(trial, fade, placed);
    this.slotFactor = newPhase && slots > 1 ? polar(1, this.clock.drawPhase()) : ONE;
    this.#toldFactor = this.slotFactor;
    this.#sumPaths();
    this.sampling.placeTruth(this.direction);
  }

  /** A slot of time passes. */
  advance(): void {
    const { blocked, newPhase } = this.link.dynamics;
    this.#slot++;
    this.clock.passFrame();
    this.#propagation.advance();
    const isBlocked = this.#slot >= blocked.from && this.#slot < blocked.to;
    this.slotFactor = polar(isBlocked ? BLOCKED : 1, newPhase ? this.clock.drawPhase() : 0);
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
    if (!this.dispersive) return;
    this.dispersive.take(
      paths.map((path) => ({ ...this.#dispersion.of(path), gain: times(path.gain, this.slotFactor) })),
    );
    this.dispersive.steer(0, this.heardFrom(0));
  }

  /** Where an end hears each path from. */
  heardFrom(_side: Side): readonly Direction[] {
    return this.paths.map(({ direction, heardFrom }) => heardFrom ?? direction);
  }

  /** `side` is to listen while the other end holds this beam. One antenna has no beam to choose. */
  hold(_side: Side, _beam: ComplexVector): void {}

  /**
   * What a beam hears at this time, without the noise. Over a band, a receiver that `readsPhase` hears the tap of the
   * strongest path, and any other the root of the mean power.
   */
  signalOf(beam: ComplexVector, readsPhase = true): Complex {
    const { dispersive, clock: { phasor, now } } = this;
    if (dispersive && !readsPhase) return times(polar(Math.sqrt(dispersive.powerAt(beam, now)), 0), phasor);
    const signal = dispersive ? dispersive.tapAt(beam, now) : inner(beam, this.channel);
    return phasor === ONE ? signal : times(signal, phasor);
  }

  /** One pilot, through a beam that needs no shaping. */
  measure(beam: ComplexVector, readsPhase = true): Complex {
    const y = this.#withNoise(beam, this.signalOf(beam, readsPhase));
    this.clock.passPilot();
    return y;
  }

  /** One pilot through several chains at once. Their noises are correlated as far as their beams overlap. */
  measureTogether(beams: readonly ComplexVector[], readsPhase = true): Complex[] {
    const overlap = this.#overlap;
    overlap.clear();
    const ys = beams.map((beam) => {
      const fresh = this.#noise.complexNormal(this.link.noiseVariance);
      const { known, own, vector } = overlap.partOf(beam);
      if (vector) overlap.keep(fresh);
      const noise = plus(known, times(fresh, { re: own, im: 0 }));
      return plus(this.signalOf(beam, readsPhase), noise);
    });
    this.clock.passPilot();
    return ys;
  }

  #withNoise(beam: ComplexVector, clean: Complex): Complex {
    const { sampling, link: { noiseVariance } } = this;
    const z = this.#noise.complexNormal(sampling.noiseFactor * noiseVariance);
    if (!sampling.followsPilots) return plus(clean, z);
    const { alpha } = this;
    const ofTruth = this.paths.length === 1 ? clean : times(alpha, inner(beam, this.#steering));
    return plus(clean, sampling.disturb(beam, ofTruth, z, alpha, noiseVariance));
  }

  /** n readings of all antennas are summed up by their mean. Returns that over α, and the variance of its noise. */
  readArray(pilots: number): [x: ComplexVector, variance: number] {
    // Neither this α nor `channel` holds what the clock has turned since the trial began.
    const alpha = times(this.pathGain, this.slotFactor);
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

  /**
   * The h that an end faces at points of the band and of the rest of the frame, while the other holds its beam. They
   * last until the next call.
   */
  served(_side: Side, _beam?: ComplexVector): ComplexVector[] {
    const { dispersive, clock } = this;
    return dispersive ? dispersive.channelsAt(dispersive.momentsOver(clock.now, clock.frameEnd)) : [this.channel];
  }

  /** For each end, the pencil on the truth. */
  pencils(): ComplexVector[] {
    return [this.link.array.steer(this.direction)];
  }

  /** `beams` has each end's final beam, which the hardware forms in place. */
  finalPowers([beam]: readonly ComplexVector[]): FinalPowers {
    const channels = this.served(0);
    const pencil = this.link.array.steer(this.direction, this.#scratch);
    return {
      heard: this.powersThrough(beam!, channels),
      best: mean(channels.map(energy)),
      pencils: mean(this.powersThrough(pencil, channels)),
    };
  }

  /** |wᴴh|² for each h, where w is our beam as the hardware forms it, at unit norm. */
  protected powersThrough(beam: ComplexVector, channels: readonly ComplexVector[]): number[] {
    const formed = constrain(beam, this.link.shifters);
    const size = energy(formed);
    return channels.map((channel) => power(inner(formed, channel)) / size || 0);
  }
}
