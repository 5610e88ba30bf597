// What a scenario asks of one worker, so that one too large can be refused before it starts.
// The factors are bytes and nanoseconds, fitted to runs at the limits on the machine of docs/performance.md.
import { toRadians } from "../math/units.ts";
import { FIELDS } from "./fields.ts";
import type { Scenario } from "./scenario.ts";
import { assumedPathsOf, compositionOf, isToldGain, methodOf, needsPhase } from "./setup.ts";

export interface Cost {
  readonly megabytes: number;
  /** To set up, and to run one trial's first two slots. */
  readonly seconds: number;
  /** To run all its slots. */
  readonly trackSeconds: number;
}

export const BUDGET: Cost = { megabytes: 450, seconds: 15, trackSeconds: 100 };

export function costOf(scenario: Scenario, antennas: number): Cost {
  const { method, sectors, pilots, slots, slotPilots, range, spacing } = scenario, traits = methodOf(scenario);
  const points = sectors * (scenario.onGrid ? 1 : scenario.subsectors), entries = antennas * points;
  const isLine = scenario.assumeIdeal ||
    (scenario.array === null && scenario.gainError + scenario.phaseError + scenario.deadElements.length === 0);
  /** One layout of the steering table, in bytes; and one product with it. */
  const table = entries * (!isLine ? 8 : range[0] === -range[1] ? 2 : 4), product = table / 16;
  const steering = entries * (scenario.array === null ? 3 : 40);
  const most = Math.max(pilots, slots > 1 ? slotPilots : 0);
  const drifts = (scenario.assumedDrift ?? scenario.drift) > 0 ? 16 : 1;
  let bytes = 16 * points, once = 0, eachPilot = 60 * antennas, eachSlot = 0, posteriors = 1;

  if (!traits.isScan || method === "omp" || method === "all-antennas") {
    const layouts = traits.questioner || traits.isScan ? 1 : 2;
    bytes += table * (layouts === 1 ? 1 : 1 + Math.max(1, 64 / antennas)) + 100 * points; // rows of sums are padded
    once += (layouts + 1) * (steering + 6 * entries);
    eachPilot += layouts * product + 15 * points;
  } else if (method === "bisection") bytes += table + 60 * points;
  else once += 2 * steering + 4 * entries;
  if (method === "all-antennas") eachSlot += 1000 * antennas;
  if (traits.questioner || typeof method !== "string" || method === "bisection") {
    bytes += 24 * antennas * sectors + Math.min(8 * sectors * points, 2 ** 26);
    once += Math.min(sectors, 2 ** 23 / points) * product;
    eachPilot += sectors * (antennas / 2 + sectors / 16);
  }
  if (typeof method !== "string") eachPilot += 100 * points;
  if (method === "hiepm" || method === "bisection") {
    bytes += 32 * antennas * (sectors + antennas);
    once += antennas ** 2 * (3 * sectors + antennas / 3) + (antennas <= 64 ? 150 * antennas ** 2 * sectors : 0);
  }
  if (!traits.isScan && compositionOf(scenario).rule === "power" && !isToldGain(scenario)) {
    bytes += 170 * points;
    eachPilot += 60 * points;
  }
  if (method === "noncoherent" || (method === "neighbours" && !needsPhase(scenario))) {
    const beams = 10 * Math.min(antennas * spacing * Math.min(2, toRadians(range[1] - range[0])), 0.6 * points) + 10;
    const rounds = scenario.constantModulus ? 25 : 1, isSolved = !isLine && antennas <= 256;
    bytes +=
      beams * (16 * antennas + (scenario.constantModulus || scenario.phaseBits || spacing > 0.5 ? 8 * points : 0)) +
      1000 * points;
    once += beams * (rounds * (2 * product + 10 * points) + 30 * points) +
      (isSolved ? 3 * antennas ** 2 * (points + beams) : 0);
  }
  if (traits.findsPaths) {
    const paths = assumedPathsOf(scenario);
    bytes += (traits.isScan ? 8 : 16) * most * points;
    eachSlot += traits.isScan ? 6 * paths * most * points : 0;
    if (!traits.isScan) {
      posteriors = paths * (paths > 1 ? 6 : 1);
      bytes += 20 * posteriors * points;
      eachPilot += posteriors * (product + points * (10 + paths * most / 4)) + 14 * product + 5 * antennas * most;
    }
  }
  if (slots > 1 && !traits.isScan) {
    bytes += posteriors * points * 8 * (2 * drifts + 1);
    eachSlot += posteriors * points * (50 + 60 * drifts);
  }
  if (scenario.sampling === "rare") eachPilot += 800 * antennas;
  const secondsFor = (count: number): number =>
    (once + (pilots + (count - 1) * slotPilots) * (eachPilot + 2000) + count * eachSlot) / 1e9;
  return { megabytes: bytes / 2 ** 20, seconds: secondsFor(Math.min(slots, 2)), trackSeconds: secondsFor(slots) };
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
