// What a receiver allows for on a link that is not the paper's. The constants were tuned on another seed than any that
// is reported.
import { clamp } from "../math/sequences.ts";
import { fromDb, toRadians } from "../math/units.ts";
import { hasPeer, type Scenario } from "./scenario.ts";

/**
 * From this rms step on, in degrees, the powers tell more than a filter of the phase can. The step is larger for a weak
 * signal, which gets lost in a power.
 */
const LOST_DRIFT = { atZeroDb: 60, perDb: -4, least: 40, most: 120 };
/** Over n pilots, an offset spreads the phase as much as a drift of this share of n times its largest. */
const OFFSET_AS_WANDER = 0.42;
/** From this spread of the phase over a turn on, in radians, several paths are first sought by their powers. */
const LOST_WANDER = toRadians(145);

/** Whether the phase drifts so fast that it is of no use. */
export function losesPhase({ phaseDrift, assumeSteady, snr, snrKnown }: Scenario): boolean {
  const { atZeroDb, perDb, least, most } = LOST_DRIFT;
  return !assumeSteady && phaseDrift >= (snrKnown ? clamp(atZeroDb + perDb * snr, least, most) : least);
}

/** Whether the phase wanders too far in a turn for several paths to be fitted as if it stood still. */
export function wandersFar(scenario: Scenario): boolean {
  const { phaseDrift, carrierOffset, assumeSteady } = scenario;
  const pilots = scenario.pilots / (hasPeer(scenario) ? 2 : 1);
  const wander = Math.hypot(phaseDrift * Math.sqrt(pilots), OFFSET_AS_WANDER * carrierOffset * pilots);
  return !assumeSteady && toRadians(wander) >= LOST_WANDER;
}

/** Whether the link has more than one path. */
export function hasEchoes({ pathCount, secondPath, channel, paths }: Scenario): boolean {
  return pathCount > 1 || secondPath !== null || channel !== null || paths !== null;
}

/** The spread of the SNR that the receiver allows for, in dB. */
export function assumedSpreadOf({ assumedSpread, snrSpread }: Scenario): number {
  return assumedSpread ?? snrSpread;
}

/** The mean of 10^(x/10), for x uniform over a spread of so many dB about 0. */
export function meanPowerOver(spread: number): number {
  return spread === 0 ? 1 : (fromDb(spread / 2) - fromDb(-spread / 2)) / (spread * Math.LN10 / 10);
}

/** A Rician prior tells the phase of α roughly, so it serves only where it is the true law. */
export function assumedFadingOf({ assumedFading, fading, pathCount }: Scenario): "rician" | "rayleigh" {
  return assumedFading ?? (fading === "rician" && pathCount === 1 ? "rician" : "rayleigh");
}
