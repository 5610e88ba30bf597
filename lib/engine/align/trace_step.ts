import type { Space } from "../beams/space.ts";
import { powerPattern } from "../beams/spectrum.ts";
import { inDegrees } from "../channel/direction.ts";
import type { Answer, Filter } from "../filters/filter.ts";
import type { Bound, Sample } from "../filters/sample.ts";
import { type Complex, type ComplexVector, copy } from "../math/complex.ts";

/** One pilot of an alignment. */
export interface TraceStep {
  /** Counted from 1, through all slots. */
  readonly pilot: number;
  /** Counted from 1. Given after the first slot of a track. */
  readonly slot?: number;
  /** The sectors asked about, counted from 1. Empty for a method that asks no such question. */
  readonly query: readonly number[];
  readonly beam: ComplexVector;
  /** |wᴴa(θ)|² at the subsector midpoints. */
  readonly pattern: readonly number[];
  readonly y: Complex;
  /** Null if y was measured. Otherwise the true |y| is "at most" this one, or at a radio's ceiling "at least". */
  readonly bound: Bound | null;
  /** Under the 1-bit rule: the power threshold, and whether |y|² exceeded it. */
  readonly answer?: Answer;
  /**
   * The probability of each sector after this pilot, or after its round if a report left some of that out. Empty for a
   * method that keeps no posterior.
   */
  readonly posterior: readonly number[];
  /** In degrees. On a panel it is the azimuth, and the elevation is given too. */
  readonly estimate: number;
  readonly estimateElevation?: number;
}

/** The step for a sample that the filter has just taken, and `later` others with it. */
export function traceStep(
  space: Space,
  filter: Filter,
  sample: Sample,
  later: number,
  pilot: number,
  slot: number,
): TraceStep {
  const { azimuth, elevation } = inDegrees(filter.estimate());
  // The caller may change the step's beam, so the pattern rests on a copy of its own.
  const weights = copy(sample.beam.weights);
  let pattern: number[] | undefined;
  return {
    pilot,
    ...slot > 1 && { slot },
    query: sample.query.map((sector) => sector + 1).sort((a, b) => a - b),
    beam: copy(weights),
    // It costs more than the pilot itself, and is seldom read.
    get pattern(): number[] {
      return pattern ??= powerPattern(space, weights);
    },
    y: { re: sample.reading.re, im: sample.reading.im },
    bound: sample.reading.bound ?? null,
    answer: filter.answers?.at(-1 - later),
    posterior: Array.from(filter.belief?.mass ?? []),
    estimate: azimuth,
    ...space.elevations && { estimateElevation: elevation },
  };
}
