// What a judge tells of a scenario. Fields are told by name, so one that is added later stays hidden.
import { toDegrees } from "../engine/math/units.ts";
import { assumedSpreadOf } from "../engine/scenario/allowances.ts";
import { FIELDS } from "../engine/scenario/fields.ts";
import type { Scenario, Sweep } from "../engine/scenario/scenario.ts";
import type { Experiment } from "../engine/simulate/experiment.ts";
import type { RefusalCode } from "../engine/support/codes.ts";
import { InputError } from "../engine/support/errors.ts";

/** The receiver's own design: its size, its search, its schedule, and which knowledge it has. */
// deno-fmt-ignore
const DESIGN = [
  "antennas", "panel", "peerAntennas", "peerPanel", "constantModulus", "rfChains",
  "range", "elevation", "sectors", "elevationSectors", "subsectors", "onGrid",
  "pilots", "rounds", "roundPilots", "turns", "slots", "slotPilots", "timing", "pilotUs", "delayUs", "frameUs",
  "pilotGain", "report", "bandwidth", "carrier", "speed", "gain", "snrKnown",
] as const;

/** What a receiver knows of its scenario. Beside its design, these are what it assumes, which may be wrong. */
export type KnownScenario =
  & Pick<Scenario, typeof DESIGN[number] | "spacing" | "phaseBits" | "distance">
  & Pick<Scenario, "priorMean" | "priorSpread" | "assumedMotion" | "assumedDrift" | "assumedSpread">
  & { readonly snr: number | null };

export function knownScenario(scenario: Scenario, { receiver }: Experiment): KnownScenario {
  const { snrKnown, priorKnown, assumeIdeal, slots, assumedMotion, motion, assumedDrift, drift } = scenario;
  return {
    ...Object.fromEntries(DESIGN.map((name) => [name, scenario[name]])) as Pick<Scenario, typeof DESIGN[number]>,
    spacing: assumeIdeal ? 0.5 : scenario.spacing,
    distance: receiver.space.shape.near?.range ?? null,
    phaseBits: receiver.shifters.phaseBits,
    snr: snrKnown ? scenario.snr + scenario.snrError : null,
    assumedSpread: snrKnown ? assumedSpreadOf(scenario) : null,
    priorMean: priorKnown ? scenario.priorMean : null,
    priorSpread: priorKnown ? scenario.priorSpread : null,
    assumedMotion: slots > 1 ? assumedMotion ?? (motion || toDegrees(receiver.tracking.motion)) : null,
    assumedDrift: slots > 1 ? assumedDrift ?? 2 * drift : null,
  };
}

/** Refuses draws that a method could rebuild from a default seed, or remember from an earlier point. */
export function checkSecrets(given: readonly Sweep[], points: readonly Scenario[]): void {
  const refuse = (code: RefusalCode, field: string, fault: string): never => {
    throw new InputError(`Cannot judge blind ${fault}`, { code, field });
  };
  const hasDefault = (name: "seed" | "hardwareSeed"): boolean =>
    given.some((sweep) => [sweep[name] ?? FIELDS[name].default].flat().includes(FIELDS[name].default));
  if (hasDefault("seed")) {
    refuse(
      "default-seed",
      "seed",
      `with the default seed, ${FIELDS.seed.default}: anyone can rebuild its angles; give a seed of your own, and keep it secret`,
    );
  }
  const hidesErrors = points.some(({ assumeIdeal, gainError, phaseError }) =>
    assumeIdeal && gainError + phaseError > 0
  );
  if (hidesErrors && hasDefault("hardwareSeed")) {
    refuse(
      "default-seed",
      "hardwareSeed",
      `with the default hardwareSeed, ${FIELDS.hardwareSeed.default}: anyone can rebuild the array's errors; give one of your own`,
    );
  }
  if (new Set(points.map(({ seed }) => seed)).size < points.length) {
    refuse(
      "repeated-seed",
      "seed",
      "with two points of one seed: their angles repeat; give a list of scenarios, each with its own seed",
    );
  }
}
