// The levels of |α| that a receiver of powers allows for. Amplitudes are in units of the noise's σ.
import type { GainLaw } from "../../channel/fading.ts";
import { marcumQ } from "../../math/marcum.ts";
import { clamp, midpoints, span, sum } from "../../math/sequences.ts";
import { fromDb, toDb } from "../../math/units.ts";

/** What else is heard beside the strongest path. */
export interface Echoes {
  /** The power that reaches any beam from all over the range, as a share of the path's. */
  readonly leak: number;
  /** How many paths may be strong enough to pass for it. */
  readonly count: number;
}

export const NO_ECHOES: Echoes = { leak: 0, count: 0 };

/** Evenly spaced in dB, and once for each strength of the echoes. */
export interface Levels {
  readonly amplitudes: readonly number[];
  /** Their prior probabilities. */
  readonly chances: readonly number[];
  /** At each. Left out, there are none. */
  readonly echoes?: readonly Echoes[];
  /** The variance of an amplitude within its step, over its square. */
  readonly blur: number;
}

const STEP_DB = 3;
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

/** A spread of the SNR is averaged over this many equally likely values. */
const SPREAD_POINTS = 16;

/** For α ~ CN(mean, variance), whose magnitude follows the Rice law, times a factor that is uniform over `spread` dB. */
export function levelsOfLaw({ mean, variance }: GainLaw, noiseVariance: number, spread = 0): Levels {
  const centre = mean / Math.sqrt(noiseVariance), width = Math.sqrt(variance / 2 / noiseVariance);
  const high = 2 * toDb(centre + 3.7 * width) + spread / 2;
  const low = Math.max(Math.min(UNHEARD_DB, high - 20), 2 * toDb(Math.max(centre - 4 * width, 0)) - spread / 2);
  const factors = midpoints(-spread / 2, spread / 2, spread > 0 ? SPREAD_POINTS : 1).map((db) => Math.sqrt(fromDb(db)));
  const below = (amplitude: number): number =>
    sum(factors.map((factor) => 1 - marcumQ(centre / width, amplitude / factor / width))) / factors.length;
  return spaced(low, high, below);
}

/** For an SNR per antenna that is equally likely anywhere in a span of dB. */
export function levelsOfSpan([least, most]: readonly [number, number], antennas: number): Levels {
  const low = least + toDb(antennas), high = most + toDb(antennas);
  return spaced(low, high, (amplitude) => (2 * toDb(amplitude) - low) / (high - low));
}

/** With their prior weights, and the level from which each can be told from none. Tuned on another seed than any reported. */
const KINDS_OF_ECHOES: readonly (Echoes & { chance: number; leastAmplitude: number })[] = [
  { leak: 0.003, count: 0.01, chance: 0.77, leastAmplitude: 0 }, // next to none
  { leak: 0.15, count: 0.05, chance: 0.1, leastAmplitude: 12 }, // many weak ones
  { leak: 0.1, count: 2, chance: 0.1, leastAmplitude: 4 }, // a few strong ones
  { leak: 0.01, count: 2, chance: 0.1, leastAmplitude: 40 }, // the same, through low side lobes
  { leak: 2, count: 2, chance: 0.03, leastAmplitude: 6 }, // rich scattering
];

/** Each level with each kind of echoes. */
export function withEchoes({ amplitudes, chances, blur }: Levels): Levels {
  const rows = KINDS_OF_ECHOES.flatMap((echoes) =>
    amplitudes.flatMap((amplitude, level) => {
      const kinds = KINDS_OF_ECHOES.filter(({ leastAmplitude }) => amplitude >= leastAmplitude);
      const chance = chances[level]! * echoes.chance / sum(kinds.map(({ chance }) => chance));
      return kinds.includes(echoes) ? [{ amplitude, chance, echoes }] : [];
    })
  );
  return {
    amplitudes: rows.map((row) => row.amplitude),
    chances: rows.map((row) => row.chance),
    echoes: rows.map((row) => row.echoes),
    blur,
  };
}
