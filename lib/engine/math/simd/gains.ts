// An unknown α under each hypothesis. Each function acts within its stretch.
import type { Complex } from "../complex.ts";
import type { Stretch } from "../stretch.ts";
import type { ComplexFloats, Floats } from "./vectors.ts";

/** α ~ CN(means[i], variances[i]) under hypothesis i. */
export interface GainLaws {
  readonly means: ComplexFloats;
  readonly variances: Floats;
}

/**
 * A step of each Kalman filter, for y = α·c + CN(0, noise). The reading's density is exp(−|y − mean·c|²/S) / πS, with
 * S = variance·|c|² + noise. Subtracts |y − mean·c|²/S from the logs; given a `scratch` vector, adds ln(noise/S) too.
 */
export function kalmanStep(
  { from, to }: Stretch,
  logs: Floats,
  { means, variances }: GainLaws,
  c: ComplexFloats,
  y: Complex,
  noise: number,
  scratch?: Floats,
): void {
  const cRe = c.re.byteOffset;
  const cIm = c.im.byteOffset;
  const re = means.re.byteOffset;
  const im = means.im.byteOffset;
  const spreads = variances.byteOffset;
  const shares = scratch?.byteOffset ?? 0;
  logs.arena.kernels.kalmanStep(
    4 * from,
    4 * to,
    logs.byteOffset,
    cRe,
    cIm,
    re,
    im,
    spreads,
    shares,
    y.re,
    y.im,
    noise,
    1,
  );
}

/** out = sums + scale · |α − centre|² */
export function addDistance(
  { from, to }: Stretch,
  out: Floats,
  sums: Floats,
  alpha: ComplexFloats,
  centre: Complex,
  scale: number,
): void {
  const re = alpha.re.byteOffset;
  const im = alpha.im.byteOffset;
  out.arena.kernels.plugIn(4 * from, 4 * to, out.byteOffset, sums.byteOffset, re, im, centre.re, centre.im, scale);
}

/** Σ p · (|mean|² + variance) */
export function expectedPower({ from, to }: Stretch, p: Floats, laws: GainLaws): number {
  const { means: { re, im }, variances } = laws;
  return p.arena.kernels.expectedPower(
    4 * from,
    4 * to,
    p.byteOffset,
    re.byteOffset,
    im.byteOffset,
    variances.byteOffset,
  );
}
