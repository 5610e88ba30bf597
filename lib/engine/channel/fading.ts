import type { Complex } from "../math/complex.ts";
import type { Random } from "../math/random.ts";
import { fromDb } from "../math/units.ts";

/** The law of a path's gain, α ~ CN(mean, variance): p(α) = exp(−|α − mean|² / variance) / (π · variance). */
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

/**
 * The variance of the complex noise in one reading, σ² = 1 / (N · SNR). Each real dimension has half of it. The SNR is
 * per antenna, and steering vectors have unit norm.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { noiseVariance } from "@beam20q/beam20q";
 *
 * equal(noiseVariance(10, 64), 1 / 640);
 * ```
 *
 * @param snrDb The SNR per antenna, in dB.
 * @param antennas N, the number of antennas.
 */
export function noiseVariance(snrDb: number, antennas: number): number {
  return 1 / (antennas * fromDb(snrDb));
}
