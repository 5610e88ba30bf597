// Bayes' rule in logs.
import { exponentiate, largest, maxOfBlock, mulAdd, norm, storeFour, sumLanes } from "./lanes.ts";

/** Σ (p[i] + p[i + 1]) · |c[i + 1] − c[i]|² over the neighbours within a stretch, with c = re + j·im. */
export function sumSteps(from: usize, to: usize, p: usize, re: usize, im: usize): f32 {
  const end = to - 4;
  let lanes = f32x4.splat(0), sum: f32 = 0, at = from;
  for (; at + 16 <= end; at += 16) {
    const dx = f32x4.sub(v128.load(re + at, 4), v128.load(re + at));
    const dy = f32x4.sub(v128.load(im + at, 4), v128.load(im + at));
    lanes = mulAdd(lanes, f32x4.add(v128.load(p + at), v128.load(p + at, 4)), norm(dx, dy));
  }
  for (; at < end; at += 4) {
    const dx = load<f32>(re + at + 4) - load<f32>(re + at), dy = load<f32>(im + at + 4) - load<f32>(im + at);
    sum += (load<f32>(p + at) + load<f32>(p + at + 4)) * (dx * dx + dy * dy);
  }
  return sum + sumLanes(lanes);
}

/** logs −= scale · |(re + j·im) − (x + j·y)|² */
export function subtractDistance(
  from: usize,
  to: usize,
  logs: usize,
  re: usize,
  im: usize,
  x: f32,
  y: f32,
  scale: f32,
): void {
  const xs = f32x4.splat(x), ys = f32x4.splat(y), factor = f32x4.splat(-scale);
  for (let at = from; at < to; at += 32) {
    const first = norm(f32x4.sub(v128.load(re + at), xs), f32x4.sub(v128.load(im + at), ys));
    const second = norm(f32x4.sub(v128.load(re + at, 16), xs), f32x4.sub(v128.load(im + at, 16), ys));
    v128.store(logs + at, mulAdd(v128.load(logs + at), factor, first));
    v128.store(logs + at, mulAdd(v128.load(logs + at, 16), factor, second), 16);
  }
}

/**
 * Shifts the logs so that their largest is 0, and writes their softmax to `out`, with 0 for a log under `least`.
 * Writes the sum of each group of `size` values to `sums`, in double precision. `report` gets four floats: the shift,
 * the first and last index of the blocks that reach above `dormant`, and the largest log outside those.
 */
export function softmax(
  from: usize,
  to: usize,
  logs: usize,
  out: usize,
  groups: usize,
  size: usize,
  sums: usize,
  least: f32,
  dormant: f32,
  report: usize,
): void {
  const shift = largest(logs + from, logs + to), top = f32x4.splat(shift), one = f32(min<usize>(size, 1));
  const cutoff = f32x4.splat(dormant);
  for (let at = logs + from; at < logs + to; at += 64) {
    const a = f32x4.sub(v128.load(at), top), b = f32x4.sub(v128.load(at, 16), top);
    storeFour(at, a, b, f32x4.sub(v128.load(at, 32), top), f32x4.sub(v128.load(at, 48), top));
  }
  let first = from, last = to;
  while (first + 64 < last && !v128.any_true(f32x4.gt(maxOfBlock(logs + first), cutoff))) first += 64;
  while (first + 64 < last && !v128.any_true(f32x4.gt(maxOfBlock(logs + last - 64), cutoff))) last -= 64;
  store<f32>(report, shift);
  store<f32>(report, f32(first >> 2), 4);
  store<f32>(report, f32(last >> 2), 8);
  store<f32>(report, max<f32>(largest(logs + from, logs + first), largest(logs + last, logs + to)), 12);
  clear(out + from, out + first);
  clear(out + last, out + to);
  exponentiate(first, last, logs, out, least, one);

  const groupBytes = size << 2,
    start = first / groupBytes,
    end = min<usize>(groups, (last + groupBytes - 1) / groupBytes);
  let total: f64 = 0;
  clear(sums, sums + (groups << 3));
  let group = start;
  for (; group + 4 <= end && size >= 4; group += 4) {
    const four = sumFourRuns(out + group * groupBytes, groupBytes);
    const low = f64x2.promote_low_f32x4(four), high = f64x2.promote_low_f32x4(f32x4.shuffle(four, four, 2, 3, 0, 1));
    v128.store(sums + (group << 3), low);
    v128.store(sums + (group << 3), high, 16);
    total += f64x2.extract_lane(f64x2.add(low, high), 0) + f64x2.extract_lane(f64x2.add(low, high), 1);
  }
  for (; group < end; group++) {
    const sum = f64(sumRun(out + group * groupBytes, groupBytes));
    store<f64>(sums + (group << 3), sum);
    total += sum;
  }
  const scale = 1 / total, scales = f32x4.splat(f32(scale));
  for (let at = sums + (start << 3); at < sums + (end << 3); at += 8) store<f64>(at, load<f64>(at) * scale);
  for (let at = out + first; at < out + last; at += 32) {
    v128.store(at, f32x4.mul(v128.load(at), scales));
    v128.store(at, f32x4.mul(v128.load(at, 16), scales), 16);
  }
}

function clear(at: usize, end: usize): void {
  const zero = f32x4.splat(0);
  for (; at < end; at += 64) storeFour(at, zero, zero, zero, zero);
}

/** The sums of four runs that follow each other, in the four lanes. A run has at least four floats. */
function sumFourRuns(start: usize, bytes: usize): v128 {
  // A run's last vector overlaps the one before it, and the lanes that were counted already are masked.
  const tail = start + bytes - 16, counted = f32x4.splat(f32(((usize(16) - (bytes & 15)) & 15) >> 2));
  const fresh = f32x4.gt(f32x4(1, 2, 3, 4), counted);
  let a = v128.and(v128.load(tail), fresh), b = v128.and(v128.load(tail + bytes), fresh);
  let c = v128.and(v128.load(tail + 2 * bytes), fresh), d = v128.and(v128.load(tail + 3 * bytes), fresh);
  for (let at = start; at < tail; at += 16) {
    a = f32x4.add(a, v128.load(at));
    b = f32x4.add(b, v128.load(at + bytes));
    c = f32x4.add(c, v128.load(at + 2 * bytes));
    d = f32x4.add(d, v128.load(at + 3 * bytes));
  }
  const ab = f32x4.add(f32x4.shuffle(a, b, 0, 4, 1, 5), f32x4.shuffle(a, b, 2, 6, 3, 7));
  const cd = f32x4.add(f32x4.shuffle(c, d, 0, 4, 1, 5), f32x4.shuffle(c, d, 2, 6, 3, 7));
  return f32x4.add(f32x4.shuffle(ab, cd, 0, 1, 4, 5), f32x4.shuffle(ab, cd, 2, 3, 6, 7));
}

function sumRun(at: usize, bytes: usize): f32 {
  const end = at + bytes;
  let lanes = f32x4.splat(0), sum: f32 = 0;
  for (; at + 16 <= end; at += 16) lanes = f32x4.add(lanes, v128.load(at));
  for (; at < end; at += 4) sum += load<f32>(at);
  return sum + sumLanes(lanes);
}
