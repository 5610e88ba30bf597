import type { Stretch } from "../stretch.ts";
import { type ComplexFloats, padded } from "./vectors.ts";

/** Values at ±θ, and their even and odd parts. All have one padded length, and `far` runs back from its very end. */
export type Mirrored = Readonly<Record<"even" | "odd" | "phase" | "near" | "far", ComplexFloats>>;

/**
 * A function that folds or unfolds the vectors, within a stretch of the near values.
 * - `unfold`: near = (even + odd) · phase, and far = (even − odd) · conj(phase).
 * - `fold`: even and odd = near · phase ± far · conj(phase).
 */
export function mirror(way: "fold" | "unfold", vectors: Mirrored): (part: Stretch) => void {
  const kernel = vectors.near.re.arena.kernels[way];
  const bytes = 4 * padded(vectors.near.re.length);
  const at = (name: keyof Mirrored): number => vectors[name].re.byteOffset;
  const even = at("even");
  const odd = at("odd");
  const phase = at("phase");
  const near = at("near");
  const far = at("far");
  return ({ from, to }) => void kernel(bytes, even, odd, phase, near, far, 4 * from, 4 * to);
}
