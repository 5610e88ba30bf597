// The memory of a handle. It is reckoned and not measured, so that the same requests always get the same answers.
import { sum } from "../engine/math/sequences.ts";
import { costOf } from "../engine/scenario/cost.ts";
import { countsOf } from "../engine/scenario/geometry.ts";
import { peerSetupOf } from "../engine/scenario/peer.ts";
import type { Setup } from "../engine/scenario/plan.ts";
import { hasPeer } from "../engine/scenario/scenario.ts";

const MEGABYTE = 2 ** 20, COMPLEX_BYTES = 16;

/** In MB. */
export interface AlignerSize {
  /** Its tables, and the pilots of one slot. */
  readonly megabytes: number;
  /** Each step of its trace, which grows from slot to slot until a reset. */
  readonly perStep: number;
}

export function alignerSize(setup: Setup, options: { record?: unknown; end?: unknown }): AlignerSize {
  const end = options.end === "peer" && hasPeer(setup.scenario) ? peerSetupOf(setup) : setup;
  const { scenario, antennas } = end;
  const beam = COMPLEX_BYTES * antennas / MEGABYTE, pilots = Math.max(scenario.pilots, scenario.slotPilots);
  // A step holds its beam, and two doubles for each hypothesis: the pattern and the posterior.
  const perStep = options.record ? beam + COMPLEX_BYTES * countsOf(scenario).points / MEGABYTE : 0;
  return { megabytes: costOf(scenario, end, antennas).megabytes + pilots * (beam + perStep), perStep };
}

/** A selector's calibration is plain data, and with its posterior it was measured at under four times that data. */
export function selectorMegabytes(selector: object): number {
  const seen = new Set<object>();
  const bytesOf = (value: unknown): number => {
    if (typeof value !== "object" || value === null || seen.has(value)) return 8;
    seen.add(value);
    return ArrayBuffer.isView(value) ? value.byteLength : sum(Object.values(value).map(bytesOf));
  };
  return 4 * bytesOf(selector) / MEGABYTE;
}
