/// <reference path="./intrinsics.d.ts" />
// AssemblyScript; `deno task kernels` compiles it to kernels.wasm. Arguments of type usize are byte
// addresses or byte counts. Relaxed SIMD is not used, so every processor gives the same bits.

/** A matrix is stored as [strip][row][16 columns], so that a strip streams from memory into registers. */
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
  const stride = rows * STRIP_BYTES;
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
  for (let strip: usize = 0; strip < strips; strip++, matrix += rows * STRIP_BYTES) {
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

/** eˣ for x ≤ 0 as 2ⁿ·eʳ, with a Taylor series in |r| ≤ ½ ln 2. Zero below the cutoff. */
function exp(x: v128): v128 {
  const rounder = f32x4.splat(12582912); // 1.5 · 2²³: adding it leaves the nearest integer in the low bits
  const shifted = mulAdd(rounder, x, f32x4.splat(1.4426950408889634));
  const r = mulAdd(x, f32x4.sub(shifted, rounder), f32x4.splat(-0.6931471805599453));
  let series = mulAdd(f32x4.splat(1.0 / 24), r, f32x4.splat(1.0 / 120));
  series = mulAdd(f32x4.splat(1.0 / 6), r, series);
  series = mulAdd(f32x4.splat(0.5), r, series);
  series = mulAdd(f32x4.splat(1), r, series);
  series = mulAdd(f32x4.splat(1), r, series);
  return v128.and(i32x4.add(series, i32x4.shl(shifted, 23)), f32x4.gt(x, f32x4.splat(LOG_CUTOFF)));
}

/** Shifts the logs so that their largest is 0, and writes their exponentials. */
export function exponentiate(bytes: usize, logs: usize, out: usize): void {
  let tops = v128.load(logs);
  for (let at = logs; at < logs + bytes; at += 64) {
    tops = f32x4.pmax(tops, maxOfFour(v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48)));
  }
  const top = f32x4.splat(max<f32>(
    max<f32>(f32x4.extract_lane(tops, 0), f32x4.extract_lane(tops, 1)),
    max<f32>(f32x4.extract_lane(tops, 2), f32x4.extract_lane(tops, 3)),
  ));
  const zero = f32x4.splat(0);
  for (const end = logs + bytes; logs < end; logs += 64, out += 64) {
    const a = f32x4.sub(v128.load(logs), top), b = f32x4.sub(v128.load(logs, 16), top);
    const c = f32x4.sub(v128.load(logs, 32), top), d = f32x4.sub(v128.load(logs, 48), top);
    storeFour(logs, a, b, c, d);
    if (v128.any_true(f32x4.gt(maxOfFour(a, b, c, d), f32x4.splat(LOG_CUTOFF)))) {
      storeFour(out, exp(a), exp(b), exp(c), exp(d));
    } else storeFour(out, zero, zero, zero, zero);
  }
}

function maxOfFour(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.pmax(f32x4.pmax(a, b), f32x4.pmax(c, d));
}

/** Scales the values to sum to 1, and writes the sum of each group of them in double precision. */
export function normaliseGroups(bytes: usize, values: usize, groups: usize, size: usize, sums: usize): void {
  let total: f64 = 0, next = values;
  for (let at: usize = 0; at < groups * 8; at += 8) {
    const end = next + size * 4;
    let lanes = f32x4.splat(0), sum: f32 = 0;
    for (; next + 16 <= end; next += 16) lanes = f32x4.add(lanes, v128.load(next));
    for (; next < end; next += 4) sum += load<f32>(next);
    sum += sumLanes(lanes);
    store<f64>(sums + at, f64(sum));
    total += f64(sum);
  }
  const scale = 1 / total, scales = f32x4.splat(f32(scale));
  for (let at: usize = 0; at < groups * 8; at += 8) store<f64>(sums + at, load<f64>(sums + at) * scale);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(values + at, f32x4.mul(v128.load(values + at), scales));
  }
}
