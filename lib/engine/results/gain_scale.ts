// A share of the gain, in dB.
import { toDb } from "../math/units.ts";

/** The least gain that is reported, so that its value in dB stays finite. */
const LEAST_GAIN = 1e-30;

export function gainDb(gain: number): number {
  return toDb(Math.max(gain, LEAST_GAIN));
}

export function gainLossDb(gain: number): number {
  return Math.max(0, -gainDb(gain));
}

/** The standard error of 10·log₁₀ of a mean, to first order. */
export function seInDb({ mean, se }: { readonly mean: number; readonly se: number }): number {
  return 10 / Math.LN10 * se / Math.max(mean, LEAST_GAIN);
}
