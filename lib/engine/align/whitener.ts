// Several RF chains give readings whose noises are correlated. A filter takes independent ones, so each beam is replaced by
// its part outside the earlier beams of its pilot, with what that part must have read.
import { Overlap } from "../beams/overlap.ts";
import { BeamShaper } from "../beams/shaper.ts";
import type { Squint } from "../beams/squint.ts";
import type { Sample } from "../filters/sample.ts";
import { minus, times } from "../math/complex.ts";

/** A beam with this much of its amplitude outside the earlier ones stays as it is, and so keeps its response. */
const ORTHOGONAL = 1 - 1e-12;

export class Whitener {
  readonly #overlap = new Overlap();
  /** It only holds the parts: they are never formed, so no phase shifter limits them. */
  readonly #parts: BeamShaper;
  #time = NaN;

  constructor(squint?: Squint) {
    this.#parts = new BeamShaper({ constantModulus: false, phaseBits: null }, squint);
  }

  beginTurn(): void {
    this.#parts.release();
    this.#time = NaN;
  }

  /** A beam that repeats the earlier ones of its pilot tells nothing, and is left out. */
  whiten(samples: readonly Sample[]): Sample[] {
    return samples.flatMap((sample) => {
      if (sample.time !== this.#time) this.#overlap.clear();
      this.#time = sample.time;
      const { known, own, vector } = this.#overlap.partOf(sample.beam.weights);
      if (!vector) return [];
      const reading = times(minus(sample.reading, known), { re: 1 / own, im: 0 });
      this.#overlap.keep(reading);
      return own > ORTHOGONAL ? [sample] : [{ ...sample, beam: this.#parts.shape({ weights: vector }), reading }];
    });
  }
}
