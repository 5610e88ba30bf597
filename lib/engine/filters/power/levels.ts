// The levels of |α| that a receiver of powers allows for. Amplitudes are in units of the noise's σ.
import type { GainLaw } from "../../channel/fading.ts";
import { marcumQ } from "../../math/marcum.ts";
import { clamp, midpoints, span, sum } from "../../math/sequences.ts";
import { fromDb, toDb } from "../../math/units.ts";

/** What else is heard beside the strongest path. */
export interface Echoes {
  /** The power that reaches any beam from all over the range, as a share of the path's. */
  readonly leak: number;
  /** How many paths may be strong enough to pass for the strongest. */
  readonly count: number;
}

export const NO_ECHOES: Echoes = { leak: 0, count: 0 };

/** Values of |α| that are evenly spaced in dB. With echoes, a value is listed once for each kind of them. */
export interface Levels {
  readonly amplitudes: readonly number[];
  /** The prior probability of each level. */
  readonly chances: readonly number[];
  /** The echoes at each level. Undefined if there are none. */
  readonly echoes?: readonly Echoes[];
  /** The variance of an amplitude within its step, over its square. */
  readonly blur: number;
}

/** The step between levels, in dB, as nearly as the bounds on their number allow. */
const STEP_DB = 3;
/** A narrow span of levels is cut finer than `STEP_DB`, into this many. */
const FEWEST_LEVELS = 6;
/** Each level costs a row over all hypotheses, so a wide span is cut coarser than `STEP_DB`, into this many. */
const MOST_LEVELS = 36;
/** Every level starts with at least this probability, so that readings can still speak for it. */
const LEAST_CHANCE = 1e-9;
/** Under this SNR in a pencil beam nothing is heard, so one level stands for all that are weaker. */
const UNHEARD_DB = -1;

/** Levels from `low` to `high` dB, where `below` is the chance that the amplitude lies under a value. */
function spaced(low: number, high: number, below: (amplitude: number) => number): Levels {
  const count = clamp(Math.round((high - low) / STEP_DB) + 1, FEWEST_LEVELS, MOST_LEVELS);
  const step = (high - low) / (count - 1);
  const amplitudeAt = (level: number): number => Math.sqrt(fromDb(low + level * step));
  /** The chance of this level or a lower one. The first and the last level take the law's tails. */
  function chanceUpTo(level: number): number {
    if (level < 0) return 0;
    if (level === count - 1) return 1;
    return below(amplitudeAt(level + 0.5));
  }
  const levels = span(0, count);
  const stepInNepers = step * Math.LN10 / 20;
  return {
    amplitudes: levels.map(amplitudeAt),
    chances: levels.map((level) => Math.max(chanceUpTo(level) - chanceUpTo(level - 1), LEAST_CHANCE)),
    blur: stepInNepers ** 2 / 12,
  };
}

/** A spread of the SNR is averaged over this many equally likely values. */
const SPREAD_POINTS = 16;
/** The levels reach this many standard deviations of α's real part above and below its mean, which leaves thin tails. */
const REACH = { above: 3.7, below: 4 };
/** Where even the highest level is faint, the unheard level lies this many dB under it. */
const FAINT_SPAN_DB = 20;

/**
 * The levels for α ~ CN(mean, variance), times a factor that is uniform over `spread` dB. |α| follows Rice's law:
 * P(|α| < x) = 1 − Q₁(mean/s, x/s), with s² = variance/2 and Marcum's Q.
 */
export function levelsOfLaw({ mean, variance }: GainLaw, noiseVariance: number, spread = 0): Levels {
  const centre = mean / Math.sqrt(noiseVariance);
  const width = Math.sqrt(variance / 2 / noiseVariance);
  const high = 2 * toDb(centre + REACH.above * width) + spread / 2;
  const deepestFade = 2 * toDb(Math.max(centre - REACH.below * width, 0)) - spread / 2;
  const unheard = Math.min(UNHEARD_DB, high - FAINT_SPAN_DB);
  const low = Math.max(unheard, deepestFade);
  const shiftsDb = midpoints(-spread / 2, spread / 2, spread > 0 ? SPREAD_POINTS : 1);
  const factors = shiftsDb.map((db) => Math.sqrt(fromDb(db)));
  const below = (amplitude: number): number =>
    sum(factors.map((factor) => 1 - marcumQ(centre / width, amplitude / factor / width))) / factors.length;
  return spaced(low, high, below);
}

/** The levels for an SNR per antenna that is equally likely anywhere in a span of dB. */
export function levelsOfSpan([least, most]: readonly [number, number], antennas: number): Levels {
  const low = least + toDb(antennas);
  const high = most + toDb(antennas);
  return spaced(low, high, (amplitude) => (2 * toDb(amplitude) - low) / (high - low));
}

interface KindOfEchoes extends Echoes {
  /** The kind's prior weight. */
  readonly chance: number;
  /** The amplitude of the path from which this kind can be told from no echoes. */
  readonly leastAmplitude: number;
}

/** The kinds of echoes that a receiver allows for. They were tuned on another seed than any that is reported. */
const KINDS_OF_ECHOES: readonly KindOfEchoes[] = [
  { leak: 0.003, count: 0.01, chance: 0.77, leastAmplitude: 0 }, // next to none
  { leak: 0.15, count: 0.05, chance: 0.1, leastAmplitude: 12 }, // many weak ones
  { leak: 0.1, count: 2, chance: 0.1, leastAmplitude: 4 }, // a few strong ones
  { leak: 0.01, count: 2, chance: 0.1, leastAmplitude: 40 }, // a few strong ones, through low side lobes
  { leak: 2, count: 2, chance: 0.03, leastAmplitude: 6 }, // rich scattering
];

/** Pairs each level with each kind of echoes that can be told there. The kinds share its chance by their weights. */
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
