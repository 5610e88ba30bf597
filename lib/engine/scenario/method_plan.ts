// A scenario's method as a policy and a filter, with the facts that follow from those two. It is all plain data.
import { type BitSpec, hasOwnLikelihood, keepsPosterior, needsPhase } from "../filters/spec.ts";
import { customDefinition } from "../methods/custom.ts";
import { JUDGED } from "../methods/judged.ts";
import {
  type Choices,
  type Composition,
  type Limits,
  type MethodDefinition,
  type PairSpec,
  PAPER_COMPOSITION,
} from "../methods/method.ts";
import { METHODS } from "../methods/table.ts";
import { isAdaptive, type PolicySpec } from "../policies/spec.ts";
import { assumedPathsOf, combinesPaths, losesPhase } from "./allowances.ts";
import { hasPeer, isBatched, isMethodFile, roundsOf, type Scenario } from "./scenario.ts";

export interface MethodPlan extends PairSpec {
  /** The scenario's choices, else the method's, else the paper's. */
  readonly composition: Composition;
  /** The rule that the filter goes by. It differs from the composition's where the method cannot keep to that. */
  readonly rule: Composition["rule"];
  /** The one rule that the method works under, if it has one. */
  readonly onlyRule?: Composition["rule"];
  readonly limits: Limits;
  /** The kind of trained network that it needs. */
  readonly network?: "questioner" | "end-to-end";
  /** Whether it sends beams. The two bounds and the genie do not. */
  readonly hasBeams: boolean;
  /** Whether the schedule sets its rounds. */
  readonly runsInRounds: boolean;
  readonly keepsPosterior: boolean;
  /** Whether it looks for several paths. */
  readonly findsPaths: boolean;
  readonly readsPhase: boolean;
  readonly isToldAlpha: boolean;
  /** Whether its posterior covers α too. */
  readonly estimatesAlpha: boolean;
  /** Whether its likelihood or its threshold rests on the noise's variance. */
  readonly usesNoise: boolean;
  /** Whether it tells the grid's hypotheses apart, which must then be as fine as the beam. */
  readonly usesHypotheses: boolean;
  /** Whether it carries its posterior from turn to turn. */
  readonly carriesPosterior: boolean;
}

export function methodPlanOf(scenario: Scenario): MethodPlan {
  const coherent = planUnder(scenario, "full");
  // Whether the SNR is told must change nothing for a method that never uses it, not even the paths that it looks for.
  if (!coherent.usesNoise && !scenario.snrKnown) return methodPlanOf({ ...scenario, snrKnown: true });
  // A report holds no phase. Where the phase moves very fast, a posterior does better without it.
  const goesByPowers = scenario.report !== null || losesPhase(scenario, coherent.policy);
  return coherent.keepsPosterior && goesByPowers ? planUnder(scenario, "power") : coherent;
}

/** `usualRule` holds unless the scenario or the method names one. */
function planUnder(scenario: Scenario, usualRule: Composition["rule"]): MethodPlan {
  const definition = definitionOf(scenario);
  const composition = compositionOf(scenario, { ...PAPER_COMPOSITION, rule: usualRule, ...definition.composition });
  const { policy, filter, tracker } = definition.pair(choicesOf(scenario, composition));
  const { kind } = filter;
  const hasPosterior = keepsPosterior(filter);
  const isToldAlpha = kind === "bit" || ("gain" in filter && filter.gain === "known");
  return {
    policy,
    filter,
    tracker,
    composition,
    rule: hasPosterior ? RULES[filter.kind] : composition.rule,
    onlyRule: definition.composition?.rule,
    limits: definition.limits ?? {},
    network: networkOf(policy),
    hasBeams: policy.kind !== "none",
    runsInRounds: (isAdaptive(policy) && !tracker) || policy.kind === "caller",
    keepsPosterior: hasPosterior,
    findsPaths: kind === "paths" || kind === "pursuit",
    readsPhase: scenario.report === null && (needsPhase(filter) || kind === "coherent" || kind === "caller"),
    isToldAlpha,
    estimatesAlpha: hasPosterior && !isToldAlpha,
    usesNoise: kind === "bit" ? bitUsesNoise(filter, composition) : hasPosterior || kind === "caller",
    usesHypotheses: hasPosterior || kind === "pursuit" || kind === "whole array",
    carriesPosterior: hasPosterior && filter.isTracking,
  };
}

const RULES = { coherent: "full", paths: "full", power: "power", bit: "1bit" } as const;

function definitionOf({ method }: Scenario): MethodDefinition {
  // Until its file is loaded, a method is taken to have the paper's parts.
  if (isMethodFile(method)) return customDefinition({ name: method });
  if (typeof method === "string") return METHODS[method];
  return method.isJudged ? JUDGED : customDefinition(method);
}

function compositionOf(scenario: Scenario, usual: Composition): Composition {
  // A sector's centre would throw away most of what a track knows.
  const usualEstimator = scenario.slots > 1 && usual.estimator === "map" ? "mean" : usual.estimator;
  const estimator = scenario.estimator ?? usualEstimator;
  return {
    search: scenario.search ?? usual.search,
    rule: scenario.rule ?? usual.rule,
    estimator,
    finalBeam: scenario.finalBeam ?? (estimator === "own" ? "estimate" : usual.finalBeam),
    threshold: scenario.threshold ?? usual.threshold,
    bitModel: scenario.bitModel ?? usual.bitModel,
    fallback: scenario.fallback ?? usual.fallback,
    allowsForGrid: usual.allowsForGrid && !scenario.onGrid,
  };
}

function choicesOf(scenario: Scenario, composition: Composition): Choices {
  return {
    ...composition,
    gain: scenario.gain,
    likelihood: scenario.likelihood,
    flip: scenario.flip,
    epsilon: scenario.epsilon,
    expectEchoes: scenario.expectEchoes,
    fit: scenario.fit,
    combinesPaths: mayCombine(scenario) && composition.finalBeam === "best" && combinesPaths(scenario),
    isTracking: scenario.tracking,
    paths: assumedPathsOf(scenario),
    seed: scenario.hardwareSeed,
    servesError: scenario.estimator === "mean",
    isBatched: isBatched(scenario),
  };
}

/** Whether a turn has a last round after others, whose beams are then the link's final ones. */
export function mayCombine(scenario: Scenario): boolean {
  return (roundsOf(scenario) ?? 0) > 1 && scenario.slots === 1 && !hasPeer(scenario);
}

function networkOf(policy: PolicySpec): MethodPlan["network"] {
  if (policy.kind === "network") return "end-to-end";
  return policy.kind === "queries" && policy.questioner === "network" ? "questioner" : undefined;
}

/** The paper's bit needs only |α|: its threshold is the least power inside the query, and its flip probability is given. */
function bitUsesNoise({ bitModel, threshold }: BitSpec, { search }: Composition): boolean {
  return bitModel !== "flip" || threshold !== "least" || search === "matched";
}

/** Whether the filter cannot estimate α, whatever the scenario's `gain`. */
export function mustBeToldAlpha({ filter }: PairSpec): boolean {
  return filter.kind === "bit" || hasOwnLikelihood(filter);
}
