// The channel between two arrays: a pilot gives Σ α·(wᴴa(θ))·(vᴴb(φ)), whichever end sends it.
import type { Direction } from "../channel/direction.ts";
import { drawFacing, seenByPanel, sensed } from "../channel/paths.ts";
import { addScaled, type Complex, type ComplexVector, energy, inner, power, times, zeros } from "../math/complex.ts";
import { largestEigenvalue } from "../math/eigen.ts";
import { Random, STREAM } from "../math/random.ts";
import type { Link } from "./experiment.ts";
import type { World } from "./world.ts";

/** Ours is 0, and the other 1. */
export type Side = 0 | 1;

/** Enough for the best pair's gain to 0.01 dB, and exact for up to as many paths. */
const LANCZOS_STEPS = 12;

export class TwoSidedChannel {
  /** The truth at each end: the strongest path, or the strongest cluster's centre. */
  truths: readonly [Direction, Direction] = [{ azimuth: 0, elevation: 0 }, { azimuth: 0, elevation: 0 }];
  /** Each path's steering vector at each end. There may be more than the paths. */
  readonly #vectors: readonly [ComplexVector[], ComplexVector[]] = [[], []];
  #gains: readonly Complex[] = [];

  constructor(readonly links: readonly [Link, Link]) {}

  /** Takes the world's paths, and finds them at the other end. That faces so that the truth lies anywhere in its range. */
  begin(world: World, trial: number): void {
    const { space, hasPattern } = this.links[1], random = new Random(world.run.seed, trial, STREAM.peer);
    const { paths, peerBearing: lead } = world;
    const facing = lead ? drawFacing(sensed(lead, space.axes.length === 2), space.shape.range, random) : 0;
    const theirs = paths.map(({ peer }) =>
      !peer
        ? space.direction(({ low, high }) => random.between(low, high))
        : hasPattern
        ? seenByPanel(peer, facing)
        : space.locate(peer, facing)
    );
    this.truths = [world.direction, lead ? space.locate(lead, facing) : theirs[0]!];
    this.#gains = paths.map(({ gain }) => gain);
    [paths.map(({ direction, heardFrom }) => heardFrom ?? direction), theirs].forEach((directions, side) => {
      const { array } = this.links[side]!, vectors = this.#vectors[side]!;
      directions.forEach((direction, i) => vectors[i] = array.steer(direction, vectors[i]));
    });
  }

  /** The h that this side faces while the other holds the beam. */
  facing(side: Side, beam: ComplexVector): ComplexVector {
    const own = this.#vectors[side], others = this.#vectors[1 - side]!, channel = zeros(this.links[side].array.size);
    this.#gains.forEach((gain, i) => addScaled(channel, own[i]!, times(gain, inner(beam, others[i]!))));
    return channel;
  }

  /** The most that any pair of unit beams hears: the square of the largest singular value. */
  bestPower(): number {
    if (this.#gains.length === 1) {
      return power(this.#gains[0]!) * energy(this.#vectors[0][0]!) * energy(this.#vectors[1][0]!);
    }
    // `facing` takes its beam's conjugate, so there and back is H·Hᴴ.
    return largestEigenvalue(this.links[0].array.size, (beam) => this.facing(0, this.facing(1, beam)), LANCZOS_STEPS);
  }
}
