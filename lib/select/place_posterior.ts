// Bayes' rule over the calibration's places. Errors follow Student's t with 4 degrees of freedom, and each place keeps
// a Kalman filter for the offset in dB that is common to all readings.
import { sum } from "../math/sequences.ts";
import type { Calibration, Place } from "./calibration.ts";
import { strongest } from "./readings.ts";

/** The variance of an offset about which nothing is known, in dB². */
const ANY_OFFSET = 1e4;

/** P(t ≤ x) */
function below(x: number): number {
  const square = x * x + 4;
  return Math.max(0.5 + x * (square + 2) / (2 * square * Math.sqrt(square)), 1e-12);
}

/** The density of t, up to a factor. */
function density(x: number): number {
  const base = 1 + x * x / 4;
  return 1 / (base * base * Math.sqrt(base));
}

export class PlacePosterior {
  /** Each place is held twice: at the calibration's own level, and at any. */
  readonly weights: Float64Array;
  readonly offsets: Float64Array;
  readonly offsetVariances: Float64Array;
  /** For each probe: NaN until it is read. */
  readonly readings: Float64Array;
  readonly places: readonly Place[];

  constructor(readonly calibration: Calibration) {
    const { places, offsetVariance, probes } = calibration;
    this.places = offsetVariance < Infinity ? [...places, ...places] : places;
    this.weights = new Float64Array(this.places.length);
    this.offsets = this.weights.slice();
    this.offsetVariances = this.weights.slice();
    this.readings = new Float64Array(probes);
    this.reset();
  }

  reset(): void {
    const { places, offsetVariance } = this.calibration;
    this.places.forEach(({ prior }, i) => this.weights[i] = prior);
    this.offsets.fill(0);
    this.offsetVariances.fill(ANY_OFFSET).fill(2 * offsetVariance + 1, places.length);
    this.readings.fill(NaN);
  }

  /** A lost reading says nothing of the place, but its beam is not to be named. */
  observe(probe: number, reading: number | null): void {
    if (reading === null) return void (this.readings[probe] = -Infinity);
    const { weights, offsets, offsetVariances, places } = this, { floor } = this.calibration;
    const isUnheard = reading <= floor;
    this.readings[probe] = reading;
    if (reading === -Infinity && floor === -Infinity) return;
    let total = 0;
    for (let i = 0; i < places.length; i++) {
      const noise = places[i]!.variances[probe]!, unknown = offsetVariances[i]!, scale = Math.sqrt(noise + unknown);
      const miss = (isUnheard ? floor : reading) - places[i]!.means[probe]! - offsets[i]!, z = miss / scale;
      total += weights[i]! *= isUnheard ? below(z) : density(z) / scale;
      if (isUnheard) continue;
      // A reading far out in the tail is trusted less.
      const gain = unknown / (unknown + noise * (4 + z * z) / 5);
      offsets[i]! += gain * miss;
      offsetVariances[i] = (1 - gain) * unknown;
    }
    for (let i = 0; i < weights.length; i++) weights[i]! /= total;
  }

  /** The probability that each beam is the best. A beam that was itself probed has a known power. */
  chances(): Float64Array {
    const { weights, offsets, offsetVariances, places, readings } = this, { beams, isDirect } = this.calibration;
    const chances = new Float64Array(beams).fill(1e-30), leader = isDirect ? strongest(readings) : -1;
    for (let i = 0; i < places.length; i++) {
      if (weights[i]! < 1e-9) continue;
      const { bests, means, variances } = places[i]!;
      for (const [beam, chance] of bests) {
        if (leader < 0 || beam === leader) {
          chances[beam]! += weights[i]! * chance;
          continue;
        }
        // To be the best, the beam must beat the strongest reading. If it cannot, that one is the likely heir.
        const lead = (means[beam]! + offsets[i]! - readings[leader]!) /
          Math.sqrt(variances[beam]! + offsetVariances[i]!);
        const wins = Number.isNaN(readings[beam]) ? Math.min(1, 2 * below(lead)) : 0;
        chances[beam]! += weights[i]! * chance * wins;
        chances[leader]! += weights[i]! * chance * (1 - wins) / 2;
      }
    }
    if (isDirect) readings.forEach((value, beam) => beam === leader || Number.isNaN(value) || (chances[beam] = 1e-300));
    const total = sum(chances);
    return chances.map((chance) => chance / total);
  }
}
