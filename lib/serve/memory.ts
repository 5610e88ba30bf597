// The memory of a handle. It is reckoned and not measured, so that the same requests always get the same answers.
import { LIKELY } from "../engine/align/trace_step.ts";
import { sum } from "../engine/math/sequences.ts";
import { costOf } from "../engine/scenario/cost.ts";
import { countsOf, searchesDistance } from "../engine/scenario/geometry.ts";
import { peerSetupOf } from "../engine/scenario/peer.ts";
import type { Setup } from "../engine/scenario/plan.ts";
import { hasPeer } from "../engine/scenario/scenario.ts";

const MEGABYTE = 2 ** 20, COMPLEX_BYTES = 16;
/** About what one of a step's likely subsectors takes. */
const LIKELY_BYTES = 64;

/** In MB. */
export interface AlignerSize {
  /** Its tables, and the beams of one slot. */
  readonly megabytes: number;
  /** Each step of its trace, which grows from slot to slot until a reset. */
  readonly perStep: number;
}

export function alignerSize(setup: Setup, options: { record?: unknown; end?: unknown }): AlignerSize {
  const end = options.end === "peer" && hasPeer(setup.scenario) ? peerSetupOf(setup) : setup;
  const { scenario, antennas } = end;
  const beam = COMPLEX_BYTES * antennas / MEGABYTE;
  const beams = scenario.rfChains * Math.max(scenario.pilots, scenario.slotPilots);
  const likely = searchesDistance(scenario) ? LIKELY_BYTES / LIKELY : 0;
  // A step holds its beam, and two doubles for each hypothesis: the pattern and the posterior.
  const perStep = options.record ? beam + (COMPLEX_BYTES * countsOf(scenario).points + likely) / MEGABYTE : 0;
  return { megabytes: costOf(scenario, end, antennas).megabytes + beams * (beam + perStep), perStep };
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
