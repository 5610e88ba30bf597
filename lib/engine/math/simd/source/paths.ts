// One path among several, given the others. filters/paths/chains.ts has the formulas. A complex vector is `bytes` of
// real parts and then as many of imaginary parts, and rows follow each other without a gap.
import { addLogarithms, exponentiate, mulAdd, mulSub, norm, reverse, storeFour, sumLanes } from "./lanes.ts";

/** row = conj(scale · row). Then b += row · (yRe + j·yIm), and q += |row|². */
export function addPilot(bytes: usize, row: usize, scale: f32, yRe: f32, yIm: f32, b: usize, q: usize): void {
  const plus = f32x4.splat(scale), minus = f32x4.splat(-scale), c = f32x4.splat(yRe), d = f32x4.splat(yIm);
  for (let re: usize = 0, im = bytes; re < bytes; re += 16, im += 16) {
    const x = f32x4.mul(plus, v128.load(row + re)), y = f32x4.mul(minus, v128.load(row + im));
    v128.store(row + re, x);
    v128.store(row + im, y);
    v128.store(b + re, mulSub(mulAdd(v128.load(b + re), x, c), y, d));
    v128.store(b + im, mulAdd(mulAdd(v128.load(b + im), x, d), y, c));
    v128.store(q + re, f32x4.add(v128.load(q + re), norm(x, y)));
  }
}

/** out = start + sign · Σ row · conj(row[place]) over `count` rows. They are added in order. */
export function addColumns(
  bytes: usize,
  out: usize,
  start: usize,
  row: usize,
  count: usize,
  place: usize,
  sign: f32,
): void {
  const signs = f32x4.splat(sign), end = row + 2 * bytes * count;
  for (let at: usize = 0; at < bytes; at += 64) {
    const from = start + at, fromIm = from + bytes;
    let r0 = v128.load(from), r1 = v128.load(from, 16), r2 = v128.load(from, 32), r3 = v128.load(from, 48);
    let i0 = v128.load(fromIm), i1 = v128.load(fromIm, 16), i2 = v128.load(fromIm, 32), i3 = v128.load(fromIm, 48);
    for (let each = row; each < end; each += 2 * bytes) {
      const re = each + at, im = re + bytes;
      const c = f32x4.mul(signs, v128.load32_splat(each + place));
      const d = f32x4.mul(signs, v128.load32_splat(each + place + bytes));
      let x = v128.load(re), y = v128.load(im);
      r0 = mulAdd(mulAdd(r0, x, c), y, d);
      i0 = mulSub(mulAdd(i0, y, c), x, d);
      x = v128.load(re, 16);
      y = v128.load(im, 16);
      r1 = mulAdd(mulAdd(r1, x, c), y, d);
      i1 = mulSub(mulAdd(i1, y, c), x, d);
      x = v128.load(re, 32);
      y = v128.load(im, 32);
      r2 = mulAdd(mulAdd(r2, x, c), y, d);
      i2 = mulSub(mulAdd(i2, y, c), x, d);
      x = v128.load(re, 48);
      y = v128.load(im, 48);
      r3 = mulAdd(mulAdd(r3, x, c), y, d);
      i3 = mulSub(mulAdd(i3, y, c), x, d);
    }
    storeFour(out + at, r0, r1, r2, r3);
    storeFour(out + bytes + at, i0, i1, i2, i3);
  }
}

/** u = scale · column, nextB = b − u · scale · b[place], and nextQ = q − |u|². */
export function explainAway(
  bytes: usize,
  column: usize,
  place: usize,
  scale: f32,
  b: usize,
  q: usize,
  u: usize,
  nextB: usize,
  nextQ: usize,
): void {
  const scales = f32x4.splat(scale);
  const c = f32x4.splat(scale * load<f32>(b + place)), d = f32x4.splat(scale * load<f32>(b + bytes + place));
  for (let re: usize = 0, im = bytes; re < bytes; re += 16, im += 16) {
    const x = f32x4.mul(scales, v128.load(column + re)), y = f32x4.mul(scales, v128.load(column + im));
    const bRe = v128.load(b + re), bIm = v128.load(b + im), before = v128.load(q + re);
    v128.store(u + re, x);
    v128.store(u + im, y);
    v128.store(nextB + re, mulAdd(mulSub(bRe, x, c), y, d));
    v128.store(nextB + im, mulSub(mulSub(bIm, x, d), y, c));
    v128.store(nextQ + re, f32x4.sub(before, norm(x, y)));
  }
}

/**
 * With v = 1/(precision + q): p ∝ v · exp(priorLogs + |b|²·v), and v goes to `variances`. The factor v spares a
 * logarithm. Returns Σ p.
 */
export function scorePath(
  bytes: usize,
  priorLogs: usize,
  b: usize,
  q: usize,
  precision: f32,
  p: usize,
  variances: usize,
  one: f32,
): f32 {
  const precisions = f32x4.splat(precision), ones = f32x4.splat(one), zero = f32x4.splat(0), bIm = b + bytes;
  let top = f32x4.splat(-3e38);
  for (let at: usize = 0; at < bytes; at += 16) {
    const variance = f32x4.div(ones, f32x4.add(precisions, f32x4.pmax(zero, v128.load(q + at))));
    const log = mulAdd(v128.load(priorLogs + at), norm(v128.load(b + at), v128.load(bIm + at)), variance);
    v128.store(p + at, log);
    v128.store(variances + at, variance);
    top = f32x4.pmax(top, log);
  }
  top = f32x4.pmax(top, reverse(top));
  top = f32x4.pmax(top, f32x4.shuffle(top, top, 1, 0, 3, 2));
  for (let at = p; at < p + bytes; at += 64) {
    const first = f32x4.sub(v128.load(at), top), second = f32x4.sub(v128.load(at, 16), top);
    storeFour(at, first, second, f32x4.sub(v128.load(at, 32), top), f32x4.sub(v128.load(at, 48), top));
  }
  exponentiate(0, bytes, p, p, -45, one); // far below what counts, since v spans many decades
  let sum = zero;
  for (let at = p, v = variances; at < p + bytes; at += 32, v += 32) {
    const first = f32x4.mul(v128.load(at), f32x4.mul(precisions, v128.load(v)));
    const second = f32x4.mul(v128.load(at, 16), f32x4.mul(precisions, v128.load(v, 16)));
    v128.store(at, first);
    v128.store(at, second, 16);
    sum = f32x4.add(f32x4.add(sum, first), second);
  }
  return sumLanes(sum);
}

/**
 * Scales p, and zeroes what is then within `least`. With the gain's mean b·v: gains = p·mean, and the variances v
 * become p·(|mean|² + v). Writes the sum of those, and Σ |gains|, to `report`.
 */
export function weighGains(
  bytes: usize,
  p: usize,
  scale: f32,
  least: f32,
  b: usize,
  gains: usize,
  variances: usize,
  report: usize,
): void {
  const scales = f32x4.splat(scale), cutoff = f32x4.splat(least);
  let power = f32x4.splat(0), size = power;
  for (let re: usize = 0, im = bytes; re < bytes; re += 16, im += 16) {
    const scaled = f32x4.mul(scales, v128.load(p + re)), mass = v128.and(scaled, f32x4.gt(scaled, cutoff));
    const variance = v128.load(variances + re);
    const x = f32x4.mul(variance, v128.load(b + re)), y = f32x4.mul(variance, v128.load(b + im));
    const square = norm(x, y), share = f32x4.mul(mass, f32x4.add(square, variance));
    v128.store(p + re, mass);
    v128.store(gains + re, f32x4.mul(mass, x));
    v128.store(gains + im, f32x4.mul(mass, y));
    v128.store(variances + re, share);
    power = f32x4.add(power, share);
    size = mulAdd(size, mass, f32x4.sqrt(square));
  }
  store<f32>(report, sumLanes(power));
  store<f32>(report, sumLanes(size), 4);
}

/** The first index at which the running sum of p reaches `left`; or the last with any mass, if it never does. */
export function quantile(bytes: usize, p: usize, left: f64): usize {
  let block = p, end = p + bytes;
  while (end > p + 64 && !v128.any_true(sumOfBlock(end - 64))) end -= 64;
  for (; block + 64 < end; block += 64) {
    const mass = f64(sumLanes(sumOfBlock(block)));
    if (mass > 0 && left <= mass) break;
    left -= mass;
  }
  let found = block;
  for (let at = block; at < block + 64; at += 4) {
    const mass = f64(load<f32>(at));
    if (mass > 0) found = at;
    if (mass > 0 && left <= mass) break;
    left -= mass;
  }
  return (found - p) >> 2;
}

function sumOfBlock(at: usize): v128 {
  return f32x4.add(f32x4.add(v128.load(at), v128.load(at, 16)), f32x4.add(v128.load(at, 32), v128.load(at, 48)));
}

/** sum += values */
export function accumulate(bytes: usize, sum: usize, values: usize): void {
  for (const end = sum + bytes; sum < end; sum += 64, values += 64) {
    const a = f32x4.add(v128.load(sum), v128.load(values)), b = f32x4.add(v128.load(sum, 16), v128.load(values, 16));
    const c = f32x4.add(v128.load(sum, 32), v128.load(values, 32));
    storeFour(sum, a, b, c, f32x4.add(v128.load(sum, 48), v128.load(values, 48)));
  }
}

/** out = xᵉ for an exponent e within 0 … 1, and then x ·= out. `out` must hold zeros. A zero counts as 10⁻³⁸. */
export function raise(bytes: usize, x: usize, exponent: f32, out: usize, one: f32): void {
  const exponents = f32x4.splat(exponent);
  addLogarithms(0, bytes, x, out, one);
  for (let at = out; at < out + bytes; at += 16) v128.store(at, f32x4.mul(exponents, v128.load(at)));
  exponentiate(0, bytes, out, out, -80, one);
  for (let at: usize = 0; at < bytes; at += 16) v128.store(x + at, f32x4.mul(v128.load(x + at), v128.load(out + at)));
}

/** out += Σ factor · row · (rowᴴx) over `count` rows. */
export function addOuters(bytes: usize, row: usize, factors: usize, count: usize, x: usize, out: usize): void {
  for (let item = factors; item < factors + 4 * count; item += 4, row += 2 * bytes) {
    let c = f32x4.splat(0), d = c;
    for (let re: usize = 0, im = bytes; re < bytes; re += 16, im += 16) {
      const u = v128.load(row + re), v = v128.load(row + im), xRe = v128.load(x + re), xIm = v128.load(x + im);
      c = f32x4.add(c, mulAdd(f32x4.mul(u, xRe), v, xIm));
      d = f32x4.add(d, mulSub(f32x4.mul(u, xIm), v, xRe));
    }
    c = f32x4.splat(load<f32>(item) * sumLanes(c));
    d = f32x4.splat(load<f32>(item) * sumLanes(d));
    for (let re: usize = 0, im = bytes; re < bytes; re += 16, im += 16) {
      const u = v128.load(row + re), v = v128.load(row + im);
      v128.store(out + re, mulSub(mulAdd(v128.load(out + re), u, c), v, d));
      v128.store(out + im, mulAdd(mulAdd(v128.load(out + im), u, d), v, c));
    }
  }
}

/** x = weights · conj(x) */
export function weighConjugate(bytes: usize, x: usize, weights: usize): void {
  for (let re: usize = 0, im = bytes; re < bytes; re += 16, im += 16) {
    const weight = v128.load(weights + re);
    v128.store(x + re, f32x4.mul(weight, v128.load(x + re)));
    v128.store(x + im, f32x4.mul(f32x4.neg(weight), v128.load(x + im)));
  }
}
