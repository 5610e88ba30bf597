// A policy chooses beams. It does not know what is made of their readings, beyond the belief that it may consult.
import type { Direction } from "../channel/direction.ts";
import type { Filter, TurnStart } from "../filters/filter.ts";
import type { Probe, Sample } from "../filters/sample.ts";

/** A round is the pilots that are chosen together, and sent before any of their readings is known. */
export interface RoundRequest {
  /** The turn's pilots before this round, and those that are left, with this round's. */
  readonly pilot: number;
  readonly left: number;
  /** The pilots that the schedule gives this round: 1, unless the scenario sets rounds. */
  readonly count: number;
  /** The turn's samples so far. */
  readonly heard: readonly Sample[];
}

export interface Policy {
  /** A turn begins. The filter has begun it already. */
  begin?(turn: TurnStart): void;
  /**
   * The probes of the next round. An adaptive policy gives `count`. One with rounds of its own, such as a sweep, gives
   * from 1 to `left`. Their beams must stay as they are until it is asked again.
   */
  next(request: RoundRequest): readonly Probe[];
  /** Whether it has nothing more to ask, though pilots may be left. */
  isFinished?(heard: readonly Sample[]): boolean;
  /** Shapes the next beams of several policies like this one at once, where that is quicker. Each must then be asked. */
  shapeTogether?(policies: readonly this[], pilot: number): void;
}

/** Follows a direction that has been found already. It chooses beams and reads them in one, and keeps no posterior. */
export interface Tracker extends Policy, Filter {
  /** Call it after `reset`, with where the first slot ended. */
  startAt(direction: Direction): void;
}

/** A method, ready to run. */
export interface Pair {
  readonly policy: Policy;
  readonly filter: Filter;
  /** If given, it takes over from both after the first turn. */
  readonly tracker?: Tracker;
}
