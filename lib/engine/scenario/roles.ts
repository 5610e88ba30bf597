// When a field of a scenario acts, and whether it leaves an exact receiver exact. fields.ts gives each field its role.
// For a setting nothing is trusted by default: it acts only if a part reads it, and misleads unless it says otherwise.
import type { Profile } from "./plan.ts";
import { hasMovingPhase, hasPeer, isImpaired, listensAgain, type Scenario } from "./scenario.ts";

type Condition = (scenario: Scenario, profile: Profile, name: keyof Scenario) => boolean;

export interface Role {
  /** Whether the receiver is given it only if a part reads it. */
  readonly isSetting?: boolean;
  /** Whether it is about what happens from slot to slot. */
  readonly isOfSlots?: boolean;
  readonly isOfTime?: boolean;
  readonly acts: Condition;
  /** Completes "it applies to …". */
  readonly where?: string;
  /** Whether a receiver's posterior stays the true one at any value of it. */
  readonly keepsExact?: boolean;
}

export type SettingRole = Role & { readonly isSetting: true };

/** A field of the link that the receiver does not allow for. */
export const MISLEADS: Role = { acts: () => true };
/** One that it does, or that the conditions in variance_reduction.ts cover. */
export const MODELLED: Role = harmless(MISLEADS);

export function harmless<Own extends Role>(role: Own): Own {
  return { ...role, keepsExact: true };
}

/** It acts if a part reads it and the condition holds. */
export function setting(where: string, holds: Condition = () => true): SettingRole {
  return {
    isSetting: true,
    where,
    acts: (scenario, profile, name) => profile.reads.has(name) && holds(scenario, profile, name),
  };
}

const hasSlots: Condition = ({ slots }) => slots > 1;
export const isOffGrid: Condition = ({ onGrid }) => !onGrid;
export const hasPrior: Condition = ({ priorSpread }) => priorSpread !== null;
export const knowsSnr: Condition = ({ snrKnown }) => snrKnown;
export const hasFadingPrior: Condition = (scenario) =>
  scenario.snrKnown && scenario.channel === null && scenario.paths === null && !hasPeer(scenario);
export const hasShippedWeights: Condition = ({ weights }) => weights === null;
export const WITH_POSTERIOR = "methods with a posterior, which a sweep gets from fit";
const OF_SLOTS = { isOfSlots: true, keepsExact: true };

export const BETWEEN_SLOTS: Role = { ...OF_SLOTS, acts: hasSlots, where: "several slots; give their number" };
export const OF_TRACKERS: SettingRole = {
  ...OF_SLOTS,
  ...setting("a method that tracks through several slots", hasSlots),
};
export const CARRYING: SettingRole = {
  ...OF_SLOTS,
  ...setting(
    "a posterior over several slots, or three turns",
    (scenario) => scenario.slots > 1 || listensAgain(scenario),
  ),
};
export const MOTION: Role = {
  ...OF_SLOTS,
  acts: ({ slots, paths, assumedMotion }, { reads }) =>
    slots > 1 && (paths === null || (reads.has("assumedMotion") && assumedMotion === null)),
  where: "several slots; in a traced scene it is only the receiver's guess",
};
export const FADING_MEMORY: SettingRole = {
  ...OF_SLOTS,
  ...setting("several slots, with fading or with a receiver that estimates α"),
  acts: (scenario, { reads }) =>
    scenario.slots > 1 && (scenario.fading !== "none" || (reads.has("fadingMemory") && !hasPeer(scenario))),
};
export const DEVICE: SettingRole = {
  ...harmless(setting("a gain error, a phase error or a method with random beams")),
  acts: ({ gainError, phaseError }, { reads }) => gainError + phaseError > 0 || reads.has("hardwareSeed"),
};
/** With two arrays they also shape the first wide beam, whatever the method. */
export const SUBSECTORS: SettingRole = {
  ...harmless(setting("methods that use subsectors, off the grid of detection")),
  acts: (scenario, { reads }) => hasPeer(scenario) || (reads.has("subsectors") && !scenario.onGrid),
};
export const IN_TRIALS: Role = {
  keepsExact: true,
  acts: (_, { design }) => !design.bound,
  where: "methods; the bound holds for any unit beam",
};
export const ON_BEAMS: Role = { acts: (_, { hasBeams }) => hasBeams, where: "methods with beams" };
export const ON_NOISE: Role = {
  acts: (_, { reads }) => reads.has("snrError"),
  where: "methods whose likelihood or threshold rests on the noise",
};
export const IF_IMPAIRED: Role = {
  acts: (scenario, { design }) => !design.bound && isImpaired(scenario),
  where: "methods on an array that was measured, or has errors, rounded phases, another spacing or a pattern",
};
export const STOPPING: SettingRole = setting("methods with a posterior and more than one round");
export const IN_ROUNDS: SettingRole = harmless(
  setting("the adaptive methods, such as weighted and noncoherent; a sweep has rounds of its own"),
);
/** It changes no trial, only what a trial costs. */
export const OF_TIME: Role = { ...IN_TRIALS, isOfTime: true, where: "methods, and not to the bound" };
export const OF_ERRORS: Role = {
  keepsExact: true,
  acts: ({ gainError, phaseError }) => gainError + phaseError > 0,
  where: "a gain error or a phase error",
};
export const ON_OFFSETS: SettingRole = setting(
  "receivers that hear the phase, under a phase drift or a carrier offset, and those of several paths without the SNR",
  (scenario, { findsPaths, keepsPosterior }) =>
    hasMovingPhase(scenario) || (findsPaths && keepsPosterior && !scenario.snrKnown),
);
export const ASSESSING: Role = {
  keepsExact: true,
  acts: (_, { keepsPosterior }) => keepsPosterior,
  where: WITH_POSTERIOR,
};
