// A user's own method: the parts that she may write, and their fitting into the one loop.
import { lws } from "../beams/lws.ts";
import type { Beam, Belief, Questioner } from "../beams/questioner.ts";
import type { Space } from "../beams/space.ts";
import { hypothesisSpace } from "../filters/coherent/filter.ts";
import type { Part } from "../filters/part.ts";
import { posteriorOver } from "../filters/prior.ts";
import type { ReceiverConfig, Rule } from "../filters/receiver.ts";
import {
  type Complex,
  type ComplexVector,
  copy,
  energy,
  normalise,
  ONE,
  times,
  zeros,
  zeros32,
} from "../math/complex.ts";
import { toDegrees, toRadians } from "../math/units.ts";
import { isQuery, type Query, type Search } from "../search/query.ts";
import type { SearchName } from "../search/searches.ts";
import { InputError, quote } from "../support/errors.ts";
import { type Design, PAPER_COMPOSITION } from "./method.ts";
import { BayesianStrategy, beliefParts, type Estimator } from "../policies/queries.ts";
import { carrying, searching, SECTOR_SUMS, steeringTable } from "./parts/common.ts";
import { namingFailures } from "./own_failures.ts";
import type { Strategy } from "../policies/policy.ts";

/** One subsector, as a questioner sees it. */
export interface Hypothesis {
  /** Its midpoint, in degrees. On a panel it is the azimuth, and the elevation is given too. */
  readonly angle: number;
  readonly elevation?: number;
  readonly probability: number;
  /** Whether the search put its sector in the query. */
  readonly queried: boolean;
}

/** All that a questioner may know when it shapes a beam. */
export interface Question {
  /** The queried sectors, counted from 1. */
  readonly sectors: readonly number[];
  /** Counted from 1. In each later slot of a track, it goes on from the first slot's last. */
  readonly pilot: number;
  readonly antennas: number;
  /** Every subsector, from left to right. On a panel, they come sector after sector. */
  readonly hypotheses: readonly Hypothesis[];
  /** a(θ), for θ in degrees. */
  steer(angle: number, elevation?: number): ComplexVector;
  /** Σ weight(h) · a(h.angle) over the hypotheses. */
  sumSteering(weight: (hypothesis: Hypothesis) => number | Complex): ComplexVector;
}

/** One pilot, under one hypothesis. */
export interface Evidence {
  /** What was heard. */
  readonly y: Complex;
  /** What would be heard without noise if the hypothesis were true: α·wᴴa(θ). */
  readonly expected: Complex;
  /** The σ² that the receiver assumes. */
  readonly noiseVariance: number;
  /** The hypothesis' angle in degrees, and on a panel its elevation. */
  readonly angle: number;
  readonly elevation?: number;
  /** Whether its sector was in the query. */
  readonly queried: boolean;
}

type Angles = number | { readonly azimuth: number; readonly elevation: number };

/** A method of your own, under the name that tables and legends will show. A part left out is the paper's. */
export interface MethodParts {
  readonly name: string;
  /** From the probability of each sector to the sectors to ask about, counted from 1. */
  readonly search?: SearchName | ((posterior: readonly number[]) => readonly number[]);
  /** From the question to a beam, which need not have unit norm. */
  readonly questioner?: (question: Question) => ComplexVector;
  /** The log of the chance of hearing y under a hypothesis, up to a constant. */
  readonly logLikelihood?: (evidence: Evidence) => number;
  /** From the posterior to an angle in degrees; on a panel, to both. */
  readonly estimator?: "map" | "mean" | "peak" | ((hypotheses: readonly Hypothesis[]) => Angles);
}

/** A method of your own that has a questioner. */
export interface CustomMethod extends MethodParts {
  readonly questioner: (question: Question) => ComplexVector;
}

export const PART_NAMES = ["search", "questioner", "logLikelihood", "estimator"] as const;

/** An impossible hypothesis keeps a finite log, so that sums of them stay numbers. */
const LEAST_LOG = -1e30;

const UNMATCHED: Part["refuses"] = {
  setting: "search",
  remedy: (method) =>
    `the matched search cannot tell what a beam is worth to the likelihood of ${method}; choose another`,
};

export function customDesign(own: MethodParts): Design {
  const { search = PAPER_COMPOSITION.search, estimator = PAPER_COMPOSITION.estimator, logLikelihood } = own;
  const remedy = (method: string): string => `the likelihood of ${method} replaces the gain model; leave this out`;
  return {
    composition: {
      search: typeof search === "string" ? search : "own",
      estimator: typeof estimator === "string" ? estimator : "own",
      ...logLikelihood && { rule: "full" },
    },
    oneAtATime: "is a method of your own, whose parts make one beam at a time",
    parts: (choices): Part[] => [
      ...beliefParts(choices).map((part) => ({ ...part, isExact: false })), // nothing is known of her code
      { ...searching(choices), refuses: logLikelihood && choices.search === "matched" ? UNMATCHED : undefined },
      SECTOR_SUMS,
      steeringTable("sums too"),
      carrying(choices),
      { refuses: logLikelihood && choices.gain !== "known" ? { setting: "gain", remedy } : undefined },
    ],
    strategy: (receiver) => customStrategy(receiver, own),
  };
}

/** The one loop, with the user's parts. A search or estimator that the scenario names overrides hers. */
function customStrategy(receiver: ReceiverConfig, parts: MethodParts): Strategy {
  const { space } = receiver,
    { name, search, questioner, logLikelihood, estimator } = namingFailures(parts, PART_NAMES);
  return new BayesianStrategy(receiver, questioner ? customQuestioner(space, name, questioner) : lws(space), {
    mayVary: true,
    search: typeof search === "function" && receiver.search === "own" ? customSearch(name, search) : undefined,
    rule: logLikelihood && customRule(receiver, name, logLikelihood),
    estimator: typeof estimator === "function" && receiver.estimator === "own"
      ? customEstimator(space, name, estimator)
      : undefined,
  });
}

function hypothesesOf(space: Space, { probabilities }: Belief, query: Query): Hypothesis[] {
  const { subsectors, elevations } = space,
    degrees = space.derive("degrees", () => Array.from(space.azimuths, toDegrees));
  const queried = new Uint8Array(space.sectors), share = probabilities.length / degrees.length;
  for (const sector of query) queried[sector] = 1;
  const hypotheses = degrees.map((angle, i) => ({
    angle,
    probability: share * probabilities[share === 1 ? i : Math.floor(i / subsectors)]!,
    queried: queried[Math.floor(i / subsectors)] === 1,
  }));
  return elevations ? hypotheses.map((each, i) => ({ ...each, elevation: toDegrees(elevations[i]!) })) : hypotheses;
}

function customSearch(name: string, search: (posterior: readonly number[]) => readonly number[]): Search {
  return (mass) => {
    const sectors = search(Array.from(mass));
    if (isQuery(sectors, mass.length)) return sectors.map((sector) => sector - 1);
    throw new InputError(
      `The search of "${name}" gave ${quote(sectors)}: return sectors from 1 to ${mass.length}, each at most once`,
    );
  };
}

function customQuestioner(space: Space, name: string, questioner: CustomMethod["questioner"]): Questioner {
  const { array } = space, terms = zeros32(space.count), beam = { weights: zeros(array.size) };
  return (query, belief, pilot) => {
    const hypotheses = hypothesesOf(space, belief, query);
    const weights = questioner({
      sectors: query.map((sector) => sector + 1).sort((a, b) => a - b),
      pilot: pilot + 1,
      antennas: array.size,
      hypotheses,
      steer: (angle, elevation = 0) => array.steer({ azimuth: toRadians(angle), elevation: toRadians(elevation) }),
      sumSteering(weight): ComplexVector {
        for (let i = 0; i < hypotheses.length; i++) {
          const term = weight(hypotheses[i]!);
          terms.re[i] = typeof term === "number" ? term : term?.re;
          terms.im[i] = typeof term === "number" ? 0 : term?.im;
          if (!Number.isFinite(terms.re[i]! + terms.im[i]!)) {
            throw new InputError(`The questioner "${name}" gave no finite weight at ${hypotheses[i]!.angle}°`);
          }
        }
        return space.steering.combine(terms, zeros(array.size));
      },
    });
    const fits = weights?.re?.length === array.size && weights.im?.length === array.size;
    if (!fits || !(energy(weights) > 0 && energy(weights) < Infinity)) {
      throw new InputError(
        `The questioner "${name}" gave no usable beam at pilot ${pilot + 1}: ` +
          `return { re, im } with ${array.size} finite numbers each, not all zero`,
      );
    }
    normalise(copy(weights, beam.weights));
    return beam;
  };
}

function customRule(receiver: ReceiverConfig, name: string, logLikelihood: (evidence: Evidence) => number): Rule {
  const space = hypothesisSpace(receiver), { azimuths, elevations, subsectors } = space, { noiseVariance } = receiver;
  const posterior = posteriorOver(space, receiver.prior), { mass, probabilities, logs, response } = posterior;
  let alpha = ONE;
  return {
    belief: { mass, probabilities, space },
    reset(known: Complex): void {
      alpha = known;
      posterior.reset();
    },
    predict(prior: Float64Array, known: Complex): void {
      alpha = known;
      posterior.restartFrom(prior);
    },
    update(query: Query, { weights }: Beam, y: Complex): undefined {
      const { re, im } = space.steering.respond(weights, response), asked = new Set(query);
      for (let i = 0; i < space.count; i++) {
        const expected = times(alpha, { re: re[i]!, im: im[i]! }), angle = toDegrees(azimuths[i]!);
        const log = logLikelihood({
          y,
          expected,
          noiseVariance,
          angle,
          elevation: elevations && toDegrees(elevations[i]!),
          queried: asked.has(Math.floor(i / subsectors)),
        });
        if (typeof log !== "number" || !(log < -LEAST_LOG)) {
          throw new InputError(
            `The logLikelihood of "${name}" gave ${quote(log)} at ${angle}°: return a number, or -Infinity`,
          );
        }
        logs[i]! += Math.max(log, LEAST_LOG);
      }
      posterior.refresh();
    },
  };
}

function customEstimator(
  space: Space,
  name: string,
  estimator: (hypotheses: readonly Hypothesis[]) => Angles,
): Estimator {
  return (belief, query) => {
    const given = estimator(hypothesesOf(space, belief, query));
    const azimuth = typeof given === "object" ? given?.azimuth : given;
    const elevation = !space.elevations ? 0 : typeof given === "object" ? given?.elevation : NaN;
    if ([azimuth, elevation].every((angle) => typeof angle === "number" && Math.abs(angle) <= 180)) {
      return { azimuth: toRadians(azimuth), elevation: toRadians(elevation) };
    }
    const wanted = space.elevations ? "{ azimuth, elevation }, each" : "an angle";
    throw new InputError(`The estimator of "${name}" gave ${quote(given)}: return ${wanted} from -180 to 180 degrees`);
  };
}
