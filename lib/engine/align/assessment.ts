// How far an alignment can be trusted: what its posterior expects, and whether its model explains the pilots.
import { certaintyOf } from "../filters/certainty.ts";
import { power } from "../math/complex.ts";
import { span } from "../math/sequences.ts";
import { likeliest } from "../search/query.ts";
import { type Assumptions, type Cause, CAUSES, diagnose, type Diagnosis, type Misfit } from "./diagnosis.ts";
import type { AlignmentLoop } from "./loop.ts";

/** How far an aligner's estimate can be trusted. */
export interface Assessment {
  /** The root mean square error that the posterior expects, in degrees. Null for a method that keeps none. */
  readonly spread: number | null;
  /** The posterior probability that each angle of the estimate is right to within the tolerance. Null likewise. */
  readonly confidence: number | null;
  /** Set if the receiver's model cannot explain the measurements. The two figures above then mean nothing. */
  readonly problem?: {
    readonly cause: Cause;
    /** The likely cause and its remedy, in words. */
    readonly message: string;
    /** The pilots that fit worst, counted from 1. */
    readonly pilots: readonly number[];
  };
}

/** In degrees: an estimate this near a path is right, unless the caller says otherwise. */
export const USUAL_TOLERANCE = 2;

/** What a receiver's pilots are tested against. */
export interface Checks {
  readonly reads: Assumptions["reads"];
  /** The largest |α| that it allows for, over the one that it began with. */
  readonly headroom: number;
}

/** Tests the samples of the loop's turn. `earlier` are the misfits of the turns before it. */
export function diagnoseLoop(
  loop: AlignmentLoop,
  { reads, headroom }: Checks,
  earlier: readonly Misfit[] = [],
): Diagnosis {
  const { receiver: { space, noiseVariance, isToldAlpha }, filter, heard, alpha } = loop;
  const { belief } = filter;
  const doubt = heard.length > 0 ? filter.doubt?.() : undefined;
  const assumed: Assumptions = {
    space,
    noiseVariance,
    // A filter that has tested its own paths, and found no fault, is not held to a single path.
    reads: doubt === "none" ? undefined : reads,
    allowsForEchoes: reads === "power" && belief !== undefined && !isToldAlpha,
    alpha: isToldAlpha ? alpha : undefined,
    largestAlpha: headroom * Math.sqrt(power(alpha)),
    likeliest: belief ? belief.space.at(likeliest(belief.probabilities)) : filter.estimate(),
  };
  const diagnosis = diagnose(heard, assumed, earlier);
  if (diagnosis.fault || !doubt || doubt === "none") return diagnosis;
  return { ...diagnosis, fault: { cause: doubt, pilots: span(1, heard.length + 1) } };
}

/** `within` is the tolerance of the confidence, in degrees. */
export function assess({ filter }: AlignmentLoop, { fault }: Diagnosis, within: number): Assessment {
  const { belief } = filter;
  const problem = fault && { ...fault, message: CAUSES[fault.cause] };
  if (!belief) return { spread: null, confidence: null, problem };
  return { ...certaintyOf(belief, filter.estimate(), within), problem };
}
