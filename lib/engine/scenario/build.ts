// From the flat scenario that users write to what the engine runs: the link, the receiver and the run.
import type { Schedule, Side } from "../align/schedule.ts";
import { spaceOf } from "../beams/spaces.ts";
import type { Space } from "../beams/space.ts";
import type { ReceiverConfig, Tracking } from "../filters/receiver.ts";
import type { AnglePrior } from "../channel/angle_prior.ts";
import { type AntennaArray, uniformArray, uniformPanel, withImpairments } from "../channel/array.ts";
import { CDL } from "../channel/cdl_tables.ts";
import { withElement } from "../channel/element.ts";
import { FADING, type GainLaw, noiseVariance } from "../channel/fading.ts";
import { measuredArray } from "../channel/measured_array.ts";
import { measuredSky } from "../channel/measured_sky.ts";
import { sceneMotion, scenePower, type View } from "../channel/paths.ts";
import { fromDb, toDb, toRadians } from "../math/units.ts";
import type { End, Experiment, Link, Run } from "../simulate/experiment.ts";
import { assumedFadingOf, assumedSpreadOf, hasEchoes, meanPowerOver } from "./allowances.ts";
import { checksOf } from "./checks.ts";
import { FIELD_NAMES, FIELDS, peerAntennasOf } from "./fields.ts";
import { elevationRange, panelOf, rangeWidth, shapeOf } from "./geometry.ts";
import { SNR_SPAN, withUnknownSnr } from "./noise_floor.ts";
import { peerSetupOf } from "./peer.ts";
import { profileOf } from "./plan.ts";
import { firstBlockedSlot, hasPeer, methodName, type Scenario, type Settings } from "./scenario.ts";
import type { Setup } from "./setup.ts";
import { scheduleOf } from "./turns.ts";
import { varianceReductionsOf } from "./variance_reduction.ts";

/** An error past this share of the range is large. */
const LARGE_ERROR = 0.05;
const SETTINGS = FIELD_NAMES.filter((name) => FIELDS[name].isSetting);

/** `alsoRead` are the settings that a driver of the receiver reads, beside its method's parts. */
export function resolve(setup: Setup, alsoRead: readonly string[] = []): Experiment {
  const { scenario, antennas } = setup, schedule = scheduleOf(scenario, antennas);
  const endOf = (own: Setup, side: Side): End => {
    const read = asRead(own.scenario, alsoRead),
      link = linkOf(own),
      plain = receiverOf({ ...own, scenario: read }, link.space);
    const receiver = hasPeer(scenario) ? inTurns(plain, schedule, side, peerAntennasOf(read)) : plain;
    return {
      link,
      receiver: read.snrKnown ? receiver : withUnknownSnr(receiver),
      scale: read.snrKnown ? 1 : Math.sqrt(fromDb(read.snr + read.snrError)),
      method: { name: methodName(scenario), design: profileOf(scenario).design, trained: own.model },
    };
  };
  const ours = endOf(setup, 0), assesses = scenario.assess && profileOf(scenario).keepsPosterior;
  return {
    ...ours,
    checks: assesses ? checksOf(scenario, ours.receiver, true) : undefined,
    run: runOf(scenario),
    schedule,
    peer: hasPeer(scenario) ? endOf(peerSetupOf(setup), 1) : undefined,
  };
}

/** From a faded path under the other end's wide beam to a strong one under its pencil, in dB beside the mean. */
const LEVELS_IN_TURNS = [-8, 9] as const;

/** To a receiver each of its turns is a slot, in which the other end's new beam has given the path a new gain. */
function inTurns(receiver: ReceiverConfig, schedule: Schedule, side: Side, antennas: number): ReceiverConfig {
  const [first, ...later] = [...schedule.first, ...schedule.later].filter(({ listener }) => listener === side);
  const { snr, rule, channelPower, snrSpread } = receiver;
  const [below, above] = LEVELS_IN_TURNS;
  // A spread adds no level at which nothing can be heard.
  const weakest = Math.min(snr + below, Math.max(SNR_SPAN[0], snr + below - snrSpread / 2));
  const strongest = snr + toDb(antennas * channelPower) + above + snrSpread / 2;
  const { motion = 0, drift = 0 } = schedule.later.length > 0 ? receiver.tracking : {};
  return {
    ...receiver,
    pilots: first!.pilots,
    gainPrior: { mean: 0, variance: channelPower },
    ...rule === "power" && { snrSpan: [weakest, strongest] },
    tracking: {
      pilots: Math.max(1, ...later.map(({ pilots }) => pilots)),
      motion,
      drift,
      fadingMemory: 0,
      newPhase: true,
    },
    peer: { antennas, firstBeam: first === schedule.first[0] ? "wide" : "aimed" },
  };
}

function linkOf(setup: Setup): Link {
  const { scenario, antennas, view } = setup;
  const { snr, channel, constantModulus, phaseBits, pathCount, secondPath, fading, slots, fadingMemory, newPhase } =
    scenario;
  const array = withImpairments(nominalArray(setup), scenario), blockedFrom = firstBlockedSlot(scenario);
  return {
    array,
    shifters: { constantModulus, phaseBits },
    space: spaceOf(
      scenario.assumeIdeal ? idealArray({ ...scenario, spacing: 0.5 }, antennas) : array,
      shapeOf(scenario),
    ),
    snr,
    noiseVariance: noiseVariance(snr, antennas * peerAntennasOf(scenario)),
    prior: anglePrior(scenario),
    pathCount,
    fewestPaths: scenario.fewestPaths ?? pathCount,
    snrSpread: scenario.snrSpread,
    echo: secondPath === null ? undefined : Math.sqrt(fromDb(secondPath)),
    view,
    clusters: channel === null ? undefined : CDL[channel],
    hasPattern: scenario.element !== "isotropic",
    fading: fading === "none" ? undefined : FADING[fading],
    phaseDrift: toRadians(scenario.phaseDrift),
    carrierOffset: toRadians(scenario.carrierOffset),
    toldPhaseError: toRadians(scenario.alphaPhaseError),
    time: {
      slots,
      motion: toRadians(scenario.motion),
      drift: toRadians(scenario.drift),
      fadingMemory,
      newPhase,
      blocked: { from: blockedFrom, to: blockedFrom + scenario.blockage },
    },
  };
}

function nominalArray({ scenario, antennas, arrayTable }: Setup): AntennaArray {
  const { range, element } = scenario, elevation = elevationRange(scenario);
  if (arrayTable) return elevation ? measuredSky(arrayTable.cuts!, range, elevation) : measuredArray(arrayTable, range);
  const ideal = idealArray(scenario, antennas);
  return element === "3gpp" ? withElement(ideal, range, elevation) : ideal;
}

function idealArray(scenario: Scenario, antennas: number): AntennaArray {
  const panel = panelOf(scenario);
  return panel && panel.rows > 1 ? uniformPanel(panel) : uniformArray(antennas, scenario.spacing);
}

function runOf(scenario: Scenario): Run {
  const { seed, sampling, pilots } = scenario, largeError = LARGE_ERROR * rangeWidth(scenario);
  return { seed, isRare: sampling === "rare", varianceReductions: varianceReductionsOf(scenario), pilots, largeError };
}

/** The scenario with each setting that no part reads at its default, so that none can act undeclared. */
function asRead(scenario: Scenario, alsoRead: readonly string[]): Scenario {
  const { reads } = profileOf(scenario);
  const unread = SETTINGS.filter((name) => !reads.has(name) && !alsoRead.includes(name));
  const snrKnown = scenario.snrKnown || unread.includes("snrError");
  return { ...scenario, snrKnown, ...Object.fromEntries(unread.map((name) => [name, FIELDS[name].default])) };
}

function receiverOf({ scenario, antennas, view }: Setup, space: Space): ReceiverConfig {
  const { choices, reads } = profileOf(scenario), snr = scenario.snrKnown ? scenario.snr + scenario.snrError : 0;
  const { pilots, constantModulus } = scenario;
  const snrSpread = reads.has("assumedSpread") && scenario.snrKnown ? assumedSpreadOf(scenario) : 0;
  return {
    ...Object.fromEntries(SETTINGS.map((name) => [name, scenario[name]])) as Settings,
    ...choices,
    reads,
    space,
    shifters: { constantModulus, phaseBits: scenario.assumeIdeal ? null : scenario.phaseBits },
    pilots,
    snr,
    noiseVariance: noiseVariance(snr, antennas * peerAntennasOf(scenario)),
    gainPrior: gainPrior(scenario, choices.rule === "full", view),
    phaseDrift: scenario.assumeSteady ? 0 : toRadians(scenario.phaseDrift),
    largestOffset: scenario.assumeSteady ? 0 : toRadians(scenario.carrierOffset),
    snrSpread,
    hasEchoes: hasEchoes(scenario),
    designsForError: scenario.estimator === "mean",
    usualAlpha: Math.sqrt(meanPowerOver(snrSpread)),
    isSteady: scenario.snrSpread === 0 && scenario.fading === "none" && scenario.channel === null && !view &&
      !hasPeer(scenario),
    hasClusters: scenario.channel !== null && scenario.snrKnown,
    channelPower: view && scenario.snrKnown ? scenePower(view) : 1,
    prior: scenario.priorKnown ? anglePrior(scenario) : undefined,
    tracking: trackingOf(scenario, view),
  };
}

function trackingOf(scenario: Scenario, view?: View): Tracking {
  const { slots, motion, assumedMotion, drift, assumedDrift, fadingMemory, newPhase } = scenario;
  const isFromScene = view && slots > 1 && motion === 0 && assumedMotion === null;
  return {
    pilots: scenario.slotPilots,
    motion: isFromScene ? sceneMotion(view) : toRadians(assumedMotion ?? motion),
    drift: toRadians(assumedDrift ?? 2 * drift),
    fadingMemory,
    newPhase: newPhase || view !== undefined,
  };
}

function anglePrior({ priorMean, priorSpread, range }: Scenario): AnglePrior | undefined {
  if (priorSpread === null) return undefined;
  return { mean: toRadians(priorMean ?? (range[0] + range[1]) / 2), spread: toRadians(priorSpread) };
}

/** A traced path or a cluster has any phase, as has one whose phase is new in each slot. */
function gainPrior(scenario: Scenario, isCoherent: boolean, view?: View): GainLaw {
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
