// 95% intervals that allow for a rare failure which no trial has shown yet.
import { type Estimate, fromSums, gammaBound, shareInterval, Z95 } from "../math/statistics.ts";
import { rangeWidth } from "../scenario/geometry.ts";
import type { Plan } from "../scenario/plan.ts";
import { errsOnlyByLuck } from "../scenario/variance_reduction.ts";
import type { Tally } from "./tally.ts";

/** Where rare sampling seeks out all causes of a failure, an unseen one is at most this many times those seen. */
const UNSEEN_FACTOR = 2;
/** With fewer trials than this, it has not sought long enough. */
const FEWEST_TRUSTED = 1000;

function hasSoughtFailures({ trials }: Tally, plan: Plan): boolean {
  return trials >= FEWEST_TRUSTED && errsOnlyByLuck(plan);
}

/** The interval of the mean gain or of the outage. Undefined if the tally lacks that figure. */
export function figureInterval(
  tally: Tally,
  name: "gain" | "lost",
  plan: Plan,
): { low: number; high: number } | undefined {
  const sums = tally.figures[name];
  if (!sums || sums[1] === 0) return undefined;
  // Σw²/Σw is the weight of the trials that carry a sum: 1 under plain sampling.
  const usualWeight = sums[2] / sums[1];
  const [, , , lostWeights = 0, lostSquares = 0] = tally.figures.lost ?? [];
  const isKnown = lostWeights > 0 && hasSoughtFailures(tally, plan);
  const failureWeight = isKnown ? UNSEEN_FACTOR * lostSquares / lostWeights : Infinity;
  return shareInterval(sums, Math.min(usualWeight, failureWeight));
}

/**
 * The mean loss and its 95% interval. The small errors' share is near normal. The large errors' share is a sum of few
 * terms, so it gets a gamma interval, whose upper end allows for one more term than was seen. The two reaches add in
 * quadrature, with their covariance.
 */
export function lossInterval(tally: Tally, plan: Plan): Estimate & { low: number; high: number } {
  const { trials, loss: [smallSum, smallSquares, largeSum, largeSquares, cross] } = tally;
  if (plan.filter.kind === "bound") return { mean: smallSum, se: 0, low: smallSum, high: smallSum };
  const width = rangeWidth(plan.scenario);
  const { mean: loss, se } = fromSums(trials, smallSum + largeSum, smallSquares + largeSquares + 2 * cross);
  const smallReach = Z95 * fromSums(trials, smallSum, smallSquares).se;
  const largeMean = largeSum / trials;
  const largeVariance = (largeSquares - trials * largeMean * largeMean) / trials ** 2;
  // The unseen term is a blind guess, with E[e²] = width²/6 and E[e⁴] = width⁴/15. Where rare sampling seeks out all
  // causes of a large error, it is a few times the size of the terms that carry the sum.
  const seen = largeSum > 0 ? largeSquares / largeSum / (width ** 2 / 6) : 0;
  const unseen = hasSoughtFailures(tally, plan) ? Math.min(1, UNSEEN_FACTOR * seen) : 1;
  const lower = trials > 1 ? gammaBound(largeMean, Math.max(0, largeVariance), "lower") : 0;
  const upper = gammaBound(
    largeMean + unseen * width ** 2 / 6 / trials,
    largeVariance + unseen ** 2 * width ** 4 / 15 / trials ** 2,
    "upper",
  );
  const sharedReach = Z95 * Math.sqrt(2 * Math.max(0, cross - smallSum * largeMean)) / trials;
  const reachWith = (large: number): number =>
    sharedReach > 0 ? Math.hypot(smallReach, large, sharedReach) : Math.hypot(smallReach, large);
  // An error is at most the range's width, unless a method of one's own or a scene's truth leaves the range.
  const mayLeaveRange = plan.filter.kind === "caller" || plan.composition.estimator === "own" || loss > width ** 2;
  return {
    mean: loss,
    se,
    low: Math.max(0, loss - reachWith(largeMean - lower)),
    high: Math.min(mayLeaveRange ? Infinity : width ** 2, loss + reachWith(upper - largeMean)),
  };
}

/** Whether both ends of the interval lie within `precision` of the loss, as a share of it. */
export function isPrecise({ mean, low, high }: ReturnType<typeof lossInterval>, precision: number): boolean {
  return Math.max(high - mean, mean - low) <= precision * mean;
}
