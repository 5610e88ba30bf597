import type { Beam, Belief } from "../beams/questioner.ts";
import type { Answer, Reading } from "../belief/receiver.ts";
import type { Direction } from "../channel/direction.ts";
import type { Complex, ComplexVector } from "../math/complex.ts";
import type { Query } from "../search/query.ts";

/** What a method does at each turn of the one loop in `AlignmentLoop`. `pilot` counts from 0. */
export interface Strategy {
  /** The sectors that the last beam asked about. Empty if the method asks no such question. */
  readonly query: Query;
  readonly belief?: Belief;
  reset(alpha: Complex): void;
  /** Begins the next slot, which has these pilots. `pilot` then counts from 0 again. */
  advance(alpha: Complex, pilots: number): void;
  isFinished(): boolean;
  nextBeam(pilot: number): Beam;
  /** Shapes the next beams of several strategies like this one, where that is quicker. Each must then be asked for its beam. */
  shapeTogether?(strategies: readonly this[], pilot: number): void;
  /** `beam` is the one that the hardware formed. */
  update(beam: Beam, y: Reading): Answer | undefined;
  estimate(): Direction;
  /** Writes the beam to end on, if that is not the one that is steered at the estimate. */
  finalBeam?(out: ComplexVector): ComplexVector;
}
