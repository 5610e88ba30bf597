// The posterior's moments. The angles are doubles: about a sharp peak, θ − μ is lost in single precision.
import { sumLanes } from "./lanes.ts";

function widened(at: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at));
}

/** Σ p·θ / Σ p */
export function meanAngle(from: usize, to: usize, p: usize, angles: usize): f64 {
  let m0 = f64x2.splat(0), m1 = m0, t0 = m0, t1 = m0;
  for (let at = from; at < to; at += 16) {
    const low = widened(p + at), high = widened(p + at + 8);
    m0 = f64x2.add(m0, f64x2.mul(low, v128.load(angles + 2 * at)));
    m1 = f64x2.add(m1, f64x2.mul(high, v128.load(angles + 2 * at, 16)));
    t0 = f64x2.add(t0, low);
    t1 = f64x2.add(t1, high);
  }
  const moment = f64x2.add(m0, m1), total = f64x2.add(t0, t1);
  return (f64x2.extract_lane(moment, 0) + f64x2.extract_lane(moment, 1)) /
    (f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1));
}

/** re + j·im = p·(θ − mean)·gain. Returns Σ |re| + |im|. */
export function weightedTerms(
  from: usize,
  to: usize,
  p: usize,
  angles: usize,
  mean: f64,
  gainRe: usize,
  gainIm: usize,
  re: usize,
  im: usize,
): f32 {
  const means = f64x2.splat(mean);
  let size = f32x4.splat(0);
  for (let at = from; at < to; at += 16) {
    const low = f64x2.mul(widened(p + at), f64x2.sub(v128.load(angles + 2 * at), means));
    const high = f64x2.mul(widened(p + at + 8), f64x2.sub(v128.load(angles + 2 * at, 16), means));
    const term = f32x4.shuffle(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 1, 4, 5);
    const x = f32x4.mul(term, v128.load(gainRe + at)), y = f32x4.mul(term, v128.load(gainIm + at));
    v128.store(re + at, x);
    v128.store(im + at, y);
    size = f32x4.add(size, f32x4.add(f32x4.abs(x), f32x4.abs(y)));
  }
  return sumLanes(size);
}
