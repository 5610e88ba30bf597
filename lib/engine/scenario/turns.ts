// The turns in which the two ends of a link listen. The constants were tuned at 0 dB, on another seed than any reported.
import type { Schedule, Side, Turn } from "../align/schedule.ts";
import { clamp } from "../math/sequences.ts";
import { FieldError } from "../support/errors.ts";
import { peerAntennasOf } from "./fields.ts";
import { profileOf } from "./plan.ts";
import { dealRounds, inRounds } from "./rounds.ts";
import { hasPeer, roundsOf, type Scenario } from "./scenario.ts";

/** The first turn hears only a wide beam, so each halving of the range costs it this many times the pilots. */
const FIRST_TURN_COST = 2.35;

/** |vᴴb|² of a beam whose end has listened, over the channel's paths and the doubt that is left. */
const AIMED = 0.4;

export function scheduleOf(scenario: Scenario, antennas: number): Schedule {
  const { first, later } = plainSchedule(scenario, antennas), { reads } = profileOf(scenario);
  const rounds = reads.has("rounds") ? roundsOf(scenario) : null, { roundPilots } = scenario;
  if (rounds === null) return { first, later };
  const dealt = roundPilots.length > 0 ? dealRounds(first, roundPilots) : inRounds(first, rounds);
  if (dealt) return { first: dealt, later: inRounds(later, rounds, 1) };
  const remedy = `the turns have ${first.map(({ pilots }) => pilots).join(" and ")} pilots, and no round can span two`;
  throw new FieldError("roundPilots", roundPilots, `${remedy}; give turns or rounds to match`);
}

/** The smaller array listens first, and of two alike the other end's. Two ends share a later slot's pilots evenly. */
function plainSchedule(scenario: Scenario, antennas: number): Schedule {
  const { pilots, slotPilots, slots, turns } = scenario, sizes = [antennas, peerAntennasOf(scenario)] as const;
  const turnsOf = (lengths: readonly number[], opener: number, isAimed: boolean): Turn[] =>
    lengths.map((pilots, i) => ({ pilots, listener: (opener + i) % 2 as Side })).filter(({ pilots }) => pilots > 0)
      .map((turn, i) => ({
        ...turn,
        reach: Math.sqrt(Math.max(1 / sizes[1 - turn.listener]!, isAimed || i > 0 ? AIMED : 0)),
      }));
  if (!hasPeer(scenario)) return { first: turnsOf([pilots], 0, false), later: turnsOf([slotPilots], 0, true) };
  const lengths = turns.length > 0 ? turns : usualTurns(scenario, Math.min(...sizes), Math.max(...sizes));
  const first = turnsOf(lengths, Number(sizes[0] >= sizes[1]), false), half = Math.ceil(slotPilots / 2);
  return { first, later: slots > 1 ? turnsOf([half, slotPilots - half], first[0]!.listener, true) : [] };
}

/** Two turns, which share the pilots as their arrays need them. A third gains 0.1 dB at best, and often loses more. */
function usualTurns(scenario: Scenario, small: number, large: number): number[] {
  const { pilots } = scenario, { pilotsGrowth, firstTurnCost = FIRST_TURN_COST } = profileOf(scenario).design;
  const shareOf = (ratio: number): number => pilots * ratio / (1 + ratio);
  // However loud, the second turn cannot do with very few pilots, so it is given one more.
  const wanted = pilotsGrowth
    ? shareOf((small / large) ** pilotsGrowth)
    : shareOf(firstTurnCost * Math.log(small) / Math.log(large)) - 1;
  const first = clamp(Math.round(wanted), 1, pilots - 1);
  return [first, pilots - first];
}
