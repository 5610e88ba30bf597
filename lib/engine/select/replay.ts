// Plays the twenty questions on rows that were measured in full.
import type { Calibration } from "./calibration.ts";
import { matching } from "./matching_rules.ts";
import type { Carried } from "./place_posterior.ts";
import type { Survey } from "./readings.ts";
import { BayesianSelector, type Probing } from "./selector.ts";
import { SIMPLE_RULES } from "./simple_rules.ts";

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

/** Whether a row's choice rests on the row before, so that the rows must be played in order, for one count of pilots. */
export function followsRows(method: SelectMethod): boolean {
  return method === "tracking" || method === "neighbours";
}

/** Whether it reads probes in the order that was designed on the calibration. */
export function usesFixedOrder(method: SelectMethod): boolean {
  return method === "fixed" || method === "nearest-chosen" || method === "vote";
}

/** Whether it can choose several probes at once. */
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

export function playLeg(
  { calibration, openings }: Replay,
  { method, pilots, rounds, rows: { beams, probes = beams }, state }: Leg,
): Played {
  if (method !== "adaptive" && method !== "fixed" && method !== "tracking") {
    let last = state?.last;
    const named = pilots.map((count) => {
      const rule = method === "nearest-chosen" || method === "vote"
        ? matching(calibration, count, openings.fixed!.slice(0, method === "vote" ? rounds?.[0] ?? 1 : count), rounds)
        : SIMPLE_RULES[method](calibration, count);
      return beams.map((row, i) => last = rule(row, probes[i]!, last));
    });
    return { named, state: { last: last! } };
  }
  const probing = method === "fixed" ? method : "adaptive", named = pilots.map((): number[] => []);
  const opening = rounds && rounds[0]! > 1 ? openings.fixed!.slice(0, rounds[0]) : openings[probing];
  const selector = new BayesianSelector(calibration, probing, Math.max(...pilots), rounds, opening);
  let carried = state?.carried;
  for (const row of probes) {
    selector.startFrom(carried);
    while (!selector.done) {
      const reading = row[selector.nextProbe() - 1]!;
      selector.observePower(Number.isNaN(reading) ? null : reading);
      pilots.forEach((count, i) => count === selector.pilotsUsed && named[i]!.push(selector.best() - 1));
    }
    if (method === "tracking") carried = selector.carried();
  }
  return { named, state: { last: named[0]!.at(-1)!, carried } };
}
