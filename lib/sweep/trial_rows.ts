// Tables with a row for each trial. docs/formats.md describes the columns.
import { squaredError } from "../engine/channel/direction.ts";
import { distanceOf } from "../engine/channel/near_field.ts";
import { sum } from "../engine/math/sequences.ts";
import { toDegrees } from "../engine/math/units.ts";
import { gainDb, gainLossDb } from "../engine/results/gain_scale.ts";
import { buildExperiment } from "../engine/scenario/build.ts";
import { elevationRange, nearFieldOf } from "../engine/scenario/geometry.ts";
import type { Setup } from "../engine/scenario/plan.ts";
import { methodName } from "../engine/scenario/scenario.ts";
import { ignoredJson } from "../engine/scenario/stored_form.ts";
import { isTimed, timeCells } from "../engine/scenario/timing.ts";
import type { Outcome } from "../engine/simulate/outcome.ts";
import { trialRunner } from "../engine/simulate/runner.ts";
import { FieldError } from "../engine/support/errors.ts";
import type { Batches, Row } from "../engine/support/rows.ts";
import { breathe, interruptSignal } from "../host/interrupt.ts";
import { type ProgressOptions, startProgress } from "../host/progress.ts";
import { labels, type Point, provenance } from "./result_rows.ts";

/** A frame of this many rows still fits in memory. */
export const MOST_TRIAL_ROWS = 1_000_000;
/** Rows are handed on in batches of this many, and none is kept. */
const BATCH_ROWS = 2000;

/** Returns the number of rows. */
export function checkTrialRows(points: readonly Point[]): number {
  const total = sum(points.map(({ scenario }) => scenario.trials));
  if (total <= MOST_TRIAL_ROWS) return total;
  const remedy = `a row for each trial makes ${total} rows, and the limit is ${MOST_TRIAL_ROWS}; ask for fewer`;
  throw new FieldError("trials", points[0]!.scenario.trials, remedy, "too-large");
}

/** Makes the row of a point's trial, both counted from 0. A point's scenario stands in its first row only. */
export function trialRowMaker(points: readonly Point[]): (point: number, trial: number, outcome: Outcome) => Row {
  const scenarios = points.map(({ scenario }) => scenario),
    names = labels(points),
    anyIgnores = points.some(ignoredJson);
  const origins = points.map((point) => provenance(point, point.scenario.trials, anyIgnores));
  const isRare = scenarios.some(({ sampling }) => sampling === "rare"), hasPanels = scenarios.some(elevationRange);
  const assesses = scenarios.some(({ assess }) => assess), hasTimes = scenarios.some(isTimed);
  const nearFields = scenarios.map(nearFieldOf);
  const hasDistances = nearFields.some(Boolean);
  return (point, trial, outcome) => {
    const { direction, estimate, loss, weight, pilots, rounds, flagged, sure, sureAndRight } = outcome;
    const scenario = scenarios[point]!, origin = origins[point]!;
    const near = nearFields[point];
    return {
      ...names[point],
      trial: trial + 1,
      angle_deg: toDegrees(direction.azimuth),
      estimate_deg: toDegrees(estimate.azimuth),
      ...hasPanels &&
        { elevation_deg: toDegrees(direction.elevation), estimate_elevation_deg: toDegrees(estimate.elevation) },
      ...hasDistances && {
        distance_m: near ? distanceOf(near, direction) : null,
        estimate_distance_m: near && !Number.isNaN(outcome.distanceError) ? distanceOf(near, estimate) : null,
      },
      loss: scenario.slots > 1 ? (loss.small + loss.large) / weight : squaredError(estimate, direction),
      missed: outcome.miss > 0.5,
      pilots_used: Math.round(pilots),
      rounds_used: rounds,
      gain_ratio: outcome.gain,
      gain_loss_db: gainLossDb(outcome.gain),
      array_gain_db: gainDb(outcome.arrayGain),
      lost_rate: outcome.lost,
      ...assesses &&
        { flagged_rate: flagged ?? null, sure_rate: sure ?? null, right_if_sure: sure ? sureAndRight! : null },
      ...hasTimes && timeCells(scenario, pilots, rounds, outcome.rate),
      ...isRare && { weight, weighted_loss: loss.small + loss.large },
      ...origin,
      scenario: trial === 0 ? origin.scenario! : null,
    };
  };
}

/** The rows of all trials, which are run on this thread as the batches are taken. */
export function trialBatches(setups: readonly Setup[], options: ProgressOptions): Batches {
  const bound = setups.find(({ filter }) => filter.kind === "bound");
  if (bound) {
    const remedy = "it has no trials to list; leave it out, or ask for the summary";
    throw new FieldError("method", methodName(bound.scenario), remedy, "unsupported");
  }
  const total = checkTrialRows(setups);
  const rowOf = trialRowMaker(setups);
  const anyIgnores = setups.some(ignoredJson);
  const ofPoints = [...labels(setups), ...setups.map((setup) => provenance(setup, 1, anyIgnores))];
  const example = Object.fromEntries(ofPoints.flatMap(Object.entries).filter(([, cell]) => cell !== null));

  const each: Batches["each"] = async (take) => {
    const signal = interruptSignal();
    const bar = await startProgress(total, options);
    const batch: Row[] = [];
    let done = 0;
    await bar.during(async () => {
      for (const [point, setup] of setups.entries()) {
        const run = await trialRunner(buildExperiment(setup));
        for (let trial = 0; trial < setup.scenario.trials; trial++) {
          await breathe(signal);
          batch.push(rowOf(point, trial, run(trial)));
          done++;
          if (done % 50 === 0 || done === total) bar.update(done);
          if (batch.length === BATCH_ROWS || done === total) await take(batch.splice(0));
        }
      }
    });
  };
  return { example, each };
}
