// A posterior's moments along one axis. Each function acts within its stretch.
import type { Arena, ComplexFloats, Doubles, Floats, Stretch } from "./arena.ts";

/** out = p · (θ − μ) · gain, where μ = Σ p·θ / Σ p. Returns Σ |re| + |im| of that. */
export function centredTerms(
  { kernels }: Arena,
  { from, to }: Stretch,
  p: Floats,
  angles: Doubles,
  gains: ComplexFloats,
  out: ComplexFloats,
): number {
  const masses = p.byteOffset, theta = angles.byteOffset, mean = kernels.meanAngle(4 * from, 4 * to, masses, theta);
  const re = gains.re.byteOffset, im = gains.im.byteOffset;
  return kernels.weightedTerms(4 * from, 4 * to, masses, theta, mean, re, im, out.re.byteOffset, out.im.byteOffset);
}
