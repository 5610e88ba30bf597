/// <reference path="./intrinsics.d.ts" />
// AssemblyScript; `deno task kernels` compiles it to compiled.ts. Arguments of type usize are byte
// addresses or byte counts. Relaxed SIMD is not used, so every processor gives the same bits.

/**
 * A matrix is stored as [strip][row][16 columns], so that a strip streams from memory into registers.
 * A strip has an odd number of rows, or all of one row would compete for the same few cache sets.
 */
const STRIP_BYTES: usize = 64;

function mulAdd(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

function mulSub(sum: v128, a: v128, b: v128): v128 {
  return f32x4.sub(sum, f32x4.mul(a, b));
}

/** Lists the byte offsets at which |x| + |y| exceeds the cutoff. Returns the list's end. */
function listRows(x: usize, y: usize, rows: usize, cutoff: f32, list: usize): usize {
  const cutoffs = f32x4.splat(cutoff);
  for (let at: usize = 0; at < rows * 4; at += 16) { // the padding past the last row is zero
    const sizes = f32x4.add(f32x4.abs(v128.load(x + at)), f32x4.abs(v128.load(y + at)));
    const kept = i32x4.bitmask(f32x4.gt(sizes, cutoffs));
    if (kept === 0) continue;
    store<usize>(list, at);
    store<usize>(list += (kept & 1) << 2, at + 4);
    store<usize>(list += (kept & 2) << 1, at + 8);
    store<usize>(list += kept & 4, at + 12);
    list += (kept & 8) >> 1;
  }
  return list;
}

/** out = Σ x[r] · row r */
export function combineRows(matrix: usize, rows: usize, strips: usize, list: usize, x: usize, out: usize): void {
  const end = listRows(x, x, rows, 0, list);
  const stride = (rows | 1) * STRIP_BYTES;
  for (let strip: usize = 0; strip < strips; strip += 2, matrix += 2 * stride, out += 2 * STRIP_BYTES) {
    let s0 = f32x4.splat(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
    for (let item = list; item < end; item += 4) {
      const at = load<usize>(item), row = matrix + at * 16, next = row + stride, c = v128.load32_splat(x + at);
      s0 = mulAdd(s0, c, v128.load(row));
      s1 = mulAdd(s1, c, v128.load(row, 16));
      s2 = mulAdd(s2, c, v128.load(row, 32));
      s3 = mulAdd(s3, c, v128.load(row, 48));
      s4 = mulAdd(s4, c, v128.load(next));
      s5 = mulAdd(s5, c, v128.load(next, 16));
      s6 = mulAdd(s6, c, v128.load(next, 32));
      s7 = mulAdd(s7, c, v128.load(next, 48));
    }
    storeFour(out, s0, s1, s2, s3);
    storeFour(out + STRIP_BYTES, s4, s5, s6, s7);
  }
}

/** re + j·im = Σ (x[r] + j·y[r]) · row r, without the rows whose |x| + |y| is within the cutoff. */
export function combineRowsComplex(
  matrix: usize,
  rows: usize,
  strips: usize,
  list: usize,
  x: usize,
  y: usize,
  cutoff: f32,
  re: usize,
  im: usize,
): void {
  const end = listRows(x, y, rows, cutoff, list);
  for (let strip: usize = 0; strip < strips; strip++, matrix += (rows | 1) * STRIP_BYTES) {
    let r0 = f32x4.splat(0), r1 = r0, r2 = r0, r3 = r0, i0 = r0, i1 = r0, i2 = r0, i3 = r0;
    for (let item = list; item < end; item += 4) {
      const at = load<usize>(item), row = matrix + at * 16;
      const a = v128.load32_splat(x + at), b = v128.load32_splat(y + at);
      let m = v128.load(row);
      r0 = mulAdd(r0, a, m);
      i0 = mulAdd(i0, b, m);
      m = v128.load(row, 16);
      r1 = mulAdd(r1, a, m);
      i1 = mulAdd(i1, b, m);
      m = v128.load(row, 32);
      r2 = mulAdd(r2, a, m);
      i2 = mulAdd(i2, b, m);
      m = v128.load(row, 48);
      r3 = mulAdd(r3, a, m);
      i3 = mulAdd(i3, b, m);
    }
    storeFour(re + strip * STRIP_BYTES, r0, r1, r2, r3);
    storeFour(im + strip * STRIP_BYTES, i0, i1, i2, i3);
  }
}

function storeFour(out: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(out, a);
  v128.store(out, b, 16);
  v128.store(out, c, 32);
  v128.store(out, d, 48);
}

// In the next two kernels a complex vector is `bytes` of real parts and then as many of imaginary parts,
// and `far` runs backwards.

/** near = (even + odd) · phase, and far = (even − odd) · conj(phase). */
export function unfold(bytes: usize, even: usize, odd: usize, phase: usize, near: usize, far: usize): void {
  for (let at: usize = 0, back = bytes - 16; at < bytes; at += 16, back -= 16) {
    const cos = v128.load(phase + at), sin = v128.load(phase + bytes + at);
    const evenRe = v128.load(even + at), evenIm = v128.load(even + bytes + at);
    const oddRe = v128.load(odd + at), oddIm = v128.load(odd + bytes + at);
    let re = f32x4.add(evenRe, oddRe), im = f32x4.add(evenIm, oddIm);
    v128.store(near + at, mulSub(f32x4.mul(re, cos), im, sin));
    v128.store(near + bytes + at, mulAdd(f32x4.mul(im, cos), re, sin));
    re = reverse(f32x4.sub(evenRe, oddRe));
    im = reverse(f32x4.sub(evenIm, oddIm));
    v128.store(far + back, mulAdd(f32x4.mul(re, reverse(cos)), im, reverse(sin)));
    v128.store(far + bytes + back, mulSub(f32x4.mul(im, reverse(cos)), re, reverse(sin)));
  }
}

/** even and odd = near · phase ± far · conj(phase). */
export function fold(bytes: usize, even: usize, odd: usize, phase: usize, near: usize, far: usize): void {
  for (let at: usize = 0, back = bytes - 16; at < bytes; at += 16, back -= 16) {
    const cos = v128.load(phase + at), sin = v128.load(phase + bytes + at);
    let re = v128.load(near + at), im = v128.load(near + bytes + at);
    const nearRe = mulSub(f32x4.mul(re, cos), im, sin), nearIm = mulAdd(f32x4.mul(im, cos), re, sin);
    re = reverse(v128.load(far + back));
    im = reverse(v128.load(far + bytes + back));
    const farRe = mulAdd(f32x4.mul(re, cos), im, sin), farIm = mulSub(f32x4.mul(im, cos), re, sin);
    v128.store(even + at, f32x4.add(nearRe, farRe));
    v128.store(even + bytes + at, f32x4.add(nearIm, farIm));
    v128.store(odd + at, f32x4.sub(nearRe, farRe));
    v128.store(odd + bytes + at, f32x4.sub(nearIm, farIm));
  }
}

function reverse(v: v128): v128 {
  return f32x4.shuffle(v, v, 3, 2, 1, 0);
}

function sumLanes(v: v128): f32 {
  return (f32x4.extract_lane(v, 0) + f32x4.extract_lane(v, 1)) + (f32x4.extract_lane(v, 2) + f32x4.extract_lane(v, 3));
}

/** Σ (p[i] + p[i + 1]) · |c[i + 1] − c[i]|² over i < count − 1, with c = re + j·im. */
export function sumSteps(count: usize, p: usize, re: usize, im: usize): f32 {
  const end: usize = (count - 1) * 4;
  let lanes = f32x4.splat(0), sum: f32 = 0, at: usize = 0;
  for (; at + 16 <= end; at += 16) {
    const dx = f32x4.sub(v128.load(re + at, 4), v128.load(re + at));
    const dy = f32x4.sub(v128.load(im + at, 4), v128.load(im + at));
    lanes = mulAdd(lanes, f32x4.add(v128.load(p + at), v128.load(p + at, 4)), mulAdd(f32x4.mul(dx, dx), dy, dy));
  }
  for (; at < end; at += 4) {
    const dx = load<f32>(re + at + 4) - load<f32>(re + at), dy = load<f32>(im + at + 4) - load<f32>(im + at);
    sum += (load<f32>(p + at) + load<f32>(p + at + 4)) * (dx * dx + dy * dy);
  }
  return sum + sumLanes(lanes);
}

/** logs −= scale · |(re + j·im) − (x + j·y)|² */
export function subtractDistance(
  bytes: usize,
  logs: usize,
  re: usize,
  im: usize,
  x: f32,
  y: f32,
  scale: f32,
): void {
  const xs = f32x4.splat(x), ys = f32x4.splat(y), factor = f32x4.splat(-scale);
  for (let at: usize = 0; at < bytes; at += 16) {
    const dx = f32x4.sub(v128.load(re + at), xs), dy = f32x4.sub(v128.load(im + at), ys);
    v128.store(logs + at, mulAdd(v128.load(logs + at), factor, mulAdd(f32x4.mul(dx, dx), dy, dy)));
  }
}

/** Probabilities under e⁻³⁰ of the largest read as 0. Their logs are kept, so they can come back. */
const LOG_CUTOFF: f32 = -30;

/**
 * Replaces each x ≤ 0 by eˣ = 2ⁿ·eʳ, with a Taylor series in |r| ≤ ½ ln 2, or by zero below the cutoff.
 * `one` must be 1: V8 rebuilds a constant vector at each use, but keeps one made from an argument in a register.
 */
function exponentiate(at: usize, end: usize, one: f32): void {
  const rounder = f32x4.splat(one * 12582912); // 1.5 · 2²³: adding it leaves the nearest integer in the low bits
  const log2e = f32x4.splat(one * 1.4426950408889634), ln2 = f32x4.splat(one * 0.6931471805599453);
  const c1 = f32x4.splat(one), c2 = f32x4.splat(one / 2), c3 = f32x4.splat(one / 6), c4 = f32x4.splat(one / 24);
  const c5 = f32x4.splat(one / 120), cutoff = f32x4.splat(one * LOG_CUTOFF);
  for (; at < end; at += 16) {
    const x = v128.load(at), shifted = mulAdd(rounder, x, log2e), r = mulSub(x, f32x4.sub(shifted, rounder), ln2);
    const square = f32x4.mul(r, r), high = mulAdd(mulAdd(c2, r, c3), square, mulAdd(c4, r, c5));
    const series = mulAdd(f32x4.add(c1, r), square, high);
    v128.store(at, v128.and(i32x4.add(series, i32x4.shl(shifted, 23)), f32x4.gt(x, cutoff)));
  }
}

/**
 * Shifts the logs so that their largest is 0, and writes their softmax to `out`. Writes the sum of each group of
 * `size` values to `sums`, in double precision. Stretches below the cutoff are only zeroed.
 */
export function softmax(bytes: usize, logs: usize, out: usize, groups: usize, size: usize, sums: usize): void {
  const top = f32x4.splat(largest(bytes, logs)), zero = f32x4.splat(0), one = f32(min<usize>(size, 1));
  const cutoff = f32x4.splat(one * LOG_CUTOFF);
  let from = bytes, to: usize = 0, pending: usize = 0;
  for (let at: usize = 0; at < bytes; at += 64) {
    const here = logs + at;
    const a = f32x4.sub(v128.load(here), top), b = f32x4.sub(v128.load(here, 16), top);
    const c = f32x4.sub(v128.load(here, 32), top), d = f32x4.sub(v128.load(here, 48), top);
    storeFour(here, a, b, c, d);
    if (v128.any_true(f32x4.gt(maxOfFour(a, b, c, d), cutoff))) {
      storeFour(out + at, a, b, c, d);
      if (to === 0) from = at;
      to = at + 64;
      continue;
    }
    storeFour(out + at, zero, zero, zero, zero);
    if (pending < at) exponentiate(out + pending, out + at, one);
    pending = at + 64;
  }
  exponentiate(out + pending, out + bytes, one);

  const groupBytes = size << 2, first = from / groupBytes, end = min<usize>(groups, (to + groupBytes - 1) / groupBytes);
  let total: f64 = 0;
  for (let at: usize = 0; at < groups << 3; at += 16) v128.store(sums + at, zero);
  for (let group = first; group < end; group++) {
    const sum = f64(sumRun(out + group * groupBytes, groupBytes));
    store<f64>(sums + (group << 3), sum);
    total += sum;
  }
  const scale = 1 / total, scales = f32x4.splat(f32(scale));
  for (let at = sums + (first << 3); at < sums + (end << 3); at += 8) store<f64>(at, load<f64>(at) * scale);
  for (let at = out + from; at < out + to; at += 16) v128.store(at, f32x4.mul(v128.load(at), scales));
}

function largest(bytes: usize, values: usize): f32 {
  let tops = v128.load(values);
  for (let at = values; at < values + bytes; at += 64) {
    tops = f32x4.pmax(tops, maxOfFour(v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48)));
  }
  tops = f32x4.pmax(tops, reverse(tops));
  return max<f32>(f32x4.extract_lane(tops, 0), f32x4.extract_lane(tops, 1));
}

function maxOfFour(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.pmax(f32x4.pmax(a, b), f32x4.pmax(c, d));
}

function sumRun(at: usize, bytes: usize): f32 {
  const end = at + bytes;
  let lanes = f32x4.splat(0), sum: f32 = 0;
  for (; at + 16 <= end; at += 16) lanes = f32x4.add(lanes, v128.load(at));
  for (; at < end; at += 4) sum += load<f32>(at);
  return sum + sumLanes(lanes);
}
