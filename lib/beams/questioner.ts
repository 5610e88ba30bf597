import { type ComplexVector, type ComplexVector32, copy, zeros32 } from "../math/complex.ts";
import type { Query } from "../search/query.ts";
import type { Grid } from "./grid.ts";

/** A unit beam. Its maker may reuse the memory for the next one. */
export interface Beam {
  readonly weights: ComplexVector;
  /** wᴴa(θ) at the subsector midpoints, if it came more cheaply than from the steering table. */
  readonly response?: ComplexVector32;
}

/** A copy that stays valid, with its response. */
export function keep(grid: Grid, { weights }: Beam): Beam {
  return { weights: copy(weights), response: grid.steering.respond(weights, zeros32(grid.angles.length)) };
}

/** What the receiver believes about the angle. */
export interface Belief {
  /** The probability of each sector. */
  readonly mass: Float64Array;
  /** The hypotheses, in radians: the subsector midpoints or the sector centres. */
  readonly angles: Float64Array;
  /** The probability of each hypothesis. */
  readonly probabilities: Float32Array | Float64Array;
  /** The estimate of α under each hypothesis, when α is unknown. */
  readonly gains?: ComplexVector32;
}

/** Turns a query into a beam. `pilot` counts from 0. */
export type Questioner = (query: Query, belief: Belief, pilot: number) => Beam;

/** A questioner that needs the query alone. */
export type QueryQuestioner = (query: Query) => Beam;
