import type { Beam, Belief } from "../beams/questioner.ts";
import type { Answer, Reading } from "../filters/receiver.ts";
import type { Direction } from "../channel/direction.ts";
import type { Complex, ComplexVector } from "../math/complex.ts";
import type { Query } from "../search/query.ts";

/** One pilot's question. It holds all that its answer is read with, so several can be pending. */
export interface Probe {
  readonly beam: Beam;
  /** The sectors that it asks about. Empty if the method asks no such question. */
  readonly query: Query;
}

/** What a method does in `AlignmentLoop`. `pilot` counts from 0 in each turn. */
export interface Strategy {
  readonly belief?: Belief;
  reset(alpha: Complex): void;
  /** Carries the belief on to the next turn, which has these pilots. */
  predict(alpha: Complex, pilots: number): void;
  isFinished(): boolean;
  /**
   * As many probes as it can choose before any of them is measured, from 1 to `most`. They are answered in order, and
   * stay as they are until it is asked again.
   */
  propose(pilot: number, most: number): readonly Probe[];
  /** Exactly `count` probes, of 2 or more. `left` counts the turn's pilots after them. */
  proposeRound?(pilot: number, count: number, left: number): readonly Probe[];
  /** Shapes the next beams of several strategies like this one, where that is quicker. Each must then propose. */
  shapeTogether?(strategies: readonly this[], pilot: number): void;
  /** The probe's beam is the one that the hardware formed. */
  update(probe: Probe, y: Reading): Answer | undefined;
  /** In place of probes: takes the mean reading of every antenna over the turn, x = a(θ) + CN(0, variance·I). */
  readArray?(x: ComplexVector, variance: number): void;
  estimate(): Direction;
  /** What its own test of its model says, if that has a verdict. */
  doubt?(): "none" | "unsteady phase" | "model" | undefined;
  /** Where its best pencil points, if that is not at the estimate. */
  aim?(): Direction;
  /** Writes the beam to end on, if that is not the one that is steered at the estimate. */
  finalBeam?(out: ComplexVector): ComplexVector | undefined;
}

/** For a beam that asks about no sectors. */
export function probeWith(beam: Beam): Probe {
  return { beam, query: [] };
}
