// A radio that does not apply its beams, or does not read anew, gives one reading whatever is asked.
import type { Reading, Sample } from "../filters/sample.ts";
import { type ComplexVector, copy, likeness } from "../math/complex.ts";

/** Rounded readings tie by chance, but seldom so many in a row. */
const TELLING_RUN = 4;
/** Beams that share this much of their energy may well hear the same. */
export const SAME_BEAM = 0.99;

/**
 * Counts the equal readings in a row, across alignments, so that short ones are judged too. A bound differs from a measured
 * reading of its size: a report that names some beams and leaves others out has told them apart.
 */
export class StuckReading {
  #lastReading?: Reading;
  /** A copy, since a sample's beam lasts only through its turn. */
  #lastBeam?: ComplexVector;
  #run = 0;
  #hasSwitchedBeam = false;

  take({ beam, reading }: Sample): void {
    if (this.#lastReading && isSame(this.#lastReading, reading)) {
      this.#run++;
      this.#hasSwitchedBeam ||= likeness(this.#lastBeam!, beam.weights) < SAME_BEAM;
    } else {
      this.#run = 1;
      this.#hasSwitchedBeam = false;
    }
    this.#lastReading = reading;
    this.#lastBeam = copy(beam.weights, this.#lastBeam);
  }

  /** Whether the reading has not changed in the last so many pilots. */
  spans(pilots: number): boolean {
    return pilots > 0 && this.#hasSwitchedBeam && this.#run >= Math.max(pilots, TELLING_RUN);
  }
}

/** A reading may turn into an "at least" as a ceiling is learned, and is the same reading still. */
function isSame(a: Reading, b: Reading): boolean {
  return a.re === b.re && a.im === b.im && (a.bound === "at most") === (b.bound === "at most");
}
