// A method of a user's own: the parts that she may write, and the pair that they make.
import type { Place } from "../beams/places.ts";
import type { Reading } from "../filters/sample.ts";
import type { Complex, ComplexVector } from "../math/complex.ts";
import type { SearchName } from "../search/searches.ts";
import { type MethodDefinition, PAPER_COMPOSITION } from "./method.ts";
import { coherentFilter, onePathFilter, queries } from "./pairs.ts";

/** One subsector, as a questioner sees it. */
export interface Hypothesis {
  /** Its midpoint, in degrees. On a panel it is the azimuth, and the elevation is given too. */
  readonly angle: number;
  readonly elevation?: number;
  /** In metres, if the distance is searched. The grid overhangs the scenario's distances, with next to no prior there. */
  readonly distance?: number;
  readonly probability: number;
  /** Whether the search put its sector in the query. */
  readonly queried: boolean;
}

/** All that a questioner may know when it shapes a beam. */
export interface Question {
  /** The queried sectors, counted from 1. */
  readonly sectors: readonly number[];
  /**
   * Counted from 1. In each later slot of a track, it goes on from the first slot's last. The pilots of one round have
   * the same probabilities, and differ in this number and in their queries.
   */
  readonly pilot: number;
  /** Which of the receiver's `chains` listens with this beam, counted from 1. Each pilot has a question for each chain. */
  readonly chain: number;
  readonly chains: number;
  readonly antennas: number;
  /** Every subsector, from left to right. On a panel and in the near field, they come sector after sector. */
  readonly hypotheses: readonly Hypothesis[];
  /** a(θ), for θ in degrees. In the near field `{ azimuth, distance }` focuses it, and an angle alone is a plane wave. */
  steer(angle: number | Place, elevation?: number): ComplexVector;
  /** Σ weight(h) · a(h) over the hypotheses, each with its own elevation or distance. */
  sumSteering(weight: (hypothesis: Hypothesis) => number | Complex): ComplexVector;
}

/**
 * One reading, under one hypothesis. With several RF chains and no `report`, w is the part of the beam outside the
 * earlier beams of its pilot, and y is what that part heard. The noises of all readings are then independent.
 */
export interface Evidence {
  /** What was heard. Under a `report` only |y| counts, and a beam that was left out has the `bound` "at most". */
  readonly y: Reading;
  /** What would be heard without noise if the hypothesis were true: α·wᴴa(θ). */
  readonly expected: Complex;
  /** The σ² that the receiver assumes. */
  readonly noiseVariance: number;
  /** The hypothesis' angle in degrees, and on a panel its elevation. */
  readonly angle: number;
  readonly elevation?: number;
  /** Its distance in metres, if that is searched. */
  readonly distance?: number;
  /** Whether its sector was in the query. */
  readonly queried: boolean;
}

export type OwnEstimator = (hypotheses: readonly Hypothesis[]) => number | Place;

/** A method of your own, under the name that tables and legends will show. A part left out is the paper's. */
export interface MethodParts {
  readonly name: string;
  /**
   * From the probability of each sector to the sectors to ask about, counted from 1. For the later pilots of a round it
   * is called with the posteriors that the earlier answers may leave.
   */
  readonly search?: SearchName | ((posterior: readonly number[]) => readonly number[]);
  /** From the question to a beam, which need not have unit norm. */
  readonly questioner?: (question: Question) => ComplexVector;
  /** The log of the chance of hearing y under a hypothesis, up to a constant. */
  readonly logLikelihood?: (evidence: Evidence) => number;
  /**
   * From the posterior to an angle in degrees; on a panel, to both; and in the near field, to `{ azimuth, distance }`.
   * There, an angle alone gets the posterior's harmonic mean of the distance at that angle.
   */
  readonly estimator?: "map" | "mean" | "peak" | OwnEstimator;
}

/** A method of your own that has a questioner. */
export interface CustomMethod extends MethodParts {
  readonly questioner: (question: Question) => ComplexVector;
}

/** A module whose default export is a method of your own. */
export type MethodFile = `${string}.${"ts" | "js" | "mts" | "mjs"}`;

/** The file of a method, by its contents. If the file exports a list, `index` is the method's place in it. */
export interface MethodSource {
  readonly path: string;
  readonly url: string;
  readonly digest: string;
  readonly index?: number;
}

/** A method of one's own. One that came from a file knows it, so that workers can load it too. */
export interface OwnMethod extends MethodParts {
  readonly loadedFrom?: MethodSource;
  /** Whether its owner runs it before a judge. It then has no parts here. */
  readonly isJudged?: boolean;
}

export const PART_NAMES = ["search", "questioner", "logLikelihood", "estimator"] as const;
export type PartName = typeof PART_NAMES[number];

/** Her search and questioner make the policy, and her likelihood and estimator the filter. A scenario may name others. */
export function customDefinition(own: MethodParts): MethodDefinition {
  const { search = PAPER_COMPOSITION.search, estimator = PAPER_COMPOSITION.estimator, questioner, logLikelihood } = own;
  return {
    composition: {
      search: typeof search === "string" ? search : "own",
      estimator: typeof estimator === "string" ? estimator : "own",
      ...logLikelihood && { rule: "full" },
    },
    pair: (choices) => ({
      policy: queries(questioner ? "own" : "lws", choices),
      filter: logLikelihood ? { ...coherentFilter(choices), hasOwnLikelihood: true } : onePathFilter(choices),
    }),
  };
}
