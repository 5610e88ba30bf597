// Sums over the hypotheses that tell what a reading would be worth. d is an angle less `centre`.
import { mulAdd, norm, sumLanes } from "./lanes.ts";

/** Writes Σ p·x, Σ p·y, Σ p·d·x, Σ p·d·y, Σ p·d and Σ p·(x² + y²). */
export function readingSums(
  from: usize,
  to: usize,
  p: usize,
  angles: usize,
  centre: f32,
  xs: usize,
  ys: usize,
  out: usize,
): void {
  const centres = f32x4.splat(centre);
  let px = f32x4.splat(0), py = px, pdx = px, pdy = px, pd = px, squares = px;
  for (let at = from; at < to; at += 16) {
    const mass = v128.load(p + at), moment = f32x4.mul(mass, f32x4.sub(v128.load(angles + at), centres));
    const x = v128.load(xs + at), y = v128.load(ys + at);
    px = mulAdd(px, mass, x);
    py = mulAdd(py, mass, y);
    pdx = mulAdd(pdx, moment, x);
    pdy = mulAdd(pdy, moment, y);
    pd = f32x4.add(pd, moment);
    squares = mulAdd(squares, mass, norm(x, y));
  }
  storeSums(out, px, py, pdx);
  storeSums(out + 12, pdy, pd, squares);
}

/** Writes Σ r, Σ r·d and Σ r·d², for r = √(p·q) and then for r = √(p·(1 − q)). */
export function rootSums(from: usize, to: usize, p: usize, angles: usize, centre: f32, q: usize, out: usize): void {
  const centres = f32x4.splat(centre), zero = f32x4.splat(0);
  let yes0 = zero, yes1 = zero, yes2 = zero, no0 = zero, no1 = zero, no2 = zero;
  for (let at = from; at < to; at += 16) {
    const mass = v128.load(p + at), d = f32x4.sub(v128.load(angles + at), centres), square = f32x4.mul(d, d);
    const joint = f32x4.pmax(zero, f32x4.mul(mass, v128.load(q + at)));
    const yes = f32x4.sqrt(joint), no = f32x4.sqrt(f32x4.pmax(zero, f32x4.sub(mass, joint)));
    yes0 = f32x4.add(yes0, yes);
    yes1 = mulAdd(yes1, yes, d);
    yes2 = mulAdd(yes2, yes, square);
    no0 = f32x4.add(no0, no);
    no1 = mulAdd(no1, no, d);
    no2 = mulAdd(no2, no, square);
  }
  storeSums(out, yes0, yes1, yes2);
  storeSums(out + 12, no0, no1, no2);
}

function storeSums(out: usize, a: v128, b: v128, c: v128): void {
  store<f32>(out, sumLanes(a));
  store<f32>(out, sumLanes(b), 4);
  store<f32>(out, sumLanes(c), 8);
}
