import { CDL } from "../channel/cdl_tables.ts";
import { clamp } from "../math/sequences.ts";
import type { MethodParts } from "../methods/custom.ts";
import type { FIELDS } from "./fields.ts";
import type { SettingRole } from "./roles.ts";

/** A module whose default export is a method of your own. */
export type MethodFile = `${string}.${"ts" | "js" | "mts" | "mjs"}`;

/** A method of one's own. One that came from a file knows it, so that workers can load it too. */
export interface OwnMethod extends MethodParts {
  readonly loadedFrom?: { readonly path: string; readonly url: string; readonly digest: string };
  /** It has no parts here, since its owner runs it before a judge. */
  readonly isJudged?: boolean;
}

/** One point of an experiment, as plain data. Angles are in degrees. Null leaves a part to the method. */
export type Scenario = { readonly [Name in keyof typeof FIELDS]: typeof FIELDS[Name]["default"] };

/** The fields that reach a receiver, each only if one of its parts reads it. */
export type Settings = {
  readonly [Name in keyof Scenario as typeof FIELDS[Name] extends SettingRole ? Name : never]: Scenario[Name];
};

/** Scenarios with a list in place of any field: every combination is run. */
export type Sweep = { readonly [Field in keyof Scenario]?: Scenario[Field] | readonly Scenario[Field][] };

export const SCENARIO_VERSION = 2;

/** The first blocked slot, counted from 1. */
export function firstBlockedSlot({ slots }: Scenario): number {
  return 1 + Math.ceil(slots / 3);
}

/** Whether the array is any other than the ideal one that `assumeIdeal` takes it for. */
export function isImpaired(
  { gainError, phaseError, deadElements, array, element, spacing, phaseBits }: Scenario,
): boolean {
  return gainError + phaseError + deadElements.length > 0 || (array ?? phaseBits) !== null || element !== "isotropic" ||
    spacing !== 0.5;
}

/** Whether the carrier's phase turns from one pilot to the next. */
export function hasMovingPhase({ phaseDrift, carrierOffset }: Scenario): boolean {
  return phaseDrift > 0 || carrierOffset > 0;
}

export function hasPeer({ peerAntennas, peerPanel }: Scenario): boolean {
  return (peerAntennas ?? 1) > 1 || peerPanel !== null;
}

/** Whether an end has a second turn of listening. */
export function listensAgain({ turns }: Scenario): boolean {
  return turns.filter((pilots) => pilots > 0).length > 2;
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

/** What a receiver looks for when it is told nothing of the channel: a path for each four of its pilots, up to four. */
export function usualPaths(scenario: Scenario): number {
  return clamp(Math.floor(scenario.pilots / (hasPeer(scenario) ? 8 : 4)), 1, 4);
}

export function assumedPathsOf(scenario: Scenario): number {
  const { assumedPaths, pathCount, fewestPaths, paths, channel, secondPath, snrKnown } = scenario;
  if (!snrKnown || fewestPaths !== null) return assumedPaths ?? usualPaths(scenario);
  // A direct path holds nine tenths of the power, and a search for more would mostly find noise.
  if (channel !== null) return assumedPaths ?? (CDL[channel].hasDirectPath ? 1 : 6);
  return assumedPaths ?? (paths !== null ? 3 : secondPath !== null ? 2 : pathCount);
}

/** The rounds that are asked for, if any. */
export function roundsOf({ rounds, roundPilots }: Scenario): number | null {
  return roundPilots.length || rounds;
}
