// What a pencil hears: its gain |wᴴa(θᵢ)|² at the hypotheses that lie in its lobes, as the hardware forms it.
import { constrain, type PhaseShifters } from "../channel/phase_shifters.ts";
import { type ComplexVector, type ComplexVector32, normalise, zeros, zeros32 } from "../math/complex.ts";
import { Memo } from "../support/memo.ts";
import type { Space } from "./space.ts";

/** A hypothesis that is heard with less than this share of the peak gain is left out. */
const FAINT = 0.02;
/** Lobes are kept up to about this many hypotheses in all (16 MB). */
const KEPT_HYPOTHESES = 2 ** 21;

/** The hypotheses that a pencil hears, and its gain |wᴴa(θᵢ)|² at each. */
export interface Lobes {
  readonly hypotheses: Uint32Array;
  readonly gains: Float32Array;
  readonly peakGain: number;
}

export class PencilLobes {
  readonly #beam: ComplexVector;
  readonly #response: ComplexVector32;
  readonly #kept: Memo<number, Lobes>;

  /** The lobes for a space and its phase shifters, which all receivers with those two share. */
  static of(space: Space, shifters: PhaseShifters): PencilLobes {
    return space.derive(`pencil lobes ${JSON.stringify(shifters)}`, () => new PencilLobes(space, shifters));
  }

  private constructor(readonly space: Space, readonly shifters: PhaseShifters) {
    this.#beam = zeros(space.array.size);
    this.#response = zeros32(space.count);
    const usualSize = Math.max(1, this.#measure(space.middle).hypotheses.length);
    this.#kept = new Memo(Math.ceil(KEPT_HYPOTHESES / usualSize));
  }

  /** The lobes of the pencil that points at this hypothesis. */
  at(hypothesis: number): Lobes {
    return this.#kept.get(hypothesis, () => this.#measure(hypothesis));
  }

  #measure(hypothesis: number): Lobes {
    const { space } = this;
    const beam = space.vectorAt(hypothesis, this.#beam);
    normalise(beam);
    constrain(beam, this.shifters);
    const { re, im } = space.steering.respond(beam, this.#response);
    const gains = re; // overwritten in place
    const { count } = space;
    let peakGain = 0;
    for (let i = 0; i < count; i++) {
      const gain = Math.fround(re[i]! * re[i]! + im[i]! * im[i]!);
      gains[i] = gain;
      if (gain > peakGain) peakGain = gain;
    }
    const heard: number[] = [];
    const faint = FAINT * peakGain;
    for (let i = 0; i < count; i++) if (gains[i]! > faint) heard.push(i);
    return { hypotheses: Uint32Array.from(heard), gains: Float32Array.from(heard, (i) => gains[i]!), peakGain };
  }
}
