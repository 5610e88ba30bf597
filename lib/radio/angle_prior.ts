import jStat from "jstat";
import { clamp, sum } from "../math/sequences.ts";

/** What is known of the angle beforehand: a normal law in radians, cut off at the ends of the range. */
export interface AnglePrior {
  readonly mean: number;
  readonly spread: number;
}

/** Up to a constant. With no prior, all angles are alike. */
export function logDensity(prior: AnglePrior | undefined, angle: number): number {
  return prior ? -(((angle - prior.mean) / prior.spread) ** 2) / 2 : 0;
}

/** The angle below which this share of the prior lies. */
export function angleAtShare(prior: AnglePrior | undefined, low: number, high: number, share: number): number {
  if (!prior) return low + (high - low) * share;
  const { mean, spread } = prior, below = (angle: number): number => jStat.normal.cdf(angle, mean, spread);
  return clamp(jStat.normal.inv(below(low) + share * (below(high) - below(low)), mean, spread), low, high);
}

/** The first of the points at which the prior's running sum passes this share. */
export function pointAtShare(prior: AnglePrior | undefined, points: Float64Array, share: number): number {
  if (!prior) return points[Math.floor(points.length * share)]!;
  const logs = points.map((angle) => logDensity(prior, angle)), top = logs.reduce((a, b) => Math.max(a, b));
  const weights = logs.map((log) => Math.exp(log - top));
  let left = share * sum(weights);
  return points.find((_, i) => (left -= weights[i]!) <= 0) ?? points.at(-1)!;
}
