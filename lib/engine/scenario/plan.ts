// What a scenario's method is like, derived from what its parts declare.
import type { Input, Part } from "../filters/part.ts";
import type { Choices, Composition } from "../filters/receiver.ts";
import { customDesign } from "../methods/custom.ts";
import { JUDGED } from "../methods/judged.ts";
import { type Design, PAPER_COMPOSITION } from "../methods/method.ts";
import { METHODS } from "../methods/table.ts";
import { losesPhase, wandersFar } from "./allowances.ts";
import { assumedPathsOf, isMethodFile, roundsOf, type Scenario } from "./scenario.ts";

export interface Profile {
  readonly design: Design;
  /** The scenario's choices, else the method's, else the paper's. */
  readonly asked: Composition;
  /** Those as the method follows them. */
  readonly choices: Choices;
  readonly parts: readonly Part[];
  readonly reads: ReadonlySet<Input>;
  readonly hasBeams: boolean;
  readonly keepsPosterior: boolean;
  readonly findsPaths: boolean;
}

const profiles = new WeakMap<Scenario, Profile>();

/** It is derived once for each scenario. */
export function profileOf(scenario: Scenario): Profile {
  if (!profiles.has(scenario)) profiles.set(scenario, derive(scenario));
  return profiles.get(scenario)!;
}

/** A bound is computed once. That counts as one trial here, so that it is cached and sharded like any. */
export function trialsToRun(scenario: Scenario): number {
  return profileOf(scenario).design.bound ? 1 : scenario.trials;
}

function designOf({ method }: Scenario): Design {
  if (isMethodFile(method)) return customDesign({ name: method }); // not loaded yet
  if (typeof method === "string") return METHODS[method];
  return method.isJudged ? JUDGED : customDesign(method);
}

/** The full rule, unless the phase moves so fast that this receiver does better without it. */
function derive(scenario: Scenario): Profile {
  const coherent = deriveUnder(scenario, "full");
  return coherent.keepsPosterior && losesPhase(scenario) ? deriveUnder(scenario, "power") : coherent;
}

/** `usualRule` holds unless the scenario or the method names one. */
function deriveUnder(scenario: Scenario, usualRule: Composition["rule"]): Profile {
  const design = designOf(scenario);
  const paths = assumedPathsOf(scenario);
  const own = { ...PAPER_COMPOSITION, rule: usualRule, ...design.composition };
  // A sector's centre would throw away most of what a track knows.
  const estimator = scenario.estimator ?? (scenario.slots > 1 && own.estimator === "map" ? "mean" : own.estimator);
  const asked: Composition = {
    search: scenario.search ?? own.search,
    rule: scenario.rule ?? own.rule,
    estimator,
    finalBeam: scenario.finalBeam ?? (estimator === "own" ? "estimate" : own.finalBeam),
    threshold: scenario.threshold ?? own.threshold,
    bitModel: scenario.bitModel ?? own.bitModel,
    fallback: scenario.fallback ?? own.fallback,
    allowsForGrid: own.allowsForGrid && !scenario.onGrid,
  };
  const { gain, fit, tracking: isTracking } = scenario;
  const wanted = {
    ...asked,
    gain,
    fit,
    isTracking,
    isBatched: roundsOf(scenario) !== null,
    isBlind: !scenario.snrKnown,
    followsPhase: wandersFar(scenario),
    hasOffset: scenario.carrierOffset > 0 && !scenario.assumeSteady,
    paths,
  };
  const choices = { ...wanted, ...design.adjust?.(wanted) }, parts = design.parts(choices);
  const reads = new Set(parts.flatMap((part) => part.reads ?? []));
  return {
    design,
    asked,
    choices,
    parts,
    reads,
    hasBeams: design.strategy !== undefined,
    keepsPosterior: reads.has("rule"),
    findsPaths: reads.has("assumedPaths") && !reads.has("gain"), // a receiver of one path reads that
  };
}
