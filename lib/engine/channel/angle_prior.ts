import jStat from "jstat";
import { clamp, sum } from "../math/sequences.ts";
import type { Direction } from "./direction.ts";

/** What is known of the azimuth beforehand: a normal law in radians, cut off at the ends of the range. */
export interface AnglePrior {
  readonly mean: number;
  readonly spread: number;
}

/** ln p = −(azimuth − mean)² / (2·spread²), up to a constant. With no prior, all directions are alike. */
export function logDensity(prior: AnglePrior | undefined, { azimuth }: Direction): number {
  return prior ? -(((azimuth - prior.mean) / prior.spread) ** 2) / 2 : 0;
}

/** The angle below which this share of the prior lies. */
export function angleAtShare(prior: AnglePrior | undefined, low: number, high: number, share: number): number {
  if (!prior) return low + (high - low) * share;
  const { mean, spread } = prior;
  const below = (angle: number): number => jStat.normal.cdf(angle, mean, spread);
  const uncutShare = below(low) + share * (below(high) - below(low));
  return clamp(jStat.normal.inv(uncutShare, mean, spread), low, high);
}

/** The first of the points at which the prior's running sum passes this share. */
export function pointAtShare(prior: AnglePrior | undefined, points: readonly Direction[], share: number): Direction {
  if (!prior) return points[Math.floor(points.length * share)]!;
  const logs = points.map((point) => logDensity(prior, point));
  const top = logs.reduce((a, b) => Math.max(a, b));
  const weights = logs.map((log) => Math.exp(log - top));
  let left = share * sum(weights);
  for (let i = 0; i < points.length; i++) {
    left -= weights[i]!;
    if (left <= 0) return points[i]!;
  }
  return points.at(-1)!;
}
