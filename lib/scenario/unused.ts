// Finds what a user has set to no effect, since she would take the result for its answer.
import type { Method } from "../methods/table.ts";
import type { Composition } from "../belief/receiver.ts";
import { quote } from "../io/errors.ts";
import { toRadians } from "../math/units.ts";
import { costOf, excessOf } from "./cost.ts";
import { FIELDS, isDefault } from "./fields.ts";
import { rangeWidth, type Scenario, TRACKING_FIELDS } from "./scenario.ts";
import { type Acted, compositionOf, isToldGain, methodOf, needsPhase } from "./setup.ts";

interface Use {
  readonly scenario: Scenario;
  readonly method: Method;
  readonly parts: Composition;
}

const hasPosterior = ({ method }: Use): boolean => !method.isScan;
const readsBits = (use: Use): boolean => hasPosterior(use) && use.parts.rule === "1bit";
const readsY = (use: Use): boolean => hasPosterior(use) && use.parts.rule === "full";
const hasSlots = ({ scenario }: Use): boolean => scenario.slots > 1;
const carries = (use: Use): boolean =>
  hasSlots(use) && hasPosterior(use) && use.scenario.tracking && use.scenario.method !== "neighbours";
const tracks = (use: Use): boolean => carries(use) || (hasSlots(use) && use.scenario.method === "neighbours");
const hasQuestionerNetwork = ({ method }: Use): boolean => method.needs === "questioner";

/** For each field that may go unused: when it acts, and that in words. */
const ACTS: { readonly [Name in keyof Scenario]?: readonly [(use: Use) => boolean, string] } = {
  rule: [hasPosterior, "methods with a posterior"],
  subsectors: [
    ({ scenario: { onGrid, method } }) =>
      !onGrid && !["sweep", "two-stage-pencil", "bisection"].includes(method as string),
    "methods that use subsectors, off the grid of detection",
  ],
  phaseDrift: [({ scenario }) => scenario.method !== "all-antennas", "methods with beams"],
  search: [(use) => hasPosterior(use) && !use.method.ignoresQuery, "methods that ask about sectors"],
  estimator: [hasPosterior, "methods with a posterior"],
  epsilon: [hasPosterior, "methods with a posterior"],
  snrError: [
    (use) => hasPosterior(use) && !(readsBits(use) && use.parts.threshold === "least" && use.parts.bitModel === "flip"),
    "methods whose likelihood or threshold rests on the noise",
  ],
  priorKnown: [
    (use) => use.scenario.priorSpread !== null && (hasPosterior(use) || use.scenario.method === "all-antennas"),
    "methods with a posterior, under a prior; give its spread",
  ],
  likelihood: [
    (use) => hasPosterior(use) && !readsBits(use) && !use.scenario.onGrid,
    "the full rule and the power rule, off the grid of detection",
  ],
  gain: [
    (use) => hasPosterior(use) && !readsBits(use) && isToldGain({ ...use.scenario, gain: "known" }),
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
  motion: [
    (use) => hasSlots(use) && (use.scenario.paths === null || (tracks(use) && use.scenario.assumedMotion === null)),
    "several slots; in a traced scene it is only the receiver's guess",
  ],
  fadingMemory: [
    (use) => hasSlots(use) && (use.scenario.fading !== "none" || (carries(use) && !isToldGain(use.scenario))),
    "several slots, with fading or with a receiver that estimates α",
  ],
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

function useOf(scenario: Scenario): Use {
  return { scenario, method: methodOf(scenario), parts: compositionOf(withRuleRead(scenario)) };
}

/** `neighbours` compares whole powers, whatever is asked. */
function withRuleRead(scenario: Scenario): Scenario {
  return scenario.method === "neighbours" && scenario.rule === "1bit" ? { ...scenario, rule: "power" } : scenario;
}

/** What a row must say in place of its scenario: null for each field that does not act, and the rule that does. */
export function asActed(scenario: Scenario): Acted {
  const use = useOf(scenario), idle = Object.entries(ACTS).filter(([, [acts]]) => !acts(use));
  return {
    ...Object.fromEntries(idle.map(([name]) => [name, null])),
    ...withRuleRead(scenario) !== scenario && { rule: "power" },
  };
}

/** A warning for each field that is set, and that acts in none of the scenarios that set it. */
export function unusedFields(scenarios: readonly Scenario[]): string[] {
  const uses = scenarios.map(useOf);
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
    (method === "neighbours" && scenario.rule === "1bit") || (method === "omp" && (scenario.rule ?? "full") !== "full")
  ) {
    return `${method} does not keep to the rule ${quote(scenario.rule)}: it reads ${
      method === "omp" ? "phases" : "whole powers"
    }, and its rows are not labelled with that rule`;
  }
  if (
    (newPhase || scenario.paths !== null) && scenario.slotPilots === 1 && carries(useOf(scenario)) &&
    needsPhase(scenario) && !isToldGain(scenario)
  ) {
    return "with a new phase in each slot, the one pilot goes to learning it, and the target is soon lost; " +
      "give two pilots a slot, or use the method noncoherent";
  }
  if (
    newPhase && slots > 1 && needsPhase(scenario) && isToldGain(scenario) && !methodOf(scenario).isScan &&
    method !== "neighbours"
  ) {
    return 'a receiver with gain "known" is not told the new phases, and trusts the old one; give gain "kalman" and two pilots a slot or more, or use the method noncoherent';
  }
  if (pathCount > 1 && fading === "none") {
    return "with no fading the paths are equally strong, and the loss is scored against the first; go by the gain";
  }
}

/** From this step between hypotheses on, in beamwidths, a path can fall between them unheard. */
const COARSE = 0.9;

/** A warning if the hypotheses lie too far apart for the array. */
export function coarseGrid(scenario: Scenario, antennas: number): string | undefined {
  const { sectors, subsectors, spacing, range: [low, high], method } = scenario;
  if (scenario.onGrid || (methodOf(scenario).isScan && method !== "omp" && method !== "all-antennas")) return undefined;
  const nearest = low < 0 && high > 0 ? 1 : Math.max(...[low, high].map((end) => Math.abs(Math.cos(toRadians(end)))));
  const step = antennas * spacing * nearest * rangeWidth(scenario) / (sectors * subsectors);
  if (step < COARSE) return undefined;
  const finer = { ...scenario, subsectors: Math.ceil(4 * step * subsectors) };
  const moreSectors = { ...scenario, sectors: Math.ceil(4 * step) * sectors };
  const remedies = ([[moreSectors, "sectors"], [finer, "subsectors"]] as const)
    .filter(([each, name]) => FIELDS[name].schema.safeParse(each[name]).success && !excessOf(costOf(each, antennas)))
    .map(([each, name]) => `--${name} ${each[name]}`);
  return `the grid is coarser than the beam of ${antennas} antennas: its hypotheses lie ${
    step.toFixed(1)
  } beamwidths ` +
    `apart, so a path between them is missed; ${
      remedies.length > 0 ? `give ${remedies.join(", or ")}` : "narrow the range"
    }`;
}
