import { fromSums, gammaBound, Z95 } from "../math/statistics.ts";
import { toDb, toDegrees } from "../math/units.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { rangeWidth, type Tally } from "./tally.ts";

/** The measured columns of a result table. docs/formats.md describes each. */
interface Summary {
  readonly trials: number;
  readonly mse: number;
  readonly mse_se: number;
  readonly mse_low: number;
  readonly mse_high: number;
  readonly mse_floor: number;
  readonly rmse_deg: number;
  readonly large_errors: number;
  readonly miss_rate: number;
  readonly miss_rate_se: number;
  readonly mean_pilots: number;
  readonly gain_loss_db: number;
  readonly gain_loss_db_se: number;
  readonly accuracy: number | null;
  readonly accuracy_se: number | null;
}

/** The least mean gain that is reported, so that its loss in dB stays finite. */
const LEAST_GAIN = 1e-30;

export function gainLossDb(gain: number): number {
  return Math.max(0, -toDb(Math.max(gain, LEAST_GAIN)));
}

export function summarise(tally: Tally, scenario: Scenario): Summary {
  const { trials } = tally, width = rangeWidth(scenario);
  const loss = fromSums(trials, tally.smallLoss + tally.largeLoss, tally.smallLossSquared + tally.largeLossSquared);
  const miss = fromSums(trials, tally.misses, tally.misses), gain = fromSums(trials, tally.gain, tally.gainSquared);
  const accuracy = tally.answered > 0 ? fromSums(tally.answered, tally.accuracy, tally.accuracySquared) : undefined;
  const { below, above } = lossInterval(tally, width);
  return {
    trials,
    mse: loss.mean,
    mse_se: loss.se,
    mse_low: Math.max(0, loss.mean - below),
    mse_high: Math.min(width ** 2, loss.mean + above),
    mse_floor: scenario.onGrid ? 0 : (width / scenario.sectors) ** 2 / 12,
    rmse_deg: toDegrees(Math.sqrt(loss.mean)),
    large_errors: tally.largeErrors,
    miss_rate: miss.mean,
    miss_rate_se: miss.se,
    mean_pilots: tally.pilots / trials,
    gain_loss_db: gainLossDb(gain.mean),
    gain_loss_db_se: 10 / Math.LN10 * gain.se / Math.max(gain.mean, LEAST_GAIN),
    accuracy: accuracy?.mean ?? null,
    accuracy_se: accuracy?.se ?? null,
  };
}

/**
 * How far a 95% interval reaches from the mean loss. The small errors' share is near normal. The large errors'
 * share is a sum of few terms, so it gets a gamma interval, whose upper end allows for one more than was seen:
 * a blind guess, with E[e²] = width²/6 and E[e⁴] = width⁴/15. The two reaches add in quadrature.
 */
function lossInterval(tally: Tally, width: number): { below: number; above: number } {
  const { trials } = tally, small = Z95 * fromSums(trials, tally.smallLoss, tally.smallLossSquared).se;
  const mean = tally.largeLoss / trials, variance = (tally.largeLossSquared - trials * mean * mean) / trials ** 2;
  const lower = trials > 1 ? gammaBound(mean, Math.max(0, variance), "lower") : 0;
  const upper = gammaBound(mean + width ** 2 / 6 / trials, variance + width ** 4 / 15 / trials ** 2, "upper");
  return { below: Math.hypot(small, mean - lower), above: Math.hypot(small, upper - mean) };
}

/** Whether both ends of the interval lie within `precision` of the loss, as a share of it. */
export function isPrecise({ mse, mse_low, mse_high }: Summary, precision: number): boolean {
  return Math.max(mse_high - mse, mse - mse_low) <= precision * mse;
}
