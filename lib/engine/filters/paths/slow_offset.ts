// Several paths under a carrier offset so small that they can be sought as if there were none. The fit then refines it.
import type { TurnStart } from "../filter.ts";
import type { Sample } from "../sample.ts";
import { turnedBack } from "./carrier_offset.ts";
import { FEWEST_TO_REFINE, PathsFilter } from "./filter.ts";

export class SlowOffsetFilter extends PathsFilter {
  /** In radians a pilot. */
  #offset = 0;

  override reset(turn: Pick<TurnStart, "alpha" | "pilots">): void {
    super.reset(turn);
    this.#offset = 0;
  }

  protected override hear(sample: Sample): void {
    super.hear(turnedBack(sample, this.#offset));
  }

  protected override sweep(): void {
    super.sweep();
    if (this.taken.length < FEWEST_TO_REFINE) return;
    const { largestOffset } = this.receiver;
    this.#offset += this.refineOffset(-largestOffset - this.#offset, largestOffset - this.#offset);
  }
}
