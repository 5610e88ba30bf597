// What a scenario's receiver is given of the truth. A result is only as real as that knowledge is.
import { assumedFadingOf, assumedSpreadOf, hasEchoes } from "./allowances.ts";
import { isDefault } from "./defaults.ts";
import { antennasOf } from "./fields.ts";
import { FEWEST_TO_FOLLOW } from "./noise_floor.ts";
import { profileOf } from "./plan.ts";
import { hasMovingPhase, hasPeer, type Scenario } from "./scenario.ts";
import { scheduleOf } from "./turns.ts";

/** As a result's `told` column holds it. */
export function toldOf(scenario: Scenario): string {
  const { snrError, fading, pathCount, secondPath, slots, motion, drift, channel, paths, priorSpread } = scenario;
  const { reads, hasBeams, keepsPosterior, findsPaths } = profileOf(scenario), isBound = !hasBeams;
  const isToldAlpha = isBound || reads.has("alpha"), isCoherent = isBound || reads.has("phase");
  const isBlind = !scenario.snrKnown && reads.has("snrError");
  const knowsSpread = reads.has("assumedSpread") && assumedSpreadOf(scenario) === scenario.snrSpread;
  const spreadLevel = knowsSpread ? "range of the SNR" : "middle SNR";
  const level = isBlind ? "noise floor" : scenario.snrSpread > 0 && !isToldAlpha ? spreadLevel : "SNR";
  const estimatesAlpha = keepsPosterior && !isToldAlpha && scenario.snrKnown,
    isDrawn = (channel ?? paths) === null && !hasPeer(scenario);
  const hasPrior = estimatesAlpha && isDrawn && reads.has("assumedFading");
  const assumedFading = assumedFadingOf(scenario);
  const expects = (name: "assumedMotion" | "assumedDrift" | "assumedPaths"): boolean =>
    reads.has(name) && scenario[name] === null;
  const allowsForTurning = reads.has("assumeSteady") && hasMovingPhase(scenario) && !scenario.assumeSteady;
  const followsPaths = keepsPosterior && findsPaths;
  const followsAnyPhase = followsPaths && isBlind && !scenario.assumeSteady &&
    firstTurnOf(scenario) >= FEWEST_TO_FOLLOW;
  const impairments = ["gainError", "phaseError", "deadElements", "array"] as const;
  const facts: [string, boolean][] = [
    [snrError === 0 || isBound ? level : `a wrong ${level}`, isBound || reads.has("snrError")],
    [!isCoherent ? "|α|" : scenario.alphaPhaseError === 0 || isBound ? "α" : "α with a wrong phase", isToldAlpha],
    ["α roughly", hasPrior && assumedFading === "rician" && fading === "none"],
    ["fading law", estimatesAlpha && (hasPrior ? fading === assumedFading : fading === "rayleigh")],
    ["fading memory", slots > 1 && reads.has("fadingMemory") && fading !== "none" && !hasPeer(scenario)],
    [
      "path count",
      expects("assumedPaths") && !isBlind && scenario.fewestPaths === null && (pathCount > 1 || secondPath !== null),
    ],
    ["steady phase", followsPaths && isBlind && !allowsForTurning && !followsAnyPhase],
    ["phase stability", allowsForTurning && !followsAnyPhase],
    ["clustered", keepsPosterior && findsPaths && channel !== null && !isBlind],
    ["prior", priorSpread !== null && (reads.has("priorKnown") ? scenario.priorKnown : isBound)],
    ["speed", slots > 1 && expects("assumedMotion") && (motion > 0 || paths !== null)],
    ["drift", slots > 1 && expects("assumedDrift") && drift > 0],
    ["array errors", !scenario.assumeIdeal && impairments.some((name) => !isDefault(scenario, name))],
    [
      "that there are echoes",
      reads.has("expectEchoes") && (!isBlind || isCoherent) && hasEchoes(scenario) && scenario.expectEchoes !== false,
    ],
  ];
  return facts.flatMap(([fact, isTold]) => isTold ? [fact] : []).join(", ") || "nothing";
}

/** The pilots with which our end first listens. */
export function firstTurnOf(scenario: Scenario): number {
  return scheduleOf(scenario, antennasOf(scenario)).first.find(({ listener }) => listener === 0)!.pilots;
}
