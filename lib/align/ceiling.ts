// A radio reports nothing above its ceiling, so a reading there means "at least this".
import type { Grid } from "../beams/grid.ts";
import { likeness, power, zeros32 } from "../math/complex.ts";
import type { Heard } from "./diagnosis.ts";

/** Powers this close, as a share, are one reading. */
const SAME = 1e-6;
/** Rounded readings tie by chance, but seldom so many, so far over the noise, from beams so unlike in peak gain. */
const TELLING = { ties: 4, beams: 3, overNoise: 4, gainRatio: 2 };

/** The ceiling that the user gave, or else the one that the readings show. Powers are in the receiver's units. */
export class Ceiling {
  #loudest = 0;
  #isShown = false;

  constructor(readonly grid: Grid, readonly noiseVariance: number, readonly told?: number) {}

  clips(heard: number): boolean {
    if (this.told !== undefined) return heard >= this.told * (1 - SAME);
    return this.#isShown && this.#isLoudest(heard);
  }

  /** Takes one alignment's pilots so far, after each new one. A louder reading disproves a ceiling that was shown. */
  learnFrom(pilots: readonly Heard[]): void {
    const latest = power(pilots.at(-1)!.y);
    if (latest > this.#loudest * (1 + SAME)) [this.#loudest, this.#isShown] = [latest, false];
    if (this.told !== undefined || this.#isShown || this.#loudest < TELLING.overNoise * this.noiseVariance) return;
    const tied = pilots.filter(({ y }) => this.#isLoudest(power(y)));
    const unlike = tied.filter(({ beam }, i) => tied.slice(0, i).every((other) => likeness(beam, other.beam) < 0.99));
    if (tied.length < TELLING.ties || unlike.length < TELLING.beams) return;
    const peaks = unlike.map(({ beam }) => {
      const { re, im } = this.grid.steering.respond(beam, zeros32(this.grid.angles.length));
      return re.reduce((peak, x, i) => Math.max(peak, x * x + im[i]! ** 2), 0);
    });
    this.#isShown = Math.max(...peaks) > TELLING.gainRatio * Math.min(...peaks);
  }

  #isLoudest(heard: number): boolean {
    return Math.abs(heard - this.#loudest) <= SAME * this.#loudest;
  }
}
