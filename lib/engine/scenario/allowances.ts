// What a receiver allows for on a link that is not the paper's. The constants were tuned on another seed than any that
// is reported.
import { CDL } from "../channel/cdl_tables.ts";
import { clamp } from "../math/sequences.ts";
import { toRadians } from "../math/units.ts";
import type { PolicySpec } from "../policies/spec.ts";
import { squintOf } from "./geometry.ts";
import { bandShareOf, dopplerTurnOf, lastingShareOf, phaseStepsOf } from "./phase_motion.ts";
import { hasPeer, pilotSnrOf, type Scenario } from "./scenario.ts";

/**
 * From this rms step on, in degrees, the powers tell more than a filter of the phase can. The step is larger for a weak
 * signal, which gets lost in a power.
 */
const LOST_DRIFT = { atZeroDb: 60, perDb: -4, least: 40, most: 120 };
/** From this SNR of a pilot on, queries on several chains gain more from the size of α, which a drifting filter forgets. */
const STRONG_QUERY_DB = 5;
/** Over n pilots, an offset spreads the phase as much as a drift of this share of n times its largest. */
const OFFSET_AS_WANDER = 0.42;
/** From this spread of the phase over a turn on, in radians, several paths are first sought by their powers. */
const LOST_WANDER = toRadians(145);

/** From this turn by a Doppler shift on, in radians, the paths part too far for one offset to stand for them all. */
const LOST_DOPPLER_TURN = 0.3;
/** Two lobes are worth trying if this share of the phase between them lasts over the frame and the band. */
const LEAST_TO_COMBINE = 0.7;

/** Under this squint, in cycles, the response at the carrier serves as well as the one over the band. */
const FAR_SQUINT = 1;

/** Fewer pilots in a turn cannot find a carrier offset, so a receiver without the SNR then takes the phase as steady. */
export const FEWEST_TO_FOLLOW = 16;
/** A receiver that is told nothing of the channel looks for a path with each so many of its pilots, up to `most`. */
const USUAL_PATHS = { pilotsEach: 4, most: 4 };
/** The paths to look for in a traced scene, and among clusters that have no direct path. */
const PATHS_IN = { scene: 3, clusters: 6 };

/** Whether the phase drifts so fast that it is of no use. */
export function losesPhase(scenario: Scenario, policy: PolicySpec): boolean {
  const { phaseDrift, assumeSteady, snrKnown } = scenario;
  const snr = pilotSnrOf(scenario);
  const { atZeroDb, perDb, least, most } = LOST_DRIFT;
  // The chains of one pilot keep their phases against each other, whatever the carrier does.
  const isStrongQuery = policy.kind === "queries" && snr >= STRONG_QUERY_DB;
  if (assumeSteady || (scenario.rfChains > 1 && !isStrongQuery)) return false;
  return phaseDrift >= (snrKnown ? clamp(atZeroDb + perDb * snr, least, most) : least);
}

/** Whether the phase wanders too far in a turn for several paths to be fitted as if it stood still. */
export function wandersFar(scenario: Scenario, policy: PolicySpec): boolean {
  const { phaseDrift, assumeSteady } = scenario;
  const pilots = scenario.pilots / (hasPeer(scenario) ? 2 : 1);
  const { largestOffset, duration } = phaseStepsOf(scenario, policy);
  const wander = Math.hypot(phaseDrift * Math.sqrt(pilots), OFFSET_AS_WANDER * largestOffset * duration);
  const pathsPart = hasEchoes(scenario) && dopplerTurnOf(scenario, policy) >= LOST_DOPPLER_TURN;
  return !assumeSteady && (toRadians(wander) >= LOST_WANDER || pathsPart);
}

/** Whether a last round of beams with two lobes is likely to gain more than one that refines the angle. */
export function combinesPaths(scenario: Scenario): boolean {
  if (scenario.combinePaths !== null) return scenario.combinePaths;
  const expectsEchoes = scenario.expectEchoes ?? hasEchoes(scenario);
  return expectsEchoes && lastingShareOf(scenario) * bandShareOf(scenario) >= LEAST_TO_COMBINE;
}

/** Whether the band makes our array's beams squint so far that a receiver must allow for it. */
export function squintsFar(scenario: Scenario, antennas: number): boolean {
  return squintOf({ ...scenario, peerAntennas: null, peerPanel: null }, antennas) >= FAR_SQUINT;
}

/** Whether the link has more than one path. */
export function hasEchoes({ pathCount, secondPath, channel, paths }: Scenario): boolean {
  return pathCount > 1 || secondPath !== null || channel !== null || paths !== null;
}

/** The spread of the SNR that the receiver allows for, in dB. */
export function assumedSpreadOf({ assumedSpread, snrSpread }: Scenario): number {
  return assumedSpread ?? snrSpread;
}

/** Whether α follows the scenario's `fading`, and no scene, cluster or beam at the other end. */
export function hasDrawnGains(scenario: Scenario): boolean {
  return scenario.channel === null && scenario.paths === null && !hasPeer(scenario);
}

/** The paths that a receiver looks for when it is told nothing of the channel. Two ends share the pilots. */
export function usualPaths(scenario: Scenario): number {
  const pilots = scenario.rfChains * scenario.pilots / (hasPeer(scenario) ? 2 : 1);
  return clamp(Math.floor(pilots / USUAL_PATHS.pilotsEach), 1, USUAL_PATHS.most);
}

/** The paths that a receiver looks for. */
export function assumedPathsOf(scenario: Scenario): number {
  const { assumedPaths, pathCount, fewestPaths, paths, channel, secondPath, snrKnown } = scenario;
  if (assumedPaths !== null) return assumedPaths;
  if (!snrKnown || fewestPaths !== null) return usualPaths(scenario);
  // A direct path holds nine tenths of the power, and a search for more would mostly find noise.
  if (channel !== null) return CDL[channel].hasDirectPath ? 1 : PATHS_IN.clusters;
  if (paths !== null) return PATHS_IN.scene;
  return secondPath !== null ? 2 : pathCount;
}

/** A Rician prior tells the phase of α roughly, so it serves only where it is the true law. */
export function assumedFadingOf({ assumedFading, fading, pathCount }: Scenario): "rician" | "rayleigh" {
  return assumedFading ?? (fading === "rician" && pathCount === 1 ? "rician" : "rayleigh");
}
