import { type Estimate, NO_SUMS, weightedMean, Z95 } from "../math/statistics.ts";
import { toDegrees } from "../math/units.ts";
import { sectorFloor } from "../scenario/geometry.ts";
import type { Plan } from "../scenario/plan.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { isTimed, timeCells } from "../scenario/timing.ts";
import type { Row } from "../support/rows.ts";
import { gainDb, gainLossDb, seInDb } from "./gain_scale.ts";
import { figureInterval, lossInterval } from "./intervals.ts";
import { percentileOf } from "./percentiles.ts";
import type { FigureName, Tally } from "./tally.ts";

/** The measured columns of a result table. docs/formats.md describes each. */
export function summarise(tally: Tally, plan: Plan): Row {
  const { scenario } = plan;
  const { trials } = tally;
  const figure = (name: FigureName): Estimate | undefined => weightedMean(tally.figures[name] ?? NO_SUMS);
  const { mean: mse, se, low, high } = lossInterval(tally, plan);
  const large = figure("largeError");
  const miss = figure("miss");
  const gain = figure("gain");
  const arrayGain = figure("arrayGain");
  const accuracy = figure("accuracy");
  const pilots = figure("pilots")?.mean ?? scenario.pilots;
  const rounds = figure("rounds")?.mean ?? null;
  const gainEnds = figureInterval(tally, "gain", plan);
  const lostEnds = figureInterval(tally, "lost", plan);
  const rate = rateOf(figure("rate"), figure("lost"), lostEnds);
  const isBound = plan.filter.kind === "bound";
  return {
    trials: isBound ? 0 : trials,
    mse,
    mse_se: se,
    mse_low: low,
    mse_high: high,
    mse_floor: isBound ? null : sectorFloor(scenario),
    rmse_deg: toDegrees(Math.sqrt(mse)),
    ...figure("distanceError") && { rmse_distance_m: Math.sqrt(figure("distanceError")!.mean) },
    large_errors: large ? Math.round(trials * large.mean) : null,
    miss_rate: miss?.mean ?? null,
    miss_rate_se: miss?.se ?? null,
    mean_pilots: tidy(pilots),
    mean_rounds: rounds && tidy(rounds),
    gain_loss_db: gain ? gainLossDb(gain.mean) : null,
    gain_loss_db_se: gain ? seInDb(gain) : null,
    gain_loss_db_low: gainEnds ? gainLossDb(gainEnds.high) : null,
    gain_loss_db_high: gainEnds ? gainLossDb(gainEnds.low) : null,
    ...percentileColumns(tally, 50),
    ...percentileColumns(tally, 95),
    array_gain_db: arrayGain ? gainDb(arrayGain.mean) : null,
    array_gain_db_se: arrayGain ? seInDb(arrayGain) : null,
    accuracy: accuracy?.mean ?? null,
    accuracy_se: accuracy?.se ?? null,
    lost_rate: figure("lost")?.mean ?? null,
    lost_rate_se: figure("lost")?.se ?? null,
    lost_rate_low: lostEnds?.low ?? null,
    lost_rate_high: lostEnds?.high ?? null,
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
    ...isTimed(scenario) && timeColumns(scenario, tidy(pilots), rounds && tidy(rounds), rate),
  };
}

function percentileColumns({ spread }: Tally, percent: number): Row {
  const found = spread && percentileOf(spread.histogram, percent / 100);
  const name = `gain_loss_p${percent}_db`;
  return { [name]: found?.value ?? null, [`${name}_low`]: found?.low ?? null, [`${name}_high`]: found?.high ?? null };
}

/** A mean of equal counts is that count, whatever its weights' rounding. */
function tidy(mean: number): number {
  return Math.abs(mean - Math.round(mean)) < 1e-10 ? Math.round(mean) : mean;
}

type Rate = Estimate & { readonly low: number; readonly high: number };

/**
 * The rate with its 95% interval. An outage that no trial has shown would take nearly a whole trial's rate. So the lower
 * end goes further than the normal interval's, by the share of trials that the outage's interval adds to its own.
 */
function rateOf(rate?: Estimate, lost?: Estimate, lostEnds?: { high: number }): Rate | undefined {
  if (!rate) return undefined;
  const unseen = lost && lostEnds ? Math.max(0, lostEnds.high - lost.mean - Z95 * lost.se) : 0;
  const reach = Z95 * rate.se;
  return { ...rate, low: Math.max(0, rate.mean - Math.hypot(reach, unseen * rate.mean)), high: rate.mean + reach };
}

function timeColumns(scenario: Scenario, pilots: number, rounds: number | null, rate?: Rate): Row {
  if (rounds === null || !rate) return {};
  const netOf = (gross: number): number | null => timeCells(scenario, pilots, rounds, gross).net_rate;
  return {
    time_us: timeCells(scenario, pilots, rounds, rate.mean).time_us,
    rate: rate.mean,
    rate_se: rate.se,
    rate_low: rate.low,
    rate_high: rate.high,
    net_rate: netOf(rate.mean),
    net_rate_se: netOf(rate.se),
    net_rate_low: netOf(rate.low),
    net_rate_high: netOf(rate.high),
  };
}
