import type { Belief } from "../../beams/questioner.ts";
import type { Answer } from "../../filters/receiver.ts";
import type { Direction } from "../../channel/direction.ts";
import type { Complex, ComplexVector } from "../../math/complex.ts";
import type { Probe, Strategy } from "../../policies/policy.ts";

/** A strategy for the slots after the first. It may start from where the first ended. */
export type Tracker = Strategy & { startAt?(direction: Direction): void };

/** One strategy for the first slot, and another for the later ones, which may depend on their pilots. */
export class AcquireThenTrack implements Strategy {
  #now: Strategy;

  constructor(readonly first: Strategy, readonly laterFor: (pilots: number) => Tracker) {
    this.#now = first;
  }

  get belief(): Belief | undefined {
    return this.#now.belief;
  }

  reset(alpha: Complex): void {
    (this.#now = this.first).reset(alpha);
  }

  predict(alpha: Complex, pilots: number): void {
    const before = this.#now, later = this.#now = this.laterFor(pilots);
    if (later === before) return later.predict(alpha, pilots);
    later.reset(alpha);
    later.startAt?.(before.aim?.() ?? before.estimate());
  }

  isFinished(): boolean {
    return this.#now.isFinished();
  }

  propose(pilot: number, most: number): readonly Probe[] {
    return this.#now.propose(pilot, most);
  }

  update(probe: Probe, y: Complex): Answer | undefined {
    return this.#now.update(probe, y);
  }

  finalBeam(out: ComplexVector): ComplexVector | undefined {
    return this.#now.finalBeam?.(out);
  }

  estimate(): Direction {
    return this.#now.estimate();
  }
}
