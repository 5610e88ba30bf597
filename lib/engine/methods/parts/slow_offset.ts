// Several paths under a carrier offset so small that they can be sought as if there were none. The fit then refines it.
import { type Complex, polar, times } from "../../math/complex.ts";
import type { Probe } from "../../policies/policy.ts";
import { FEWEST_TO_REFINE, SeveralPaths } from "../../filters/paths/filter.ts";

export class SlowOffset extends SeveralPaths {
  /** In radians a pilot. */
  #offset = 0;
  /** The pilots of this slot so far. */
  #heard = 0;

  override reset(scale: Complex, pilots?: number): void {
    super.reset(scale, pilots);
    this.#offset = 0;
    this.#heard = 0;
  }

  override predict(scale: Complex, pilots: number): void {
    super.predict(scale, pilots);
    this.#heard = 0;
  }

  override update(probe: Probe, y: Complex): undefined {
    super.update(probe, times(y, polar(1, -this.#offset * this.#heard)));
    this.#heard++;
    if (this.#heard < FEWEST_TO_REFINE) return;
    const { largestOffset } = this.receiver;
    this.#offset += this.refineOffset(-largestOffset - this.#offset, largestOffset - this.#offset);
  }
}
