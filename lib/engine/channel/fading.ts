import type { Complex } from "../math/complex.ts";
import type { Random } from "../math/random.ts";
import { fromDb } from "../math/units.ts";

/** α ~ CN(mean, variance) */
export interface GainLaw {
  readonly mean: number;
  readonly variance: number;
}

export type Fading = "none" | "rician" | "rayleigh";

export const FADING: Readonly<Record<Fading, GainLaw>> = {
  none: { mean: 1, variance: 0 },
  rician: { mean: 1, variance: 0.25 ** 2 },
  rayleigh: { mean: 0, variance: 1 },
};

export function drawGain({ mean, variance }: GainLaw, random: Random): Complex {
  const scatter = random.complexNormal(variance);
  return { re: mean + scatter.re, im: scatter.im };
}

/** The SNR is per antenna, and steering vectors have unit norm: σ² = 1 / (N · SNR). */
export function noiseVariance(snrDb: number, antennas: number): number {
  return 1 / (antennas * fromDb(snrDb));
}
