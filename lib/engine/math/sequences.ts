/**
 * The list that the command line writes `start:step:stop`. It includes `stop` if a step lands on it.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(steps(-10, 5, 5), [-10, -5, 0, 5]);
 * ```
 */
export function steps(start: number, step: number, stop: number): number[] {
  const length = Math.floor((stop - start) / step + 1e-9) + 1;
  return Array.from({ length }, (_, i) => Number((start + i * step).toFixed(10)) + 0);
}

/** The midpoints of `count` equal parts of [low, high]. */
export function midpoints(low: number, high: number, count: number): Float64Array {
  return new Float64Array(count).map((_, i) => low + (high - low) * (i + 0.5) / count);
}

/** Adds up a list of numbers. */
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
