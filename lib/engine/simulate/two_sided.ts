// A world with an array at each end: a pilot gives Σ α·(wᴴa(θ))·(vᴴb(φ)), whichever end sends it.
import type { Side } from "../align/schedule.ts";
import type { Direction } from "../channel/direction.ts";
import { type Bearing, drawFacing, seenByPanel, sensed } from "../channel/paths.ts";
import { constrain } from "../channel/phase_shifters.ts";
import {
  addScaled,
  type Complex,
  type ComplexVector,
  energy,
  inner,
  normalise,
  partAlong,
  power,
  scale,
  times,
  zeros,
} from "../math/complex.ts";
import { largestEigenvalue } from "../math/eigen.ts";
import { Random, STREAM } from "../math/random.ts";
import { mean } from "../math/sequences.ts";
import type { DispersiveChannel } from "./dispersive_channel.ts";
import type { Experiment, Link } from "./experiment.ts";
import { eitherWay, walked, type Walker } from "./propagation.ts";
import { type FinalPowers, World } from "./world.ts";

/** Enough for the best pair's gain to 0.01 dB, and exact for up to as many paths. */
const LANCZOS_STEPS = 12;
/** The best pair is dear to find and changes little, so over a band or a frame it is found at so few points. */
const POINTS_FOR_BEST = 16;
/** An aligner takes no α of 0, which a beam's null would give. */
const FAINTEST: Complex = { re: 1e-9, im: 0 };

/** The world of an experiment, with one array or two. */
export function worldOf(experiment: Experiment): World {
  return experiment.peer ? new TwoSidedWorld(experiment, experiment.peer.link) : new World(experiment);
}

export class TwoSidedWorld extends World {
  /** The truth at each end: the strongest path, or the strongest cluster's centre. */
  truths: readonly Direction[] = [];
  /** Where the other end hears each path from. */
  #theirDirections: readonly Direction[] = [];
  /** Each path's steering vector at each end. There may be more than the paths. */
  readonly #vectors: readonly [ComplexVector[], ComplexVector[]] = [[], []];
  /** At the other end: each drawn path by its index; or among rays their strongest, and where the array faces. */
  #walkers: Walker[] = [];
  #facing = 0;
  #random!: Random;

  constructor(experiment: Experiment, readonly peer: Link) {
    super(experiment, peer);
  }

  /** The other end faces so that the truth lies anywhere in its range. */
  override begin(trial: number, placed?: Direction): void {
    super.begin(trial, placed);
    const { space, dynamics, view } = this.peer;
    const random = new Random(this.run.seed, trial, STREAM.peer);
    const lead = this.peerBearing;
    const directions: Direction[] = [];
    this.#random = random;
    if (lead) {
      const walkFacing = dynamics.slots > 1 ? view?.facing : undefined;
      this.#facing = walkFacing ?? drawFacing(sensed(lead, space.elevations !== undefined), space.shape.range, random);
      directions.push(space.geometry.locate!(lead, this.#facing));
    } else {
      for (const { index } of this.paths) {
        directions[index] = space.point(({ low, high }) => random.between(low, high));
      }
    }
    this.#walkers = directions.map((direction) => ({ direction, drift: eitherWay(dynamics.drift, random) }));
    this.#steer();
  }

  /** It moves by the same law as our end, and by itself. A traced scene says how. */
  override advance(): void {
    super.advance();
    const before = this.#walkers[0]!.direction.azimuth;
    if (!this.link.view) this.#walkers = this.#walkers.map((walker) => walked(walker, this.peer, this.#random));
    this.#facing -= this.#walkers[0]!.direction.azimuth - before;
    this.#steer();
  }

  /** Finds each path's steering vector at both ends. */
  #steer(): void {
    const { paths, peerBearing: lead } = this;
    const { space, hasPattern } = this.peer;
    const locate = (bearing: Bearing): Direction => space.geometry.locate!(bearing, this.#facing);
    const theirs = paths.map(({ peer, index }) => {
      if (!peer) return this.#walkers[index]!.direction;
      return hasPattern ? seenByPanel(peer, this.#facing) : locate(peer);
    });
    this.truths = [this.direction, lead ? locate(lead) : theirs[0]!];
    this.#theirDirections = theirs;
    this.dispersive?.steer(1, theirs);
    [this.heardFrom(0), theirs].forEach((directions, side) => {
      const { array } = this.links[side]!;
      const vectors = this.#vectors[side]!;
      directions.forEach((direction, i) => vectors[i] = array.steer(direction, vectors[i]));
    });
  }

  override heardFrom(side: Side): readonly Direction[] {
    return side === 0 ? super.heardFrom(0) : this.#theirDirections;
  }

  /** α is then the part of h along the truth, which holds the other end's gain. */
  override hold(side: Side, beam: ComplexVector): void {
    this.listening = this.links[side]!;
    const channel = this.facing(side, this.#formed(beam, 1 - side));
    const gain = partAlong(this.listening.array.steer(this.truths[side]!), channel);
    this.pathGain = power(gain) > power(FAINTEST) ? gain : FAINTEST;
    this.channel = scale(channel, this.slotFactor);
    this.dispersive?.hold(side, beam);
  }

  /** The h that this side faces while the other holds the beam, without what turns or dims all paths. */
  facing(side: Side, beam: ComplexVector): ComplexVector {
    const own = this.#vectors[side];
    const others = this.#vectors[1 - side]!;
    const channel = zeros(this.links[side]!.array.size);
    this.paths.forEach(({ gain }, i) => addScaled(channel, own[i]!, times(gain, inner(beam, others[i]!))));
    return channel;
  }

  override served(side: Side, beam?: ComplexVector): ComplexVector[] {
    const { dispersive, clock } = this;
    const formed = this.#formed(beam!, 1 - side);
    if (!dispersive) return [scale(this.facing(side, formed), this.slotFactor)];
    return dispersive.channelsAt(dispersive.momentsOver(clock.now, clock.frameEnd), side, formed);
  }

  override pencils(): ComplexVector[] {
    const pencils = this.links.map(({ array }, side) => array.steer(this.truths[side]!));
    pencils.forEach(normalise);
    return pencils;
  }

  override finalPowers(beams: readonly ComplexVector[]): FinalPowers {
    const heardBy = ([ours, theirs]: readonly ComplexVector[]): number[] =>
      this.powersThrough(ours!, this.served(0, theirs));
    const heard = heardBy(beams);
    const best = this.dispersive ? this.#meanBestPower(this.dispersive) : power(this.slotFactor) * this.bestPower();
    return { heard, best: Math.max(mean(heard), best), pencils: mean(heardBy(this.pencils())) };
  }

  /** The mean of `bestPower` over the band and the frame, as if the beams could follow both. */
  #meanBestPower(channel: DispersiveChannel): number {
    const moments = channel.momentsOver(this.clock.now, this.clock.frameEnd, POINTS_FOR_BEST);
    const powers = moments.map((moment) => {
      const facing = (side: Side, beam: ComplexVector): ComplexVector => channel.channelsAt([moment], side, beam)[0]!;
      return largestEigenvalue(this.link.array.size, (beam) => facing(0, facing(1, beam)), LANCZOS_STEPS);
    });
    return mean(powers);
  }

  /** The most that any pair of unit beams hears: the square of the largest singular value. */
  bestPower(): number {
    const { paths } = this;
    const [ours, theirs] = this.#vectors;
    if (paths.length === 1) return power(paths[0]!.gain) * energy(ours[0]!) * energy(theirs[0]!);
    // `facing` takes its beam's conjugate, so there and back is H·Hᴴ.
    return largestEigenvalue(this.link.array.size, (beam) => this.facing(0, this.facing(1, beam)), LANCZOS_STEPS);
  }

  /** Forms a beam in place as the hardware truly does, which its receiver may not know. */
  #formed(beam: ComplexVector, side: number): ComplexVector {
    return constrain(beam, this.links[side]!.shifters);
  }
}
