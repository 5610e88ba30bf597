// How the phases of a link move while its clock runs, as a receiver reckons with them.
import { largestDoppler, lastingShare } from "../channel/doppler.ts";
import { hasOneRound, isScan, type PolicySpec } from "../policies/spec.ts";
import { hasPeer, isClocked, roundsOf, type Scenario } from "./scenario.ts";

/** The steps in which a receiver counts the time of a turn. */
export interface PhaseSteps {
  /** The largest steady turn of a path's phase in one step, in degrees. */
  readonly largestOffset: number;
  /** The steps of one wait, and of the whole turn. */
  readonly wait: number;
  readonly duration: number;
}

/** In degrees: a steady turn of more than this in a step looks like a smaller one. */
const HALF_TURN = 180;

/** The largest Doppler shift, in MHz. */
export function dopplerOf({ speed, carrier }: Scenario): number {
  return speed > 0 ? largestDoppler(speed, carrier ?? 0) : 0;
}

/** The pilots of one end's first turn, roughly: two ends share them. */
function turnPilots(scenario: Scenario): number {
  return scenario.pilots / (hasPeer(scenario) ? 2 : 1);
}

/** The rounds of that turn. */
function turnRounds(scenario: Scenario, policy: PolicySpec): number {
  const pilots = turnPilots(scenario);
  if (hasOneRound(policy)) return 1;
  if (isScan(policy)) return policy.kind === "sweep" ? policy.stages : Math.max(1, pilots / 2);
  const rounds = (roundsOf(scenario) ?? Infinity) / (hasPeer(scenario) ? 2 : 1);
  return Math.min(pilots, Math.max(1, rounds));
}

/**
 * A step is a pilot. But where each pilot has its own wait, the samples are evenly spaced again, and a step is a pilot
 * with its wait. To one path, its Doppler shift is one more offset of the carrier.
 */
export function phaseStepsOf(scenario: Scenario, policy: PolicySpec): PhaseSteps {
  const { pilotUs, delayUs, carrierOffset } = scenario;
  const pilots = turnPilots(scenario);
  const rounds = turnRounds(scenario, policy);
  const offset = carrierOffset + 360 * dopplerOf(scenario) * (pilotUs ?? 0);
  const wait = pilotUs && offset > 0 && rounds > 1 ? (delayUs ?? 0) / pilotUs : 0;
  if (rounds >= pilots) return { largestOffset: Math.min(HALF_TURN, offset * (1 + wait)), wait: 0, duration: pilots };
  return { largestOffset: Math.min(HALF_TURN, offset), wait, duration: pilots + (rounds - 1) * wait };
}

/** The most that one path's Doppler shift turns it from the first pilot of a turn to the last, in radians. */
export function dopplerTurnOf(scenario: Scenario, policy: PolicySpec): number {
  const { pilotUs, delayUs } = scenario;
  const waits = turnRounds(scenario, policy) - 1;
  const duration = turnPilots(scenario) * (pilotUs ?? 0) + waits * (delayUs ?? 0);
  return 2 * Math.PI * dopplerOf(scenario) * duration;
}

/** The share of two paths' phase difference that lasts over the frame. It is as old as half the pilots and the last wait. */
export function lastingShareOf(scenario: Scenario): number {
  const { pilots, pilotUs, delayUs, frameUs } = scenario;
  const halfOfPilots = pilots * (pilotUs ?? 0) / 2;
  return lastingShare(dopplerOf(scenario), halfOfPilots + (delayUs ?? 0), (frameUs ?? 0) - halfOfPilots);
}

/**
 * The share of that difference that holds over the band: the mean of sinc(B·Δτ) over two exponential delays of the
 * spread s, which is atan(π·B·s) / (π·B·s). A trace's delays are not known here, so none of it counts.
 */
export function bandShareOf({ bandwidth, delaySpread, paths }: Scenario): number {
  if (bandwidth > 0 && paths !== null) return 0;
  const x = Math.PI * bandwidth * delaySpread / 1000;
  return x === 0 ? 1 : Math.atan(x) / x;
}

/** Whether a track's clock turns the phase by an unknown amount while the frame passes. */
export function turnsBetweenSlots(scenario: Scenario): boolean {
  return isClocked(scenario) && Boolean(scenario.frameUs && scenario.pilotUs);
}
