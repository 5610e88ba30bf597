// What a plan's receiver knows. The user describes the link, and the receiver follows from it.
import type { Schedule, Side, Turn } from "../align/schedule.ts";
import type { Space } from "../beams/space.ts";
import { FADING, type GainLaw, noiseVariance } from "../channel/fading.ts";
import { sceneMotion, scenePower, type View } from "../channel/paths.ts";
import type { Receiver, Tracking } from "../filters/receiver.ts";
import { fromDb, toDb, toRadians } from "../math/units.ts";
import { assumedFadingOf, assumedSpreadOf, FEWEST_TO_FOLLOW, hasEchoes, squintsFar, wandersFar } from "./allowances.ts";
import { peerAntennasOf } from "./geometry.ts";
import { lastingShareOf, phaseStepsOf, turnsBetweenSlots } from "./phase_motion.ts";
import type { Setup } from "./plan.ts";
import { hasPeer, pilotSnrOf, type Scenario } from "./scenario.ts";

/**
 * All that a receiver with only a noise floor assumes of the SNR per antenna, in dB. The top is before the pilot gain and the
 * other end's.
 */
const SNR_SPAN = [-10, 46] as const;
/** The mean SNR of the wide normal prior that stands for that span in a coherent filter, in dB. */
const WIDE_PRIOR_DB = 25;
/** From a faded path under the other end's wide beam to a strong one under its pencil, in dB beside the mean. */
const LEVELS_IN_TURNS = [-8, 9] as const;

/** `scenario` is the setup's, or the same with its idle fields at their defaults. `side` is this end's in the schedule. */
export function receiverOf(setup: Setup, scenario: Scenario, space: Space, schedule: Schedule, side: Side): Receiver {
  const alone = receiverAlone(setup, scenario, space);
  const turns = [...schedule.first, ...schedule.later].filter(({ listener }) => listener === side);
  const receiver = hasPeer(scenario) ? inTurns(alone, setup, turns, schedule) : alone;
  return scenario.snrKnown ? receiver : withUnknownSnr(receiver, scenario.pilotGain);
}

function receiverAlone(setup: Setup, scenario: Scenario, space: Space): Receiver {
  const { antennas, view, link, isToldAlpha, estimatesAlpha, rule } = setup;
  const { snrKnown, assumeSteady, channel } = scenario;
  const snr = snrKnown ? pilotSnrOf(scenario) + scenario.snrError : 0;
  const { largestOffset, wait } = phaseStepsOf(scenario, setup.policy);
  const allowsForSpread = snrKnown && (estimatesAlpha || setup.filter.kind === "caller");
  const snrSpread = allowsForSpread ? assumedSpreadOf(scenario) : 0;
  const hasOneSize = scenario.snrSpread === 0 && scenario.fading === "none";
  return {
    space,
    shifters: scenario.assumeIdeal ? { ...link.shifters, phaseBits: null } : link.shifters,
    squint: squintsFar(scenario, antennas) && !scenario.assumeIdeal
      ? { share: link.band.widthMhz / link.band.carrierMhz, readsPhase: setup.readsPhase }
      : undefined,
    chains: link.chains,
    whitens: link.chains > 1 && setup.readsPhase && setup.filter.kind !== "caller",
    pilots: scenario.pilots * link.chains,
    prior: scenario.priorKnown ? link.prior : undefined,
    snr,
    noiseVariance: noiseVariance(snr, antennas * peerAntennasOf(scenario)),
    snrSpread,
    isBlind: false,
    isToldAlpha,
    usualAlpha: Math.sqrt(meanPowerOver(snrSpread)),
    gainPrior: gainPriorOf(scenario, rule === "full", view),
    isSteady: hasOneSize && channel === null && !view && !hasPeer(scenario),
    phaseDrift: assumeSteady ? 0 : link.phaseDrift,
    largestOffset: assumeSteady ? 0 : toRadians(largestOffset),
    wait,
    lastingShare: assumeSteady ? 1 : lastingShareOf(scenario),
    assumesSteadyPhase: assumeSteady,
    phaseWanders: wandersFar(scenario, setup.policy),
    hasEchoes: hasEchoes(scenario),
    hearsOneTap: setup.readsPhase && link.band.widthMhz > 0,
    hasClusters: channel !== null && snrKnown,
    channelPower: view && snrKnown ? scenePower(view) : 1,
    tracking: trackingOf(scenario, view),
  };
}

/** To a receiver each of its turns is a slot, in which the other end's new beam has given the path a new gain. */
function inTurns(receiver: Receiver, setup: Setup, [first, ...later]: readonly Turn[], schedule: Schedule): Receiver {
  const { channelPower, tracking } = receiver;
  const antennas = peerAntennasOf(setup.scenario);
  const moves = schedule.later.length > 0;
  return {
    ...receiver,
    pilots: first!.pilots,
    gainPrior: { mean: 0, variance: channelPower },
    snrSpan: setup.rule === "power" ? spanInTurns(receiver, antennas) : undefined,
    tracking: {
      pilots: Math.max(1, ...later.map(({ pilots }) => pilots)),
      motion: moves ? tracking.motion : 0,
      drift: moves ? tracking.drift : 0,
      fadingMemory: 0,
      newPhase: true,
    },
    peer: { antennas, firstBeam: first === schedule.first[0] ? "wide" : "aimed" },
  };
}

/** The SNRs that the other end's beams may give, in dB. A spread adds no level at which nothing can be heard. */
function spanInTurns({ snr, snrSpread, channelPower }: Receiver, peerAntennas: number): [number, number] {
  const [below, above] = LEVELS_IN_TURNS;
  const weakest = Math.min(snr + below, Math.max(SNR_SPAN[0], snr + below - snrSpread / 2));
  const strongest = snr + toDb(peerAntennas * channelPower) + above + snrSpread / 2;
  return [weakest, strongest];
}

/** The receiver of a radio, which knows its noise floor and not how strong the signal is. */
export function withUnknownSnr(receiver: Receiver, pilotGain: number): Receiver {
  const { peer, phaseWanders, assumesSteadyPhase, pilots, snr } = receiver;
  return {
    ...receiver,
    isBlind: true,
    snrSpan: [SNR_SPAN[0], SNR_SPAN[1] + pilotGain + toDb(peer?.antennas ?? 1)],
    gainPrior: FADING.rayleigh,
    usualAlpha: Math.sqrt(fromDb(WIDE_PRIOR_DB + pilotGain - snr)),
    phaseWanders: phaseWanders || (!assumesSteadyPhase && pilots >= FEWEST_TO_FOLLOW),
  };
}

function trackingOf(scenario: Scenario, view?: View): Tracking {
  const { slots, motion, assumedMotion, drift, assumedDrift, fadingMemory, newPhase } = scenario;
  const isFromScene = view && slots > 1 && motion === 0 && assumedMotion === null;
  return {
    pilots: scenario.slotPilots * scenario.rfChains,
    motion: isFromScene ? sceneMotion(view) : toRadians(assumedMotion ?? motion),
    drift: toRadians(assumedDrift ?? 2 * drift),
    fadingMemory,
    newPhase: newPhase || view !== undefined || (turnsBetweenSlots(scenario) && !scenario.assumeSteady),
  };
}

/** A traced path or a cluster has any phase, as has a path whose phase is new in each slot. */
function gainPriorOf(scenario: Scenario, isCoherent: boolean, view?: View): GainLaw {
  if (view) return { mean: 0, variance: scenePower(view) };
  if (scenario.channel !== null) return FADING.rayleigh;
  const law = FADING[assumedFadingOf(scenario)];
  if (!isCoherent) return law;
  // In units of `usualAlpha`, a spread of the SNR moves power from the mean to the variance.
  const spread = scenario.snrKnown ? assumedSpreadOf(scenario) : 0;
  const steadyShare = meanPowerOver(spread / 2) / Math.sqrt(meanPowerOver(spread));
  const mean = scenario.newPhase && scenario.slots > 1 ? 0 : steadyShare * law.mean;
  return { mean, variance: law.variance + (law.mean ** 2 - mean ** 2) };
}

/** The mean of 10^(x/10), for x uniform over a spread of so many dB about 0. */
function meanPowerOver(spread: number): number {
  return spread === 0 ? 1 : (fromDb(spread / 2) - fromDb(-spread / 2)) / (spread * Math.LN10 / 10);
}
