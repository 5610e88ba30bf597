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

/** Once the beams leave less than this share of a draw, they span the posterior, and begin again. */
const SPANNED = 0.02;
/** Terms this far below the largest are left out of a beam. */
const NEGLIGIBLE = 1e-3;

export class DrawnBeams {
  /** The gᵢ of each pilot. They are the same in every alignment. */
  readonly #draws: ComplexVector32[] = [];
  readonly #beams: ComplexVector[] = [];
  readonly #sizes: Float32Array;
  readonly #terms: ComplexVector32;
  readonly #whole: ComplexVector;

  constructor(readonly space: Space, readonly seed: number) {
    this.#sizes = new Float32Array(space.count);
    this.#terms = zeros32(space.count);
    this.#whole = zeros(space.array.size);
  }

  /** For the pilots from `pilot` on. ρ may have any scale. `lead` is the first beam. They last until the next call. */
  round(rho: ArrayLike<number>, pilot: number, count: number, lead?: ComplexVector): ComplexVector[] {
    const { space } = this, sizes = this.#sizes;
    let top = Number.MIN_VALUE, first = 0;
    for (let i = 0; i < space.count; i++) top = Math.max(top, rho[i]!);
    for (let i = 0; i < space.count; i++) sizes[i] = Math.sqrt(rho[i]! / top * Math.sqrt(rho[i]! / top));
    for (let k = 0; k < count; k++) {
      const whole = k === 0 && lead ? lead : this.#drawn(pilot + k);
      const beam = copy(whole, this.#beams[k] ??= zeros(space.array.size));
      for (const old of this.#beams.slice(first, k)) {
        const { re, im } = inner(old, beam);
        addScaled(beam, old, { re: -re, im: -im });
      }
      if (energy(beam) < SPANNED * energy(whole)) copy(whole, this.#beams[first = k]);
      if (normalise(beam) === 0) copy(space.design.chirp(1), beam);
    }
    return this.#beams.slice(0, count);
  }

  #drawn(pilot: number): ComplexVector {
    const { space } = this, sizes = this.#sizes, terms = this.#terms;
    const { re, im } = this.#draws[pilot] ??= this.#draw(pilot);
    for (let i = 0; i < sizes.length; i++) {
      terms.re[i] = sizes[i]! * re[i]!;
      terms.im[i] = sizes[i]! * im[i]!;
    }
    return space.steering.combine(terms, this.#whole, NEGLIGIBLE);
  }

  #draw(pilot: number): ComplexVector32 {
    const random = new Random(this.seed, 1 + pilot, STREAM.queries), draw = zeros32(this.space.count);
    for (let i = 0; i < this.space.count; i++) ({ re: draw.re[i], im: draw.im[i] } = random.complexNormal(1));
    return draw;
  }
}
