// A radio reports nothing above its ceiling, so a reading there means "at least this".
import type { Space } from "../beams/space.ts";
import { isUnheard, type Sample } from "../filters/sample.ts";
import { type ComplexVector, likeness, power, zeros32 } from "../math/complex.ts";
import { SAME_BEAM } from "./stuck_reading.ts";

/** Powers this close, as a share, are one reading. */
const SAME_POWER = 1e-6;
/** Rounded readings tie by chance, but seldom so many, so far over the noise, from beams so unlike in peak gain. */
const TELLING = { ties: 4, beams: 3, overNoise: 4, gainRatio: 2 };

/** The ceiling that the user gave, or else the one that the readings show. Powers are in the receiver's units. */
export class Saturation {
  #loudest = 0;
  #shown?: number;
  /** A level under the loudest at which an alignment's readings tied, and that alignment's first sample. */
  #suspected?: { level: number; first: Sample };

  constructor(readonly space: Space, readonly noiseVariance: number, readonly told?: number) {}

  clips(heard: number): boolean {
    return this.told === undefined ? isSame(heard, this.#shown) : heard >= this.told * (1 - SAME_POWER);
  }

  /**
   * Takes one alignment's samples so far, after each new one. A louder reading disproves a ceiling. A ceiling under the
   * loudest reading of all, as after a change of the radio's gain, must show in two alignments. The beams that a
   * report left out share a bound, and are no ties.
   */
  learnFrom(heard: readonly Sample[]): void {
    const measured = heard.filter((sample) => !isUnheard(sample));
    const top = Math.max(...measured.map(({ reading }) => power(reading)));
    const exceeds = (level = Infinity): boolean => top > level * (1 + SAME_POWER);
    this.#loudest = Math.max(this.#loudest, top);
    if (exceeds(this.#shown)) this.#shown = undefined;
    if (exceeds(this.#suspected?.level)) this.#suspected = undefined;
    if (this.told !== undefined || isSame(top, this.#shown) || !this.#tiesTellAt(top, heard)) return;
    const isAgain = isSame(top, this.#suspected?.level) && this.#suspected!.first !== heard[0];
    if (isAgain || isSame(top, this.#loudest)) this.#shown = top;
    else this.#suspected = { level: top, first: heard[0]! };
  }

  #tiesTellAt(level: number, heard: readonly Sample[]): boolean {
    const isTied = (sample: Sample): boolean => !isUnheard(sample) && isSame(power(sample.reading), level);
    const tied = heard.filter(isTied).map(({ beam }) => beam.weights);
    // With no other reading at all, the radio is stuck.
    if (tied.length === heard.length) return false;
    if (tied.length < TELLING.ties || level < TELLING.overNoise * this.noiseVariance) return false;
    const unlike = tied.filter((beam, i) => tied.slice(0, i).every((other) => likeness(beam, other) < SAME_BEAM));
    const peaks = unlike.map((beam) => this.#peakGain(beam));
    return unlike.length >= TELLING.beams && Math.max(...peaks) > TELLING.gainRatio * Math.min(...peaks);
  }

  #peakGain(beam: ComplexVector): number {
    const { re, im } = this.space.steering.respond(beam, zeros32(this.space.count));
    return re.reduce((peak, x, i) => Math.max(peak, x * x + im[i]! ** 2), 0);
  }
}

function isSame(heard: number, level?: number): boolean {
  return level !== undefined && Math.abs(heard - level) <= SAME_POWER * level;
}
