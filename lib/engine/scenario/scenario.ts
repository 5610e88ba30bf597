// The flat scenario that users write, and the simplest facts that follow from it.
import type { MethodFile } from "../methods/custom.ts";
import type { FIELDS } from "./fields.ts";

/** One point of an experiment, as plain data. Angles are in degrees. Null leaves a part to the method. */
export type Scenario = { readonly [Name in keyof typeof FIELDS]: typeof FIELDS[Name]["default"] };

/** Scenarios with a list in place of any field: every combination is run. */
export type Sweep = { readonly [Field in keyof Scenario]?: Scenario[Field] | readonly Scenario[Field][] };

export const SCENARIO_VERSION = 2;

/** A blockage begins a third of the way through a track. Slots count from 1. */
export function firstBlockedSlot({ slots }: Scenario): number {
  return 1 + Math.ceil(slots / 3);
}

/** Whether the array is any other than the ideal one that `assumeIdeal` takes it for. */
export function isImpaired(scenario: Scenario): boolean {
  const { gainError, phaseError, deadElements, array, element, spacing, phaseBits } = scenario;
  const hasErrors = gainError > 0 || phaseError > 0 || deadElements.length > 0;
  return hasErrors || array !== null || phaseBits !== null || element !== "isotropic" || spacing !== 0.5;
}

/** Whether a path's phase turns from one pilot to the next. */
export function hasMovingPhase({ phaseDrift, carrierOffset, speed }: Scenario): boolean {
  return phaseDrift > 0 || carrierOffset > 0 || speed > 0;
}

/** Whether the durations change a trial, since something turns during a wait. */
export function isClocked({ carrierOffset, speed }: Scenario): boolean {
  return carrierOffset > 0 || speed > 0;
}

/** Whether the channel changes over a band or with time. */
export function isDispersive({ bandwidth, speed }: Scenario): boolean {
  return bandwidth > 0 || speed > 0;
}

/** The SNR of a pilot per antenna, in dB. */
export function pilotSnrOf({ snr, pilotGain }: Scenario): number {
  return snr + pilotGain;
}

/** Whether the other end has an array, and so aligns too. */
export function hasPeer({ peerAntennas, peerPanel }: Scenario): boolean {
  return (peerAntennas ?? 1) > 1 || peerPanel !== null;
}

/** Whether an end has a second turn of listening in the first slot. */
export function listensAgain({ turns }: Scenario): boolean {
  return turns.filter((pilots) => pilots > 0).length > 2;
}

/** The rounds that are asked for, if any. */
export function roundsOf({ rounds, roundPilots }: Scenario): number | null {
  return roundPilots.length > 0 ? roundPilots.length : rounds;
}

/** Whether a policy is asked for several beams at once: for a round, or for the chains of one pilot. */
export function isBatched(scenario: Scenario): boolean {
  return roundsOf(scenario) !== null || scenario.rfChains > 1;
}

export function isMethodFile(method: unknown): method is MethodFile {
  return typeof method === "string" && /\.m?[jt]s$/.test(method);
}

/** Whether the method's code is known by its contents, so that workers can run it and the cache can keep its results. */
export function isPortable({ method }: Scenario): boolean {
  return typeof method === "string" || method.loadedFrom !== undefined;
}

export function methodName({ method }: Pick<Scenario, "method">): string {
  return typeof method === "string" ? method : method.name;
}

/** How a message names a point of a sweep. */
export function pointName(scenario: Scenario): string {
  return `${methodName(scenario)} at ${scenario.snr} dB`;
}
