// Bhattacharyya's bound on the loss of a set of beams: Σᵢⱼ √(ρᵢρⱼ) · cost(i, j) · E exp(−|α|²·dᵢⱼ), where dᵢⱼ is a quarter of
// the squared distance between the readings that hypotheses i and j give. For α ~ CN(m, v),
//
//   E exp(−|α|²·d) = s·exp(−m²·d·s),   with s = 1 / (1 + v·d).
import { type Direction, squaredError, squaredSeparation } from "../channel/direction.ts";
import type { GainLaw } from "../channel/fading.ts";
import { addScaled, type ComplexVector, inner, zeros, zeros32 } from "../math/complex.ts";
import type { Random } from "../math/random.ts";
import type { Space } from "./space.ts";

/** What the beams are for, and what their receiver can tell apart. */
export interface Aim {
  /** The squared error of the angle, or the gain that is lost by pointing at another. */
  readonly loss: "angle" | "gain";
  readonly readsPhase: boolean;
  /** To a receiver that does not know α, readings that differ by a common factor are alike. */
  readonly knowsAlpha: boolean;
  /** The law of α, in units of the noise's σ. */
  readonly alpha: GainLaw;
  readonly constantModulus: boolean;
}

/** In each estimate of the slope, every hypothesis is set against this many others. */
const PARTNERS = 8;
/** Beams for the gain are designed for no more SNR than this, over all pilots, or a few pairs would rule the bound. */
const AMPLE_SNR = 40;
/** Added to the norm of a hypothesis's readings, which divides and may be 0. */
const LEAST_NORM = 1e-12;
/** Added to the size of the inner product of two hypotheses' readings: the square of `LEAST_NORM`. */
const LEAST_PRODUCT = 1e-24;

/** The law of α for which so many beams on so many elements are designed. */
export function designedAlpha({ loss, alpha }: Aim, elements: number, beams: number): GainLaw {
  if (loss === "angle") return alpha;
  // Deep fades make most of the squared error. But they lose the gain whatever is sent, and would mislead its bound.
  const { mean, variance } = alpha;
  return { mean: Math.sqrt(Math.min(mean * mean + variance, AMPLE_SNR * elements / beams)), variance: 0 };
}

export class PairBound {
  readonly #points: readonly Direction[];
  /** √ρ for each hypothesis. */
  readonly #roots: Float64Array;
  /** Hypothesis after hypothesis, for each beam in turn: the real and the imaginary part of wᴴa. */
  readonly #responses: Float64Array;
  /** What the receiver reads of each response: the response itself, or a magnitude in place of its real part. */
  readonly #readings: Float64Array;
  /** The bound's slope in each reading. */
  readonly #pulls: Float64Array;
  readonly #alpha: GainLaw;
  /** A pencil loses this share of its gain for each rad² that it is off. */
  readonly #sharpness: number;

  constructor(readonly space: Space, prior: ArrayLike<number>, readonly beams: number, readonly aim: Aim) {
    this.#roots = Float64Array.from(prior, Math.sqrt);
    this.#responses = new Float64Array(2 * beams * space.count);
    this.#readings = aim.readsPhase ? this.#responses : this.#responses.slice();
    this.#pulls = this.#responses.slice();
    const { size } = space.array;
    this.#alpha = designedAlpha(aim, size, beams);
    this.#points = space.points();
    this.#sharpness = size ** (2 / space.angleAxes.length) / 2;
  }

  /** An estimate of the bound's slope in each beam, along the unit sphere and up to a common factor. */
  slopes(beams: readonly ComplexVector[], random: Random): ComplexVector[] {
    const { space, aim } = this;
    const { count } = space;
    const width = 2 * beams.length;
    const terms = zeros32(count);
    const responses = this.#responses;
    const readings = this.#readings;
    const pulls = this.#pulls.fill(0);
    // In units of |α|, a magnitude |y| is about √(|wᴴa|² + floor). A reading is that less its value in silence.
    const floor = 1 / (this.#alpha.mean ** 2 + this.#alpha.variance);
    const silence = Math.sqrt(floor);
    beams.forEach((beam, k) => {
      const { re, im } = space.steering.respond(beam, terms);
      for (let i = 0; i < count; i++) {
        const at = i * width + 2 * k;
        responses[at] = re[i]!;
        responses[at + 1] = im[i]!;
        if (!aim.readsPhase) readings[at] = Math.sqrt(re[i]! ** 2 + im[i]! ** 2 + floor) - silence;
      }
    });
    const norms = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      let total = 0;
      for (let at = i * width; at < (i + 1) * width; at++) total += readings[at]! * readings[at]!;
      norms[i] = Math.sqrt(total) + LEAST_NORM;
    }
    for (let partner = 0; partner < PARTNERS; partner++) {
      // Near pairs are few and count most, so small shifts are drawn more often, and weighted back.
      const u = (partner + random.uniform()) / PARTNERS;
      this.#pull(Math.ceil(u * u * count / 2), u, norms);
    }
    return beams.map((beam, k) => {
      for (let i = 0; i < count; i++) {
        const at = i * width + 2 * k;
        if (aim.readsPhase) {
          terms.re[i] = pulls[at]!;
          terms.im[i] = -pulls[at + 1]!;
        } else {
          // The slope of √(|c|² + floor) in the response c is c / √(|c|² + floor).
          const chain = pulls[at]! / (readings[at]! + silence);
          terms.re[i] = chain * responses[at]!;
          terms.im[i] = -(chain * responses[at + 1]!);
        }
      }
      const slope = space.steering.combine(terms, zeros(space.array.size));
      // The part along the beam would only change its norm.
      return addScaled(slope, beam, { re: -inner(beam, slope).re, im: 0 });
    });
  }

  /** Adds the slope in the readings, from each hypothesis and the one `shift` further on. */
  #pull(shift: number, weight: number, norms: Float64Array): void {
    const { space, aim } = this;
    const { count } = space;
    const width = 2 * this.beams;
    const x = this.#readings;
    const pulls = this.#pulls;
    const steady = this.#alpha.mean ** 2;
    const { variance } = this.#alpha;
    for (let i = 0; i < count; i++) {
      const j = (i + shift) % count;
      const a = i * width;
      const b = j * width;
      const normI = norms[i]!;
      const normJ = norms[j]!;
      let re = 0;
      let im = 0;
      for (let k = 0; k < width; k += 2) {
        re += x[a + k]! * x[b + k]! + x[a + k + 1]! * x[b + k + 1]!;
        im += x[a + k]! * x[b + k + 1]! - x[a + k + 1]! * x[b + k]!;
      }
      // With α unknown, each hypothesis's readings are compared with the other's as turned and scaled to match best.
      const size = Math.sqrt(re * re + im * im) + LEAST_PRODUCT;
      const ratio = aim.knowsAlpha ? 1 : normJ / normI;
      const cos = aim.knowsAlpha ? 1 : re / size;
      const sin = aim.knowsAlpha ? 0 : im / size;
      const d = aim.knowsAlpha ? (normI * normI + normJ * normJ - 2 * re) / 4 : (normI * normJ - size) / 2;
      // fall = −∂/∂d E exp(−|α|²·d), with the s at the top of this file.
      const s = 1 / (1 + variance * d);
      const fall = Math.exp(-steady * d * s) * s * s * (steady * s + variance);
      const force = weight * this.#roots[i]! * this.#roots[j]! * this.#cost(i, j) * fall;
      for (let k = 0; k < width; k += 2) {
        const iRe = x[a + k]!;
        const iIm = x[a + k + 1]!;
        const jRe = x[b + k]!;
        const jIm = x[b + k + 1]!;
        pulls[a + k]! += force * (cos * jRe + sin * jIm - ratio * iRe);
        pulls[a + k + 1]! += force * (cos * jIm - sin * jRe - ratio * iIm);
        pulls[b + k]! += force * (cos * iRe - sin * iIm - jRe / ratio);
        pulls[b + k + 1]! += force * (cos * iIm + sin * iRe - jIm / ratio);
      }
    }
  }

  #cost(i: number, j: number): number {
    const a = this.#points[i]!;
    const b = this.#points[j]!;
    return this.aim.loss === "angle" ? squaredError(a, b) : Math.min(1, squaredSeparation(a, b) * this.#sharpness);
  }
}
