// Bayes' rule over the calibration's places. Errors follow Student's t with 4 degrees of freedom, and each place keeps
// a Kalman filter for the offset in dB that is common to all readings.
import { sum } from "../math/sequences.ts";
import { type Ballots, ballotsOf } from "./ballots.ts";
import type { Calibration, Place } from "./calibration.ts";
import { strongest } from "./readings.ts";

/** The variance of an offset about which nothing is known, in dB². */
const ANY_OFFSET = 1e4;
/** A hypothesis whose probability falls under this is dropped. */
const LEAST_WEIGHT = 1e-8;
/** One under this has no vote on the best beam. */
const LEAST_VOTER = 1e-6;
/** If a place's best beam proves weaker than the strongest reading, that one gets this share of its vote. */
const HEIR = 0.5;
const LOST = -Infinity;
/** The numbers that a posterior keeps in columns: 16 MB. */
const MOST_KEPT = 2 ** 21;

/** P(t ≤ x) */
function below(x: number): number {
  const square = x * x + 4;
  return Math.max(0.5 + x * (square + 2) / (2 * square * Math.sqrt(square)), 1e-12);
}

function addScaled(totals: Float64Array, row: Float64Array, factor: number): void {
  for (let i = 0; i < row.length; i++) totals[i]! += factor * row[i]!;
}

/** What is believed of a row before it is probed. */
export interface Carried {
  /** That each beam is the best. */
  readonly chances: Float64Array;
  /** The law of that beam's power, in dB. */
  readonly level: { readonly mean: number; readonly variance: number };
}

export class PlacePosterior {
  /** Each place is held twice: at any level, and at the calibration's own. */
  readonly places: readonly Place[];
  readonly weights: Float64Array;
  readonly offsets: Float64Array;
  readonly offsetVariances: Float64Array;
  /** For each probe: NaN until it is read. */
  readonly readings: Float64Array;
  /** The hypotheses that are not dropped. */
  live: Int32Array;
  readonly #all: Int32Array;
  readonly #ballots: Ballots;
  /** For each probe, its mean and variance under each hypothesis in turn. Made when it is first read. */
  readonly #columns: Float64Array[] = [];
  #kept = 0;
  /** Stands for the columns past that limit. */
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
    this.live = this.#all = new Int32Array(this.places.length);
    this.reset();
  }

  /** Starts from the calibration's prior, or from what the last row leaves. */
  reset(carried?: Carried): void {
    const { places: { length }, offsetVariance, shares } = this.calibration,
      { weights, offsets, offsetVariances } = this;
    const lift = carried?.chances.map((chance, beam) => chance / shares[beam]!);
    const { starts, beams, chances } = this.#ballots;
    offsets.fill(0);
    offsetVariances.fill(ANY_OFFSET).fill(2 * offsetVariance + 1, length);
    for (let i = 0; i < weights.length; i++) {
      const { prior, peak } = this.places[i]!;
      let factor = lift ? 0 : 1;
      for (let b = starts[i]!; lift && b < starts[i + 1]!; b++) factor += chances[b]! * lift[beams[b]!]!;
      weights[this.#all[i] = i] = prior * factor;
      if (!carried || i >= length || !(carried.level.variance < ANY_OFFSET)) continue;
      offsets[i] = carried.level.mean - peak;
      offsetVariances[i] = carried.level.variance;
    }
    this.live = this.#all;
    this.readings.fill(NaN);
    this.#normalise(sum(weights));
  }

  /** A lost reading says nothing of the place, but its beam is not to be named. */
  observe(probe: number, reading: number | null): void {
    const { weights, offsets, offsetVariances, live } = this, { floor } = this.calibration;
    this.readings[probe] = reading ?? LOST;
    this.#chances = undefined;
    if (reading === null || (reading === -Infinity && floor === -Infinity)) return;
    const column = this.#columns[probe] ?? this.#gather(probe);
    const isUnheard = reading <= floor, heard = isUnheard ? floor : reading;
    let total = 0;
    for (let at = 0; at < live.length; at++) {
      const i = live[at]!, noise = column[2 * i + 1]!, unknown = offsetVariances[i]!, variance = noise + unknown;
      const residual = heard - column[2 * i]! - offsets[i]!, base = 1 + residual * residual / (4 * variance);
      total += weights[i]! *= isUnheard
        ? below(residual / Math.sqrt(variance))
        : 1 / (base * base * Math.sqrt(base * variance));
      if (isUnheard) continue;
      // A reading far out in the tail is trusted less.
      const gain = unknown / (unknown + 0.8 * noise * base);
      offsets[i]! += gain * residual;
      offsetVariances[i] = (1 - gain) * unknown;
    }
    this.#normalise(total);
  }

  /** A column that is not kept is filled for the live hypotheses alone. */
  #gather(probe: number): Float64Array {
    const { places, live } = this, size = 2 * places.length, isKept = (this.#kept += size) <= MOST_KEPT;
    const column = isKept ? this.#columns[probe] = new Float64Array(size) : this.#spareColumn;
    for (let at = 0, count = isKept ? places.length : live.length; at < count; at++) {
      const i = isKept ? at : live[at]!, { means, variances } = places[i]!;
      column[2 * i] = means[probe]!;
      column[2 * i + 1] = variances[probe]!;
    }
    return column;
  }

  #normalise(total: number): void {
    const { weights, live } = this, scale = 1 / total;
    let kept = 0;
    for (let at = 0; at < live.length; at++) {
      const i = live[at]!;
      if ((weights[i]! *= scale) >= LEAST_WEIGHT) live[kept++] = i;
    }
    this.live = live.subarray(0, kept);
    this.#chances = undefined;
  }

  /** The probability that each beam is the best. A beam that was itself probed has a known power. */
  chances(): Float64Array {
    if (this.#chances) return this.#chances;
    const { weights, offsets, offsetVariances, readings, live } = this, { beams, isDirect } = this.calibration;
    const { starts, beams: voted, chances: shares, means, variances } = this.#ballots;
    const chances = new Float64Array(beams).fill(1e-30), leader = isDirect ? strongest(readings) : -1;
    for (let at = 0; at < live.length; at++) {
      const i = live[at]!, weight = weights[i]!;
      if (weight < LEAST_VOTER) continue;
      for (let b = starts[i]!; b < starts[i + 1]!; b++) {
        const beam = voted[b]!, vote = weight * shares[b]!;
        if (leader < 0 || beam === leader) {
          chances[beam]! += vote;
          continue;
        }
        // To be the best, the beam must beat the strongest reading. If it cannot, that one is the likely heir.
        const lead = means[b]! + offsets[i]! - readings[leader]!;
        const wins = !Number.isNaN(readings[beam])
          ? 0
          : lead >= 0
          ? 1
          : 2 * below(lead / Math.sqrt(variances[b]! + offsetVariances[i]!));
        chances[beam]! += vote * wins;
        if (readings[beam] !== LOST) chances[leader]! += vote * (1 - wins) * HEIR;
      }
    }
    for (let beam = 0; isDirect && beam < beams; beam++) {
      if (beam !== leader && !Number.isNaN(readings[beam])) chances[beam] = 1e-300;
    }
    const total = sum(chances);
    for (let beam = 0; beam < beams; beam++) chances[beam]! /= total;
    return this.#chances = chances;
  }

  /** The belief one row later. */
  carried(): Carried {
    const { weights, offsets, offsetVariances, places, live } = this,
      { moves, levelVariance } = this.calibration.motion;
    const chances = new Float64Array(moves.length);
    for (let from = 0, now = this.chances(); from < now.length; from++) {
      if (now[from]! > 1e-9) addScaled(chances, moves[from]!, now[from]!);
    }
    let mean = 0, square = 0;
    for (const i of live) {
      const level = places[i]!.peak + offsets[i]!;
      mean += weights[i]! * level;
      square += weights[i]! * (level * level + offsetVariances[i]!);
    }
    return { chances, level: { mean, variance: Math.max(0, square - mean * mean) + levelVariance } };
  }
}
