// The 1-bit rule's work for each hypothesis.
import { mulAdd, norm, sumLanes } from "./lanes.ts";

/** re = |re + j·im|, and im = 0. */
export function magnitudes(from: usize, to: usize, re: usize, im: usize): void {
  for (let at = from; at < to; at += 16) {
    v128.store(re + at, f32x4.sqrt(norm(v128.load(re + at), v128.load(im + at))));
    v128.store(im + at, f32x4.splat(0));
  }
}

/** Scales x in place, and writes Σ p·x and Σ p·x² to `out`. */
export function scaleWithMoments(bytes: usize, x: usize, scale: f32, p: usize, out: usize): void {
  const scales = f32x4.splat(scale);
  let mean = f32x4.splat(0), square = mean;
  for (let at: usize = 0; at < bytes; at += 16) {
    const value = f32x4.mul(v128.load(x + at), scales), share = f32x4.mul(v128.load(p + at), value);
    v128.store(x + at, value);
    mean = f32x4.add(mean, share);
    square = mulAdd(square, share, value);
  }
  store<f32>(out, sumLanes(mean));
  store<f32>(out, sumLanes(square), 4);
}

/** Adding 2²³ to a whole number leaves it in the float's low bits. Returns eight times it. */
function offsets(whole: v128, magic: v128): v128 {
  return i32x4.shl(i32x4.sub(f32x4.add(whole, magic), magic), 3);
}

/** Adds p and p·x to the pair of floats of bin ⌊(x − low)·density⌋, within 0 … last. Each lane has 256 bytes of bins. */
export function histogram(
  from: usize,
  to: usize,
  x: usize,
  p: usize,
  low: f32,
  density: f32,
  last: f32,
  bins: usize,
): void {
  const lows = f32x4.splat(low), densities = f32x4.splat(density), lasts = f32x4.splat(last), zero = f32x4.splat(0);
  const magic = f32x4.splat(8388608);
  for (let at = from; at < to; at += 16) {
    const value = v128.load(x + at), mass = v128.load(p + at), moment = f32x4.mul(mass, value);
    const bin = offsets(
      f32x4.floor(f32x4.pmin(lasts, f32x4.pmax(zero, f32x4.mul(f32x4.sub(value, lows), densities)))),
      magic,
    );
    addPair(bins + usize(i32x4.extract_lane(bin, 0)), f32x4.extract_lane(mass, 0), f32x4.extract_lane(moment, 0));
    addPair(bins + 256 + usize(i32x4.extract_lane(bin, 1)), f32x4.extract_lane(mass, 1), f32x4.extract_lane(moment, 1));
    addPair(bins + 512 + usize(i32x4.extract_lane(bin, 2)), f32x4.extract_lane(mass, 2), f32x4.extract_lane(moment, 2));
    addPair(bins + 768 + usize(i32x4.extract_lane(bin, 3)), f32x4.extract_lane(mass, 3), f32x4.extract_lane(moment, 3));
  }
}

function addPair(at: usize, first: f32, second: f32): void {
  store<f32>(at, load<f32>(at) + first);
  store<f32>(at, load<f32>(at, 4) + second, 4);
}

/** logs += the table at (x − low)·density, within 0 … last. An entry is a value and its step to the next. */
export function addTabulated(
  bytes: usize,
  logs: usize,
  x: usize,
  low: f32,
  density: f32,
  last: f32,
  table: usize,
): void {
  const lows = f32x4.splat(low), densities = f32x4.splat(density), lasts = f32x4.splat(last), zero = f32x4.splat(0);
  const magic = f32x4.splat(8388608);
  for (let at: usize = 0; at < bytes; at += 16) {
    const place = f32x4.pmin(lasts, f32x4.pmax(zero, f32x4.mul(f32x4.sub(v128.load(x + at), lows), densities)));
    const whole = f32x4.floor(place), entry = offsets(whole, magic);
    const first = f32x4.shuffle(
      v128.load64_zero(table + usize(i32x4.extract_lane(entry, 0))),
      v128.load64_zero(table + usize(i32x4.extract_lane(entry, 1))),
      0,
      4,
      1,
      5,
    );
    const second = f32x4.shuffle(
      v128.load64_zero(table + usize(i32x4.extract_lane(entry, 2))),
      v128.load64_zero(table + usize(i32x4.extract_lane(entry, 3))),
      0,
      4,
      1,
      5,
    );
    const value = mulAdd(
      f32x4.shuffle(first, second, 0, 1, 4, 5),
      f32x4.sub(place, whole),
      f32x4.shuffle(first, second, 2, 3, 6, 7),
    );
    v128.store(logs + at, f32x4.add(v128.load(logs + at), value));
  }
}
