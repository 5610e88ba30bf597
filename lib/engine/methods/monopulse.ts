// Tracking as a radar does it. A sum beam and a difference beam give the signal at the array's two halves, and the phase
// between those gives the offset. The constants were tuned from 0.5° to 3° a slot and from −10 to 10 dB, on other draws
// than any that are reported.
import type { Beam } from "../beams/questioner.ts";
import type { ReceiverConfig } from "../filters/receiver.ts";
import { type Direction, horizontal } from "../channel/direction.ts";
import { constrain } from "../channel/phase_shifters.ts";
import { type Complex, inner, minus, normalise, plus, power, times, zeros } from "../math/complex.ts";
import { clamp } from "../math/sequences.ts";
import type { Method } from "./method.ts";
import { AcquireThenTrack, type Tracker } from "./parts/acquire_then_track.ts";
import { type Probe, probeWith } from "../policies/policy.ts";
import { weighted, weightedParts } from "../policies/weighted.ts";

/** Only so many elements are used that the sum beam's first null lies this many expected errors away. */
const REACH = 3.3;
/** If a steady drift is allowed for, this share of each move is added to the drift that is expected. */
const LEARNING = 0.25;
/** A drift that is being learned is taken to be off by this share of the largest. */
const DRIFT_ERROR = 0.2;
/** In radians: the step that gives the slope, and the least that the angle is expected to move in a slot. */
const NUDGE = 1e-6, LEAST_STEP = 1e-3;

export const MONOPULSE: Method = {
  summary: "tracks with a sum and a difference beam; the first slot is weighted's",
  look: { label: "Monopulse", colour: "purple", symbol: "triangle" },
  composition: { rule: "full", estimator: "mean", allowsForGrid: true },
  oneAngleOnly: "splits a line into its left and right half",
  oneAtATime: "acquires one pilot at a time",
  inOneSlot: "acts from the second slot on, so this is its first slot's method alone",
  parts: (choices) => [
    ...weightedParts({ ...choices, isTracking: false }),
    { reads: ["assumedMotion", "assumedDrift", "phase between pilots"] },
  ],
  strategy: (receiver) => {
    const tracker = new Monopulse(receiver);
    return new AcquireThenTrack(weighted(receiver), () => tracker);
  },
};

/** Its pilots are the two beams in turn. Each pair updates a Kalman filter for the angle. */
class Monopulse implements Tracker {
  readonly #sum: Beam;
  readonly #difference: Beam;
  #angle = 0;
  #variance = 0;
  #drift = 0;
  /** Where the pair points, and what its sum beam heard; undefined between pairs. */
  #aimedAt = 0;
  #heard?: Complex;
  /** The pilots left in this slot. */
  #left = 0;

  constructor(readonly receiver: ReceiverConfig) {
    this.#sum = { weights: zeros(receiver.space.array.size) };
    this.#difference = { weights: zeros(receiver.space.array.size) };
  }

  reset(): void {
    this.#variance = this.#drift = 0;
    this.#heard = undefined;
  }

  startAt({ azimuth }: Direction): void {
    this.#angle = azimuth;
    this.predict();
  }

  predict(): void {
    const { space: { axes: [{ low, high }] }, tracking: { motion, drift, pilots } } = this.receiver;
    this.#angle = clamp(this.#angle + this.#drift, low, high);
    if (this.#drift > 0 ? this.#angle === high : this.#angle === low) this.#drift = -this.#drift;
    this.#variance += motion ** 2 + (drift * DRIFT_ERROR) ** 2 + LEAST_STEP ** 2;
    this.#left = pilots;
    if (pilots > 1) this.#heard = undefined; // a lone pilot's pair spans two slots
  }

  isFinished(): boolean {
    return false;
  }

  propose(_pilot: number, most: number): Probe[] {
    if (this.#heard) return [probeWith(this.#difference)];
    const { space: { array }, shifters } = this.receiver,
      { re, im } = array.steer(horizontal(this.#angle), this.#sum.weights);
    const error = Math.sqrt(this.#variance) * Math.max(Math.abs(Math.cos(this.#angle)), 0.3);
    const fewest = shifters.constantModulus ? array.size : 2; // phase shifters cannot switch an element off
    const used = clamp(1 / (REACH * error * (array.spacing ?? 0.5)), fewest, array.size),
      difference = this.#difference.weights;
    for (let n = 0; n < array.size; n++) {
      const place = n - (array.size - 1) / 2, side = Math.abs(place) <= used / 2 ? Math.sign(place) : 0;
      difference.re[n] = side * re[n]!;
      difference.im[n] = side * im[n]!;
      re[n]! *= side * side;
      im[n]! *= side * side;
    }
    for (const beam of [this.#sum.weights, difference]) normalise(constrain(beam, shifters));
    this.#aimedAt = this.#angle;
    return [this.#sum, this.#difference].slice(0, most).map(probeWith);
  }

  update(_probe: Probe, y: Complex): undefined {
    const sum = this.#heard;
    // A slot's odd last pilot repeats the difference beam.
    if (--this.#left !== 1 || !sum) this.#heard = sum ? undefined : y;
    if (!sum) return;
    const { space: { array, axes: [{ low, high }] }, noiseVariance, tracking } = this.receiver;
    const beside = array.steer(horizontal(this.#aimedAt + NUDGE));
    const slope = turn(inner(this.#sum.weights, beside), inner(this.#difference.weights, beside)) / NUDGE;
    // Each half has half of the power, so the phase between them has the variance 2σ²/power.
    const precision = slope ** 2 * (power(sum) + power(y)) / (2 * noiseVariance);
    if (!(precision > 0)) return;
    const gain = this.#variance / (this.#variance + 1 / precision);
    const move = gain * (this.#aimedAt + turn(sum, y) / slope - this.#angle);
    this.#angle = clamp(this.#angle + move, low, high);
    this.#variance *= 1 - gain;
    this.#drift = clamp(this.#drift + LEARNING * move, -tracking.drift, tracking.drift);
  }

  estimate(): Direction {
    return horizontal(this.#angle);
  }
}

/** The phase of one half, Σ + Δ, against the other, Σ − Δ. */
function turn(sum: Complex, difference: Complex): number {
  const other = minus(sum, difference), { re, im } = times(plus(sum, difference), { re: other.re, im: -other.im });
  return Math.atan2(im, re);
}
