/** The complex number re + j·im. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** A complex vector, as its real and its imaginary parts, which have the same length. */
export interface ComplexVector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** A complex vector in single precision, as the SIMD kernels take it. */
export interface ComplexVector32 {
  readonly re: Float32Array;
  readonly im: Float32Array;
}

export const ZERO: Complex = { re: 0, im: 0 };
export const ONE: Complex = { re: 1, im: 0 };

/**
 * The complex number z = magnitude · exp(j · phase).
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { polar } from "@beam20q/beam20q";
 *
 * deepEqual(polar(2, 0), { re: 2, im: 0 });
 * ```
 *
 * @param magnitude |z|, an amplitude and not a power.
 * @param phase The angle of z, in radians.
 */
export function polar(magnitude: number, phase: number): Complex {
  return { re: magnitude * Math.cos(phase), im: magnitude * Math.sin(phase) };
}

/**
 * The sum a + b of two complex numbers.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { plus } from "@beam20q/beam20q";
 *
 * deepEqual(plus({ re: 1, im: 2 }, { re: 3, im: 4 }), { re: 4, im: 6 });
 * ```
 *
 * @param a The first term.
 * @param b The second term.
 */
export function plus(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

/**
 * The difference a − b of two complex numbers.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { minus } from "@beam20q/beam20q";
 *
 * deepEqual(minus({ re: 1, im: 2 }, { re: 3, im: 4 }), { re: -2, im: -2 });
 * ```
 *
 * @param a The number to subtract from.
 * @param b The number to subtract.
 */
export function minus(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

/**
 * The product a · b of two complex numbers. Neither is conjugated.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { times } from "@beam20q/beam20q";
 *
 * deepEqual(times({ re: 1, im: 2 }, { re: 3, im: 4 }), { re: -5, im: 10 });
 * ```
 *
 * @param a The first factor.
 * @param b The second factor.
 */
export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

/**
 * The power |z|² of a complex number, as a plain ratio and not in dB.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { power } from "@beam20q/beam20q";
 *
 * equal(power({ re: 3, im: 4 }), 25);
 * ```
 *
 * @param z A complex amplitude, such as a reading.
 */
export function power(z: Complex): number {
  return z.re * z.re + z.im * z.im;
}

export function zeros(length: number): ComplexVector {
  return { re: new Float64Array(length), im: new Float64Array(length) };
}

export function zeros32(length: number): ComplexVector32 {
  return { re: new Float32Array(length), im: new Float32Array(length) };
}

export function copy(from: ComplexVector, to: ComplexVector = zeros(from.re.length)): ComplexVector {
  to.re.set(from.re);
  to.im.set(from.im);
  return to;
}

export function copy32(from: ComplexVector32, to: ComplexVector32): ComplexVector32 {
  to.re.set(from.re);
  to.im.set(from.im);
  return to;
}

export function clear(vector: ComplexVector): ComplexVector {
  vector.re.fill(0);
  vector.im.fill(0);
  return vector;
}

/**
 * The inner product wᴴa = Σ conj(wₙ) · aₙ: what the beam w reads from the channel a, with no noise.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { inner, power, steeringVector } from "@beam20q/beam20q";
 *
 * const beam = steeringVector(0, 4);
 * equal(power(inner(beam, steeringVector(0, 4))), 1);
 * ```
 *
 * @param w The vector that is conjugated, such as a beam's weights.
 * @param a A vector of the same length, such as a steering vector.
 */
export function inner(w: ComplexVector, a: ComplexVector): Complex {
  const { re: wRe, im: wIm } = w;
  const { re: aRe, im: aIm } = a;
  let re = 0;
  let im = 0;
  const { length } = wRe;
  for (let n = 0; n < length; n++) {
    const x = wRe[n]!;
    const y = wIm[n]!;
    const u = aRe[n]!;
    const v = aIm[n]!;
    re += x * u + y * v;
    im += x * v - y * u;
  }
  return { re, im };
}

/** aᴴh / ‖a‖²: how much of h lies along a. */
export function partAlong(a: ComplexVector, h: ComplexVector): Complex {
  return times(inner(a, h), { re: 1 / energy(a), im: 0 });
}

/** ‖v‖² */
export function energy({ re, im }: ComplexVector): number {
  const { length } = re;
  let sum = 0;
  for (let n = 0; n < length; n++) sum += re[n]! * re[n]! + im[n]! * im[n]!;
  return sum;
}

/** |aᴴb|² / (‖a‖²·‖b‖²): 1 if they are parallel, and 0 if either is zero. */
export function likeness(a: ComplexVector, b: ComplexVector): number {
  return power(inner(a, b)) / (energy(a) * energy(b)) || 0;
}

/** sum += factor · v */
export function addScaled(sum: ComplexVector, v: ComplexVector, factor: Complex): ComplexVector {
  const { re, im } = factor;
  for (let n = 0; n < v.re.length; n++) {
    sum.re[n]! += re * v.re[n]! - im * v.im[n]!;
    sum.im[n]! += re * v.im[n]! + im * v.re[n]!;
  }
  return sum;
}

/** v ·= factor */
export function scale(v: ComplexVector, { re, im }: Complex): ComplexVector {
  for (let n = 0; n < v.re.length; n++) {
    const x = v.re[n]!;
    const y = v.im[n]!;
    v.re[n] = re * x - im * y;
    v.im[n] = re * y + im * x;
  }
  return v;
}

/** Scales to unit norm in place and returns the factor. A zero vector becomes (1, 0, …), with factor 0. */
export function normalise(vector: ComplexVector): number {
  const { re, im } = vector;
  const squared = energy(vector);
  if (squared === 0) {
    re[0] = 1;
    return 0;
  }
  const factor = 1 / Math.sqrt(squared);
  for (let n = 0; n < re.length; n++) {
    re[n]! *= factor;
    im[n]! *= factor;
  }
  return factor;
}

/** The top left singular vector of one or two columns, not normalised. The first column is overwritten. */
export function leadingVector([a, b]: readonly ComplexVector[]): ComplexVector {
  if (!b) return a!;
  const cross = inner(a!, b);
  const half = (energy(a!) - energy(b)) / 2;
  // The top eigenvector of their Gram matrix, in the form that does not cancel.
  const root = Math.sqrt(half * half + power(cross));
  const own = { re: (Math.abs(half) + root) || 1, im: 0 };
  return half >= 0
    ? addScaled(scale(a!, own), b, { re: cross.re, im: -cross.im })
    : addScaled(scale(a!, cross), b, own);
}

/** out[r·C + c] = fast[c] · slow[r], where `fast` has C items. */
export function kronecker(fast: ComplexVector, slow: ComplexVector, out: ComplexVector): ComplexVector {
  for (let r = 0, n = 0; r < slow.re.length; r++) {
    const x = slow.re[r]!;
    const y = slow.im[r]!;
    for (let c = 0; c < fast.re.length; c++, n++) {
      out.re[n] = fast.re[c]! * x - fast.im[c]! * y;
      out.im[n] = fast.re[c]! * y + fast.im[c]! * x;
    }
  }
  return out;
}

/** out[n] = a[n] · b[n], or with the sign −1, a[n] · conj(b[n]). `out` may be `a`. */
export function multiplyEach<Out extends ComplexVector | ComplexVector32>(
  { re, im }: ComplexVector | ComplexVector32,
  b: ComplexVector | ComplexVector32,
  sign: 1 | -1,
  out: Out,
): Out {
  for (let n = 0; n < re.length; n++) {
    const x = b.re[n]!;
    const y = sign * b.im[n]!;
    const before = re[n]!;
    out.re[n] = before * x - im[n]! * y;
    out.im[n] = before * y + im[n]! * x;
  }
  return out;
}
