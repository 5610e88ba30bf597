// What a scenario's method is like, derived from what its parts declare.
import type { Input, Part } from "../belief/part.ts";
import type { Choices, Composition } from "../belief/receiver.ts";
import { customDesign } from "../methods/custom.ts";
import { JUDGED, JUDGED_BLIND } from "../methods/judged.ts";
import { type Design, PAPER_COMPOSITION } from "../methods/method.ts";
import { METHODS } from "../methods/table.ts";
import { assumedPathsOf, hasPeer, isMethodFile, roundsOf, type Scenario } from "./scenario.ts";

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
  return method.isJudged === "blind" ? JUDGED_BLIND : method.isJudged ? JUDGED : customDesign(method);
}

function derive(scenario: Scenario): Profile {
  const design = designOf(scenario),
    own = { ...PAPER_COMPOSITION, ...design.composition, ...hasPeer(scenario) && design.withPeer };
  const asked: Composition = {
    search: scenario.search ?? own.search,
    rule: scenario.rule ?? own.rule,
    // A sector's centre would throw away most of what a track knows.
    estimator: scenario.estimator ?? (scenario.slots > 1 && own.estimator === "map" ? "mean" : own.estimator),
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
    followsPhase: scenario.snrKnown && scenario.carrierOffset > 0 && !scenario.assumeSteady,
    paths: assumedPathsOf(scenario),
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
