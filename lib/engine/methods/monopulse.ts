// Tracking as a radar does it. A sum beam and a difference beam give the signal at the array's two halves, and the phase
// between those gives the offset. The constants were tuned from 0.5° to 3° a slot and from −10 to 10 dB, on other draws
// than any that are reported.
import type { Beam } from "../beams/beam.ts";
import { type Direction, horizontal } from "../channel/direction.ts";
import { constrain } from "../channel/phase_shifters.ts";
import type { Receiver } from "../filters/receiver.ts";
import { type Probe, probeWith, type Sample } from "../filters/sample.ts";
import { type Complex, inner, minus, normalise, plus, power, times, zeros } from "../math/complex.ts";
import { clamp } from "../math/sequences.ts";
import type { RoundRequest, Tracker } from "../policies/policy.ts";
import { Track } from "./track.ts";

/** Only so many elements are used that the sum beam's first null lies this many expected errors away. */
const REACH = 3.3;
/** In radians: the step that gives the slope of the phase in the angle. */
const NUDGE = 1e-6;
/** In radians: the least that the angle is expected to move in a slot, so that the filter never stops listening. */
const LEAST_STEP = 1e-3;
/** A drift that is being learned is taken to be off by this share of the largest. */
const DRIFT_ERROR = 0.2;

/** Its pilots are the two beams in turn. Each pair of readings updates a Kalman filter for the angle. */
export class Monopulse implements Tracker {
  readonly #track: Track;
  readonly #sum: Beam;
  readonly #difference: Beam;
  #variance = 0;
  /** Where the two beams point. */
  #aimedAt = 0;
  /** What the sum beam heard. Undefined between pairs. */
  #sumReading?: Complex;
  #pilotsLeft = 0;

  constructor(readonly receiver: Receiver) {
    this.#track = new Track(receiver);
    this.#sum = { weights: zeros(receiver.space.array.size) };
    this.#difference = { weights: zeros(receiver.space.array.size) };
  }

  reset(): void {
    this.#variance = 0;
    this.#sumReading = undefined;
  }

  startAt(direction: Direction): void {
    this.#track.startAt(direction);
    this.predict();
  }

  predict(): void {
    const { motion, drift, pilots } = this.receiver.tracking;
    this.#track.coast();
    this.#variance += motion ** 2 + (drift * DRIFT_ERROR) ** 2 + LEAST_STEP ** 2;
    this.#pilotsLeft = pilots;
    // With one pilot a slot, a pair spans two slots.
    if (pilots > 1) this.#sumReading = undefined;
  }

  next({ left }: RoundRequest): Probe[] {
    if (this.#sumReading) return [probeWith(this.#difference)];
    this.#aimBeams();
    return [this.#sum, this.#difference].slice(0, left).map(probeWith);
  }

  #aimBeams(): void {
    const { space: { array }, shifters } = this.receiver;
    const { angle } = this.#track;
    const sum = array.steer(horizontal(angle), this.#sum.weights);
    const difference = this.#difference.weights;
    const errorInSine = Math.sqrt(this.#variance) * this.#track.cosine;
    // Phase shifters cannot switch an element off.
    const fewest = shifters.constantModulus ? array.size : 2;
    const used = clamp(1 / (REACH * errorInSine * (array.spacing ?? 0.5)), fewest, array.size);
    for (let n = 0; n < array.size; n++) {
      const place = n - (array.size - 1) / 2;
      const side = Math.abs(place) <= used / 2 ? Math.sign(place) : 0;
      difference.re[n] = side * sum.re[n]!;
      difference.im[n] = side * sum.im[n]!;
      sum.re[n]! *= side * side;
      sum.im[n]! *= side * side;
    }
    normalise(constrain(sum, shifters));
    normalise(constrain(difference, shifters));
    this.#aimedAt = angle;
  }

  update(samples: readonly Sample[]): void {
    for (const { reading } of samples) {
      this.#pilotsLeft--;
      const sumReading = this.#sumReading;
      if (!sumReading) {
        this.#sumReading = reading;
        continue;
      }
      this.#correct(sumReading, reading);
      // A slot's odd last pilot repeats the difference beam.
      if (this.#pilotsLeft !== 1) this.#sumReading = undefined;
    }
  }

  /** The Kalman step. The phase between the halves is normal about slope · (θ − the aim), with the variance 2σ²/power. */
  #correct(sum: Complex, difference: Complex): void {
    const { space: { array }, noiseVariance } = this.receiver;
    const beside = array.steer(horizontal(this.#aimedAt + NUDGE));
    const slope = phaseBetween(inner(this.#sum.weights, beside), inner(this.#difference.weights, beside)) / NUDGE;
    const precision = slope ** 2 * (power(sum) + power(difference)) / (2 * noiseVariance);
    if (!(precision > 0)) return;
    const gain = this.#variance / (this.#variance + 1 / precision);
    const measured = this.#aimedAt + phaseBetween(sum, difference) / slope;
    const move = gain * (measured - this.#track.angle);
    this.#track.moveTo(this.#track.angle + move, move);
    this.#variance *= 1 - gain;
  }

  estimate(): Direction {
    return horizontal(this.#track.angle);
  }
}

/** The phase of one half, Σ + Δ, against the other, Σ − Δ. */
function phaseBetween(sum: Complex, difference: Complex): number {
  const other = minus(sum, difference);
  const { re, im } = times(plus(sum, difference), { re: other.re, im: -other.im });
  return Math.atan2(im, re);
}
