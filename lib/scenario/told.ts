// What a scenario's receiver is given of the truth. A result is only as real as that knowledge is.
import { isDefault } from "./fields.ts";
import { profileOf } from "./profile.ts";
import { hasPeer, methodName, type Scenario } from "./scenario.ts";

/** Whether the array is any other than the flawless one that `assumeIdeal` takes it for. */
export function isImpaired(scenario: Scenario): boolean {
  const fields = ["gainError", "phaseError", "deadElements", "array", "element", "spacing", "phaseBits"] as const;
  return fields.some((name) => !isDefault(scenario, name));
}

/** As a result's `told` column holds it. */
export function toldOf(scenario: Scenario): string {
  const { snrError, fading, pathCount, secondPath, slots, motion, drift, gainError, phaseError } = scenario;
  const { reads, hasBeams } = profileOf(scenario), isBound = !hasBeams, moves = slots > 1;
  const estimatesAlpha = reads.has("rule") && !reads.has("alpha");
  const hasErrors = gainError + phaseError + scenario.deadElements.length > 0;
  const facts: [string, boolean][] = [
    [snrError === 0 || isBound ? "SNR" : "a wrong SNR", isBound || reads.has("snrError")],
    [reads.has("phase") || isBound ? "α" : "|α|", isBound || reads.has("alpha")],
    ["fading law", estimatesAlpha && fading !== "none"],
    [
      "path count",
      reads.has("assumedPaths") && scenario.assumedPaths === null && (pathCount > 1 || secondPath !== null),
    ],
    ["prior", scenario.priorSpread !== null && (reads.has("priorKnown") ? scenario.priorKnown : isBound)],
    [
      "speed",
      moves && reads.has("assumedMotion") && scenario.assumedMotion === null && (motion > 0 || scenario.paths !== null),
    ],
    ["drift", moves && reads.has("assumedDrift") && scenario.assumedDrift === null && drift > 0],
    ["array errors", hasErrors && !scenario.assumeIdeal],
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
