// The beams of one pilot hear the same noise at the antennas, n ~ CN(0, σ²·I). So their noises wᴴn are correlated as far as
// they overlap. Gram and Schmidt's basis q of those beams has independent noises qᴴn, and this relates the two.
import {
  addScaled,
  type Complex,
  type ComplexVector,
  copy,
  inner,
  normalise,
  plus,
  times,
  ZERO,
} from "../math/complex.ts";

/** A beam with less than this share of its energy outside the earlier ones repeats them, to rounding. */
const LEAST_NEW = 1e-9;

/** A unit beam is Σ cⱼ·qⱼ + own·q, over the basis so far and its own new vector q. */
export interface Part {
  /** Σ conj(cⱼ)·xⱼ: what the beam reads through the earlier vectors, which have read the xⱼ. */
  readonly known: Complex;
  readonly own: number;
  /** Undefined if the beam adds nothing. It lasts until `clear`. */
  readonly vector?: ComplexVector;
}

export class Overlap {
  /** There may be more than have been read. */
  readonly #basis: ComplexVector[] = [];
  #readings: Complex[] = [];

  /** A new pilot begins. */
  clear(): void {
    this.#readings = [];
  }

  /** If the part has a vector, `keep` must follow with what that has read. */
  partOf(beam: ComplexVector): Part {
    const readings = this.#readings;
    const vector = copy(beam, this.#basis[readings.length]);
    this.#basis[readings.length] = vector;
    let known = ZERO;
    readings.forEach((reading, j) => {
      const { re, im } = inner(this.#basis[j]!, vector);
      addScaled(vector, this.#basis[j]!, { re: -re, im: -im });
      known = plus(known, times({ re, im: -im }, reading));
    });
    const factor = normalise(vector);
    const own = factor > 0 ? 1 / factor : 0;
    return own * own > LEAST_NEW ? { known, own, vector } : { known, own: 0 };
  }

  keep(reading: Complex): void {
    this.#readings.push(reading);
  }
}
