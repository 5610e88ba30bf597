// Plays the twenty questions on rows that were measured in full, and scores the beam that is named.
import { clamp, mean } from "../math/sequences.ts";
import { estimateMean, quantile, Z95 } from "../math/statistics.ts";
import type { Row } from "../support/rows.ts";
import type { Calibration } from "./calibration.ts";
import { matching } from "./matching_rules.ts";
import type { Carried } from "./place_posterior.ts";
import { type Readings, strongest, type Survey } from "./readings.ts";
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

/** The link is lost if the named beam hears less than the best by more than this. */
const LOST_DB = 10;

/**
 * How often the best beam is named, and the gain that is lost, with 95% intervals: Wilson's for the share, the normal
 * one for the mean, and order statistics for the 90th percentile.
 */
export function scoreBeams(beams: Readings, named: readonly number[]): Row {
  const count = beams.length,
    losses = beams.map((row, i) => {
      const power = row[named[i]!]!, best = row[strongest(row)]!;
      // A beam with no reading counts as the weakest that has one.
      const loss = best - (Number.isFinite(power) ? power : Math.min(...row.filter(Number.isFinite)));
      return { isBest: power === best, loss };
    });
  const top1 = mean(losses.map(({ isBest }) => Number(isBest))), z2 = Z95 ** 2 / count;
  const wilson = (side: number): number =>
    clamp((top1 + z2 / 2 + side * Math.sqrt(z2 * top1 * (1 - top1) + z2 * z2 / 4)) / (1 + z2), 0, 1);
  const lost = losses.map(({ loss }) => loss), { mean: loss, se } = estimateMean(lost);
  const outage = estimateMean(lost.map((db) => Number(db > LOST_DB)));
  const p90 = (side: number): number => quantile(lost, clamp(0.9 + side * Math.sqrt(0.09 * z2), 0, 1));
  return {
    top1,
    top1_low: wilson(-1),
    top1_high: wilson(1),
    gain_loss_db: loss,
    gain_loss_db_low: Math.max(0, loss - Z95 * se),
    gain_loss_db_high: loss + Z95 * se,
    gain_loss_p90_db: p90(0),
    gain_loss_p90_db_low: p90(-1),
    gain_loss_p90_db_high: p90(1),
    lost_rate: outage.mean,
    lost_rate_se: outage.se,
  };
}
