// A world with an array at each end: a pilot gives Σ α·(wᴴa(θ))·(vᴴb(φ)), whichever end sends it.
import type { AlignmentLoop } from "../align/loop.ts";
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
import type { Experiment, Link } from "./experiment.ts";
import { eitherWay, walked, type Walker } from "./propagation.ts";
import { type FinalPowers, World } from "./world.ts";

/** Enough for the best pair's gain to 0.01 dB, and exact for up to as many paths. */
const LANCZOS_STEPS = 12;
/** An aligner takes no α of 0, which a beam's null would give. */
const FAINTEST: Complex = { re: 1e-9, im: 0 };

export class TwoSidedWorld extends World {
  readonly links: readonly [Link, Link];
  /** The truth at each end: the strongest path, or the strongest cluster's centre. */
  truths: readonly Direction[] = [];
  /** Each path's steering vector at each end. There may be more than the paths. */
  readonly #vectors: readonly [ComplexVector[], ComplexVector[]] = [[], []];
  /** At the other end: each drawn path by its index; or among rays their strongest, and where the array faces. */
  #walkers: Walker[] = [];
  #facing = 0;
  #random!: Random;

  constructor(experiment: Experiment, peer: Link) {
    super(experiment);
    this.links = [experiment.link, peer];
  }

  /** The other end faces so that the truth lies anywhere in its range. */
  override begin(trial: number, placed?: Direction): void {
    super.begin(trial, placed);
    const { space, dynamics, view } = this.links[1];
    const random = new Random(this.run.seed, trial, STREAM.peer);
    const lead = this.peerBearing;
    const directions: Direction[] = [];
    this.#random = random;
    if (lead) {
      const walkFacing = dynamics.slots > 1 ? view?.facing : undefined;
      this.#facing = walkFacing ?? drawFacing(sensed(lead, space.elevations !== undefined), space.shape.range, random);
      directions.push(space.geometry.locate(lead, this.#facing));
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
    if (!this.link.view) this.#walkers = this.#walkers.map((walker) => walked(walker, this.links[1], this.#random));
    this.#facing -= this.#walkers[0]!.direction.azimuth - before;
    this.#steer();
  }

  /** Finds each path's steering vector at both ends. */
  #steer(): void {
    const { paths, peerBearing: lead } = this;
    const { space, hasPattern } = this.links[1];
    const locate = (bearing: Bearing): Direction => space.geometry.locate(bearing, this.#facing);
    const ours = paths.map(({ direction, heardFrom }) => heardFrom ?? direction);
    const theirs = paths.map(({ peer, index }) => {
      if (!peer) return this.#walkers[index]!.direction;
      return hasPattern ? seenByPanel(peer, this.#facing) : locate(peer);
    });
    this.truths = [this.direction, lead ? locate(lead) : theirs[0]!];
    [ours, theirs].forEach((directions, side) => {
      const { array } = this.links[side]!;
      const vectors = this.#vectors[side]!;
      directions.forEach((direction, i) => vectors[i] = array.steer(direction, vectors[i]));
    });
  }

  /** α is then the part of h along the truth, which holds the other end's gain. */
  override hold(side: Side, beam: ComplexVector): void {
    this.listening = this.links[side];
    const channel = this.facing(side, this.#formed(beam, 1 - side));
    const gain = partAlong(this.listening.array.steer(this.truths[side]!), channel);
    this.pathGain = power(gain) > power(FAINTEST) ? gain : FAINTEST;
    this.channel = scale(channel, this.slotFactor);
  }

  /** The h that this side faces while the other holds the beam, without what turns or dims all paths. */
  facing(side: Side, beam: ComplexVector): ComplexVector {
    const own = this.#vectors[side];
    const others = this.#vectors[1 - side]!;
    const channel = zeros(this.links[side].array.size);
    this.paths.forEach(({ gain }, i) => addScaled(channel, own[i]!, times(gain, inner(beam, others[i]!))));
    return channel;
  }

  override finalPowers(ends: readonly AlignmentLoop[]): FinalPowers {
    const dimming = power(this.slotFactor);
    const heardBy = ([ours, theirs]: ComplexVector[]): number => {
      const channel = this.facing(0, this.#formed(theirs!, 1));
      return dimming * power(inner(this.#formed(ours!, 0), channel));
    };
    const pencils = this.links.map(({ array }, side) => array.steer(this.truths[side]!));
    pencils.forEach(normalise);
    const heard = heardBy(ends.map((end) => end.finalBeam()));
    return { heard, best: Math.max(heard, dimming * this.bestPower()), pencils: heardBy(pencils) };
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
