// What a scenario's receiver is given of the truth. A result is only as real as that knowledge is.
import type { Schedule } from "../align/schedule.ts";
import { assumedFadingOf, assumedSpreadOf, FEWEST_TO_FOLLOW, hasEchoes } from "./allowances.ts";
import { searchesDistance } from "./geometry.ts";
import { acts, carriesGain, type Overrides } from "./idle_fields.ts";
import type { MethodPlan } from "./method_plan.ts";
import { hasMovingPhase, type Scenario } from "./scenario.ts";
import { firstTurnOf } from "./turns.ts";

/** A fact as the column names it, and whether the receiver is told it. */
type Fact = readonly [name: string, isTold: boolean];

/** A method, with the fields that act for it. */
type Listener = MethodPlan & { readonly overrides: Overrides };

/** As a result's `told` column holds it. */
export function toldOf(scenario: Scenario, method: MethodPlan, overrides: Overrides, schedule: Schedule): string {
  if (method.filter.kind === "genie") return "the channel";
  const listener = { ...method, overrides };
  const facts = [
    ...aboutGain(scenario, listener),
    ...aboutPaths(scenario, listener, schedule),
    ...aboutAngle(scenario, listener),
    ...aboutSurroundings(scenario, listener),
  ];
  const told = facts.filter(([, isTold]) => isTold).map(([name]) => name);
  return told.length > 0 ? told.join(", ") : "nothing";
}

function isBlind({ snrKnown }: Scenario, { usesNoise }: Listener): boolean {
  return usesNoise && !snrKnown;
}

/** The two bounds are told α and the SNR as they truly are. */
function aboutGain(scenario: Scenario, listener: Listener): Fact[] {
  const { fading, slots, snrError, alphaPhaseError } = scenario;
  const isBound = !listener.hasBeams;
  const level = isBound ? "SNR" : levelOf(scenario, listener);
  const alpha = isBound || alphaPhaseError === 0 ? "α" : "α with a wrong phase";
  const hasFadingPrior = acts(listener, "assumedFading");
  const assumedFading = hasFadingPrior ? assumedFadingOf(scenario) : "rayleigh";
  return [
    [isBound || snrError === 0 ? level : `a wrong ${level}`, isBound || listener.usesNoise],
    [isBound || listener.readsPhase ? alpha : "|α|", isBound || listener.isToldAlpha],
    ["α roughly", assumedFading === "rician" && fading === "none"],
    ["fading law", listener.estimatesAlpha && scenario.snrKnown && fading === assumedFading],
    ["fading memory", slots > 1 && fading !== "none" && carriesGain(listener, scenario)],
  ];
}

/** What is known of how strong the signal is. */
function levelOf(scenario: Scenario, listener: Listener): string {
  if (isBlind(scenario, listener)) return "noise floor";
  if (scenario.snrSpread === 0 || listener.isToldAlpha) return "SNR";
  const knowsSpread = acts(listener, "assumedSpread") && assumedSpreadOf(scenario) === scenario.snrSpread;
  return knowsSpread ? "range of the SNR" : "middle SNR";
}

function aboutPaths(scenario: Scenario, listener: Listener, schedule: Schedule): Fact[] {
  const { pathCount, secondPath, fewestPaths, assumedPaths, assumeSteady, channel, speed, bandwidth } = scenario;
  const { policy } = listener;
  const hasSnr = !isBlind(scenario, listener);
  const infersPaths = listener.filter.kind === "paths";
  const hasOneCount = fewestPaths === null && (pathCount > 1 || secondPath !== null);
  const allowsForTurning = acts(listener, "assumeSteady") && hasMovingPhase(scenario) && !assumeSteady;
  const followsAnyPhase = infersPaths && !hasSnr && !assumeSteady && firstTurnOf(schedule) >= FEWEST_TO_FOLLOW;
  return [
    ["path count", acts(listener, "assumedPaths") && assumedPaths === null && hasSnr && hasOneCount],
    ["steady phase", infersPaths && !hasSnr && !allowsForTurning && !followsAnyPhase],
    ["phase stability", allowsForTurning && !followsAnyPhase],
    ["Doppler spread", speed > 0 && allowsForTurning],
    ["strongest path's delay", bandwidth > 0 && listener.hasBeams && listener.readsPhase && hasEchoes(scenario)],
    ["that the paths' phases last", policy.kind === "flat tops" && policy.combinesPaths],
    ["clustered", infersPaths && hasSnr && channel !== null],
  ];
}

function aboutAngle(scenario: Scenario, listener: Listener): Fact[] {
  const { priorSpread, priorKnown, motion, drift, paths, assumedMotion, assumedDrift } = scenario;
  return [
    ["prior", priorSpread !== null && (acts(listener, "priorKnown") ? priorKnown : !listener.hasBeams)],
    ["range of the distance", searchesDistance(scenario)],
    ["speed", acts(listener, "assumedMotion") && assumedMotion === null && (motion > 0 || paths !== null)],
    ["drift", acts(listener, "assumedDrift") && assumedDrift === null && drift > 0],
  ];
}

function aboutSurroundings(scenario: Scenario, listener: Listener): Fact[] {
  const { gainError, phaseError, deadElements, array, assumeIdeal, expectEchoes } = scenario;
  const hasErrors = gainError > 0 || phaseError > 0 || deadElements.length > 0 || array !== null;
  // Without the SNR, a receiver of powers expects echoes on any link.
  const goesByLink = acts(listener, "expectEchoes") && (listener.readsPhase || !isBlind(scenario, listener));
  return [
    ["array errors", hasErrors && !assumeIdeal],
    ["that there are echoes", goesByLink && hasEchoes(scenario) && expectEchoes !== false],
  ];
}
