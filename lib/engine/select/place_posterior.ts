// Bayes' rule over the calibration's places. Errors follow Student's t with 4 degrees of freedom, and each place keeps
// a Kalman filter for the offset in dB that is common to all readings.
import { sum } from "../math/sequences.ts";
import type { Calibration, Place } from "./calibration.ts";
import { strongest } from "./readings.ts";

/** The variance of an offset about which nothing is known, in dB². */
const ANY_OFFSET = 1e4;
/** A hypothesis whose probability falls under this is dropped. */
const LEAST_WEIGHT = 1e-8;
/** A hypothesis whose probability is under this has no vote on the best beam. */
const LEAST_VOTER = 1e-6;
/** A beam whose chance is under this is not carried to the next row. */
const LEAST_CARRIED = 1e-9;
/** If a place's best beam proves weaker than the strongest one read, that one gets this share of its vote. */
const HEIR = 0.5;
/** The chance of a beam with no vote, and the still smaller one of a beam that was read and is not the strongest. */
const NO_VOTE = 1e-30;
const BEATEN = 1e-300;
/** What stands in `readings` for one that was lost. */
const LOST = -Infinity;
/** The numbers that a posterior keeps in columns: 16 MB. */
const MOST_KEPT = 2 ** 21;
/** ν, the degrees of freedom of Student's t. The closed forms in `below` and `observe` hold for 4 alone. */
const FREEDOM = 4;
/** A reading with t² = residual² / variance counts as if its noise were (ν + t²) / (ν + 1) times as large. */
const NOISE_SCALE = FREEDOM / (FREEDOM + 1);
/** No tail holds less than this, so that one reading cannot rule out every place. */
const LEAST_TAIL = 1e-12;

/** P(t ≤ x) = ½ + x·(x² + 6) / (2·(x² + 4)^(3/2)) */
function below(x: number): number {
  const square = x * x + FREEDOM;
  return Math.max(0.5 + x * (square + 2) / (2 * square * Math.sqrt(square)), LEAST_TAIL);
}

/**
 * The places' votes on the best beam, in flat lists. With thousands of beams, going through the places themselves
 * would wait on memory for each vote.
 */
interface Ballots {
  /** Place i has the entries from starts[i] up to starts[i + 1]. */
  readonly starts: Int32Array;
  readonly beams: Int32Array;
  readonly chances: Float64Array;
  /** The mean and the variance of the entry's beam's power at its place, if the probes are the beams. */
  readonly means: Float64Array;
  readonly variances: Float64Array;
}

function ballotsOf(places: readonly Place[]): Ballots {
  const starts = new Int32Array(places.length + 1);
  for (let i = 0; i < places.length; i++) starts[i + 1] = starts[i]! + places[i]!.bests.length;
  const votes = places.flatMap((place) => place.bests.map(([beam, chance]) => ({ place, beam, chance })));
  return {
    starts,
    beams: Int32Array.from(votes, ({ beam }) => beam),
    chances: Float64Array.from(votes, ({ chance }) => chance),
    means: Float64Array.from(votes, ({ place, beam }) => place.means[beam]!),
    variances: Float64Array.from(votes, ({ place, beam }) => place.variances[beam]!),
  };
}

function addScaled(totals: Float64Array, row: Float64Array, factor: number): void {
  for (let i = 0; i < row.length; i++) totals[i]! += factor * row[i]!;
}

/** What is believed of a row before it is probed. */
export interface Carried {
  /** The probability that each beam is the best. */
  readonly chances: Float64Array;
  /** The law of the best beam's power, in dB. */
  readonly level: { readonly mean: number; readonly variance: number };
}

export class PlacePosterior {
  /** Each place is held twice: at any level, and at the calibration's own. */
  readonly places: readonly Place[];
  /** For each hypothesis: its probability, and the mean and variance of its offset in dB. */
  readonly weights: Float64Array;
  readonly offsets: Float64Array;
  readonly offsetVariances: Float64Array;
  /** Each probe's reading in dB; NaN until it is read. */
  readonly readings: Float64Array;
  /** The hypotheses that are not dropped. */
  live: Int32Array;
  readonly #all: Int32Array;
  readonly #ballots: Ballots;
  /** For each probe, its mean and variance under each hypothesis in turn. Made when it is first read. */
  readonly #columns: Float64Array[] = [];
  /** The numbers in all the columns that were gathered. */
  #gathered = 0;
  /** Stands for any column past `MOST_KEPT`. */
  readonly #spareColumn: Float64Array;
  #chances?: Float64Array;

  constructor(readonly calibration: Calibration) {
    const { places, offsetVariance, probes } = calibration;
    this.places = offsetVariance < Infinity ? [...places, ...places] : places;
    this.#ballots = ballotsOf(this.places);
    this.weights = new Float64Array(this.places.length);
    this.offsets = this.weights.slice();
    this.offsetVariances = this.weights.slice();
    this.#spareColumn = new Float64Array(2 * this.places.length);
    this.readings = new Float64Array(probes);
    this.#all = new Int32Array(this.places.length);
    this.live = this.#all;
    this.reset();
  }

  /** Starts from the calibration's prior, or from what the last row leaves. */
  reset(carried?: Carried): void {
    const { places: { length }, offsetVariance, shares } = this.calibration;
    const { weights, offsets, offsetVariances } = this;
    // How much likelier each beam is to be the best than under the calibration's prior.
    const lift = carried?.chances.map((chance, beam) => chance / shares[beam]!);
    const { starts, beams, chances } = this.#ballots;
    offsets.fill(0);
    // The first copy of each place may be at any level, and the second is near the calibration's own.
    offsetVariances.fill(ANY_OFFSET, 0, length);
    offsetVariances.fill(2 * offsetVariance + 1, length);
    for (let i = 0; i < weights.length; i++) {
      const { prior, peak } = this.places[i]!;
      let factor = 1;
      if (lift) {
        factor = 0;
        for (let b = starts[i]!; b < starts[i + 1]!; b++) factor += chances[b]! * lift[beams[b]!]!;
      }
      this.#all[i] = i;
      weights[i] = prior * factor;
      if (!carried || i >= length || !(carried.level.variance < ANY_OFFSET)) continue;
      offsets[i] = carried.level.mean - peak;
      offsetVariances[i] = carried.level.variance;
    }
    this.live = this.#all;
    this.readings.fill(NaN);
    this.#normalise(sum(weights));
  }

  /**
   * Bayes' rule for one reading. Under a hypothesis, the residual r = reading − mean − offset has the density
   *   p(r) ∝ (1 + r² / 4v)^(−5/2) / √v,
   * where v is the probe's variance plus the offset's. A reading at or under the floor has the chance P(t ≤ r / √v),
   * with r taken at the floor. A lost reading says nothing of the place, but its beam is not to be named.
   */
  observe(probe: number, reading: number | null): void {
    const { weights, offsets, offsetVariances, live } = this;
    const { floor } = this.calibration;
    this.readings[probe] = reading ?? LOST;
    this.#chances = undefined;
    if (reading === null || (reading === -Infinity && floor === -Infinity)) return;
    const column = this.#columns[probe] ?? this.#gather(probe);
    const isUnheard = reading <= floor;
    const heard = isUnheard ? floor : reading;
    let total = 0;
    for (let at = 0; at < live.length; at++) {
      const i = live[at]!;
      const noise = column[2 * i + 1]!;
      const unknown = offsetVariances[i]!;
      const variance = noise + unknown;
      const residual = heard - column[2 * i]! - offsets[i]!;
      const base = 1 + residual * residual / (FREEDOM * variance);
      const likelihood = isUnheard
        ? below(residual / Math.sqrt(variance))
        : 1 / (base * base * Math.sqrt(base * variance));
      const weight = weights[i]! * likelihood;
      weights[i] = weight;
      total += weight;
      if (isUnheard) continue;
      // The Kalman step of the offset, in which a reading far out in the tail is trusted less.
      const gain = unknown / (unknown + NOISE_SCALE * noise * base);
      offsets[i]! += gain * residual;
      offsetVariances[i] = (1 - gain) * unknown;
    }
    this.#normalise(total);
  }

  /** A column that is not kept is filled for the live hypotheses alone. */
  #gather(probe: number): Float64Array {
    const { places, live } = this;
    const size = 2 * places.length;
    this.#gathered += size;
    const isKept = this.#gathered <= MOST_KEPT;
    const column = isKept ? new Float64Array(size) : this.#spareColumn;
    if (isKept) this.#columns[probe] = column;
    const count = isKept ? places.length : live.length;
    for (let at = 0; at < count; at++) {
      const i = isKept ? at : live[at]!;
      const { means, variances } = places[i]!;
      column[2 * i] = means[probe]!;
      column[2 * i + 1] = variances[probe]!;
    }
    return column;
  }

  /** Divides the weights by their total, and drops the hypotheses that are left under `LEAST_WEIGHT`. */
  #normalise(total: number): void {
    const { weights, live } = this;
    const scale = 1 / total;
    let kept = 0;
    for (let at = 0; at < live.length; at++) {
      const i = live[at]!;
      const weight = weights[i]! * scale;
      weights[i] = weight;
      if (weight >= LEAST_WEIGHT) {
        live[kept] = i;
        kept++;
      }
    }
    this.live = live.subarray(0, kept);
    this.#chances = undefined;
  }

  /** The probability that each beam is the best. A beam that was itself probed has a known power. */
  chances(): Float64Array {
    if (this.#chances) return this.#chances;
    const { weights, offsets, offsetVariances, readings, live } = this;
    const { beams, isDirect } = this.calibration;
    const { starts, beams: voted, chances: shares, means, variances } = this.#ballots;
    const chances = new Float64Array(beams).fill(NO_VOTE);
    const leader = isDirect ? strongest(readings) : -1;
    for (let at = 0; at < live.length; at++) {
      const i = live[at]!;
      const weight = weights[i]!;
      if (weight < LEAST_VOTER) continue;
      for (let b = starts[i]!; b < starts[i + 1]!; b++) {
        const beam = voted[b]!;
        const vote = weight * shares[b]!;
        if (leader < 0 || beam === leader) {
          chances[beam]! += vote;
          continue;
        }
        // To be the best, the beam must beat the strongest reading. If it cannot, that one is the likely heir.
        let wins = 0;
        if (Number.isNaN(readings[beam])) {
          const lead = means[b]! + offsets[i]! - readings[leader]!;
          wins = lead >= 0 ? 1 : 2 * below(lead / Math.sqrt(variances[b]! + offsetVariances[i]!));
        }
        chances[beam]! += vote * wins;
        if (readings[beam] !== LOST) chances[leader]! += vote * (1 - wins) * HEIR;
      }
    }
    if (isDirect) {
      for (let beam = 0; beam < beams; beam++) {
        if (beam !== leader && !Number.isNaN(readings[beam])) chances[beam] = BEATEN;
      }
    }
    const total = sum(chances);
    for (let beam = 0; beam < beams; beam++) chances[beam]! /= total;
    this.#chances = chances;
    return chances;
  }

  /** The belief one row later. */
  carried(): Carried {
    const { weights, offsets, offsetVariances, places, live } = this;
    const { moves, levelVariance } = this.calibration.motion;
    const chances = new Float64Array(moves.length);
    const now = this.chances();
    for (let from = 0; from < now.length; from++) {
      if (now[from]! > LEAST_CARRIED) addScaled(chances, moves[from]!, now[from]!);
    }
    let mean = 0;
    let square = 0;
    for (const i of live) {
      const level = places[i]!.peak + offsets[i]!;
      mean += weights[i]! * level;
      square += weights[i]! * (level * level + offsetVariances[i]!);
    }
    return { chances, level: { mean, variance: Math.max(0, square - mean * mean) + levelVariance } };
  }
}
