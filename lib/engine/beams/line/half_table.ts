import type { AntennaArray } from "../../channel/array.ts";
import { horizontal } from "../../channel/direction.ts";
import { type ComplexVector, type ComplexVector32, zeros } from "../../math/complex.ts";
import { Arena } from "../../math/simd/arena.ts";
import { Matrix } from "../../math/simd/matrix.ts";
import { unfolding } from "../../math/simd/mirror.ts";
import { padded } from "../../math/simd/vectors.ts";
import { type Stretch, stretchOver } from "../../math/stretch.ts";
import { centrePhases } from "./phases.ts";

/** Two angles count as opposite if their sum is under this, in radians, which allows for rounding alone. */
const OPPOSITE = 1e-12;

/**
 * The responses of a uniform line as a matrix product, at a quarter of the general cost.
 *
 * With the centre's phase taken out, the pair of elements at ±d from the centre is cos(dψ) ± j·sin(dψ), so half
 * of the elements do. If the angles lie evenly about 0, then −θ has the same cosines and opposite sines, so half
 * of the angles do. Pair p is the elements N − 1 − p and p; the middle of an odd line pairs with itself.
 */
export class HalfTable {
  /** [pairs, near angles] */
  readonly #cosines: Matrix;
  readonly #sines: Matrix;
  /** Values at the tabulated angles, and at their opposites if the grid has those. Together, all angles in order. */
  readonly #near: ComplexVector32;
  readonly #far: ComplexVector32;
  /** Takes the matrices' outputs to `#near` and `#far`. */
  readonly #unfold: (part: Stretch) => void;

  constructor(array: AntennaArray, angles: Float64Array) {
    const isSymmetric = angles.every((angle, i) => Math.abs(angle + angles.at(-1 - i)!) < OPPOSITE);
    const farCount = isSymmetric ? angles.length >> 1 : 0;
    const count = angles.length - farCount;
    const pairs = Math.ceil(array.size / 2);
    const length = padded(count);
    // Two matrices, and the three complex vectors `phase`, `near` and `far`.
    const arena = new Arena(2 * Matrix.floats(pairs, count) + 6 * length);
    const cosines = new Matrix(pairs, count, arena);
    const sines = new Matrix(pairs, count, arena);
    const phase = arena.complex(count);
    const near = arena.complex(count);
    const far = arena.complex(length);

    const vector = zeros(array.size);
    centrePhases(array, angles.slice(0, count)).forEach((centre, i) => {
      const { re, im } = array.steer(horizontal(angles[i]!), vector);
      const cos = Math.cos(centre);
      const sin = Math.sin(centre);
      phase.re[i] = cos;
      phase.im[i] = sin;
      // The entries are the two parts of aₙ(θ) · exp(−jφ), for the upper element n of each pair.
      for (let p = 0, n = array.size - 1; p < pairs; p++, n--) {
        cosines.set(p, i, re[n]! * cos + im[n]! * sin);
        sines.set(p, i, im[n]! * cos - re[n]! * sin);
      }
    });

    this.#cosines = cosines;
    this.#sines = sines;
    this.#near = near;
    this.#far = { re: far.re.subarray(length - farCount), im: far.im.subarray(length - farCount) };
    this.#unfold = unfolding({ even: cosines.output, odd: sines.output, phase, near, far });
  }

  /** The tabulated angles that serve a stretch of all the angles. */
  #tabulated(stretch?: Stretch): Stretch {
    const count = this.#near.re.length;
    const total = count + this.#far.re.length;
    if (!stretch) return stretchOver(0, count);
    if (total === count) return stretch;
    // The opposites of the angles from … to − 1 are total − to … total − from − 1.
    const { from } = stretch;
    const to = Math.min(stretch.to, total);
    return stretchOver(Math.min(from, total - to), Math.min(count, to, total - from));
  }

  /** out[i] = wᴴa(θᵢ). With a stretch, the values outside it are arbitrary. */
  respond({ re, im }: ComplexVector, out: ComplexVector32, stretch?: Stretch): ComplexVector32 {
    const cosines = this.#cosines;
    const sines = this.#sines;
    const near = this.#near;
    const far = this.#far;
    const part = this.#tabulated(stretch);
    const { re: evenRe, im: evenIm } = cosines.input;
    const { re: oddRe, im: oddIm } = sines.input;
    // The cosines take conj(wₙ + wₚ), and the sines j·conj(wₙ − wₚ).
    for (let p = 0, n = re.length - 1; p <= n; p++, n--) {
      const share = p === n ? 0.5 : 1; // the middle element counts once
      const upperRe = re[n]!;
      const upperIm = im[n]!;
      const lowerRe = re[p]!;
      const lowerIm = im[p]!;
      evenRe[p] = share * (upperRe + lowerRe);
      evenIm[p] = -share * (upperIm + lowerIm);
      oddRe[p] = upperIm - lowerIm;
      oddIm[p] = upperRe - lowerRe;
    }
    cosines.combineComplex(0, undefined, part);
    sines.combineComplex(0, undefined, part);
    this.#unfold(part);
    out.re.set(near.re);
    out.im.set(near.im);
    out.re.set(far.re, near.re.length);
    out.im.set(far.im, near.re.length);
    return out;
  }
}
