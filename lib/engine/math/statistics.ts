import jStat from "jstat";

/** Half the width of a 95% normal interval, in standard errors. */
export const Z95 = 1.959964;

/** The shares of a law that lie under the two ends of a 95% interval. */
const TAIL = { lower: 0.025, upper: 0.975 };
/** From this shape on, the inverse of a gamma law is slow, and Wilson and Hilferty's cube is exact to many digits. */
const LARGE_SHAPE = 1000;

/** A mean, and its standard error. */
export interface Estimate {
  readonly mean: number;
  readonly se: number;
}

/** The mean and its standard error, from Σx and Σx². One value shows no spread, and gives 0. */
export function fromSums(count: number, sum: number, sumOfSquares: number): Estimate {
  const mean = sum / count;
  const spread = Math.max(0, sumOfSquares - count * mean * mean);
  return { mean, se: count > 1 ? Math.sqrt(spread / (count - 1) / count) : 0 };
}

export function estimateMean(values: readonly number[]): Estimate {
  const sum = values.reduce((total, x) => total + x, 0);
  const sumOfSquares = values.reduce((total, x) => total + x * x, 0);
  return fromSums(values.length, sum, sumOfSquares);
}

/** The p-quantile of the values, interpolated between neighbours. */
export function quantile(values: readonly number[], p: number): number {
  return jStat.percentile(values, p);
}

/** The 2.5% or 97.5% point of the gamma law with this mean and variance. */
export function gammaBound(mean: number, variance: number, side: "lower" | "upper"): number {
  if (mean === 0 || variance === 0) return mean;
  const shape = mean * mean / variance;
  if (shape < LARGE_SHAPE) return jStat.gamma.inv(TAIL[side], shape, 1) * variance / mean;
  const z = side === "lower" ? -Z95 : Z95;
  return mean * (1 - 1 / (9 * shape) + z / (3 * Math.sqrt(shape))) ** 3;
}

/** The count, Σw, Σw², Σw·x, Σw²·x and Σw²·x². */
export type WeightedSums = [number, number, number, number, number, number];

export const NO_SUMS: Readonly<WeightedSums> = [0, 0, 0, 0, 0, 0];

/** Adds one value with its weight to the sums. NaN is left out. */
export function addWeighted(sums: WeightedSums, value: number, weight: number): void {
  if (Number.isNaN(value)) return;
  const term = weight * value;
  sums[0]++;
  sums[1] += weight;
  sums[2] += weight * weight;
  sums[3] += term;
  sums[4] += weight * term;
  sums[5] += term * term;
}

/** Σw·x / Σw, with its standard error by the delta method. Undefined if nothing has any weight. */
export function weightedMean(
  [count, weights, squares, total, cross, totalSquares]: Readonly<WeightedSums>,
): Estimate | undefined {
  if (weights === 0) return undefined;
  if (weights === count && squares === count) return fromSums(count, total, totalSquares);
  const mean = total / weights;
  const spread = Math.max(0, totalSquares - 2 * mean * cross + mean * mean * squares);
  return { mean, se: count > 1 ? Math.sqrt(spread * count / (count - 1)) / weights : 0 };
}

/** Past this sum of a beta law's parameters its inverse is slow, and the gamma law is as good. */
const LARGE_BETA = 1e4;

/** The 2.5% or 97.5% point of the beta law with this mean and variance. */
function betaBound(mean: number, variance: number, side: "lower" | "upper"): number {
  const size = mean * (1 - mean) / variance - 1;
  if (!(size > 0 && size < Infinity)) return mean;
  if (size < LARGE_BETA) return jStat.beta.inv(TAIL[side], mean * size, (1 - mean) * size);
  if (mean <= 0.5) return gammaBound(mean, variance, side);
  return 1 - gammaBound(1 - mean, variance, side === "lower" ? "upper" : "lower");
}

/**
 * A 95% interval for the mean of values from 0 to 1, which holds even if a rare value has not been seen yet. Each end
 * adds one more value, 0 or 1, with the weight `unseenWeight`. It is then a quantile of the beta law with the mean and
 * the variance of that larger sample. For equally weighted zeros and ones, this is Clopper and Pearson's interval.
 */
export function shareInterval(sums: Readonly<WeightedSums>, unseenWeight: number): { low: number; high: number } {
  const endWith = (unseen: 0 | 1, side: "lower" | "upper"): number => {
    const larger: WeightedSums = [...sums];
    addWeighted(larger, unseen, unseenWeight);
    const [count, weights, squares, total, cross, totalSquares] = larger;
    const mean = total / weights;
    const spread = Math.max(0, totalSquares - 2 * mean * cross + mean * mean * squares);
    return betaBound(mean, spread / weights ** 2 * count / (count + 1), side);
  };
  const [, weights, , total] = sums;
  const mean = total / weights;
  return { low: Math.min(mean, endWith(0, "lower")), high: Math.max(mean, endWith(1, "upper")) };
}
