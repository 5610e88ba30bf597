// Tracking as deployed systems do it: probe the pencil beams to each side of the last one, and move towards the strongest.
// The constants were tuned from 0.5° to 3° a slot and from −10 to 10 dB, on other draws than any that are reported.
import type { Beam } from "../beams/beam.ts";
import { type Direction, horizontal } from "../channel/direction.ts";
import type { Receiver } from "../filters/receiver.ts";
import { isUnheard, type Probe, probeWith, type Sample } from "../filters/sample.ts";
import { normalise, power, zeros } from "../math/complex.ts";
import { clamp, maxBy, span, sum } from "../math/sequences.ts";
import type { RoundRequest, Tracker } from "../policies/policy.ts";
import { Track } from "./track.ts";

/** A cycle has at least the last pencil and one on each side. With fewer pilots than that, it spans several slots. */
const LEAST_CYCLE = 3;
/** The pencils lie this many expected steps apart, but within these numbers of beamwidths for each way of moving. */
const GAP = { steps: 1.2, centroid: [0.6, 1.3], strongest: [0.5, 1] } as const;
/** A pencil counts in the centroid by its power to this exponent. */
const SHARPNESS = 1.5;
/** A pencil that a report left out is taken to have heard this share of its bound. */
const UNHEARD_SHARE = 0.1;

interface Pencil {
  angle: number;
  readonly power: number;
}

export class Neighbours implements Tracker {
  readonly #track: Track;
  /** A beam for each place in the cycle. */
  readonly #beams: readonly Beam[];
  /** The latest reading at each place, and the place that comes next. */
  #latest: Pencil[] = [];
  #place = 0;

  /** With `usesCentroid` it moves to the centroid of the latest readings, and otherwise to a cycle's strongest. */
  constructor(readonly receiver: Receiver, readonly usesCentroid: boolean) {
    const cycle = Math.max(LEAST_CYCLE, receiver.tracking.pilots);
    this.#track = new Track(receiver);
    this.#beams = span(0, cycle).map(() => ({ weights: zeros(receiver.space.array.size) }));
  }

  /** Whether it moves after every pilot. It does so where a cycle spans slots, once each place has a reading. */
  get #slides(): boolean {
    const cycle = this.#beams.length;
    return this.usesCentroid && this.receiver.tracking.pilots < cycle && this.#latest.length === cycle;
  }

  reset(): void {
    this.#latest = [];
    this.#place = 0;
  }

  startAt(direction: Direction): void {
    this.#track.startAt(direction);
  }

  predict(): void {
    for (const pencil of this.#latest) pencil.angle += this.#track.drift;
    this.#track.coast();
  }

  next({ left }: RoundRequest): Probe[] {
    const count = this.#slides ? 1 : Math.min(left, this.#beams.length - this.#place);
    return span(this.#place, this.#place + count).map((place) => {
      const beam = this.#beams[place]!;
      normalise(this.receiver.space.array.steer(horizontal(this.#angleAt(place)), beam.weights));
      return probeWith(beam);
    });
  }

  /** Place 0 is the last angle. The next go to the left and the right in turn, ever further out. */
  #angleAt(place: number): number {
    const { space: { array }, tracking: { motion, drift, pilots } } = this.receiver;
    const stepInCycle = Math.hypot(motion, drift / 2) * Math.sqrt(this.#beams.length / pilots);
    const beamwidth = 1 / (array.size * (array.spacing ?? 0.5)) / this.#track.cosine;
    const [least, most] = this.usesCentroid ? GAP.centroid : GAP.strongest;
    const gap = clamp(GAP.steps * stepInCycle, least * beamwidth, most * beamwidth);
    const side = place % 2 === 0 ? 1 : -1;
    return this.#track.inRange(this.#track.angle + gap * Math.ceil(place / 2) * side);
  }

  update(samples: readonly Sample[]): void {
    for (const sample of samples) {
      const heard = power(sample.reading) * (isUnheard(sample) ? UNHEARD_SHARE : 1);
      this.#latest[this.#place] = { angle: this.#angleAt(this.#place), power: heard };
      this.#place = (this.#place + 1) % this.#beams.length;
      if (this.#place !== 0 && !this.#slides) continue;
      const angle = this.usesCentroid ? centroidOf(this.#latest) : maxBy(this.#latest, ({ power }) => power).angle;
      this.#track.moveTo(angle, angle - this.#track.angle);
    }
  }

  estimate(): Direction {
    return horizontal(this.#track.angle);
  }
}

function centroidOf(pencils: readonly Pencil[]): number {
  const weights = pencils.map(({ power }) => power ** SHARPNESS + Number.MIN_VALUE);
  const total = sum(weights);
  return sum(pencils.map(({ angle }, i) => angle * (weights[i]! / total)));
}
