// One path among several, given the others. belief/path_chains.ts has the formulas.
import { addLogarithms, mulAdd, norm, sumLanes } from "./lanes.ts";

/**
 * With b = re + j·im and v = 1/(precision + q): logs += |b|²·v + ln(precision·v). Then b becomes the gain's mean b·v,
 * and q its variance v. `shares` is scratch.
 */
export function scorePath(
  bytes: usize,
  logs: usize,
  re: usize,
  im: usize,
  q: usize,
  shares: usize,
  precision: f32,
  one: f32,
): void {
  const precisions = f32x4.splat(precision), ones = f32x4.splat(one), zero = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = v128.load(re + at), y = v128.load(im + at);
    const variance = f32x4.div(ones, f32x4.add(precisions, f32x4.pmax(zero, v128.load(q + at))));
    v128.store(logs + at, mulAdd(v128.load(logs + at), norm(x, y), variance));
    v128.store(re + at, f32x4.mul(x, variance));
    v128.store(im + at, f32x4.mul(y, variance));
    v128.store(q + at, variance);
    v128.store(shares + at, f32x4.mul(precisions, variance));
  }
  addLogarithms(0, bytes, shares, logs, one);
}

/** In place, the gain's mean becomes p·mean and its variance p·(|mean|² + variance). Returns the sum of the latter. */
export function weighGains(bytes: usize, p: usize, re: usize, im: usize, variances: usize): f32 {
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const mass = v128.load(p + at), x = v128.load(re + at), y = v128.load(im + at);
    const square = f32x4.mul(mass, f32x4.add(norm(x, y), v128.load(variances + at)));
    v128.store(re + at, f32x4.mul(mass, x));
    v128.store(im + at, f32x4.mul(mass, y));
    v128.store(variances + at, square);
    sum = f32x4.add(sum, square);
  }
  return sumLanes(sum);
}
