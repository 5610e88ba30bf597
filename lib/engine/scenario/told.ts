// What a scenario's receiver is given of the truth. A result is only as real as that knowledge is.
import { antennasOf, isDefault } from "./fields.ts";
import { FEWEST_TO_FOLLOW } from "./noise_floor.ts";
import { profileOf } from "./profile.ts";
import { hasPeer, methodName, type Scenario } from "./scenario.ts";
import { scheduleOf } from "./turns.ts";

/** As a result's `told` column holds it. */
export function toldOf(scenario: Scenario): string {
  const { snrError, fading, pathCount, secondPath, slots, motion, drift, channel, paths, priorSpread } = scenario;
  const { reads, hasBeams, keepsPosterior, findsPaths } = profileOf(scenario), isBound = !hasBeams;
  const isToldAlpha = isBound || reads.has("alpha"), isCoherent = isBound || reads.has("phase");
  const isBlind = !scenario.snrKnown && reads.has("snrError"),
    level = isBlind ? "noise floor" : scenario.snrSpread > 0 && !isToldAlpha ? "middle SNR" : "SNR";
  const estimatesAlpha = keepsPosterior && !isToldAlpha && scenario.snrKnown,
    isDrawn = (channel ?? paths) === null && !hasPeer(scenario);
  const expects = (name: "assumedMotion" | "assumedDrift" | "assumedPaths"): boolean =>
    reads.has(name) && scenario[name] === null;
  const impairments = ["gainError", "phaseError", "deadElements", "array"] as const;
  const facts: [string, boolean][] = [
    [snrError === 0 || isBound ? level : `a wrong ${level}`, isBound || reads.has("snrError")],
    [!isCoherent ? "|α|" : scenario.alphaPhaseError === 0 || isBound ? "α" : "α with a wrong phase", isToldAlpha],
    // Its prior is then the paper's Rician one, about the true α of 1.
    [
      "α roughly",
      estimatesAlpha && isCoherent && !findsPaths && isDrawn && fading === "none" && !(scenario.newPhase && slots > 1),
    ],
    ["fading law", estimatesAlpha && (fading === "rayleigh" || (fading === "rician" && isDrawn && !findsPaths))],
    ["fading memory", slots > 1 && reads.has("fadingMemory") && fading !== "none" && !hasPeer(scenario)],
    [
      "path count",
      expects("assumedPaths") && !isBlind && scenario.fewestPaths === null && (pathCount > 1 || secondPath !== null),
    ],
    ["steady phase", keepsPosterior && findsPaths && isBlind && assumesSteady(scenario)],
    ["that there is an offset", keepsPosterior && findsPaths && profileOf(scenario).choices.followsPhase],
    ["clustered", keepsPosterior && findsPaths && channel !== null && !isBlind],
    ["prior", priorSpread !== null && (reads.has("priorKnown") ? scenario.priorKnown : isBound)],
    ["speed", slots > 1 && expects("assumedMotion") && (motion > 0 || paths !== null)],
    ["drift", slots > 1 && expects("assumedDrift") && drift > 0],
    ["array errors", !scenario.assumeIdeal && impairments.some((name) => !isDefault(scenario, name))],
  ];
  return facts.flatMap(([fact, isTold]) => isTold ? [fact] : []).join(", ") || "nothing";
}

/** A warning if each end is told its α, which holds the gain of the other end's beam. */
export function toldTooMuch(scenario: Scenario): string | undefined {
  const { reads, choices: { rule } } = profileOf(scenario);
  if (!hasPeer(scenario) || !reads.has("alpha")) return undefined;
  return `${methodName(scenario)} tells each end its α under the other end's beam, which no radio knows; ` +
    `for a real link give ${rule === "1bit" ? "the method noncoherent" : 'gain "kalman"'}`;
}

/** Of a receiver of several paths that is not told the SNR. */
export function assumesSteady(scenario: Scenario): boolean {
  return scenario.assumeSteady ||
    scheduleOf(scenario, antennasOf(scenario)).first.find(({ listener }) => listener === 0)!.pilots < FEWEST_TO_FOLLOW;
}
