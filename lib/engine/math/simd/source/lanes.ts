/// <reference path="./intrinsics.d.ts" />
// Arithmetic on four floats at once. Where a function takes `one`, that must be 1: V8 rebuilds a constant vector at
// each use, but keeps one made from an argument in a register.

export function mulAdd(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

export function mulSub(sum: v128, a: v128, b: v128): v128 {
  return f32x4.sub(sum, f32x4.mul(a, b));
}

/** x² + y² */
export function norm(x: v128, y: v128): v128 {
  return mulAdd(f32x4.mul(x, x), y, y);
}

export function reverse(v: v128): v128 {
  return f32x4.shuffle(v, v, 3, 2, 1, 0);
}

export function sumLanes(v: v128): f32 {
  return (f32x4.extract_lane(v, 0) + f32x4.extract_lane(v, 1)) + (f32x4.extract_lane(v, 2) + f32x4.extract_lane(v, 3));
}

export function storeFour(out: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(out, a);
  v128.store(out, b, 16);
  v128.store(out, c, 32);
  v128.store(out, d, 48);
}

function maxOfFour(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.pmax(f32x4.pmax(a, b), f32x4.pmax(c, d));
}

/** The largest of 16 floats, still in four lanes. */
export function maxOfBlock(at: usize): v128 {
  return maxOfFour(v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48));
}

/** Of whole blocks of 16 floats. */
export function largest(at: usize, end: usize): f32 {
  let tops = f32x4.splat(-3e38);
  for (; at < end; at += 64) tops = f32x4.pmax(tops, maxOfBlock(at));
  tops = f32x4.pmax(tops, reverse(tops));
  return max<f32>(f32x4.extract_lane(tops, 0), f32x4.extract_lane(tops, 1));
}

/** out = eˣ = 2ⁿ·eʳ for each x ≤ 0, with a Taylor series in |r| ≤ ½ ln 2; or zero if x is not above `least`. */
export function exponentiate(from: usize, to: usize, values: usize, out: usize, least: f32, one: f32): void {
  const rounder = f32x4.splat(one * 12582912); // 1.5 · 2²³: adding it leaves the nearest integer in the low bits
  const log2e = f32x4.splat(one * 1.4426950408889634), ln2 = f32x4.splat(one * 0.6931471805599453);
  const c1 = f32x4.splat(one), c2 = f32x4.splat(one / 2), c3 = f32x4.splat(one / 6), c4 = f32x4.splat(one / 24);
  const c5 = f32x4.splat(one / 120), cutoff = f32x4.splat(one * least);
  for (let at = from; at < to; at += 16) {
    const x = v128.load(values + at),
      shifted = mulAdd(rounder, x, log2e),
      r = mulSub(x, f32x4.sub(shifted, rounder), ln2);
    const square = f32x4.mul(r, r), high = mulAdd(mulAdd(c2, r, c3), square, mulAdd(c4, r, c5));
    const series = mulAdd(f32x4.add(c1, r), square, high);
    v128.store(out + at, v128.and(i32x4.add(series, i32x4.shl(shifted, 23)), f32x4.gt(x, cutoff)));
  }
}

/** Adds ln x to each float of `sums`. With x = 2ⁿ·m and m within √2 of 1, ln m = 2·artanh((m − 1)/(m + 1)). */
export function addLogarithms(from: usize, to: usize, values: usize, sums: usize, one: f32): void {
  const root = f32x4.splat(one * 0.70710678), ln2 = f32x4.splat(one * 0.6931471805599453), c0 = f32x4.splat(one);
  const c1 = f32x4.splat(one * 2),
    c3 = f32x4.splat(one * 2 / 3),
    c5 = f32x4.splat(one * 2 / 5),
    c7 = f32x4.splat(one * 2 / 7);
  for (let at = from; at < to; at += 16) {
    const x = v128.load(values + at), n = i32x4.shr_s(i32x4.sub(x, root), 23), m = i32x4.sub(x, i32x4.shl(n, 23));
    const s = f32x4.div(f32x4.sub(m, c0), f32x4.add(m, c0)), square = f32x4.mul(s, s);
    const series = f32x4.mul(s, mulAdd(c1, square, mulAdd(c3, square, mulAdd(c5, square, c7))));
    v128.store(sums + at, f32x4.add(v128.load(sums + at), mulAdd(series, f32x4.convert_i32x4_s(n), ln2)));
  }
}
