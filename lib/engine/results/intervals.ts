// 95% intervals that allow for a rare failure which no trial has shown yet.
import { type Estimate, fromSums, gammaBound, shareInterval, Z95 } from "../math/statistics.ts";
import { rangeWidth } from "../scenario/geometry.ts";
import { profileOf } from "../scenario/plan.ts";
import type { Setup } from "../scenario/setup.ts";
import { errsOnlyByLuck } from "../scenario/variance_reduction.ts";
import type { Tally } from "./tally.ts";

/** Where rare sampling seeks out all causes of a failure, an unseen one is at most this many times those seen. */
const UNSEEN_FACTOR = 2;
/** With fewer trials than this, it has not sought long enough. */
const FEWEST_TRUSTED = 1000;

function hasSoughtFailures({ trials }: Tally, { scenario, antennas }: Pick<Setup, "scenario" | "antennas">): boolean {
  return trials >= FEWEST_TRUSTED && errsOnlyByLuck(scenario, antennas);
}

/** The interval of the mean gain or of the outage. Undefined if the tally lacks that figure. */
export function figureInterval(
  tally: Tally,
  name: "gain" | "lost",
  setup: Pick<Setup, "scenario" | "antennas">,
): { low: number; high: number } | undefined {
  const sums = tally.figures[name];
  if (!sums || sums[1] === 0) return undefined;
  // Σw²/Σw is the weight of the trials that carry a sum: 1 under plain sampling.
  const usualWeight = sums[2] / sums[1];
  const [, , , lostWeights = 0, lostSquares = 0] = tally.figures.lost ?? [];
  const isKnown = lostWeights > 0 && hasSoughtFailures(tally, setup);
  const failureWeight = isKnown ? UNSEEN_FACTOR * lostSquares / lostWeights : Infinity;
  return shareInterval(sums, Math.min(usualWeight, failureWeight));
}

/**
 * The mean loss and its 95% interval. The small errors' share is near normal. The large errors' share is a sum of few
 * terms, so it gets a gamma interval, whose upper end allows for one more term than was seen. The two reaches add in
 * quadrature, with their covariance.
 */
export function lossInterval(
  tally: Tally,
  { scenario, antennas }: Pick<Setup, "scenario" | "antennas">,
): Estimate & { low: number; high: number } {
  const { trials, loss: [smallSum, smallSquares, largeSum, largeSquares, cross] } = tally, width = rangeWidth(scenario);
  if (profileOf(scenario).design.bound) return { mean: smallSum, se: 0, low: smallSum, high: smallSum };
  const { mean: loss, se } = fromSums(trials, smallSum + largeSum, smallSquares + largeSquares + 2 * cross);
  const small = Z95 * fromSums(trials, smallSum, smallSquares).se;
  const mean = largeSum / trials, variance = (largeSquares - trials * mean * mean) / trials ** 2;
  // The unseen term is a blind guess, with E[e²] = width²/6 and E[e⁴] = width⁴/15. Where rare sampling seeks out all
  // causes of a large error, it is a few times the size of the terms that carry the sum.
  const seen = largeSum > 0 ? largeSquares / largeSum / (width ** 2 / 6) : 0;
  const scale = hasSoughtFailures(tally, { scenario, antennas }) ? Math.min(1, UNSEEN_FACTOR * seen) : 1;
  const lower = trials > 1 ? gammaBound(mean, Math.max(0, variance), "lower") : 0;
  const upper = gammaBound(
    mean + scale * width ** 2 / 6 / trials,
    variance + scale ** 2 * width ** 4 / 15 / trials ** 2,
    "upper",
  );
  const shared = Z95 * Math.sqrt(2 * Math.max(0, cross - smallSum * mean)) / trials;
  const reach = (large: number): number => shared > 0 ? Math.hypot(small, large, shared) : Math.hypot(small, large);
  // An error is at most the range's width, unless a method of one's own or a scene's truth leaves the range.
  const { method } = scenario,
    isOwn = typeof method !== "string" && (method.isJudged || profileOf(scenario).asked.estimator === "own");
  const most = isOwn || loss > width ** 2 ? Infinity : width ** 2;
  return {
    mean: loss,
    se,
    low: Math.max(0, loss - reach(mean - lower)),
    high: Math.min(most, loss + reach(upper - mean)),
  };
}

/** Whether both ends of the interval lie within `precision` of the loss, as a share of it. */
export function isPrecise({ mean, low, high }: ReturnType<typeof lossInterval>, precision: number): boolean {
  return Math.max(high - mean, mean - low) <= precision * mean;
}
