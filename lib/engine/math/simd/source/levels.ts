// A posterior over the angle and the level of |α|, for pilots of which only |y| is known. Amplitudes are in units of
// the noise's σ. filters/power/level_posterior.ts has the formulas.
import { exponentiate, mulAdd, sumLanes } from "./lanes.ts";

/** gains = |re + j·im|, and blurs = bySize · gain² + byStep · the mean squared step to the two neighbours. */
export function gainsAndBlurs(
  bytes: usize,
  re: usize,
  im: usize,
  gains: usize,
  blurs: usize,
  bySize: f32,
  byStep: f32,
): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = v128.load(re + at), y = v128.load(im + at);
    v128.store(gains + at, f32x4.sqrt(mulAdd(f32x4.mul(x, x), y, y)));
  }
  store<f32>(gains - 4, load<f32>(gains + 4));
  store<f32>(gains + bytes, load<f32>(gains + bytes - 8));
  const sizes = f32x4.splat(bySize), steps = f32x4.splat(byStep / 2);
  for (let at: usize = 0; at < bytes; at += 16) {
    const gain = v128.load(gains + at);
    const before = f32x4.sub(gain, v128.load(gains + at - 4)), after = f32x4.sub(gain, v128.load(gains + at + 4));
    const step = mulAdd(f32x4.mul(before, before), after, after);
    v128.store(blurs + at, mulAdd(f32x4.mul(steps, step), sizes, f32x4.mul(gain, gain)));
  }
}

/** Whether any of the 16 floats from this address on is not 0. */
function isLive(at: usize): bool {
  return v128.any_true(
    v128.or(v128.or(v128.load(at), v128.load(at, 16)), v128.or(v128.load(at, 32), v128.load(at, 48))),
  );
}

/** `riceRun` on each run of blocks that hold any probability. */
export function riceStep(
  from: usize,
  to: usize,
  p: usize,
  gains: usize,
  blurs: usize,
  scratch: usize,
  factors: usize,
  level: f32,
  reading: f32,
  least: f32,
  stray: f32,
  one: f32,
): f32 {
  let sum: f32 = 0;
  while (from < to) {
    let end = from;
    while (end < to && isLive(p + end)) end += 64;
    if (end > from) sum += riceRun(from, end, p, gains, blurs, scratch, factors, level, reading, least, stray, one);
    from = end + 64;
  }
  return sum;
}

/**
 * Multiplies p by the Rice likelihood exp(−(r − m)²/v) · I₀(x)e⁻ˣ / v, with m = level · gain, v = 1 + level² · blur and
 * x = 2rm/v. The exponent stops at `least`, and `stray` is added. (I₀(x)e⁻ˣ)² is a ratio of polynomials, to 0.8%. Returns Σ p.
 */
function riceRun(
  from: usize,
  to: usize,
  p: usize,
  gains: usize,
  blurs: usize,
  scratch: usize,
  factors: usize,
  level: f32,
  reading: f32,
  least: f32,
  stray: f32,
  one: f32,
): f32 {
  const levels = f32x4.splat(level), powers = f32x4.splat(level * level), r = f32x4.splat(reading);
  const ones = f32x4.splat(one), twice = f32x4.splat(2 * reading * level), most = f32x4.splat(-least);
  const n1 = f32x4.splat(one * 0.374912), n2 = f32x4.splat(one * 0.637606), largest = f32x4.splat(one * 1e9);
  const d1 = f32x4.splat(one * 2.571359), d2 = f32x4.splat(one * 1.736297), d3 = f32x4.splat(one * 4.006194);
  for (let at = from; at < to; at += 16) {
    const mean = f32x4.mul(levels, v128.load(gains + at)), residual = f32x4.sub(r, mean);
    const precision = f32x4.div(ones, mulAdd(ones, powers, v128.load(blurs + at)));
    v128.store(scratch + at, f32x4.neg(f32x4.pmin(most, f32x4.mul(f32x4.mul(residual, residual), precision))));
    v128.store(factors + at, precision);
  }
  // A loop of its own, since the constants of both would not fit in the registers.
  for (let at = from; at < to; at += 16) {
    const precision = v128.load(factors + at);
    const x = f32x4.pmin(largest, f32x4.mul(f32x4.mul(twice, v128.load(gains + at)), precision));
    const ratio = f32x4.div(mulAdd(ones, x, mulAdd(n1, x, n2)), mulAdd(ones, x, mulAdd(d1, x, mulAdd(d2, x, d3))));
    v128.store(factors + at, f32x4.mul(precision, f32x4.sqrt(ratio)));
  }
  exponentiate(from, to, scratch, scratch, 2 * least, one);
  const strays = f32x4.splat(stray);
  let sum = f32x4.splat(0);
  for (let at = from; at < to; at += 16) {
    const value = f32x4.mul(v128.load(p + at), mulAdd(strays, v128.load(factors + at), v128.load(scratch + at)));
    v128.store(p + at, value);
    sum = f32x4.add(sum, value);
  }
  return sumLanes(sum);
}

/** Scales p, with 0 for what is then not above `least`, and adds it to `sums`. */
export function scaleAndAdd(from: usize, to: usize, p: usize, scale: f32, least: f32, sums: usize): void {
  const scales = f32x4.splat(scale), cutoff = f32x4.splat(least);
  for (let at = from; at < to; at += 16) {
    const scaled = f32x4.mul(v128.load(p + at), scales), value = v128.and(scaled, f32x4.gt(scaled, cutoff));
    v128.store(p + at, value);
    v128.store(sums + at, f32x4.add(v128.load(sums + at), value));
  }
}

/** Adds p · levelᵏ to the three vectors at `sums`, `pitch` bytes apart, for k = 0, 1 and 2. */
export function addLevelMoments(
  from: usize,
  to: usize,
  p: usize,
  level: f32,
  sums: usize,
  pitch: usize,
): void {
  const levels = f32x4.splat(level);
  for (let at = from; at < to; at += 16) {
    const mass = v128.load(p + at), first = f32x4.mul(mass, levels), out = sums + at;
    v128.store(out, f32x4.add(v128.load(out), mass));
    v128.store(out + pitch, f32x4.add(v128.load(out + pitch), first));
    v128.store(out + 2 * pitch, mulAdd(v128.load(out + 2 * pitch), first, levels));
  }
}

/**
 * For each of `count` bands, with its gains g, writes Σ a·g, Σ b·g and Σ c·g² over the stretch to four floats of `out`.
 * A band is three integers at `bands`: its first and last byte in the grid, and where in `gains` byte 0 would be.
 */
export function sumBands(
  from: usize,
  to: usize,
  bands: usize,
  count: usize,
  gains: usize,
  a: usize,
  b: usize,
  c: usize,
  out: usize,
): void {
  for (const end = bands + 12 * count; bands < end; bands += 12, out += 16) {
    const last = min<usize>(to, load<usize>(bands, 4)), origin = gains + load<usize>(bands, 8);
    let x = f32x4.splat(0), y = x, z = x;
    for (let at = max<usize>(from, load<usize>(bands)); at < last; at += 16) {
      const gain = v128.load(origin + at);
      x = mulAdd(x, gain, v128.load(a + at));
      y = mulAdd(y, gain, v128.load(b + at));
      z = mulAdd(z, f32x4.mul(gain, gain), v128.load(c + at));
    }
    store<f32>(out, sumLanes(x));
    store<f32>(out, sumLanes(y), 4);
    store<f32>(out, sumLanes(z), 8);
  }
}
