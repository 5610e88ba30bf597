// Finds what a user has set to no effect, since she would take the result for its answer.
import type { Method } from "../align/methods.ts";
import type { Composition } from "../align/receiver.ts";
import { quote } from "../io/errors.ts";
import { isDefault } from "./fields.ts";
import { type Scenario, TRACKING_FIELDS } from "./scenario.ts";
import { compositionOf, isToldGain, methodOf, needsPhase } from "./setup.ts";

interface Use {
  readonly scenario: Scenario;
  readonly method: Method;
  readonly parts: Composition;
}

const hasPosterior = ({ method }: Use): boolean => !method.isScan;
const readsBits = (use: Use): boolean => hasPosterior(use) && use.parts.rule === "1bit";
const readsY = (use: Use): boolean => hasPosterior(use) && use.parts.rule === "full";
const hasSlots = ({ scenario }: Use): boolean => scenario.slots > 1;
const tracks = (use: Use): boolean => hasSlots(use) && hasPosterior(use) && use.scenario.tracking;
const hasQuestionerNetwork = ({ method }: Use): boolean => method.needs === "questioner";

/** For each field that may go unused: when it acts, and that in words. */
const ACTS: { readonly [Name in keyof Scenario]?: readonly [(use: Use) => boolean, string] } = {
  search: [(use) => hasPosterior(use) && !use.method.ignoresQuery, "methods that ask about sectors"],
  estimator: [hasPosterior, "methods with a posterior"],
  epsilon: [hasPosterior, "methods with a posterior"],
  snrError: [hasPosterior, "methods with a posterior"],
  priorKnown: [(use) => use.scenario.priorSpread !== null, "a prior; give its spread"],
  likelihood: [(use) => hasPosterior(use) && !readsBits(use), "the full rule and the power rule"],
  gain: [
    (use) => hasPosterior(use) && !readsBits(use) && !use.method.isNeverToldGain,
    "the full rule and the power rule, in methods that can be told α",
  ],
  alphaPhaseError: [(use) => readsY(use) && isToldGain(use.scenario), "the full rule with a known α"],
  threshold: [readsBits, "the 1-bit rule"],
  bitModel: [readsBits, "the 1-bit rule"],
  flip: [
    (use) => readsBits(use) && use.parts.bitModel === "flip" && use.parts.threshold !== "ideal",
    "the 1-bit rule with one flip probability, and not with the ideal threshold",
  ],
  hardwareSeed: [
    ({ scenario }) => scenario.gainError + scenario.phaseError > 0 || scenario.method === "omp",
    "a gain error, a phase error or omp",
  ],
  assumedPaths: [({ method }) => Boolean(method.findsPaths), "multipath and omp"],
  ...Object.fromEntries(TRACKING_FIELDS.map((name) => [name, [hasSlots, "several slots; give their number"]])),
  fadingMemory: [(use) => hasSlots(use) && use.scenario.fading !== "none", "several slots with fading"],
  assumedMotion: [tracks, "a method that tracks through several slots"],
  assumedDrift: [tracks, "a method that tracks through several slots"],
  tracking: [
    (use) => hasSlots(use) && hasPosterior(use) && use.scenario.method !== "neighbours",
    "a posterior over several slots",
  ],
  weights: [({ method }) => method.needs !== undefined, "methods with a network"],
  objective: [(use) => hasQuestionerNetwork(use) && use.scenario.weights === null, "the shipped neural questioners"],
  fallback: [hasQuestionerNetwork, "the neural questioner"],
};

/** A warning for each field that is set, and that acts in none of the scenarios that set it. */
export function unusedFields(scenarios: readonly Scenario[]): string[] {
  const uses = scenarios.map((scenario) => ({ scenario, method: methodOf(scenario), parts: compositionOf(scenario) }));
  return Object.entries(ACTS).flatMap(([key, [acts, where]]) => {
    const name = key as keyof Scenario, setters = uses.filter(({ scenario }) => !isDefault(scenario, name));
    if (setters.length === 0 || setters.some(acts)) return [];
    return [`${name} ${quote(setters[0]!.scenario[name])} changes nothing here: it applies to ${where}`];
  });
}

/** A warning if the scenario runs, but hardly asks what its author meant. */
export function pitfallOf(scenario: Scenario): string | undefined {
  const { method, slots, newPhase, pathCount, fading } = scenario;
  if (method === "neighbours" && slots === 1) {
    return "neighbours acts from the second slot on, so this is its first slot's method alone; give slots";
  }
  if (
    newPhase && slots > 1 && needsPhase(scenario) && isToldGain(scenario) && !methodOf(scenario).isScan &&
    method !== "neighbours"
  ) {
    return 'a receiver with gain "known" is not told the new phases, and trusts the old one; give gain "kalman"';
  }
  if (pathCount > 1 && fading === "none") {
    return "with no fading the paths are equally strong, and the loss is scored against the first; go by the gain";
  }
}
