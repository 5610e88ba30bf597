// The defaults that follow from a scenario's other fields: the user describes the link, and the receiver follows.
import { DEFAULT_CARRIER_GHZ } from "../channel/path_phases.ts";
import { sum } from "../math/sequences.ts";
import { polarBeamsToCover } from "../policies/polar_scans.ts";
import { hasOneRound, isScan, pilotsToCover } from "../policies/spec.ts";
import { REPORTS } from "../simulate/report.ts";
import { hasEchoes } from "./allowances.ts";
import { FIELDS } from "./fields.ts";
import { antennasOf, beamsAcross, nearFieldOf, panelOf, peerAntennasOf, searchesDistance } from "./geometry.ts";
import { usualSectors, usualSubsectors } from "./grid.ts";
import { methodPlanOf, mustBeToldAlpha } from "./method_plan.ts";
import { hasMovingPhase, hasPeer, type Scenario } from "./scenario.ts";
import { isTimed, TIMINGS } from "./timing.ts";

type Rules = { readonly [Name in keyof Scenario]?: (scenario: Scenario, antennas: number) => Scenario[Name] };

/** In ns: the nominal one of TR 38.901, Table 7.7.3-1. */
const NOMINAL_DELAY_SPREAD = 100;

/** How each default follows. A rule may read the fields that have no rule, and those whose rules stand above it. */
const RULES: Rules = {
  pilotUs: ({ timing }) => timing && TIMINGS[timing].pilotUs,
  delayUs: ({ timing }) => timing && TIMINGS[timing].delayUs,
  frameUs: ({ timing }) => timing && TIMINGS[timing].frameUs,
  pilotGain: ({ timing }) => timing ? TIMINGS[timing].pilotGain : 0,
  // A trace was made at a carrier of its own, which the timing does not tell.
  carrier: ({ timing, paths }) => timing && paths === null ? TIMINGS[timing].carrier : DEFAULT_CARRIER_GHZ,
  delaySpread: ({ channel }) => channel === null ? 0 : NOMINAL_DELAY_SPREAD,
  fit: usualFit,
  pilots: usualPilots,
  slotPilots: usualSlotPilots,
  gain: (scenario) => hasConstantGain(scenario) || needsGain(scenario) ? "known" : "kalman",
  sectors: usualSectors,
  subsectors: usualSubsectors,
};

/** The fields whose defaults follow from the others. */
export const FOLLOWING_FIELDS = Object.keys(RULES) as (keyof Scenario)[];

/** The scenario with each of `FOLLOWING_FIELDS` at its default, unless the field is `given`. */
export function withDefaults(
  scenario: Scenario,
  given: Partial<Scenario>,
  antennas: number = antennasOf(scenario),
): Scenario {
  let complete = scenario;
  for (const name of FOLLOWING_FIELDS) {
    if (given[name] !== undefined) continue;
    const value = RULES[name]!(complete, antennas);
    if (value !== complete[name]) complete = { ...complete, [name]: value };
  }
  return complete;
}

/** A field's default, beside the scenario's other fields. */
export function defaultOf(scenario: Scenario, name: keyof Scenario): Scenario[keyof Scenario] {
  const rule = RULES[name];
  return rule ? rule(scenario, antennasOf(scenario)) : FIELDS[name].default;
}

export function isDefault(scenario: Scenario, name: keyof Scenario): boolean {
  const value = scenario[name];
  const usual = defaultOf(scenario, name);
  return value === usual || (Array.isArray(value) && JSON.stringify(value) === JSON.stringify(usual));
}

/** Whether α is the paper's constant: one path whose size and phase never change. No radio is told any other α. */
function hasConstantGain(scenario: Scenario): boolean {
  const { fading, snrSpread, snrKnown } = scenario;
  const hasOneSize = fading === "none" && snrSpread === 0 && snrKnown;
  const changesInSlots = scenario.slots > 1 && (scenario.newPhase || scenario.blockage > 0);
  // A plane wave that stands in for a spherical one needs another α than the true one.
  const ignoresCurvature = scenario.distance !== null && scenario.assumeFar;
  if (ignoresCurvature || changesInSlots) return false;
  return !hasEchoes(scenario) && hasOneSize && !hasMovingPhase(scenario) && !hasPeer(scenario);
}

/** Whether the receiver cannot estimate α, as the 1-bit rule and the bounds cannot, or the user asks about an error in a known α. */
export function needsGain(scenario: Scenario): boolean {
  const method = methodPlanOf(scenario);
  const asksAboutPhase = scenario.alphaPhaseError !== 0 && method.readsPhase;
  const isTrainedWithIt = method.network === "end-to-end";
  return !method.hasBeams || isTrainedWithIt || asksAboutPhase || mustBeToldAlpha(method);
}

/**
 * The pilots with which a beam sweep covers its range, at both ends. Undefined for any other method, and without a
 * timing: methods are then compared on equal pilots, as in the paper.
 */
function coveringPilots(scenario: Scenario, antennas: number): number | undefined {
  if (!isTimed(scenario)) return undefined;
  const { policy } = methodPlanOf(scenario);
  if (!isScan(policy)) return undefined;
  const near = searchesDistance(scenario) ? nearFieldOf(scenario) : undefined;
  const { range, spacing, rfChains } = scenario;
  if (near && policy.kind === "sweep") {
    return Math.ceil(polarBeamsToCover({ range, near, wavelengths: antennas * spacing }, policy.stages) / rfChains);
  }
  const pilotsOf = (end: Scenario, size: number): number => {
    const { azimuth, elevation } = beamsAcross(end, size);
    return pilotsToCover(policy, Math.max(2, Math.ceil(azimuth) * Math.ceil(elevation)), rfChains)!;
  };
  if (!hasPeer(scenario)) return pilotsOf(scenario, antennas);
  const peer = { ...scenario, panel: scenario.peerPanel, array: null };
  const peerElevation = panelOf(peer) ? scenario.elevation : null;
  return pilotsOf(scenario, antennas) + pilotsOf({ ...peer, elevation: peerElevation }, peerAntennasOf(scenario));
}

/**
 * A radio that is given a report or BRP's readings has them in order to fit them. But one power from one round leaves a
 * path's angle to either side of the loudest beam, so that beam is the safer choice.
 */
function usualFit(scenario: Scenario): boolean {
  const { report, timing } = scenario;
  if (report === null) return timing === "802.11ad-brp";
  const beams = typeof report === "number" ? report : REPORTS[report].beams;
  return beams > 1 || !hasOneRound(methodPlanOf(scenario).policy);
}

/** The pilots that the turns or the rounds list, or else those that a beam sweep needs, or else the field's default. */
function usualPilots(scenario: Scenario, antennas: number): number {
  const listed = sum(scenario.turns) || sum(scenario.roundPilots);
  if (listed) return listed;
  return coveringPilots(scenario, antennas) ?? FIELDS.pilots.default;
}

/** The pilots of each later slot. Two ends share them, so a link with a peer has twice as many. */
function usualSlotPilots(scenario: Scenario, antennas: number): number {
  if (scenario.slots === 1) return FIELDS.slotPilots.default;
  const ends = hasPeer(scenario) ? 2 : 1;
  return coveringPilots(scenario, antennas) ?? FIELDS.slotPilots.default * ends;
}
