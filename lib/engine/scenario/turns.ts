// The turns in which the two ends of a link listen. The constants were tuned at 0 dB, on another seed than any reported.
import type { Turn } from "../align/schedule.ts";
import { clamp } from "../math/sequences.ts";
import { peerAntennasOf } from "./peer.ts";
import { profileOf } from "./profile.ts";
import type { Scenario } from "./scenario.ts";

/** The first turn hears only a wide beam, so each halving of the range costs it this many times the pilots. */
const FIRST_TURN_COST = 2.35;

/** As our end sees them. The smaller array listens first, and of two alike the other end's. */
export function turnsOf(scenario: Scenario, antennas: number): Turn[] {
  const theirs = peerAntennasOf(scenario), weBegin = antennas < theirs;
  const lengths = scenario.turns.length > 0
    ? scenario.turns
    : usualTurns(scenario, Math.min(antennas, theirs), Math.max(antennas, theirs));
  return lengths.map((pilots, i) => ({ pilots, listens: weBegin === (i % 2 === 0) })).filter(({ pilots }) =>
    pilots > 0
  );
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
