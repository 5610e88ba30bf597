// Polynomials in z along a row of points. `places` holds each point's byte offset in the vectors that are read or written.
import { mulAdd, mulSub, sumLanes } from "./lanes.ts";

function scatter(out: usize, places: usize, values: v128): void {
  store<f32>(out + load<usize>(places), f32x4.extract_lane(values, 0));
  store<f32>(out + load<usize>(places, 4), f32x4.extract_lane(values, 1));
  store<f32>(out + load<usize>(places, 8), f32x4.extract_lane(values, 2));
  store<f32>(out + load<usize>(places, 12), f32x4.extract_lane(values, 3));
}

function gather(values: usize, places: usize): v128 {
  return f32x4(
    load<f32>(values + load<usize>(places)),
    load<f32>(values + load<usize>(places, 4)),
    load<f32>(values + load<usize>(places, 8)),
    load<f32>(values + load<usize>(places, 12)),
  );
}

/** re + j·im = Σ u[c]·zᶜ at each point, by Horner's rule. `u` has `terms` pairs of floats. */
export function evaluateRow(
  from: usize,
  to: usize,
  zRe: usize,
  zIm: usize,
  places: usize,
  u: usize,
  terms: usize,
  re: usize,
  im: usize,
): void {
  const last = u + 8 * (terms - 1);
  for (let at = from; at < to; at += 32) {
    const x0 = v128.load(zRe + at),
      y0 = v128.load(zIm + at),
      x1 = v128.load(zRe + at, 16),
      y1 = v128.load(zIm + at, 16);
    let r0 = v128.load32_splat(last), i0 = v128.load32_splat(last, 4), r1 = r0, i1 = i0;
    for (let term = last; term > u;) {
      term -= 8;
      const a = v128.load32_splat(term), b = v128.load32_splat(term, 4);
      const next0 = mulSub(mulAdd(a, r0, x0), i0, y0), next1 = mulSub(mulAdd(a, r1, x1), i1, y1);
      i0 = mulAdd(mulAdd(b, r0, y0), i0, x0);
      i1 = mulAdd(mulAdd(b, r1, y1), i1, x1);
      r0 = next0;
      r1 = next1;
    }
    scatter(re, places + at, r0);
    scatter(im, places + at, i0);
    scatter(re, places + at + 16, r1);
    scatter(im, places + at + 16, i1);
  }
}

/**
 * u[c] = Σ (re + j·im)·zᶜ over the points, without the groups of four whose |re| + |im| are all within the cutoff.
 * `sums` is scratch of 32 bytes a term. Returns whether any point counted.
 */
export function sumRowPowers(
  from: usize,
  to: usize,
  zRe: usize,
  zIm: usize,
  places: usize,
  u: usize,
  terms: usize,
  re: usize,
  im: usize,
  cutoff: f32,
  sums: usize,
): i32 {
  const cutoffs = f32x4.splat(cutoff), end = sums + 32 * terms;
  let counted = 0;
  for (let sum = sums; sum < end; sum += 16) v128.store(sum, f32x4.splat(0));
  for (let at = from; at < to; at += 16) {
    let r = gather(re, places + at), i = gather(im, places + at);
    if (!v128.any_true(f32x4.gt(f32x4.add(f32x4.abs(r), f32x4.abs(i)), cutoffs))) continue;
    const x = v128.load(zRe + at), y = v128.load(zIm + at);
    counted = 1;
    for (let sum = sums; sum < end; sum += 32) {
      v128.store(sum, f32x4.add(v128.load(sum), r));
      v128.store(sum, f32x4.add(v128.load(sum, 16), i), 16);
      const next = mulSub(f32x4.mul(r, x), i, y);
      i = mulAdd(f32x4.mul(r, y), i, x);
      r = next;
    }
  }
  for (let sum = sums; counted && sum < end; sum += 16, u += 4) store<f32>(u, sumLanes(v128.load(sum)));
  return counted;
}
