// What a scenario asks of one worker, so that one too large can be refused before it starts.
import type { Sizes, Work } from "../belief/part.ts";
import { sum } from "../math/sequences.ts";
import { toRadians } from "../math/units.ts";
import { defaultOf } from "./fields.ts";
import { countsOf, panelOf, shapeOf } from "./geometry.ts";
import { profileOf } from "./profile.ts";
import { assumedPathsOf, type Scenario } from "./scenario.ts";

export interface Cost {
  readonly megabytes: number;
  /** To set up, and to run one trial's first two slots. */
  readonly seconds: number;
  /** To run all its slots. */
  readonly trackSeconds: number;
}

export const BUDGET: Cost = { megabytes: 450, seconds: 15, trackSeconds: 100 };

function sizesOf(scenario: Scenario, antennas: number): Sizes {
  const { pilots, slots, slotPilots, range, spacing, constantModulus, phaseBits } = scenario;
  const { sectors, points } = countsOf(scenario), entries = antennas * points;
  const { elevation, subsectors } = shapeOf(scenario),
    panel = elevation && (scenario.array === null || scenario.assumeIdeal) ? panelOf(scenario) : undefined;
  const isUniform = scenario.assumeIdeal ||
    (scenario.array === null && scenario.element === "isotropic" &&
      scenario.gainError + scenario.phaseError + scenario.deadElements.length === 0);
  const table = panel ? 60 * points : entries * (!isUniform ? 8 : range[0] === -range[1] ? 2 : 4);
  const widths = (elements: number, [low, high]: readonly number[]): number =>
    elements * spacing * Math.min(2, toRadians(high! - low!));
  return {
    antennas,
    sectors,
    points,
    pilots: Math.max(pilots, slots > 1 ? slotPilots : 0),
    paths: assumedPathsOf(scenario),
    drifts: slots === 1 ? 0 : (scenario.assumedDrift ?? scenario.drift) > 0 ? 16 : 1,
    beamwidths: widths(panel ? panel.columns : antennas, range),
    upWidths: panel ? widths(panel.rows, elevation!.range) : 0,
    isMeasuredSky: elevation !== undefined && !panel,
    isUniform,
    isSparse: spacing > 0.5,
    shifters: { constantModulus, phaseBits },
    table,
    product: panel ? points * (2 + panel.columns / 2) + 2 * antennas * elevation!.sectors * subsectors : table / 16,
    steering: entries * (scenario.array === null ? 3 : elevation ? 300 : 40),
  };
}

/** That of the simulator, and of each of the method's parts. */
export function costOf(scenario: Scenario, antennas: number): Cost {
  const { pilots, slots, slotPilots, sampling } = scenario, sizes = sizesOf(scenario, antennas);
  const simulator: Work = { bytes: 16 * sizes.points, eachPilot: 2000 + (sampling === "rare" ? 860 : 60) * antennas };
  const works = [simulator, ...profileOf(scenario).parts.map((part) => part.cost?.(sizes) ?? {})];
  const total = (kind: keyof Work): number => sum(works.map((work) => work[kind] ?? 0));
  const secondsFor = (count: number): number =>
    (total("once") + (pilots + (count - 1) * slotPilots) * total("eachPilot") + count * total("eachSlot")) / 1e9;
  return {
    megabytes: total("bytes") / 2 ** 20,
    seconds: secondsFor(Math.min(slots, 2)),
    trackSeconds: secondsFor(slots),
  };
}

/** The first part of the budget that a cost exceeds. */
export function excessOf(cost: Cost): keyof Cost | undefined {
  return (Object.keys(BUDGET) as (keyof Cost)[]).find((part) => cost[part] > BUDGET[part]);
}

const SIZE_FIELDS = [
  "sectors",
  "subsectors",
  "elevationSectors",
  "antennas",
  "pilots",
  "slotPilots",
  "slots",
  "pathCount",
  "assumedPaths",
] as const;

/** The sizes that the scenario has raised, with the one that adds most to this part of its cost first. */
export function costliestFields(scenario: Scenario, antennas: number, part: keyof Cost): (keyof Scenario)[] {
  const without = (name: typeof SIZE_FIELDS[number]): number =>
    costOf(
      { ...scenario, [name]: defaultOf(scenario, name) },
      name === "antennas" && scenario.array === null && scenario.panel === null ? 64 : antennas,
    )[part];
  const whole = costOf(scenario, antennas)[part];
  return SIZE_FIELDS.filter((name) => without(name) < 0.9 * whole).sort((a, b) => without(a) - without(b));
}
