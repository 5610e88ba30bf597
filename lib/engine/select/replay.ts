// Plays the twenty questions on rows that were measured in full.
import type { Calibration } from "./calibration.ts";
import { matching } from "./matching_rules.ts";
import type { Carried } from "./place_posterior.ts";
import type { Survey } from "./readings.ts";
import { BayesianSelector, type Probing } from "./selector.ts";
import { type Rule, SIMPLE_RULES } from "./simple_rules.ts";

export const SELECT_METHODS = [
  "adaptive",
  "fixed",
  "sweep",
  "popular",
  "coarse-fine",
  "nearest",
  "nearest-chosen",
  "vote",
  "tracking",
  "neighbours",
] as const;

export type SelectMethod = typeof SELECT_METHODS[number];

/** Whether a row's choice rests on the row before, so that the rows are played in order, for one count of pilots. */
export function followsRows(method: SelectMethod): boolean {
  return method === "tracking" || method === "neighbours";
}

/** Whether a method reads probes in the order that was designed on the calibration. */
export function usesFixedOrder(method: SelectMethod): boolean {
  return method === "fixed" || method === "nearest-chosen" || method === "vote";
}

/** Whether a method can choose several probes at once. */
export function takesRounds(method: SelectMethod): boolean {
  return method === "adaptive" || method === "tracking" || method === "vote";
}

/** All that a replay needs beside its rows. */
export interface Replay {
  readonly calibration: Calibration;
  readonly openings: Partial<Record<Probing, readonly number[]>>;
}

/** Some test rows that follow each other, and what the row before them left. */
export interface Leg {
  readonly method: SelectMethod;
  readonly pilots: readonly number[];
  /** The probes of each round, for one count of pilots. */
  readonly rounds?: readonly number[];
  readonly rows: Survey;
  readonly state?: { readonly last: number; readonly carried?: Carried };
}

export interface Played {
  /** For each count of pilots, the beam that is named at each row, from 0. */
  readonly named: number[][];
  readonly state: Leg["state"];
}

/** Names a beam at each row of a leg. */
export function playLeg(replay: Replay, leg: Leg): Played {
  const { calibration, openings } = replay;
  const { method, rounds } = leg;
  switch (method) {
    case "adaptive":
    case "fixed":
    case "tracking":
      return playSelector(replay, leg);
    case "nearest-chosen":
      return playMatching(calibration, leg, openings.fixed!);
    case "vote":
      return playMatching(calibration, leg, openings.fixed!.slice(0, rounds?.[0] ?? 1));
    default:
      return playRule(leg, (count) => SIMPLE_RULES[method](calibration, count));
  }
}

/** Plays the rows once for each count of pilots, with the rule for that count. */
function playRule({ pilots, rows, state }: Leg, ruleFor: (count: number) => Rule): Played {
  const { beams, probes = beams } = rows;
  let last = state?.last;
  const named = pilots.map((count) => {
    const rule = ruleFor(count);
    return beams.map((row, i) => {
      last = rule(row, probes[i]!, last);
      return last;
    });
  });
  return { named, state: { last: last! } };
}

/** Plays each row once, for all counts of pilots. */
function playMatching(calibration: Calibration, { pilots, rounds, rows }: Leg, opening: readonly number[]): Played {
  const namesOf = matching(calibration, pilots, opening, rounds);
  const names = (rows.probes ?? rows.beams).map(namesOf);
  return { named: pilots.map((_, i) => names.map((each) => each[i]!)), state: undefined };
}

/** Plays each row once with the most pilots, and notes the best beam as each smaller count is reached. */
function playSelector({ calibration, openings }: Replay, { method, pilots, rounds, rows, state }: Leg): Played {
  const probes = rows.probes ?? rows.beams;
  const probing = method === "fixed" ? method : "adaptive";
  const named = pilots.map((): number[] => []);
  const opening = rounds && rounds[0]! > 1 ? openings.fixed!.slice(0, rounds[0]) : openings[probing];
  const selector = new BayesianSelector(calibration, probing, Math.max(...pilots), rounds, opening);
  let carried = state?.carried;
  for (const row of probes) {
    selector.startFrom(carried);
    while (!selector.done) {
      const reading = row[selector.nextProbe() - 1]!;
      selector.observePower(Number.isNaN(reading) ? null : reading);
      for (let i = 0; i < pilots.length; i++) {
        if (pilots[i] === selector.pilotsUsed) named[i]!.push(selector.best() - 1);
      }
    }
    if (method === "tracking") carried = selector.carried();
  }
  return { named, state: { last: named[0]!.at(-1)!, carried } };
}
