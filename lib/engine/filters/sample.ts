// What passes through the loop: a policy's probes go out, and samples come back for the filter.
import type { Beam } from "../beams/beam.ts";
import type { Direction } from "../channel/direction.ts";
import type { Complex } from "../math/complex.ts";
import type { Query } from "../search/query.ts";

/** The part of the range that a beam of a sweep covers. */
export interface Target {
  readonly centre: Direction;
  /** Counted from 0. Each stage of a sweep splits the loudest part of the stage before. */
  readonly stage: number;
}

/** One pilot's question. */
export interface Probe {
  readonly beam: Beam;
  /** The sectors that it asks about. Empty if the policy asks no such question. */
  readonly query: Query;
  readonly target?: Target;
  /** Whether the beam is tried as one to end on, and not to learn the direction. */
  readonly isCandidate?: boolean;
}

/**
 * The measured y. With a bound, only |y| counts: the true one is "at least" as large where a radio's ceiling cut it
 * off, and "at most" as large where a report left the beam out.
 */
export interface Reading extends Complex {
  readonly bound?: Bound;
}

export type Bound = "at least" | "at most";

/** A probe, with the beam as the phase shifters formed it, and what was heard through it. */
export interface Sample extends Probe {
  readonly reading: Reading;
  /** When the pilot began, counted in pilot durations from the start of the turn, with the waits between rounds. */
  readonly time: number;
  /** Whether the next sample is read at the same pilot, by another RF chain. No time passes between the two. */
  readonly sharesPilot: boolean;
}

const NO_QUERY: Query = [];

/** A probe that asks about no sectors. */
export function probeWith(beam: Beam): Probe {
  return { beam, query: NO_QUERY };
}

export function sampleOf(
  { beam, query, target, isCandidate }: Probe,
  reading: Reading,
  time: number,
  sharesPilot = false,
): Sample {
  return { beam, query, target, isCandidate, reading, time, sharesPilot };
}

/** Whether a report left the beam out, or a radio found it under its threshold. */
export function isUnheard({ reading }: Sample): boolean {
  return reading.bound === "at most";
}

/** The time from the start of the turn to the end of the last sample, in pilot durations. */
export function durationOf(samples: readonly Pick<Sample, "time">[]): number {
  return (samples.at(-1)?.time ?? -1) + 1;
}

/** The time from the start of the earliest sample to the end of the latest, in pilot durations. */
export function spanOf(samples: readonly Pick<Sample, "time">[]): number {
  let first = Infinity;
  let last = -Infinity;
  for (const { time } of samples) {
    first = Math.min(first, time);
    last = Math.max(last, time);
  }
  return last - first + 1;
}
