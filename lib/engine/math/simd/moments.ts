// A posterior's moments along one axis. Each function acts within its stretch.
import type { Stretch } from "../stretch.ts";
import type { ComplexFloats, Doubles, Floats } from "./vectors.ts";

/** out = p · (θ − μ) · gain, where μ = Σ p·θ / Σ p. Returns Σ |re| + |im| of that. */
export function centredTerms(
  { from, to }: Stretch,
  p: Floats,
  angles: Doubles,
  gains: ComplexFloats,
  out: ComplexFloats,
): number {
  const masses = p.byteOffset;
  const theta = angles.byteOffset;
  const mean = p.arena.kernels.meanAngle(4 * from, 4 * to, masses, theta);
  const re = gains.re.byteOffset;
  const im = gains.im.byteOffset;
  return p.arena.kernels.weightedTerms(
    4 * from,
    4 * to,
    masses,
    theta,
    mean,
    re,
    im,
    out.re.byteOffset,
    out.im.byteOffset,
  );
}
