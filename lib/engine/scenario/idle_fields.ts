// Where each field acts. A user would take a result for the answer to a field that she set to no effect. So such a field
// is left blank in the row, and gets a warning. A field that is not listed here acts always.
import type { FilterSpec } from "../filters/spec.ts";
import { designsBeams, hasOneRound, isScan } from "../policies/spec.ts";
import { quote, type Warning } from "../support/errors.ts";
import { hasDrawnGains, hasEchoes, squintsFar } from "./allowances.ts";
import { isDefault } from "./defaults.ts";
import { FIELD_NAMES } from "./fields.ts";
import { antennasOf } from "./geometry.ts";
import { mayCombine, type MethodPlan } from "./method_plan.ts";
import { hasMovingPhase, hasPeer, isDispersive, isImpaired, listensAgain, type Scenario } from "./scenario.ts";

/** What a row states in place of a scenario's values: null for a field that does not act, or the value that acts. */
export type Overrides = { readonly [Name in keyof Scenario]?: Scenario[Name] | null };

interface Scope {
  /** Completes "it applies to …". */
  readonly where: string;
  acts(method: MethodPlan, scenario: Scenario): boolean;
}

const WITH_POSTERIOR: Scope = {
  where: "methods with a posterior, which a sweep gets from fit",
  acts: ({ keepsPosterior }) => keepsPosterior,
};
const WITH_BEAMS: Scope = { where: "methods that send pilots", acts: ({ hasBeams }) => hasBeams };
const WITH_NOISE: Scope = {
  where: "methods whose likelihood or threshold rests on the noise",
  acts: ({ usesNoise }) => usesNoise,
};
const WITH_BITS: Scope = { where: "the 1-bit rule", acts: ({ filter }) => filter.kind === "bit" };
const IN_ROUNDS: Scope = {
  where: "the adaptive methods, such as weighted and noncoherent; a sweep has rounds of its own",
  acts: ({ runsInRounds }) => runsInRounds,
};
const IN_SLOTS: Scope = { where: "several slots; give their number", acts: (_, { slots }) => slots > 1 };
const IN_TRACKS: Scope = {
  where: "a method that tracks through several slots",
  acts: (method, { slots }) => slots > 1 && expectsMotion(method),
};
const SHIFTERS: Scope = { where: "methods; the bound holds for any unit beam", acts: hasTrials };
const TIMES: Scope = { where: "methods, and not to the bound", acts: hasTrials };

const SCOPES: { readonly [Name in keyof Scenario]?: Scope } = {
  assess: WITH_POSTERIOR,
  assumeFar: { where: "the near field; give --distance", acts: (_, { distance }) => distance !== null },
  rfChains: WITH_BEAMS,
  subsectors: {
    where: "methods that use subsectors, off the grid of detection",
    // With two arrays they also shape the first wide beam, whatever the method.
    acts: (method, scenario) => hasPeer(scenario) || (usesSubsectors(method) && !scenario.onGrid),
  },
  pilots: { where: "methods that send pilots", acts: ({ filter }) => filter.kind !== "genie" },
  rounds: IN_ROUNDS,
  roundPilots: IN_ROUNDS,
  timing: TIMES,
  pilotUs: TIMES,
  delayUs: TIMES,
  frameUs: TIMES,
  pilotGain: { where: "methods that send pilots", acts: ({ filter }) => filter.kind !== "genie" },
  report: WITH_BEAMS,
  priorKnown: {
    where: "methods with a posterior, under a prior; give its spread",
    acts: ({ keepsPosterior, filter }, { priorSpread }) =>
      priorSpread !== null && (keepsPosterior || filter.kind === "whole array" || filter.kind === "caller"),
  },
  rule: WITH_POSTERIOR,
  search: { where: "methods that ask about sectors", acts: ({ policy }) => policy.kind === "queries" },
  estimator: WITH_POSTERIOR,
  finalBeam: { where: "omp, genie, and methods with a posterior", acts: ({ filter }) => "finalBeam" in filter },
  fit: { where: "the sweeps and bisection", acts: ({ policy }) => isScan(policy) },
  combinePaths: {
    where: "noncoherent in two rounds or more, with one slot and one array, if it chooses its final beam",
    acts: ({ policy, tracker, composition }, scenario) =>
      policy.kind === "flat tops" && !tracker && composition.finalBeam === "best" && mayCombine(scenario),
  },
  likelihood: {
    where: "the full rule and the power rule, off the grid of detection",
    acts: ({ filter }, { onGrid }) => "likelihood" in filter && !onGrid,
  },
  flip: {
    where: "the 1-bit rule with one flip probability, and not with the ideal threshold",
    acts: ({ filter }) => filter.kind === "bit" && filter.bitModel === "flip" && filter.threshold !== "ideal",
  },
  threshold: WITH_BITS,
  bitModel: WITH_BITS,
  epsilon: {
    where: "methods with a posterior and more than one round",
    acts: ({ keepsPosterior, policy }) => keepsPosterior && !hasOneRound(policy),
  },
  gain: {
    where: "the full rule and the power rule, in methods that can be told α",
    acts: ({ filter, policy }) => "gain" in filter && policy.kind !== "flat tops",
  },
  assumedFading: {
    where: "receivers that estimate α of drawn paths and are told the SNR",
    acts: (method, scenario) => usesFadingPrior(method) && scenario.snrKnown && hasDrawnGains(scenario),
  },
  assumedPaths: {
    where: "methods that look for several paths",
    // Beams that do not adapt get the filter of several paths as soon as there are more than one.
    acts: ({ findsPaths, filter, policy }) =>
      findsPaths || (filter.kind === "coherent" && (isScan(policy) || policy.kind === "fixed")),
  },
  expectEchoes: {
    where: "noncoherent, and receivers of one path under the full rule",
    acts: ({ filter, policy }) => "expectEchoes" in filter || "expectEchoes" in policy,
  },
  slotPilots: { ...IN_SLOTS, acts: ({ filter }, { slots }) => slots > 1 && filter.kind !== "genie" },
  motion: {
    where: "several slots; in a traced scene it is only the receiver's guess",
    acts: (method, { slots, paths, assumedMotion }) =>
      slots > 1 && (paths === null || (expectsMotion(method) && assumedMotion === null)),
  },
  drift: IN_SLOTS,
  assumedMotion: IN_TRACKS,
  assumedDrift: IN_TRACKS,
  fadingMemory: {
    where: "several slots, with fading or with a receiver that estimates α",
    acts: (method, scenario) => scenario.slots > 1 && (scenario.fading !== "none" || carriesGain(method, scenario)),
  },
  newPhase: IN_SLOTS,
  blockage: IN_SLOTS,
  tracking: {
    where: "a posterior over several slots, or three turns",
    acts: ({ keepsPosterior, tracker }, scenario) =>
      keepsPosterior && !tracker && (scenario.slots > 1 || listensAgain(scenario)),
  },
  snrKnown: WITH_NOISE,
  assumedSpread: {
    where: "receivers that estimate α and are told the SNR",
    acts: ({ estimatesAlpha, filter }, { snrKnown }) => snrKnown && (estimatesAlpha || filter.kind === "caller"),
  },
  snrError: WITH_NOISE,
  alphaPhaseError: {
    where: "the full rule with a known α",
    acts: ({ readsPhase, isToldAlpha }) => readsPhase && isToldAlpha,
  },
  phaseDrift: WITH_BEAMS,
  carrierOffset: WITH_BEAMS,
  delaySpread: {
    where: "several paths over a band; give --bandwidth",
    acts: (_, scenario) => scenario.bandwidth > 0 && hasEchoes(scenario),
  },
  assumeSteady: {
    where:
      "receivers that hear the phase, under a phase drift, a carrier offset or a speed, and those of several paths without the SNR",
    acts: ({ filter }, scenario) =>
      followsPhase(filter) && (hasMovingPhase(scenario) || (filter.kind === "paths" && !scenario.snrKnown)),
  },
  constantModulus: SHIFTERS,
  phaseBits: SHIFTERS,
  chipElements: { where: "a gain error or a phase error", acts: (_, scenario) => hasElementErrors(scenario) },
  hardwareSeed: {
    where: "a gain error, a phase error or a method with random beams",
    acts: ({ policy }, scenario) => hasElementErrors(scenario) || designsBeams(policy) || policy.kind === "random",
  },
  assumeIdeal: {
    where:
      "methods on an array that was measured, or has errors, rounded phases, another spacing, a pattern or much squint",
    acts: (method, scenario) =>
      hasTrials(method) &&
      (isImpaired(scenario) || (method.usesHypotheses && squintsFar(scenario, antennasOf(scenario)))),
  },
  carrier: {
    where: "a file of paths, a band, a speed or the near field",
    acts: (_, scenario) => scenario.paths !== null || scenario.distance !== null || isDispersive(scenario),
  },
  weights: { where: "methods with a network", acts: ({ network }) => network !== undefined },
  objective: {
    where: "the shipped neural questioners",
    acts: ({ network }, { weights }) => network === "questioner" && weights === null,
  },
  fallback: { where: "the neural questioner", acts: ({ network }) => network === "questioner" },
};

/** What a row must say in place of its scenario: null for each field that does not act, and the rule that does. */
export function overridesOf(scenario: Scenario, method: MethodPlan): Overrides {
  const idle = FIELD_NAMES.filter((name) => SCOPES[name]?.acts(method, scenario) === false);
  const blanks: Overrides = Object.fromEntries(idle.map((name) => [name, null]));
  return method.rule === method.composition.rule ? blanks : { ...blanks, rule: method.rule };
}

export function acts({ overrides }: { readonly overrides: Overrides }, name: keyof Scenario): boolean {
  return overrides[name] !== null;
}

/** Where a field acts, in words that complete "it applies to …". */
export function scopeOf(name: keyof Scenario): string {
  return SCOPES[name]?.where ?? "every scenario";
}

/** A warning for each field that is set, and that acts in none of the points that set it. `alsoRead` get none. */
export function idleFieldWarnings(
  points: readonly { readonly scenario: Scenario; readonly overrides: Overrides }[],
  alsoRead: readonly string[] = [],
): Warning[] {
  return FIELD_NAMES.flatMap((field) => {
    const scope = SCOPES[field];
    if (!scope || alsoRead.includes(field)) return [];
    const setters = points.filter(({ scenario }) => !isDefault(scenario, field));
    if (setters.length === 0 || setters.some((point) => acts(point, field))) return [];
    const value = setters[0]!.scenario[field];
    const message = `${field} ${quote(value)} changes nothing here: it applies to ${scope.where}`;
    return [{ code: "idle-field", field, value, message }];
  });
}

/** Whether what the receiver has learned of α outlasts a slot. A new beam at the other end would end that. */
export function carriesGain({ estimatesAlpha, carriesPosterior }: MethodPlan, scenario: Scenario): boolean {
  return estimatesAlpha && carriesPosterior && !hasPeer(scenario);
}

function hasTrials({ filter }: MethodPlan): boolean {
  return filter.kind !== "bound";
}

function expectsMotion({ carriesPosterior, tracker, filter }: MethodPlan): boolean {
  return carriesPosterior || tracker !== undefined || filter.kind === "caller";
}

function usesSubsectors({ usesHypotheses, policy, filter }: MethodPlan): boolean {
  const searchesGrid = usesHypotheses || filter.kind === "caller" || filter.kind === "genie";
  return searchesGrid || (policy.kind === "sweep" && policy.beams !== "pencil");
}

/** The filter of several paths has a prior of its own. Its first round is designed for the fading, if there is one path. */
function usesFadingPrior({ estimatesAlpha, filter, policy }: MethodPlan): boolean {
  return filter.kind === "paths" ? filter.paths === 1 && designsBeams(policy) : estimatesAlpha;
}

/** The plug-in estimate of α has no filter that could follow a phase. */
function followsPhase(filter: FilterSpec): boolean {
  return filter.kind === "coherent" ? filter.gain !== "mmse" : filter.kind === "paths" || filter.kind === "pursuit";
}

function hasElementErrors({ gainError, phaseError }: Scenario): boolean {
  return gainError > 0 || phaseError > 0;
}
