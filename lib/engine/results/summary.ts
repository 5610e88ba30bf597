import { type Estimate, fromSums, gammaBound, NO_SUMS, weightedMean, Z95 } from "../math/statistics.ts";
import { toDb, toDegrees } from "../math/units.ts";
import { rangeWidth, sectorFloor } from "../scenario/geometry.ts";
import { profileOf } from "../scenario/profile.ts";
import type { Scenario } from "../scenario/scenario.ts";
import type { Setup } from "../scenario/setup.ts";
import { isTimed, timeCells } from "../scenario/timing.ts";
import { errsOnlyByLuck } from "../scenario/variance_reduction.ts";
import type { Row } from "../support/rows.ts";
import type { FigureName, Tally } from "./tally.ts";

/** The least mean gain that is reported, so that its value in dB stays finite. */
const LEAST_GAIN = 1e-30;

export function gainDb(gain: number): number {
  return toDb(Math.max(gain, LEAST_GAIN));
}

export function gainLossDb(gain: number): number {
  return Math.max(0, -gainDb(gain));
}

/** The measured columns of a result table. docs/formats.md describes each. */
export function summarise(tally: Tally, { scenario, antennas }: Pick<Setup, "scenario" | "antennas">): Row {
  const { trials } = tally,
    { mean: mse, se, low, high } = lossInterval(tally, { scenario, antennas });
  const figure = (name: FigureName): Estimate | undefined => weightedMean(tally.figures[name] ?? NO_SUMS);
  const seInDb = ({ mean, se }: Estimate): number => 10 / Math.LN10 * se / Math.max(mean, LEAST_GAIN);
  const miss = figure("miss"), gain = figure("gain"), arrayGain = figure("arrayGain"), accuracy = figure("accuracy");
  const pilots = figure("pilots")?.mean ?? scenario.pilots,
    large = figure("largeError"),
    rounds = figure("rounds")?.mean ?? null;
  const isBound = profileOf(scenario).design.bound !== undefined;
  return {
    trials: isBound ? 0 : trials,
    mse,
    mse_se: se,
    mse_low: low,
    mse_high: high,
    mse_floor: isBound ? null : sectorFloor(scenario),
    rmse_deg: toDegrees(Math.sqrt(mse)),
    large_errors: large ? Math.round(trials * large.mean) : null,
    miss_rate: miss?.mean ?? null,
    miss_rate_se: miss?.se ?? null,
    mean_pilots: tidy(pilots),
    mean_rounds: rounds && tidy(rounds),
    gain_loss_db: gain ? gainLossDb(gain.mean) : null,
    gain_loss_db_se: gain ? seInDb(gain) : null,
    array_gain_db: arrayGain ? gainDb(arrayGain.mean) : null,
    array_gain_db_se: arrayGain ? seInDb(arrayGain) : null,
    accuracy: accuracy?.mean ?? null,
    accuracy_se: accuracy?.se ?? null,
    lost_rate: figure("lost")?.mean ?? null,
    lost_rate_se: figure("lost")?.se ?? null,
    ...scenario.slots > 1 && {
      recovery_slots: figure("recovery")?.mean ?? null,
      recovery_slots_se: figure("recovery")?.se ?? null,
    },
    ...figure("sure") && {
      flagged_rate: figure("flagged")!.mean,
      sure_rate: figure("sure")!.mean,
      right_if_sure: figure("sureAndRight")?.mean ?? null,
      right_if_sure_se: figure("sureAndRight")?.se ?? null,
    },
    ...isTimed(scenario) && timeColumns(scenario, tidy(pilots), rounds && tidy(rounds), figure("rate")),
  };
}

/** A mean of equal counts is that count, whatever its weights' rounding. */
function tidy(mean: number): number {
  return Math.abs(mean - Math.round(mean)) < 1e-10 ? Math.round(mean) : mean;
}

function timeColumns(scenario: Scenario, pilots: number, rounds: number | null, rate?: Estimate): Row {
  if (rounds === null || !rate) return {};
  const cells = timeCells(scenario, pilots, rounds, rate.mean), errors = timeCells(scenario, pilots, rounds, rate.se);
  return {
    time_us: cells.time_us,
    rate: rate.mean,
    rate_se: rate.se,
    net_rate: cells.net_rate,
    net_rate_se: errors.net_rate,
  };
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
  const scale = trials >= FEWEST_TRUSTED && errsOnlyByLuck(scenario, antennas) ? Math.min(1, UNSEEN_FACTOR * seen) : 1;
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

const UNSEEN_FACTOR = 2;
/** With fewer trials than this, it has not sought long enough. */
const FEWEST_TRUSTED = 1000;

/** Whether both ends of the interval lie within `precision` of the loss, as a share of it. */
export function isPrecise({ mean, low, high }: ReturnType<typeof lossInterval>, precision: number): boolean {
  return Math.max(high - mean, mean - low) <= precision * mean;
}
