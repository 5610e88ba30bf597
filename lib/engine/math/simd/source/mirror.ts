// From even and odd parts to the values at ±θ. A complex vector is `bytes` of real parts and then as many of
// imaginary parts, and `far` runs backwards.
import { mulAdd, mulSub, reverse } from "./lanes.ts";

/** near = (even + odd) · phase, and far = (even − odd) · conj(phase). */
export function unfold(
  bytes: usize,
  even: usize,
  odd: usize,
  phase: usize,
  near: usize,
  far: usize,
  from: usize,
  to: usize,
): void {
  for (let at = from, back = bytes - 16 - from; at < to; at += 16, back -= 16) {
    const cos = v128.load(phase + at), sin = v128.load(phase + bytes + at);
    const evenRe = v128.load(even + at), evenIm = v128.load(even + bytes + at);
    const oddRe = v128.load(odd + at), oddIm = v128.load(odd + bytes + at);
    let re = f32x4.add(evenRe, oddRe), im = f32x4.add(evenIm, oddIm);
    v128.store(near + at, mulSub(f32x4.mul(re, cos), im, sin));
    v128.store(near + bytes + at, mulAdd(f32x4.mul(im, cos), re, sin));
    re = f32x4.sub(evenRe, oddRe);
    im = f32x4.sub(evenIm, oddIm);
    v128.store(far + back, reverse(mulAdd(f32x4.mul(re, cos), im, sin)));
    v128.store(far + bytes + back, reverse(mulSub(f32x4.mul(im, cos), re, sin)));
  }
}
