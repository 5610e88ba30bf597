// How a slot's pilots are grouped into rounds.
import type { Turn } from "../align/schedule.ts";
import { apportion, roundSizes } from "../align/split.ts";
import { sum } from "../math/sequences.ts";

/** The turns share the rounds. Each has at least one, and none has more than its pilots. */
export function inRounds(turns: readonly Turn[], rounds: number, firstWeight?: number): Turn[] {
  const pilots = turns.map((turn) => turn.pilots), counts = apportion(Math.min(rounds, sum(pilots)), pilots);
  return turns.map((turn, i) => ({ ...turn, rounds: roundSizes(turn.pilots, counts[i]!, firstWeight) }));
}

/** Deals the rounds out to the turns in order. Undefined if one of them would span two turns. */
export function dealRounds(turns: readonly Turn[], sizes: readonly number[]): Turn[] | undefined {
  const left = [...sizes];
  const dealt = turns.map((turn) => {
    const rounds: number[] = [];
    while (left.length > 0 && sum(rounds) < turn.pilots) rounds.push(left.shift()!);
    return { ...turn, rounds };
  });
  return dealt.every(({ pilots, rounds }) => sum(rounds) === pilots) ? dealt : undefined;
}
