import { placeOfEstimate } from "../beams/places.ts";
import type { Space } from "../beams/space.ts";
import { powerPattern } from "../beams/spectrum.ts";
import type { Answer, Filter } from "../filters/filter.ts";
import type { Bound, Sample } from "../filters/sample.ts";
import { type Complex, type ComplexVector, copy } from "../math/complex.ts";

/** A step lists the subsectors that have this probability. There can be no more than its inverse. */
export const LIKELY = 1e-3;

/** One beam of an alignment: a pilot, or with several RF chains one chain's part of it. */
export interface TraceStep {
  /** Counted from 1, through all slots. */
  readonly pilot: number;
  /** Given with several RF chains: the one that listened, counted from 1. */
  readonly chain?: number;
  /** Given if the next step belongs to the same pilot. */
  readonly sharesPilot?: true;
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
  /** In the near field, where a sector spans metres: the subsectors, from 1, with a probability of 0.001 or more. */
  readonly likely?: readonly { readonly subsector: number; readonly probability: number }[];
  /** In degrees. On a panel it is the azimuth, and the elevation is given too. */
  readonly estimate: number;
  readonly estimateElevation?: number;
  /** In metres, if the distance is searched. */
  readonly estimateDistance?: number;
}

/** The step for a sample that the filter has just taken, and `later` others with it. `pilot` counts beams: see `inPilots`. */
export function traceStep(
  space: Space,
  filter: Filter,
  sample: Sample,
  later: number,
  pilot: number,
  slot: number,
): TraceStep {
  const { azimuth, elevation, distance } = placeOfEstimate(space, filter.estimate());
  // The caller may change the step's beam, so the pattern rests on a copy of its own.
  const weights = copy(sample.beam.weights);
  let pattern: number[] | undefined;
  return {
    pilot,
    ...sample.sharesPilot && { sharesPilot: true },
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
    ...space.shape.near && { estimateDistance: distance, likely: likelySubsectors(space, filter) },
  };
}

/** Empty unless the filter keeps a probability for each subsector. */
function likelySubsectors(space: Space, { belief }: Filter): TraceStep["likely"] {
  const likely: { subsector: number; probability: number }[] = [];
  if (belief?.probabilities.length !== space.count) return likely;
  belief.probabilities.forEach((probability, i) => {
    if (probability >= LIKELY) likely.push({ subsector: i + 1, probability });
  });
  return likely;
}

/** A loop's steps, which it numbers beam by beam, with the pilot and the chain of each. */
export function inPilots(steps: readonly TraceStep[], chains: number): readonly TraceStep[] {
  if (chains === 1) return steps;
  let pilot = 0;
  let chain = 0;
  return steps.map((step, i) => {
    const before = steps[i - 1];
    const goesOn = before?.sharesPilot && before.slot === step.slot;
    if (!goesOn) pilot++;
    chain = goesOn ? chain + 1 : 1;
    // A spread would compute the pattern.
    const twin = Object.defineProperties({}, Object.getOwnPropertyDescriptors(step)) as TraceStep;
    return Object.assign(twin, { pilot, chain });
  });
}
