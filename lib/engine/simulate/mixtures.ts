// Importance sampling: draw from an even mixture that holds the true law, and weigh by the true density over the
// mixture's. The true law's own share bounds the weight.
import type { GainLaw } from "../channel/fading.ts";
import type { Complex } from "../math/complex.ts";
import { clamp, mean } from "../math/sequences.ts";

/** A Rician α is drawn with these shares of its true mean. A smaller mean makes deep fades common. */
const MEAN_SHARES = [1, 0.6, 0.25];
/** A Rayleigh α is drawn with its true variance, and with up to this many more, each a tenth of the one before. */
const MOST_DECADES = 12;

/** The laws of α to mix. The first is the true one, and the others fade deeper, until the signal is surely lost. */
export function fadeLaws(law: GainLaw, signalToNoise: number): GainLaw[] {
  if (law.mean !== 0) return MEAN_SHARES.map((share) => ({ ...law, mean: share * law.mean }));
  const decades = clamp(Math.ceil(Math.log10(signalToNoise)) - 1, 0, MOST_DECADES);
  return Array.from({ length: 1 + decades }, (_, i) => ({ mean: 0, variance: law.variance / 10 ** i }));
}

/** The weight of a drawn α: its true density over the mixture's. A law CN(m, v) has p(α) ∝ exp(−|α − m|²/v) / v. */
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
 * Changes that make large errors common. Over n pilots the noise's factor is 1 + excess/√n, since the energy of n draws
 * spreads by 1/√n of its mean.
 */
const LOUDER_NOISE = [{ signal: 1, excess: 1.6 }, { signal: 1, excess: 3.8 }];
/** With the posterior risk the signal is muffled too: most wild misses are searches whose beams happened to hear little. */
const MUFFLED_SIGNAL = [{ signal: 0.7, excess: 1 }, { signal: 0.4, excess: 1.5 }];

/** The conditions to mix. The first is the true one. */
export function conditions(pilots: number, hasRisk: boolean): Condition[] {
  const changes = hasRisk ? MUFFLED_SIGNAL : LOUDER_NOISE;
  const changed = changes.map(({ signal, excess }) => ({ signal, noise: 1 + excess / Math.sqrt(pilots) }));
  return [TRUE_CONDITION, ...changed];
}

/** Sums over the pilots of a trial, in units of σ², with s = α·wᴴa for one angle. */
export interface Energies {
  pilots: number;
  /** Σ|y − s|² */
  residual: number;
  /** Σ|y|² */
  heard: number;
  /** Σ|s|² */
  signal: number;
}

/**
 * The log density of a trial's pilots under a condition, up to a constant: −pilots·log(noise) − Σ|y − signal·s|² / noise.
 * `residual`, `heard` and `sent` are the three sums of `Energies`.
 */
export function logChance(
  { signal, noise }: Condition,
  pilots: number,
  residual: number,
  heard: number,
  sent: number,
): number {
  const distance = signal * residual + (1 - signal) * (heard - signal * sent); // Σ|y − signal·s|²
  const logScale = noise === 1 ? 0 : pilots * Math.log(noise);
  return -logScale - distance / noise;
}

/** The weight of a trial's pilots: their true density, exp(−residual), over the mixture's. */
export function conditionWeight(all: readonly Condition[], { pilots, residual, heard, signal }: Energies): number {
  const ratios = all.map((condition) => Math.exp(logChance(condition, pilots, residual, heard, signal) + residual));
  return 1 / mean(ratios);
}
