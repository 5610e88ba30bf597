// How far an alignment can be trusted: what its posterior expects, and whether its model explains the pilots.
import { certaintyOf } from "../filters/certainty.ts";
import { type Complex, power } from "../math/complex.ts";
import { likeliest } from "../search/query.ts";
import {
  type Assumptions,
  type Cause,
  CAUSES,
  diagnose,
  type Diagnosis,
  type Heard,
  type Misfit,
} from "./diagnosis.ts";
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

/** `alpha` is the one that the loop began with. */
export function diagnoseLoop(
  { receiver, strategy }: AlignmentLoop,
  heard: readonly Heard[],
  { reads, headroom }: Checks,
  alpha: Complex,
  earlier: readonly Misfit[] = [],
): Diagnosis {
  const { space, noiseVariance } = receiver, { belief } = strategy, isToldAlpha = receiver.reads.has("alpha");
  const doubt = heard.length > 0 ? strategy.doubt?.() : undefined;
  const diagnosis = diagnose(heard, {
    likeliest: belief ? belief.space.at(likeliest(belief.probabilities)) : strategy.estimate(),
    ...{ space, noiseVariance, reads: doubt === "none" ? undefined : reads },
    allowsForEchoes: reads === "power" && belief !== undefined && !isToldAlpha,
    alpha: isToldAlpha ? alpha : undefined,
    largestAlpha: headroom * Math.sqrt(power(alpha)),
  }, earlier);
  if (!doubt || doubt === "none") return diagnosis;
  return { ...diagnosis, fault: diagnosis.fault ?? { cause: doubt, pilots: heard.map((_, i) => i + 1) } };
}

export function assess({ strategy }: AlignmentLoop, { fault }: Diagnosis, within: number): Assessment {
  const { belief } = strategy, problem = fault && { ...fault, message: CAUSES[fault.cause] };
  return belief
    ? { ...certaintyOf(belief, strategy.estimate(), within), problem }
    : { spread: null, confidence: null, problem };
}
