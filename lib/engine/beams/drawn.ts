// A round of beams for a receiver that hears the phase: w = Σ ρᵢ^¾·gᵢ·a(θᵢ) with gᵢ ~ CN(0, 1), made orthonormal.
// The exponent was tuned on another seed than any that is reported.
import {
  addScaled,
  type ComplexVector,
  type ComplexVector32,
  copy,
  energy,
  inner,
  normalise,
  zeros,
  zeros32,
} from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import type { Space } from "./space.ts";

/** Once a round's beams leave less than this share of a draw's energy, they span the posterior, and a new set begins. */
const SPANNED = 0.02;
/** Terms this far below the largest are left out of a beam. */
const NEGLIGIBLE = 1e-3;

export class DrawnBeams {
  /** The gᵢ of each pilot, which are the same in every alignment. */
  readonly #draws: ComplexVector32[] = [];
  readonly #beams: ComplexVector[] = [];
  /** (ρᵢ / max ρ)^¾ */
  readonly #sizes: Float32Array;
  readonly #terms: ComplexVector32;
  readonly #whole: ComplexVector;

  constructor(readonly space: Space, readonly seed: number) {
    this.#sizes = new Float32Array(space.count);
    this.#terms = zeros32(space.count);
    this.#whole = zeros(space.array.size);
  }

  /**
   * The beams of `count` pilots from `pilot` on, which last until the next call. ρ may have any scale. `lead`, if given,
   * is the first beam.
   */
  round(rho: ArrayLike<number>, pilot: number, count: number, lead?: ComplexVector): ComplexVector[] {
    const { space } = this;
    this.#takeSizes(rho);
    /** The first beam of the set to which each new beam is made orthogonal (Gram and Schmidt). */
    let first = 0;
    for (let k = 0; k < count; k++) {
      const whole = k === 0 && lead ? lead : this.#drawn(pilot + k);
      this.#beams[k] ??= zeros(space.array.size);
      const beam = copy(whole, this.#beams[k]);
      for (const old of this.#beams.slice(first, k)) {
        const { re, im } = inner(old, beam);
        addScaled(beam, old, { re: -re, im: -im });
      }
      if (energy(beam) < SPANNED * energy(whole)) {
        first = k;
        copy(whole, beam);
      }
      if (normalise(beam) === 0) copy(space.design.chirp(1), beam);
    }
    return this.#beams.slice(0, count);
  }

  #takeSizes(rho: ArrayLike<number>): void {
    const { count } = this.space;
    const sizes = this.#sizes;
    let top = Number.MIN_VALUE;
    for (let i = 0; i < count; i++) top = Math.max(top, rho[i]!);
    for (let i = 0; i < count; i++) {
      const share = rho[i]! / top;
      sizes[i] = Math.sqrt(share * Math.sqrt(share));
    }
  }

  /** Σ sizeᵢ·gᵢ·a(θᵢ), with this pilot's gᵢ. */
  #drawn(pilot: number): ComplexVector {
    const { space } = this;
    const sizes = this.#sizes;
    const terms = this.#terms;
    this.#draws[pilot] ??= this.#draw(pilot);
    const { re, im } = this.#draws[pilot]!;
    for (let i = 0; i < sizes.length; i++) {
      terms.re[i] = sizes[i]! * re[i]!;
      terms.im[i] = sizes[i]! * im[i]!;
    }
    return space.steering.combine(terms, this.#whole, NEGLIGIBLE);
  }

  #draw(pilot: number): ComplexVector32 {
    const random = new Random(this.seed, 1 + pilot, STREAM.queries);
    const draw = zeros32(this.space.count);
    for (let i = 0; i < this.space.count; i++) {
      const { re, im } = random.complexNormal(1);
      draw.re[i] = re;
      draw.im[i] = im;
    }
    return draw;
  }
}
