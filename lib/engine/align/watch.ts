// Watches what a radio gives its aligner, over all its alignments, and warns once of each kind of fault.
import type { Reading, Sample } from "../filters/sample.ts";
import { type Complex, power } from "../math/complex.ts";
import { span } from "../math/sequences.ts";
import type { Warn } from "../support/errors.ts";
import { type Checks, diagnoseLoop } from "./assessment.ts";
import { type Cause, CAUSES, type Diagnosis, type Misfit } from "./diagnosis.ts";
import type { AlignmentLoop } from "./loop.ts";
import { Saturation } from "./saturation.ts";
import { StuckReading } from "./stuck_reading.ts";

export interface WatchSettings extends Checks {
  /** The largest |y|² that the radio reports, in the receiver's units, if the user gave it. */
  readonly saturation?: number;
  /** Whether the filter takes a reading there as "at least this". */
  readonly allowsForSaturation: boolean;
  readonly warn: Warn;
}

export class Watch {
  readonly #saturation: Saturation;
  readonly #stuck = new StuckReading();
  readonly #warned = new Set<Cause>();
  /** The misfits of the turns that ended before this one, and the same with this one once it has ended. */
  #earlier: readonly Misfit[] = [];
  #ended: readonly Misfit[] = [];

  constructor(readonly loop: AlignmentLoop, readonly settings: WatchSettings) {
    this.#saturation = new Saturation(loop.receiver.space, loop.receiver.noiseVariance, settings.saturation);
  }

  beginTurn(): void {
    this.#earlier = this.#ended;
  }

  /** y in the receiver's units, marked as a bound if it lies at the radio's ceiling. */
  readingOf(y: Complex): Reading {
    return this.#saturation.clips(power(y)) ? { ...y, bound: "at least" } : y;
  }

  /** Call it with the samples that the loop has just taken. */
  follow(samples: readonly Sample[]): void {
    const { heard, done } = this.loop;
    for (const sample of samples) this.#stuck.take(sample);
    this.#saturation.learnFrom(heard);
    if (!done) return;
    const { fault, misfits } = this.diagnose();
    this.#ended = misfits;
    if (!fault || this.#warned.has(fault.cause)) return;
    this.#warned.add(fault.cause);
    const message = `the estimate is not to be trusted: ${CAUSES[fault.cause]}`;
    this.settings.warn(message, { code: "untrusted-estimate", value: fault.cause });
  }

  diagnose(): Diagnosis {
    const { heard } = this.loop;
    const pilots = span(1, heard.length + 1);
    if (this.#stuck.spans(heard.length)) return { fault: { cause: "stuck", pilots }, misfits: this.#earlier };
    const misread = pilots.filter((pilot) => this.#isMisread(heard[pilot - 1]!.reading));
    if (misread.length > 0) return { fault: { cause: "ceiling", pilots: misread }, misfits: this.#earlier };
    return diagnoseLoop(this.loop, this.settings, this.#earlier);
  }

  /** Whether the filter took a reading at the ceiling for an exact one, or for a bound on a beam that may be louder. */
  #isMisread(reading: Reading): boolean {
    const wasAllowedFor = reading.bound === "at least" && this.settings.allowsForSaturation;
    return this.#saturation.clips(power(reading)) && !wasAllowedFor;
  }
}
