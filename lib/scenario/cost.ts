// What a scenario asks of one worker, so that one too large can be refused before it starts.
import type { Sizes, Work } from "../belief/part.ts";
import { sum } from "../math/sequences.ts";
import { toRadians } from "../math/units.ts";
import { FIELDS } from "./fields.ts";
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
  const { sectors, pilots, slots, slotPilots, range, spacing, constantModulus, phaseBits } = scenario;
  const points = sectors * (scenario.onGrid ? 1 : scenario.subsectors), entries = antennas * points;
  const isUniform = scenario.assumeIdeal ||
    (scenario.array === null && scenario.gainError + scenario.phaseError + scenario.deadElements.length === 0);
  const table = entries * (!isUniform ? 8 : range[0] === -range[1] ? 2 : 4);
  return {
    antennas,
    sectors,
    points,
    pilots: Math.max(pilots, slots > 1 ? slotPilots : 0),
    paths: assumedPathsOf(scenario),
    drifts: slots === 1 ? 0 : (scenario.assumedDrift ?? scenario.drift) > 0 ? 16 : 1,
    beamwidths: antennas * spacing * Math.min(2, toRadians(range[1] - range[0])),
    isUniform,
    isSparse: spacing > 0.5,
    shifters: { constantModulus, phaseBits },
    table,
    product: table / 16,
    steering: entries * (scenario.array === null ? 3 : 40),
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
      { ...scenario, [name]: FIELDS[name].default },
      name === "antennas" && scenario.array === null ? 64 : antennas,
    )[part];
  const whole = costOf(scenario, antennas)[part];
  return SIZE_FIELDS.filter((name) => without(name) < 0.9 * whole).sort((a, b) => without(a) - without(b));
}
