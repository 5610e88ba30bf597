// An aligner for a radio of one's own.
import { DrivenAligner, type RadioAligner } from "../engine/align/radio_aligner.ts";
import { fromDb } from "../engine/math/units.ts";
import { checksOf, readingOf } from "../engine/scenario/checks.ts";
import { needsGain } from "../engine/scenario/defaults.ts";
import { checkValue, field, oneOf, real } from "../engine/scenario/field.ts";
import { FIELD_NAMES, FIELDS } from "../engine/scenario/fields.ts";
import { withUnknownSnr } from "../engine/scenario/noise_floor.ts";
import { profileOf } from "../engine/scenario/plan.ts";
import { resolve } from "../engine/scenario/build.ts";
import { hasPeer, listensAgain, type Scenario, usualPaths } from "../engine/scenario/scenario.ts";
import type { Setup } from "../engine/scenario/setup.ts";
import { toScenario } from "../engine/scenario/validate.ts";
import { alignerOf } from "../engine/simulate/experiment.ts";
import { FieldError, warnOnConsole } from "../engine/support/errors.ts";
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
  readonly onWarning?: (message: string) => void;
}

/** The radio's scale and the diagnosis rest on the assumed noise, even where the method does not. */
const DRIVER_READS = ["snrError", "snrKnown"];

/**
 * An aligner to drive with measurements of your own. Call `nextBeam`, and `observe` or `observePower`, until it is `done`.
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
  if ("end" in scenario) throw new FieldError("end", scenario.end, "it is an option; give it beside noiseFloorDb");
  // The caller says when a slot ends, so a scenario that moves needs no count of them.
  const given = toScenario(scenario),
    moves = hasPeer(given)
      ? Boolean(given.motion || given.drift || given.assumedMotion) && !listensAgain(given)
      : FIELD_NAMES.some((name) => FIELDS[name].isOfSlots && scenario[name] !== undefined);
  const slots = scenario.slots !== undefined && scenario.slots > 2 && !scenario.blockage
    ? 2
    : scenario.slots ?? (moves ? 2 : 1);
  // A radio that knows only its noise floor cannot know the number of paths.
  const knowsPaths =
    (scenario.assumedPaths ?? scenario.pathCount ?? scenario.secondPath ?? scenario.channel ?? scenario.paths) != null;
  const { findsPaths, keepsPosterior, reads } = profileOf(given),
    looksForUsual = noiseFloorDb !== null && !knowsPaths && findsPaths && keepsPosterior;
  // A radio with units of its own is no link of the paper's, so it is not told α unless it asks to be.
  const estimatesAlpha = noiseFloorDb !== null && scenario.gain === undefined && reads.has("gain") && !needsGain(given);
  const setup = (await new Loader(warn).loadAll([
    toScenario({
      ...scenario,
      slots,
      ...looksForUsual && { assumedPaths: usualPaths(given) },
      ...estimatesAlpha && { gain: "kalman" },
    }),
  ], [...DRIVER_READS, ...findsPaths ? ["assumeSteady"] : []]))[0]!;
  admit(setup);
  const own = resolve(setup, DRIVER_READS), { peer } = own;
  if (end === "peer" && !peer) {
    throw new FieldError("end", end, "that end has no array; give peerAntennas or peerPanel");
  }
  const { receiver: told, method } = end === "peer" ? peer! : own;
  if (peer && told.reads.has("alpha")) {
    if (told.rule === "1bit") {
      const remedy = "its threshold needs |α|, which changes with the other end's beam; use the method noncoherent";
      throw new FieldError("rule", told.rule, remedy);
    }
    throw new FieldError("gain", "known", "α changes with the other end's beam, so no radio knows it; leave this out");
  }
  const { snrKnown } = setup.scenario, isToldAlpha = told.reads.has("alpha");
  if (!snrKnown && noiseFloorDb === null) throw new FieldError("snrKnown", false, "give the option noiseFloorDb too");
  const receiver = noiseFloorDb !== null && !isToldAlpha ? withUnknownSnr(told) : told;
  const scale = noiseFloorDb === null ? 1 : Math.sqrt(told.noiseVariance / fromDb(noiseFloorDb));
  return new DrivenAligner(await alignerOf({ receiver, method }, record), {
    ...{ warn, scale, schedule: own.schedule, side: end === "peer" ? 1 : 0 },
    saturation: ceilingDb === null ? undefined : scale * scale * fromDb(ceilingDb),
    allowsForSaturation: keepsPosterior && told.rule === "power",
    takesPowers: readingOf(setup.scenario, receiver) !== "phase",
    ...checksOf(setup.scenario, receiver, noiseFloorDb !== null),
  });
}
