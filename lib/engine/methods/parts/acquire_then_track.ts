import type { Beam, Belief } from "../../beams/questioner.ts";
import type { Answer } from "../../belief/receiver.ts";
import type { Direction } from "../../channel/direction.ts";
import type { Complex } from "../../math/complex.ts";
import type { Query } from "../../search/query.ts";
import type { Strategy } from "../strategy.ts";

/** A strategy for the slots after the first. It may start from where the first ended. */
export type Tracker = Strategy & { startAt?(direction: Direction): void };

/** One strategy for the first slot, and another for the later ones, which may depend on their pilots. */
export class AcquireThenTrack implements Strategy {
  #now: Strategy;

  constructor(readonly first: Strategy, readonly laterFor: (pilots: number) => Tracker) {
    this.#now = first;
  }

  get query(): Query {
    return this.#now.query;
  }

  get belief(): Belief | undefined {
    return this.#now.belief;
  }

  reset(alpha: Complex): void {
    (this.#now = this.first).reset(alpha);
  }

  advance(alpha: Complex, pilots: number): void {
    const before = this.#now, later = this.#now = this.laterFor(pilots);
    if (later === before) return later.advance(alpha, pilots);
    later.reset(alpha);
    later.startAt?.(before.estimate());
  }

  isFinished(): boolean {
    return this.#now.isFinished();
  }

  nextBeam(pilot: number): Beam {
    return this.#now.nextBeam(pilot);
  }

  update(beam: Beam, y: Complex): Answer | undefined {
    return this.#now.update(beam, y);
  }

  estimate(): Direction {
    return this.#now.estimate();
  }
}
