// An aligner for a radio of one's own.
import type { RadioAligner } from "../engine/align/aligner.ts";
import { DrivenAligner } from "../engine/align/radio_aligner.ts";
import { hasOwnLikelihood } from "../engine/filters/spec.ts";
import { fromDb } from "../engine/math/units.ts";
import { usualPaths } from "../engine/scenario/allowances.ts";
import { buildExperiment, checksOf } from "../engine/scenario/build.ts";
import { needsGain } from "../engine/scenario/defaults.ts";
import { checkValue, field, oneOf, real } from "../engine/scenario/field.ts";
import { FIELD_NAMES, FIELDS } from "../engine/scenario/fields.ts";
import { acts } from "../engine/scenario/idle_fields.ts";
import { planOf, type Setup } from "../engine/scenario/plan.ts";
import { withUnknownSnr } from "../engine/scenario/receiver.ts";
import { hasPeer, listensAgain, type Scenario } from "../engine/scenario/scenario.ts";
import { toScenario } from "../engine/scenario/validate.ts";
import { alignerOf, checkHasBeams } from "../engine/simulate/experiment.ts";
import { FieldError, type Warn, warnOnConsole } from "../engine/support/errors.ts";
import { warnOfUnknownKeys } from "../engine/support/suggest.ts";
import { Loader } from "../inputs/loader.ts";

export interface AlignerOptions {
  /** Whether to keep each pilot in `trace`. */
  readonly record?: boolean;
  /**
   * 10·log₁₀ of the noise power in one measurement, in the radio's own units, such as dBm or squared ADC counts.
   * y, α and powers are then taken in those units. A receiver that estimates α no longer relies on the scenario's SNR.
   */
  readonly noiseFloorDb?: number;
  /** The largest power that the radio reports, in the same dB. Under the power rule, a reading there means "at least this". */
  readonly ceilingDb?: number;
  /** With `peerAntennas` or `peerPanel`: which end of the scenario's link this radio is. "own" by default. */
  readonly end?: "own" | "peer";
  /** Told once of each kind of problem that `assess` finds at the end of an alignment. The console by default. */
  readonly onWarning?: Warn;
}

/** The radio's scale and the diagnosis rest on the assumed noise, even where the method does not. */
const DRIVER_READS = ["snrError", "snrKnown"];

/**
 * An aligner to drive with measurements of your own. Call `nextBeam`, and `observe` or `observePower`, until it is `done`.
 * With several `rfChains`, call `nextBeams`: each pilot takes as many of those as there are chains.
 *
 * ```ts
 * import { ok } from "node:assert";
 * import { inner, power, steeringVector } from "@beam20q/beam20q";
 *
 * const aligner = await createAligner({ method: "noncoherent", pilots: 14 }, { noiseFloorDb: -90 });
 * const signal = steeringVector(20, 64); // from 20°, and at −50 dBm in a perfect beam
 * while (!aligner.done) aligner.observePower(10 * Math.log10(1e-5 * power(inner(aligner.nextBeam(), signal)) + 1e-9));
 * ok(Math.abs(aligner.estimate() - 20) < 0.2 && !aligner.assess().problem);
 * ```
 *
 * @param scenario The method, the array, the pilots, and what the radio knows of its link.
 * @param options The radio's units, which end of the link it is, and whether to keep a trace.
 */
export function createAligner(scenario: Partial<Scenario> = {}, options: AlignerOptions = {}): Promise<RadioAligner> {
  return admittedAligner(scenario, options, () => {});
}

/** `admit` sees the setup before its tables are made, and may refuse it. */
export async function admittedAligner(
  scenario: Partial<Scenario>,
  options: AlignerOptions,
  admit: (setup: Setup) => void,
): Promise<RadioAligner> {
  const { record, noiseFloorDb = null, ceilingDb = null, end = "own", onWarning: warn = warnOnConsole } = options;
  warnOfUnknownKeys("createAligner", options, ["record", "noiseFloorDb", "ceilingDb", "end", "onWarning"], warn);
  checkValue("noiseFloorDb", field(real(-300, 300, "dB"), null, ""), noiseFloorDb);
  checkValue("ceilingDb", field(real(noiseFloorDb ?? -300, 300, "dB"), null, ""), ceilingDb);
  checkValue("end", field(oneOf("own", "peer"), "own", ""), end);
  if ("end" in scenario) {
    throw new FieldError("end", scenario.end, "it is an option; give it beside noiseFloorDb", "unknown-field");
  }
  const hasFloor = noiseFloorDb !== null;
  const setup = await loadForRadio(scenario, hasFloor, warn);
  admit(setup);
  checkForRadio(setup, end, hasFloor);

  const experiment = buildExperiment(setup, { asGiven: true });
  const { receiver: told, method } = end === "peer" ? experiment.peer! : experiment;
  checkHasBeams(method);
  const receiver = hasFloor && !setup.isToldAlpha ? withUnknownSnr(told, setup.scenario.pilotGain) : told;
  const scale = hasFloor ? Math.sqrt(told.noiseVariance / fromDb(noiseFloorDb)) : 1;
  return new DrivenAligner(await alignerOf({ receiver, method }, record), {
    ...checksOf(setup, receiver, hasFloor),
    warn,
    scale,
    schedule: setup.schedule,
    side: end === "peer" ? 1 : 0,
    saturation: ceilingDb === null ? undefined : scale * scale * fromDb(ceilingDb),
    allowsForSaturation: setup.filter.kind === "power",
    // A likelihood of one's own may well read the power alone, but the noises of chains are parted by their phases.
    takesPowers: !setup.readsPhase || (hasOwnLikelihood(setup.filter) && !receiver.whitens),
  });
}

/** The scenario with the defaults that suit a radio. `hasFloor` is whether it has units of its own. */
async function loadForRadio(given: Partial<Scenario>, hasFloor: boolean, warn: Warn): Promise<Setup> {
  const plain = planOf(toScenario(given));
  // A radio that knows only its noise floor cannot know the number of paths.
  const knowsPaths = [given.assumedPaths, given.pathCount, given.secondPath, given.channel, given.paths]
    .some((value) => value !== undefined && value !== null);
  const isPursuitBlind = plain.filter.kind === "pursuit" && given.snrKnown === false && !given.assumedPaths;
  const looksForUsual = (hasFloor && !knowsPaths && plain.filter.kind === "paths") || isPursuitBlind;
  // A radio with units of its own is no link of the paper's, so it is not told α unless it asks to be.
  const estimatesAlpha = hasFloor && given.gain === undefined && acts(plain, "gain") && !needsGain(plain.scenario);
  const scenario = toScenario({
    ...given,
    slots: slotsFor(given, plain.scenario),
    ...looksForUsual && { assumedPaths: usualPaths(plain.scenario) },
    ...estimatesAlpha && { gain: "kalman" },
  });
  const alsoRead = plain.findsPaths ? [...DRIVER_READS, "assumeSteady"] : DRIVER_READS;
  const setup = await new Loader(warn).loadOne(scenario, alsoRead);
  return setup;
}

/** The caller says when a slot ends, so a scenario that moves needs no count of them, and two stand for any number. */
function slotsFor(given: Partial<Scenario>, scenario: Scenario): number {
  if (given.slots !== undefined) return given.blockage ? given.slots : Math.min(given.slots, 2);
  const moves = hasPeer(scenario)
    ? Boolean(scenario.motion || scenario.drift || scenario.assumedMotion) && !listensAgain(scenario)
    : FIELD_NAMES.some((name) => FIELDS[name].isOfSlots && given[name] !== undefined);
  return moves ? 2 : 1;
}

/** Refuses what a simulation can give a receiver, and a radio cannot. */
function checkForRadio({ scenario, filter, isToldAlpha }: Setup, end: AlignerOptions["end"], hasFloor: boolean): void {
  if (end === "peer" && !hasPeer(scenario)) {
    throw new FieldError("end", end, "that end has no array; give peerAntennas or peerPanel", "missing-field");
  }
  if (hasPeer(scenario) && filter.kind === "bit") {
    const remedy = "its threshold needs |α|, which changes with the other end's beam; use the method noncoherent";
    throw new FieldError("rule", "1bit", remedy, "conflict");
  }
  if (hasPeer(scenario) && isToldAlpha) {
    const remedy = "α changes with the other end's beam, so no radio knows it; leave this out";
    throw new FieldError("gain", "known", remedy, "conflict");
  }
  if (!scenario.snrKnown && !hasFloor) {
    throw new FieldError("snrKnown", false, "give the option noiseFloorDb too", "missing-field");
  }
}
