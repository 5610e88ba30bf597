// The levels of |α| that a receiver of powers allows for. Amplitudes are in units of the noise's σ.
import type { GainLaw } from "../channel/fading.ts";
import { marcumQ } from "../math/marcum.ts";
import { clamp, span } from "../math/sequences.ts";
import { fromDb, toDb } from "../math/units.ts";

/** Evenly spaced in dB. */
export interface Levels {
  readonly amplitudes: readonly number[];
  /** Their prior probabilities. */
  readonly chances: readonly number[];
  /** The variance of an amplitude within its step, over its square. */
  readonly blur: number;
}

const STEP_DB = 2.4;
const MOST_LEVELS = 36;
/** Under this SNR in a pencil beam nothing is heard, so one level stands for all that are weaker. */
const UNHEARD_DB = -1;

/** From `low` to `high` dB, where `below` is the chance that the amplitude lies under a value. */
function spaced(low: number, high: number, below: (amplitude: number) => number): Levels {
  const count = clamp(Math.round((high - low) / STEP_DB) + 1, 6, MOST_LEVELS), step = (high - low) / (count - 1);
  const at = (level: number): number => Math.sqrt(fromDb(low + level * step)), all = span(0, count);
  const upTo = (level: number): number => level < 0 ? 0 : level === count - 1 ? 1 : below(at(level + 0.5));
  return {
    amplitudes: all.map(at),
    chances: all.map((level) => Math.max(upTo(level) - upTo(level - 1), 1e-9)),
    blur: (step * Math.LN10 / 20) ** 2 / 12,
  };
}

/** For α ~ CN(mean, variance), whose magnitude follows the Rice law. */
export function levelsOfLaw({ mean, variance }: GainLaw, noiseVariance: number): Levels {
  const centre = mean / Math.sqrt(noiseVariance), width = Math.sqrt(variance / 2 / noiseVariance);
  const high = 2 * toDb(centre + 3.7 * width);
  const low = Math.max(Math.min(UNHEARD_DB, high - 20), 2 * toDb(Math.max(centre - 4 * width, 0)));
  return spaced(low, high, (amplitude) => 1 - marcumQ(centre / width, amplitude / width));
}

/** For an SNR per antenna that is equally likely anywhere in a span of dB. */
export function levelsOfSpan([least, most]: readonly [number, number], antennas: number): Levels {
  const low = least + toDb(antennas), high = most + toDb(antennas);
  return spaced(low, high, (amplitude) => (2 * toDb(amplitude) - low) / (high - low));
}
