// Finds what a user has set to no effect, since she would take the result for its answer.
import type { Method } from "../align/methods.ts";
import type { Composition } from "../align/receiver.ts";
import { quote } from "../io/errors.ts";
import { isDefault } from "./fields.ts";
import type { Scenario } from "./scenario.ts";
import { compositionOf, methodOf } from "./setup.ts";

interface Use {
  readonly scenario: Scenario;
  readonly method: Method;
  readonly parts: Composition;
}

const hasPosterior = ({ method }: Use): boolean => !method.isScan;
const readsBits = (use: Use): boolean => hasPosterior(use) && use.parts.rule === "1bit";
const readsY = (use: Use): boolean => hasPosterior(use) && use.parts.rule === "full";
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
  alphaPhaseError: [(use) => readsY(use) && use.scenario.gain === "known", "the full rule with a known α"],
  threshold: [readsBits, "the 1-bit rule"],
  bitModel: [readsBits, "the 1-bit rule"],
  flip: [
    (use) => readsBits(use) && use.parts.bitModel === "flip" && use.parts.threshold !== "ideal",
    "the 1-bit rule with one flip probability, and not with the ideal threshold",
  ],
  hardwareSeed: [({ scenario }) => scenario.gainError + scenario.phaseError > 0, "a gain error or a phase error"],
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
