// A filter learns the direction from samples. It does not know how their beams were chosen.
import type { Belief } from "../beams/belief.ts";
import type { Direction } from "../channel/direction.ts";
import type { Complex, ComplexVector } from "../math/complex.ts";
import type { Sample } from "./sample.ts";

/** A turn is one end's run of pilots in one slot of time. */
export interface TurnStart {
  /** α if the receiver is told it, and otherwise the size of α to expect. */
  readonly alpha: Complex;
  /** The most that the turn may have. */
  readonly pilots: number;
  /** The turn's samples so far. This is the one history: the loop adds to it before each `update`. */
  readonly heard: readonly Sample[];
}

/** What the 1-bit rule made of a measurement: yes if |y|² exceeds the threshold. */
export interface Answer {
  readonly yes: boolean;
  readonly threshold: number;
}

/** The verdict of a filter's own test of its model. */
export type Doubt = "none" | "unsteady phase" | "model";

export interface Filter {
  readonly belief?: Belief;
  /** Under the 1-bit rule: the bit that was made of each of the turn's samples. */
  readonly answers?: readonly Answer[];
  /** Begins an alignment, from the prior. */
  reset(turn: TurnStart): void;
  /** Begins a later turn, once time has passed. */
  predict(turn: TurnStart): void;
  /** Takes the turn's newest samples: a whole round, unless a radio or a trace hands them over one by one. */
  update(samples: readonly Sample[]): void;
  /** Follows the `update` that completes a round. What a round gives must not depend on how it was handed over. */
  endRound?(): void;
  /** In place of samples: takes the mean reading of every antenna over the turn, x = a(θ) + CN(0, variance·I). */
  readArray?(x: ComplexVector, variance: number): void;
  /** Whether the stopping rule is met. */
  isSure?(): boolean;
  estimate(): Direction;
  /** Where the best pencil points, which need not be at the estimate. */
  aim?(): Direction;
  /** Writes the beam to end on, at any scale. Undefined if a pencil at the estimate is to serve. */
  finalBeam?(out: ComplexVector): ComplexVector | undefined;
  /** Undefined while its test has no verdict. */
  doubt?(): Doubt | undefined;
}

/** A filter that keeps a posterior, from which an adaptive policy can choose its beams. */
export interface BeliefFilter extends Filter {
  readonly belief: Belief;
  /** Whether this turn's belief was carried over from an earlier turn, and did not start from the prior. */
  readonly isCarried: boolean;
}
