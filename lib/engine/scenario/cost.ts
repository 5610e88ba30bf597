// What a scenario asks of one worker, so that one too large can be refused before it starts.
import type { Sizes } from "../filters/part.ts";
import { sum } from "../math/sequences.ts";
import { toRadians } from "../math/units.ts";
import { peerAntennasOf } from "./fields.ts";
import { countsOf, panelOf, shapeOf } from "./geometry.ts";
import { profileOf } from "./plan.ts";
import { assumedPathsOf, isImpaired, type Scenario } from "./scenario.ts";

/** Work is counted in the bytes that a trial goes through, or their like in time. This much takes a core about 100 s. */
export const BUDGET = { megabytes: 450, work: 2e12 };

function sizesOf(scenario: Scenario, antennas: number): Sizes {
  const { pilots, slots, slotPilots, range, spacing, constantModulus, phaseBits, assumeIdeal } = scenario;
  const { sectors, points } = countsOf(scenario), { elevation } = shapeOf(scenario);
  const panel = elevation && (scenario.array === null || assumeIdeal) ? panelOf(scenario) : undefined;
  const isUniform = assumeIdeal || !isImpaired({ ...scenario, spacing: 0.5, phaseBits: null });
  const widths = (elements: number, [low, high]: readonly number[]): number =>
    elements * spacing * Math.min(2, toRadians(high! - low!));
  return {
    ...{ antennas, sectors, points, paths: assumedPathsOf(scenario) },
    pilots: Math.max(pilots, slots > 1 ? slotPilots : 0),
    drifts: slots === 1 ? 0 : (scenario.assumedDrift ?? scenario.drift) > 0 ? 16 : 1,
    beamwidths: widths(panel ? panel.columns : antennas, range),
    upWidths: panel ? widths(panel.rows, elevation!.range) : 0,
    isMeasuredSky: elevation !== undefined && !panel,
    hasSideLobes: constantModulus || phaseBits !== null || spacing > 0.5,
    table: panel ? 60 * points : antennas * points * (!isUniform ? 8 : range[0] === -range[1] ? 2 : 4),
  };
}

export function costOf(scenario: Scenario, antennas: number): typeof BUDGET {
  const sizes = sizesOf(scenario, antennas), { parts, reads, findsPaths } = profileOf(scenario);
  const megabytes = (16 * sizes.points + sum(parts.map((part) => part.bytes?.(sizes) ?? 0))) / 2 ** 20;
  const pilots = scenario.pilots + (scenario.slots - 1) * scenario.slotPilots;
  const posteriors = !reads.has("hypotheses") ? 0 : findsPaths ? 6 * sizes.paths : 1;
  const elements = antennas + peerAntennasOf(scenario), rays = scenario.channel ? 500 : scenario.pathCount;
  const perPilot = 120 * antennas + posteriors * (sizes.table + 300 * sizes.points);
  const perSlot = 450 * rays * elements + 600 * posteriors * sizes.drifts * sizes.points;
  return { megabytes, work: pilots * perPilot + scenario.slots * perSlot };
}

/** The first part of the budget that a scenario exceeds. */
export function excessOf(scenario: Scenario, antennas: number): keyof typeof BUDGET | undefined {
  return (["megabytes", "work"] as const).find((part) => costOf(scenario, antennas)[part] > BUDGET[part]);
}
