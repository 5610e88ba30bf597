// Importance sampling: draw from an even mixture that holds the true law, and weigh by the true density over the
// mixture's. The true law's own share bounds the weight.
import type { GainLaw } from "../channel/fading.ts";
import type { Complex } from "../math/complex.ts";
import { clamp, mean } from "../math/sequences.ts";

/** The laws of α to mix. The first is the true one, and the others fade deeper, until the signal is surely lost. */
export function fadeLaws(law: GainLaw, signalToNoise: number): GainLaw[] {
  if (law.mean !== 0) return [1, 0.6, 0.25].map((share) => ({ ...law, mean: share * law.mean }));
  const decades = clamp(Math.ceil(Math.log10(signalToNoise)) - 1, 0, 12);
  return Array.from({ length: 1 + decades }, (_, i) => ({ mean: 0, variance: law.variance / 10 ** i }));
}

export function fadeWeight(laws: readonly GainLaw[], { re, im }: Complex): number {
  const densities = laws.map(({ mean, variance }) => Math.exp(-((re - mean) ** 2 + im * im) / variance) / variance);
  return densities[0]! / mean(densities);
}

/** How one whole trial's pilots are drawn: y = signal·α·wᴴa + √noise·z. The true law has 1 for both. */
export interface Condition {
  readonly signal: number;
  readonly noise: number;
}

export const TRUE_CONDITION: Condition = { signal: 1, noise: 1 };

/**
 * Louder noise, by an amount that goes with the 1/√n by which the energy of n draws spreads. With the posterior risk,
 * a muffled signal too: most wild misses are searches whose beams happened to hear little.
 */
export function conditions(pilots: number, hasRisk: boolean): Condition[] {
  const changed = (signal: number, excess: number): Condition => ({ signal, noise: 1 + excess / Math.sqrt(pilots) });
  return hasRisk
    ? [TRUE_CONDITION, changed(0.7, 1), changed(0.4, 1.5)]
    : [TRUE_CONDITION, changed(1, 1.6), changed(1, 3.8)];
}

/** Over the pilots of a trial, in units of σ², with s = α·wᴴa for one angle: Σ|y − s|², Σ|y|² and Σ|s|². */
export interface Energies {
  pilots: number;
  residual: number;
  heard: number;
  signal: number;
}

/** The log density of those pilots under a condition, up to a constant. */
export function logChance(
  { signal, noise }: Condition,
  pilots: number,
  residual: number,
  heard: number,
  sent: number,
): number {
  const distance = signal * residual + (1 - signal) * (heard - signal * sent); // Σ|y − signal·s|²
  return -(noise === 1 ? 0 : pilots * Math.log(noise)) - distance / noise;
}

export function conditionWeight(all: readonly Condition[], { pilots, residual, heard, signal }: Energies): number {
  return 1 / mean(all.map((condition) => Math.exp(logChance(condition, pilots, residual, heard, signal) + residual)));
}
