import { type Estimate, NO_SUMS, weightedMean } from "../math/statistics.ts";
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
    ...isTimed(scenario) && timeColumns(scenario, tidy(pilots), rounds && tidy(rounds), figure("rate")),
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

function timeColumns(scenario: Scenario, pilots: number, rounds: number | null, rate?: Estimate): Row {
  if (rounds === null || !rate) return {};
  const cells = timeCells(scenario, pilots, rounds, rate.mean);
  const errors = timeCells(scenario, pilots, rounds, rate.se);
  return {
    time_us: cells.time_us,
    rate: rate.mean,
    rate_se: rate.se,
    net_rate: cells.net_rate,
    net_rate_se: errors.net_rate,
  };
}
