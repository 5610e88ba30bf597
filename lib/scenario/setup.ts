// A scenario together with the contents of its files, and what follows from the two. Workers use this too.
import { AlignmentLoop } from "../align/loop.ts";
import { Line } from "../beams/line/line.ts";
import { customMethod, type Method, METHODS, PAPER_PARTS, strategyOf } from "../methods/table.ts";
import type { Composition, Receiver, Tracking } from "../belief/receiver.ts";
import type { Space } from "../beams/space.ts";
import { FieldError } from "../io/errors.ts";
import type { Model } from "../learn/model.ts";
import { toRadians } from "../math/units.ts";
import type { AnglePrior } from "../radio/angle_prior.ts";
import { type AntennaArray, uniformArray, withFlaws } from "../radio/array.ts";
import { FADING, type GainLaw, noiseVariance } from "../radio/fading.ts";
import { type ArrayTable, measuredArray } from "../radio/measured_array.ts";
import { sceneMotion, scenePower, type View } from "../radio/paths.ts";
import { isMethodFile, methodName, type Scenario } from "./scenario.ts";

/** The fields that act otherwise than their scenario says. Null is for one that does not act at all. */
export type Acted = { readonly [Name in keyof Scenario]?: Scenario[Name] | null };

/** Plain data, unless the method is the user's own. */
export interface Setup {
  readonly scenario: Scenario;
  readonly antennas: number;
  readonly acted?: Acted;
  readonly arrayTable?: ArrayTable;
  readonly view?: View;
  readonly model?: Model;
  /** A digest of what was read from files; empty if nothing was. */
  readonly inputs: string;
}

export function methodOf({ method }: Scenario): Method {
  if (isMethodFile(method)) return customMethod({ name: method }); // not loaded yet
  return typeof method === "string" ? METHODS[method] : customMethod(method);
}

/** The scenario's choices, else the method's, else the paper's. */
export function compositionOf(scenario: Scenario): Composition {
  const own = { ...PAPER_PARTS, ...methodOf(scenario).parts };
  return {
    search: scenario.search ?? own.search,
    rule: scenario.rule ?? own.rule,
    // A sector's centre would throw away most of what a track knows.
    estimator: scenario.estimator ?? (scenario.slots > 1 && own.estimator === "map" ? "mean" : own.estimator),
    threshold: scenario.threshold ?? own.threshold,
    bitModel: scenario.bitModel ?? own.bitModel,
    fallback: scenario.fallback ?? own.fallback,
  };
}

/** Whether the receiver reads the phase of y, which must then be steady from pilot to pilot. */
export function needsPhase(scenario: Scenario): boolean {
  const { isScan, findsPaths = false } = methodOf(scenario);
  return isScan ? findsPaths : compositionOf(scenario).rule === "full";
}

export function isToldGain(scenario: Scenario): boolean {
  const opensOnPowers = scenario.method === "neighbours" && !needsPhase(scenario); // as noncoherent
  return scenario.gain === "known" && !methodOf(scenario).isNeverToldGain && !opensOnPowers;
}

export function trueArray({ scenario, antennas, arrayTable }: Setup): AntennaArray {
  const nominal = arrayTable ? measuredArray(arrayTable, scenario.range) : uniformArray(antennas, scenario.spacing);
  return withFlaws(nominal, scenario);
}

/** The sectors, with the array that the receiver believes it has. */
export function spaceOf(setup: Setup): Space {
  return Line.of(setup.scenario.assumeIdeal ? uniformArray(setup.antennas) : trueArray(setup), setup.scenario);
}

export function receiverOf(setup: Setup): Receiver {
  const { scenario, antennas } = setup, { pilots, flip, epsilon, gain, likelihood, constantModulus } = scenario;
  const snr = scenario.snr + scenario.snrError;
  return {
    ...compositionOf(scenario),
    ...{ pilots, flip, epsilon, gain, likelihood, snr },
    space: spaceOf(setup),
    shifters: { constantModulus, phaseBits: scenario.assumeIdeal ? null : scenario.phaseBits },
    noiseVariance: noiseVariance(snr, antennas),
    allowsForGrid: Boolean(methodOf(scenario).allowsForGrid) && !scenario.onGrid,
    gainPrior: gainPrior(setup),
    channelPower: setup.view ? scenePower(setup.view) : 1,
    prior: scenario.priorKnown ? anglePrior(scenario) : undefined,
    tracking: trackingOf(setup),
    paths: assumedPathsOf(scenario),
    beamSeed: scenario.hardwareSeed,
  };
}

export function assumedPathsOf({ assumedPaths, pathCount, paths, secondPath }: Scenario): number {
  return assumedPaths ?? (paths !== null ? 3 : secondPath !== null ? 2 : pathCount);
}

function trackingOf({ scenario, view }: Setup): Tracking {
  const { slots, motion, assumedMotion, drift, assumedDrift, fadingMemory, newPhase } = scenario;
  const isFromScene = view && slots > 1 && motion === 0 && assumedMotion === null;
  return {
    isOn: scenario.tracking,
    pilots: scenario.slotPilots,
    motion: isFromScene ? sceneMotion(view) : toRadians(assumedMotion ?? motion),
    drift: toRadians(assumedDrift ?? 2 * drift),
    fadingMemory,
    newPhase: newPhase || view !== undefined,
  };
}

/** The law that the world draws the angle from, unless it is uniform. */
export function anglePrior({ priorMean, priorSpread, range }: Scenario): AnglePrior | undefined {
  if (priorSpread === null) return undefined;
  return { mean: toRadians(priorMean ?? (range[0] + range[1]) / 2), spread: toRadians(priorSpread) };
}

/** A traced path has any phase, as has one whose phase is new in each slot. With no fading to take a prior from, the paper's Rician one serves, or for powers the wide one. */
function gainPrior({ scenario, view }: Setup): GainLaw {
  if (view) return { mean: 0, variance: scenePower(view) };
  const fallback = compositionOf(scenario).rule === "full" ? "rician" : "rayleigh";
  const law = FADING[scenario.fading === "none" ? fallback : scenario.fading];
  const hasAnyPhase = scenario.newPhase && scenario.slots > 1 && compositionOf(scenario).rule === "full";
  return hasAnyPhase ? { mean: 0, variance: law.mean ** 2 + law.variance } : law;
}

export async function alignerOf(
  setup: Setup,
  records = false,
  receiver: Receiver = receiverOf(setup),
): Promise<AlignmentLoop> {
  const strategy = await strategyOf(methodOf(setup.scenario), receiver, setup.model);
  if (!strategy) throw new FieldError("method", methodName(setup.scenario), "this bound has no beams; choose a method");
  return new AlignmentLoop(receiver, strategy, records);
}
