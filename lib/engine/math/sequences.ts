/**
 * The list that the command line writes `start:step:stop`. It includes `stop` if a step lands on it.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { steps } from "@beam20q/beam20q";
 *
 * deepEqual(steps(-10, 5, 5), [-10, -5, 0, 5]);
 * ```
 *
 * @param start The first value.
 * @param step The difference from each value to the next. A negative one counts down.
 * @param stop The limit, which no value passes.
 */
export function steps(start: number, step: number, stop: number): number[] {
  // A step that rounding leaves just short of `stop` still counts.
  const length = Math.floor((stop - start) / step + 1e-9) + 1;
  // Ten places drop the noise of binary fractions, and adding 0 turns −0 into 0.
  return Array.from({ length }, (_, i) => Number((start + i * step).toFixed(10)) + 0);
}

/** The midpoints of `count` equal parts of [low, high]. */
export function midpoints(low: number, high: number, count: number): Float64Array {
  const points = new Float64Array(count);
  for (let i = 0; i < count; i++) points[i] = low + (high - low) * (i + 0.5) / count;
  return points;
}

/**
 * Adds up a list of numbers. An empty list gives 0.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { sum } from "@beam20q/beam20q/notebook";
 *
 * equal(sum([0.25, 0.25, 0.5]), 1);
 * ```
 *
 * @param values An array or a typed array.
 */
export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i]!;
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

export function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** The first of the items with the highest score. */
export function maxBy<T>(items: readonly T[], score: (item: T) => number): T {
  return items.reduce((best, item) => score(item) > score(best) ? item : best);
}

/** The whole numbers start … end − 1. */
export function span(start: number, end: number): number[] {
  const numbers: number[] = [];
  for (let i = start; i < end; i++) numbers.push(i);
  return numbers;
}

/** A step near the golden share of `count` that visits each of 0 … count − 1 once, modulo count, and spreads them evenly. */
export function goldenStride(count: number): number {
  let stride = Math.max(1, Math.round(count * (Math.sqrt(5) - 1) / 2));
  while (greatestCommonDivisor(stride, count) > 1) stride++;
  return stride;
}

/** Whole shares of the total, at least 1 each, as nearly in proportion to the weights as can be (Sainte-Laguë's rule). */
export function apportion(total: number, weights: readonly number[]): number[] {
  const shares = weights.map(() => 1);
  const places = span(0, weights.length);
  for (let left = total - shares.length; left > 0; left--) {
    const neediest = maxBy(places, (i) => weights[i]! / (shares[i]! + 0.5));
    shares[neediest]!++;
  }
  return shares;
}
