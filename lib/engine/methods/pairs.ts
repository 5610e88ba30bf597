// The policies and filters that several methods share, each from a scenario's choices.
import type {
  CoherentSpec,
  FilterSpec,
  PathsSpec,
  PosteriorSettings,
  PosteriorSpec,
  PowerSpec,
} from "../filters/spec.ts";
import { type Designing, type FlatTopsSpec, hasOneRound, type PolicySpec, type QueriesSpec } from "../policies/spec.ts";
import type { Choices, MethodDefinition, PairSpec } from "./method.ts";

export function designing({ seed, servesError, isBatched }: Choices): Designing {
  return { seed, servesError, isBatched };
}

export function queries(questioner: QueriesSpec["questioner"], { search, fallback }: Choices): QueriesSpec {
  return { kind: "queries", questioner, search, fallback };
}

function posteriorSettings({ estimator, finalBeam, epsilon, isTracking }: Choices): PosteriorSettings {
  return { estimator, finalBeam, epsilon, isTracking };
}

export function coherentFilter(choices: Choices): CoherentSpec {
  const { gain, likelihood, allowsForGrid, expectEchoes } = choices;
  return { kind: "coherent", ...posteriorSettings(choices), gain, likelihood, allowsForGrid, expectEchoes };
}

function powerFilter(choices: Choices): PowerSpec {
  return { kind: "power", ...posteriorSettings(choices), gain: choices.gain, likelihood: choices.likelihood };
}

export function pathsFilter(choices: Choices): PathsSpec {
  return { kind: "paths", ...posteriorSettings(choices), paths: choices.paths, likelihood: choices.likelihood };
}

/** The filter of one path under the chosen rule. */
export function onePathFilter(choices: Choices): PosteriorSpec {
  const { rule, threshold, bitModel, flip } = choices;
  if (rule === "1bit") return { kind: "bit", ...posteriorSettings(choices), threshold, bitModel, flip };
  return rule === "power" ? powerFilter(choices) : coherentFilter(choices);
}

/** The paper's Algorithm 1 with this questioner. */
export function askingWith(questioner: QueriesSpec["questioner"]): MethodDefinition["pair"] {
  return (choices) => ({ policy: queries(questioner, choices), filter: onePathFilter(choices) });
}

export function weightedPair(choices: Choices): PairSpec {
  return { policy: { kind: "weighted", ...designing(choices) }, filter: coherentFilter(choices) };
}

/** Whatever the scenario's `gain`, |α| is estimated. */
export function noncoherentPair(choices: Choices): PairSpec {
  const { expectEchoes, combinesPaths } = choices;
  const policy: FlatTopsSpec = { kind: "flat tops", ...designing(choices), expectEchoes, combinesPaths };
  return { policy, filter: powerFilter({ ...choices, gain: "kalman" }) };
}

/** The choices for a first slot that a tracker follows. */
export function untracked(choices: Choices): Choices {
  return { ...choices, isTracking: false, isBatched: false, combinesPaths: false };
}

/** The receiver of `weighted`, and under the 1-bit rule that of `calibrated`, whose bit needs no query. */
export const FITTED: MethodDefinition["composition"] = {
  estimator: "mean",
  allowsForGrid: true,
  threshold: "information",
  bitModel: "marcum",
};

/** The filter of the adaptive methods, for beams that owe nothing to it. A comparison then differs in the beams alone. */
export function fittedFilter(choices: Choices, hasStages: boolean): FilterSpec {
  // One round leaves no time to stop.
  const epsilon = hasStages ? choices.epsilon : null;
  // A later stage follows from whole powers, which one bit does not give.
  const rule = hasStages && choices.rule === "1bit" ? "power" : choices.rule;
  const fitted = { ...choices, epsilon, rule };
  return rule === "full" && choices.paths > 1 ? pathsFilter(fitted) : onePathFilter(fitted);
}

/** A scan that keeps its loudest beam, unless it is fitted. */
export function scanning(policy: PolicySpec): MethodDefinition {
  const hasStages = !hasOneRound(policy);
  return {
    composition: FITTED,
    pair: (choices) => ({ policy, filter: choices.fit ? fittedFilter(choices, hasStages) : { kind: "loudest" } }),
  };
}
