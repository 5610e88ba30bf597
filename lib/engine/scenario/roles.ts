// When each field of a scenario acts, and whether it leaves an exact receiver exact. The types ask for every field, and
// for a setting nothing is trusted by default: it acts only if a part reads it, and misleads unless it says otherwise.
import type { Setting } from "../belief/part.ts";
import type { Profile } from "./profile.ts";
import { hasPeer, listensAgain, type Scenario } from "./scenario.ts";
import { isImpaired } from "./told.ts";

type Condition = (scenario: Scenario, profile: Profile, name: keyof Scenario) => boolean;

export interface Role {
  /** Whether the receiver is given it only if a part reads it. */
  readonly isSetting?: boolean;
  readonly acts: Condition;
  /** Completes "it applies to …". */
  readonly where?: string;
  /** Whether a receiver's posterior stays the true one at any value of it. */
  readonly keepsExact?: boolean;
}

/** A field of the link or the run. */
const ALWAYS: Role = { acts: () => true };
/** One that the receiver allows for, or that the conditions in remedies.ts cover. */
const MODELLED: Role = harmless(ALWAYS);

function harmless(role: Role): Role {
  return { ...role, keepsExact: true };
}

/** It acts if a part reads it and the condition holds. */
function setting(where: string, holds: Condition = () => true): Role {
  return {
    isSetting: true,
    where,
    acts: (scenario, profile, name) => profile.reads.has(name as Setting) && holds(scenario, profile, name),
  };
}

const hasSlots: Condition = ({ slots }) => slots > 1;
const isOffGrid: Condition = ({ onGrid }) => !onGrid;
const BETWEEN_SLOTS = harmless({ acts: hasSlots, where: "several slots; give their number" });
/** With two arrays they also shape the first wide beam, whatever the method. */
const SUBSECTORS = harmless(setting("methods that use subsectors, off the grid of detection", isOffGrid));
const IN_TRIALS: Role = { acts: (_, { design }) => !design.bound, where: "methods; the bound holds for any unit beam" };
const POSTERIOR = "methods with a posterior, which a sweep gets from fit",
  TRACKERS = "a method that tracks through several slots";

export const ROLES: { readonly [Name in keyof Scenario]: Role } = {
  // The run
  method: MODELLED,
  trials: MODELLED,
  seed: MODELLED,
  sampling: MODELLED,
  pilots: MODELLED,
  slotPilots: BETWEEN_SLOTS,

  // The link
  snr: MODELLED,
  antennas: MODELLED,
  sectors: MODELLED,
  range: MODELLED,
  onGrid: MODELLED,
  priorMean: MODELLED,
  priorSpread: MODELLED,
  fading: MODELLED,
  spacing: MODELLED,
  constantModulus: harmless(IN_TRIALS),
  phaseBits: harmless(IN_TRIALS),
  gainError: MODELLED,
  phaseError: MODELLED,
  deadElements: MODELLED,
  array: MODELLED,
  arrayRows: MODELLED,
  paths: MODELLED,
  link: MODELLED,
  boresight: MODELLED,
  pathRows: MODELLED,
  carrier: MODELLED,
  pathScale: MODELLED,
  slots: MODELLED,
  channel: ALWAYS,
  element: ALWAYS,
  panel: ALWAYS,
  elevation: ALWAYS,
  elevationSectors: ALWAYS,
  peerAntennas: ALWAYS,
  peerPanel: ALWAYS,
  turns: ALWAYS,
  pathCount: ALWAYS,
  secondPath: ALWAYS,
  assumeIdeal: {
    acts: (scenario, { design }) => !design.bound && isImpaired(scenario),
    where: "methods on an array that was measured, or has errors, rounded phases, another spacing or a pattern",
  },
  phaseDrift: { acts: (_, { hasBeams }) => hasBeams, where: "methods with beams" },
  drift: BETWEEN_SLOTS,
  newPhase: BETWEEN_SLOTS,
  blockage: BETWEEN_SLOTS,

  // The link, and the receiver if it reads them
  motion: harmless({
    acts: ({ slots, paths, assumedMotion }, { reads }) =>
      slots > 1 && (paths === null || (reads.has("assumedMotion") && assumedMotion === null)),
    where: "several slots; in a traced scene it is only the receiver's guess",
  }),
  fadingMemory: harmless({
    isSetting: true,
    acts: ({ slots, fading }, { reads }) => slots > 1 && (fading !== "none" || reads.has("fadingMemory")),
    where: "several slots, with fading or with a receiver that estimates α",
  }),
  hardwareSeed: harmless({
    isSetting: true,
    acts: ({ gainError, phaseError }, { reads }) => gainError + phaseError > 0 || reads.has("hardwareSeed"),
    where: "a gain error, a phase error or a method with random beams",
  }),

  // The receiver
  rule: harmless(setting(POSTERIOR)),
  subsectors: { ...SUBSECTORS, acts: (...given) => hasPeer(given[0]) || SUBSECTORS.acts(...given) },
  search: harmless(setting("methods that ask about sectors")),
  estimator: harmless(setting(POSTERIOR)),
  fit: harmless(setting("the sweeps and bisection")),
  epsilon: setting(POSTERIOR),
  snrError: setting("methods whose likelihood or threshold rests on the noise"),
  priorKnown: setting(
    "methods with a posterior, under a prior; give its spread",
    ({ priorSpread }) => priorSpread !== null,
  ),
  likelihood: setting("the full rule and the power rule, off the grid of detection", isOffGrid),
  gain: harmless(setting("the full rule and the power rule, in methods that can be told α")),
  alphaPhaseError: setting("the full rule with a known α"),
  threshold: harmless(setting("the 1-bit rule")),
  bitModel: harmless(setting("the 1-bit rule")),
  flip: harmless(setting("the 1-bit rule with one flip probability, and not with the ideal threshold")),
  assumedPaths: harmless(setting("methods that look for several paths")),
  assumedMotion: harmless(setting(TRACKERS, hasSlots)),
  assumedDrift: harmless(setting(TRACKERS, hasSlots)),
  tracking: harmless(
    setting(
      "a posterior over several slots, or three turns",
      (scenario) => scenario.slots > 1 || listensAgain(scenario),
    ),
  ),
  weights: harmless(setting("methods with a network")),
  objective: harmless(setting("the shipped neural questioners", ({ weights }) => weights === null)),
  fallback: harmless(setting("the neural questioner")),
};
