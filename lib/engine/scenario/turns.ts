// A scenario's schedule: the turns in which the ends of a link listen, and the rounds of each. The constants were tuned at
// 0 dB, on another seed than any that is reported.
import type { Schedule, Side, Turn } from "../align/schedule.ts";
import { roundSizes } from "../align/split.ts";
import { apportion, clamp, sum } from "../math/sequences.ts";
import type { PolicySpec } from "../policies/spec.ts";
import { TWO_LOBE_PILOTS } from "../policies/two_lobes.ts";
import { peerAntennasOf } from "./geometry.ts";
import type { MethodPlan } from "./method_plan.ts";
import { hasPeer, roundsOf, type Scenario } from "./scenario.ts";

/**
 * The first turn hears only a wide beam, so each halving of the range costs it this many times the pilots of the second.
 * Beams that do not adapt lose more by it.
 */
const FIRST_TURN_COST = { adaptive: 2.35, fixed: 4.2 };
/** |vᴴb|² of a beam whose end has listened, over the channel's paths and the doubt that is left. */
const AIMED = 0.4;

/** If the scenario's `roundPilots` would span two turns, the turns get no rounds, and conflicts.ts refuses that. */
export function scheduleOf(scenario: Scenario, method: MethodPlan, antennas: number): Schedule {
  const { first, later } = turnsOf(scenario, method.policy, antennas);
  const { roundPilots } = scenario;
  const rounds = roundsOf(scenario);
  if (rounds === null || !method.runsInRounds) return { first, later };
  const combines = method.policy.kind === "flat tops" && method.policy.combinesPaths;
  const usual = combines
    ? inRounds(first, rounds).map((turn) => withShortLastRound(turn, scenario.rfChains))
    : inRounds(first, rounds);
  return {
    first: roundPilots.length > 0 ? dealRounds(first, roundPilots) ?? first : usual,
    // A later slot starts from what is known, so its first round needs no more pilots than the others.
    later: inRounds(later, rounds, 1),
  };
}

/** The pilots with which our end first listens. */
export function firstTurnOf({ first }: Schedule): number {
  return first.find(({ listener }) => listener === 0)?.pilots ?? 0;
}

/** The smaller array listens first, and of two alike the other end's. Two ends share a later slot's pilots evenly. */
function turnsOf(scenario: Scenario, policy: PolicySpec, antennas: number): Schedule {
  const { pilots, slotPilots, slots, turns } = scenario;
  const sizes = [antennas, peerAntennasOf(scenario)] as const;
  if (!hasPeer(scenario)) {
    return { first: alternating([pilots], 0, sizes, false), later: alternating([slotPilots], 0, sizes, true) };
  }
  const lengths = turns.length > 0 ? turns : usualTurns(pilots, policy, Math.min(...sizes), Math.max(...sizes));
  const first = alternating(lengths, sizes[0] >= sizes[1] ? 1 : 0, sizes, false);
  if (slots === 1) return { first, later: [] };
  const half = Math.ceil(slotPilots / 2);
  return { first, later: alternating([half, slotPilots - half], first[0]?.listener ?? 0, sizes, true) };
}

/** Turns of these lengths, in which the ends alternate. `isAimed` is whether the first sender has listened before. */
function alternating(lengths: readonly number[], opener: Side, sizes: readonly number[], isAimed: boolean): Turn[] {
  const all = lengths.map((pilots, i) => ({ pilots, listener: (opener + i) % 2 as Side }));
  return all.filter(({ pilots }) => pilots > 0).map((turn, i) => {
    const ofWideBeam = 1 / sizes[1 - turn.listener]!;
    const gain = isAimed || i > 0 ? Math.max(ofWideBeam, AIMED) : ofWideBeam;
    return { ...turn, reach: Math.sqrt(gain) };
  });
}

/** Two turns, which share the pilots as their arrays need them. A third gains 0.1 dB at best, and often loses more. */
function usualTurns(pilots: number, policy: PolicySpec, small: number, large: number): number[] {
  const shareAt = (ratio: number): number => pilots * ratio / (1 + ratio);
  const cost = policy.kind === "fixed" ? FIRST_TURN_COST.fixed : FIRST_TURN_COST.adaptive;
  // A sweep of s stages needs pilots in proportion to N^(1/s), and any other policy to log N. However loud, the second
  // turn of those cannot do with very few pilots, so it is given one more.
  const wanted = policy.kind === "sweep"
    ? shareAt((small / large) ** (1 / policy.stages))
    : shareAt(cost * Math.log(small) / Math.log(large)) - 1;
  const first = clamp(Math.round(wanted), 1, pilots - 1);
  return [first, pilots - first];
}

/** The turns share the rounds. Each has at least one, and none has more than its pilots. */
function inRounds(turns: readonly Turn[], rounds: number, firstWeight?: number): Turn[] {
  const pilots = turns.map((turn) => turn.pilots);
  const counts = apportion(Math.min(rounds, sum(pilots)), pilots);
  return turns.map((turn, i) => ({ ...turn, rounds: roundSizes(turn.pilots, counts[i]!, firstWeight) }));
}

/** A last round that combines paths gains more from well-placed lobes than from many, so the others get its spare pilots. */
function withShortLastRound(turn: Turn, chains: number): Turn {
  const rounds = turn.rounds!;
  const last = Math.ceil(TWO_LOBE_PILOTS / chains);
  if (rounds.length < 2 || rounds.at(-1)! <= last) return turn;
  return { ...turn, rounds: [...roundSizes(turn.pilots - last, rounds.length - 1), last] };
}

/** Deals the rounds out to the turns in order. Undefined if one of them would span two turns. */
function dealRounds(turns: readonly Turn[], sizes: readonly number[]): Turn[] | undefined {
  const left = [...sizes];
  const dealt = turns.map((turn) => {
    const rounds: number[] = [];
    while (left.length > 0 && sum(rounds) < turn.pilots) rounds.push(left.shift()!);
    return { ...turn, rounds };
  });
  return dealt.every(({ pilots, rounds }) => sum(rounds) === pilots) ? dealt : undefined;
}
