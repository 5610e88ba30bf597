// Each kind of filter with its settings, as plain data.
import type { Space } from "../beams/space.ts";

/** Whether the receiver is told α, or how it estimates it. */
export type AlphaModel = "known" | "kalman" | "mmse" | "mmse-predictive";

/** The beam with the most expected gain, or a pencil at the estimate. */
export type FinalBeam = "best" | "estimate";

/** What every filter with a posterior has. */
export interface PosteriorSettings {
  /** The centre of the likeliest sector, the posterior mean, the likeliest hypothesis, or a user's function. */
  readonly estimator: "map" | "mean" | "peak" | "own";
  readonly finalBeam: FinalBeam;
  /** It is sure once a sector's probability exceeds 1 − epsilon. Null if it never is. */
  readonly epsilon: number | null;
  /** Whether the posterior is carried from turn to turn. If not, each turn starts from the prior. */
  readonly isTracking: boolean;
}

interface OverHypotheses extends PosteriorSettings {
  /** Whether the hypotheses are the subsectors, or only the sectors' midpoints. */
  readonly likelihood: "subsector" | "midpoint";
}

/** The full rule: one path, from the complex y. */
export interface CoherentSpec extends OverHypotheses {
  readonly kind: "coherent";
  readonly gain: AlphaModel;
  /** Whether it allows for the direction lying between two hypotheses. */
  readonly allowsForGrid: boolean;
  /** Null leaves it to the link. */
  readonly expectEchoes: boolean | null;
  /** Whether a user's function gives the likelihood. */
  readonly hasOwnLikelihood?: boolean;
  /** Whether α is estimated as the formulas are stated, in place of their fast forms. */
  readonly usesPlainForms?: boolean;
}

/** The power rule: one path among echoes, from |y|. */
export interface PowerSpec extends OverHypotheses {
  readonly kind: "power";
  readonly gain: AlphaModel;
}

/** The 1-bit rule: one path, from whether |y|² exceeds a threshold. */
export interface BitSpec extends PosteriorSettings {
  readonly kind: "bit";
  /** The least power inside the query, the best for an ideal beam, or the most informative. */
  readonly threshold: "least" | "ideal" | "information";
  /** One flip probability, or the bit's true probability under each hypothesis. */
  readonly bitModel: "flip" | "marcum";
  readonly flip: number;
}

/** Several paths and their gains together, from the complex y. */
export interface PathsSpec extends OverHypotheses {
  readonly kind: "paths";
  readonly paths: number;
}

/** Orthogonal matching pursuit. */
export interface PursuitSpec {
  readonly kind: "pursuit";
  readonly paths: number;
  readonly finalBeam: FinalBeam;
}

export type PosteriorSpec = CoherentSpec | PowerSpec | BitSpec | PathsSpec;

export type FilterSpec =
  | PosteriorSpec
  | PursuitSpec
  /** The loudest beam of a sweep's last stage. */
  | { readonly kind: "loudest" }
  /** Whatever the caller of a judge answers. */
  | { readonly kind: "caller"; readonly gain: AlphaModel }
  /** The two bounds: a receiver that reads every antenna, and a loss that is computed with no trials. */
  | { readonly kind: "whole array" | "bound" }
  /** It is told the channel. Its final beam is the best of all, or with "estimate" the best pencil. */
  | { readonly kind: "genie"; readonly finalBeam: FinalBeam };

/** Whether the filter is of no use without the phase of y. A likelihood of one's own may well read the power alone. */
export function needsPhase(filter: FilterSpec): boolean {
  return filter.kind === "coherent" ? !filter.hasOwnLikelihood : filter.kind === "paths" || filter.kind === "pursuit";
}

export function keepsPosterior(filter: FilterSpec): filter is PosteriorSpec {
  return "estimator" in filter;
}

/** The space whose hypotheses a filter tells apart. */
export function hypothesisSpace(space: Space, filter: FilterSpec): Space {
  const isAtMidpoints = "likelihood" in filter && filter.likelihood === "midpoint";
  return isAtMidpoints && space.subsectors > 1 ? space.withSubsectors(1) : space;
}

export function hasOwnLikelihood(filter: FilterSpec): boolean {
  return filter.kind === "coherent" && filter.hasOwnLikelihood === true;
}

/** Whether the posterior is over whole sectors, so that subsectors do not sharpen the final beam. */
export function keepsSectors(filter: FilterSpec): boolean {
  if (filter.kind === "bit") return filter.bitModel === "flip";
  return "likelihood" in filter && filter.likelihood === "midpoint";
}
