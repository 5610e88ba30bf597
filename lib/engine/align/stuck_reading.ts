// A radio that does not apply its beams, or does not read anew, gives one reading whatever is asked.
import { likeness } from "../math/complex.ts";
import type { Heard } from "./diagnosis.ts";

/** Rounded readings tie by chance, but seldom so many in a row. */
const TELLING_RUN = 4;
/** Beams that share this much of their energy may well hear the same. */
const SAME_BEAM = 0.99;

/** Counts the equal readings in a row, across alignments, so that short ones are judged too. */
export class StuckReading {
  #last?: Heard;
  #run = 0;
  #hasSwitchedBeam = false;

  take(heard: Heard): void {
    const last = this.#last;
    this.#last = heard;
    if (last?.y.re !== heard.y.re || last.y.im !== heard.y.im) {
      this.#run = 1;
      this.#hasSwitchedBeam = false;
      return;
    }
    this.#run++;
    this.#hasSwitchedBeam ||= likeness(last.beam, heard.beam) < SAME_BEAM;
  }

  /** Whether the reading has not changed in the last so many pilots. */
  spans(pilots: number): boolean {
    return pilots > 0 && this.#hasSwitchedBeam && this.#run >= Math.max(pilots, TELLING_RUN);
  }
}
