import jStat from "jstat";

/** Half the width of a 95% normal interval, in standard errors. */
export const Z95 = 1.959964;

export interface Estimate {
  readonly mean: number;
  readonly se: number;
}

/** The mean and its standard error, from Σx and Σx². One value shows no spread, and gives 0. */
export function fromSums(count: number, sum: number, sumOfSquares: number): Estimate {
  const mean = sum / count, spread = Math.max(0, sumOfSquares - count * mean * mean);
  return { mean, se: count > 1 ? Math.sqrt(spread / (count - 1) / count) : 0 };
}

export function estimateMean(values: readonly number[]): Estimate {
  return fromSums(values.length, values.reduce((s, x) => s + x, 0), values.reduce((s, x) => s + x * x, 0));
}

/** The p-quantile of the values, interpolated between neighbours. */
export function quantile(values: readonly number[], p: number): number {
  return jStat.percentile(values, p);
}

/** The 2.5% or 97.5% point of the gamma law with this mean and variance. */
export function gammaBound(mean: number, variance: number, side: "lower" | "upper"): number {
  if (mean === 0 || variance === 0) return mean;
  const shape = mean * mean / variance;
  if (shape < 1000) return jStat.gamma.inv(side === "lower" ? 0.025 : 0.975, shape, 1) * variance / mean;
  // Wilson and Hilferty's cube: exact to many digits here, where the series is slow.
  return mean * (1 - 1 / (9 * shape) + (side === "lower" ? -Z95 : Z95) / (3 * Math.sqrt(shape))) ** 3;
}

/** The count, Σw, Σw², Σw·x, Σw²·x and Σw²·x². */
export type WeightedSums = [number, number, number, number, number, number];

export const NO_SUMS: Readonly<WeightedSums> = [0, 0, 0, 0, 0, 0];

/** NaN is left out. */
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
  const mean = total / weights, spread = Math.max(0, totalSquares - 2 * mean * cross + mean * mean * squares);
  return { mean, se: count > 1 ? Math.sqrt(spread * count / (count - 1)) / weights : 0 };
}
