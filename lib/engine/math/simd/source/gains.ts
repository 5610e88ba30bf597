// An unknown α under each hypothesis: its mean (re, im) and its variance. filters/coherent/plain_gains.ts has the plain forms.
import { addLogarithms, mulAdd, mulSub, norm, sumLanes } from "./lanes.ts";

/**
 * One step of each Kalman filter, for y = α·c + noise. Subtracts |residual|²/S from the logs, where S is the variance of
 * the prediction. If `shares` is an address, it is used for adding ln(noise/S) too.
 */
export function kalmanStep(
  from: usize,
  to: usize,
  logs: usize,
  cRe: usize,
  cIm: usize,
  re: usize,
  im: usize,
  variances: usize,
  shares: usize,
  yRe: f32,
  yIm: f32,
  noise: f32,
  one: f32,
): void {
  const ys = f32x4.splat(yRe), yi = f32x4.splat(yIm), noises = f32x4.splat(noise), ones = f32x4.splat(one);
  for (let at = from; at < to; at += 16) {
    const x = v128.load(cRe + at), y = v128.load(cIm + at), variance = v128.load(variances + at);
    const meanRe = v128.load(re + at), meanIm = v128.load(im + at);
    const precision = f32x4.div(ones, mulAdd(noises, variance, norm(x, y))), step = f32x4.mul(variance, precision);
    const residualRe = f32x4.sub(ys, mulSub(f32x4.mul(meanRe, x), meanIm, y));
    const residualIm = f32x4.sub(yi, mulAdd(f32x4.mul(meanRe, y), meanIm, x));
    v128.store(logs + at, mulSub(v128.load(logs + at), norm(residualRe, residualIm), precision));
    v128.store(re + at, mulAdd(meanRe, step, mulAdd(f32x4.mul(x, residualRe), y, residualIm)));
    v128.store(im + at, mulAdd(meanIm, step, mulSub(f32x4.mul(x, residualIm), y, residualRe)));
    v128.store(variances + at, f32x4.mul(step, noises));
    if (shares) v128.store(shares + at, f32x4.mul(noises, precision));
  }
  if (shares) addLogarithms(from, to, shares, logs, one);
}

/** logs = sums + scale · |α − mean|² */
export function plugIn(
  from: usize,
  to: usize,
  logs: usize,
  sums: usize,
  re: usize,
  im: usize,
  meanRe: f32,
  meanIm: f32,
  scale: f32,
): void {
  const x = f32x4.splat(meanRe), y = f32x4.splat(meanIm), scales = f32x4.splat(scale);
  for (let at = from; at < to; at += 16) {
    v128.store(
      logs + at,
      mulAdd(v128.load(sums + at), scales, norm(f32x4.sub(v128.load(re + at), x), f32x4.sub(v128.load(im + at), y))),
    );
  }
}

/** Σ p · (|α|² + variance) */
export function expectedPower(from: usize, to: usize, p: usize, re: usize, im: usize, variances: usize): f32 {
  let sum = f32x4.splat(0);
  for (let at = from; at < to; at += 16) {
    sum = mulAdd(
      sum,
      v128.load(p + at),
      f32x4.add(norm(v128.load(re + at), v128.load(im + at)), v128.load(variances + at)),
    );
  }
  return sumLanes(sum);
}
