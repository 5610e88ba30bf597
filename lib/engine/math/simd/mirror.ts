import type { Stretch } from "../stretch.ts";
import { type ComplexFloats, padded } from "./vectors.ts";

/** Values at ±θ, and their even and odd parts. All have one padded length, and `far` runs back from its very end. */
export type Mirrored = Readonly<Record<"even" | "odd" | "phase" | "near" | "far", ComplexFloats>>;

/** A function that sets near = (even + odd) · phase and far = (even − odd) · conj(phase), within a stretch of `near`. */
export function unfolding(vectors: Mirrored): (part: Stretch) => void {
  const kernel = vectors.near.re.arena.kernels.unfold;
  const bytes = 4 * padded(vectors.near.re.length);
  const at = (name: keyof Mirrored): number => vectors[name].re.byteOffset;
  const even = at("even");
  const odd = at("odd");
  const phase = at("phase");
  const near = at("near");
  const far = at("far");
  return ({ from, to }) => void kernel(bytes, even, odd, phase, near, far, 4 * from, 4 * to);
}
