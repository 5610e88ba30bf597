// The rows of result tables. docs/formats.md describes the columns.
import { squaredError } from "../engine/channel/direction.ts";
import { sum } from "../engine/math/sequences.ts";
import { toDegrees } from "../engine/math/units.ts";
import { gainDb, gainLossDb, summarise } from "../engine/results/summary.ts";
import type { Tally } from "../engine/results/tally.ts";
import { FIELD_NAMES } from "../engine/scenario/fields.ts";
import { elevationRange } from "../engine/scenario/geometry.ts";
import { profileOf } from "../engine/scenario/profile.ts";
import { resolve } from "../engine/scenario/resolve.ts";
import { methodName } from "../engine/scenario/scenario.ts";
import type { Setup } from "../engine/scenario/setup.ts";
import { actedScenario, fieldCell, ignoredJson, scenarioJson } from "../engine/scenario/stored_form.ts";
import { isTimed, timeCells } from "../engine/scenario/timing.ts";
import { toldOf } from "../engine/scenario/told.ts";
import { varianceReductionsOf } from "../engine/scenario/variance_reduction.ts";
import { trialRunner } from "../engine/simulate/trial.ts";
import { FieldError } from "../engine/support/errors.ts";
import { spell } from "../engine/support/markup.ts";
import { type Row, TABLE_VERSION } from "../engine/support/rows.ts";
import { breathe, interruptSignal } from "../host/interrupt.ts";

/** A table with a row for each trial is held in memory. */
const MOST_TRIAL_ROWS = 1_000_000;

/** What a row needs to know of its setup. */
export type Point = Pick<Setup, "scenario" | "antennas" | "acted" | "inputs">;

/** For each point: its method, each field that differs between the points, and its SNR. */
function labels(points: readonly Point[]): Row[] {
  const varied = FIELD_NAMES.filter((name) =>
    !["method", "snr", "trials"].includes(name) &&
    new Set(points.map(({ scenario }) => JSON.stringify(scenario[name]))).size > 1
  );
  return points.map((point) => ({
    method: methodName(point.scenario),
    ...Object.fromEntries(varied.map((name) => [spell(name, "_"), fieldCell(point, name)])),
    snr_db: point.scenario.snr,
  }));
}

/** Enough to run the row again. */
function provenance(point: Point, trials: number, anyIgnores: boolean): Row {
  const { scenario: { seed }, inputs } = point,
    scenario = scenarioJson({ ...actedScenario(point), ...trials > 0 && { trials } });
  return { seed, scenario, ...anyIgnores && { ignored: ignoredJson(point) }, inputs, table_version: TABLE_VERSION };
}

export function summaryRows(points: readonly Point[], tallies: readonly Tally[]): Row[] {
  return labelled(points, tallies.map((tally, i) => summarise(tally, points[i]!)));
}

/** Each point's statistics, between its labels and its provenance. */
export function labelled(points: readonly Point[], statistics: readonly Row[]): Row[] {
  // Rows have the same columns, though some statistics belong to some scenarios only.
  const blanks = Object.fromEntries(statistics.flatMap(Object.keys).map((name) => [name, null]));
  const isRare = points.some(({ scenario }) => scenario.sampling === "rare"), anyIgnores = points.some(ignoredJson);
  return labels(points).map((label, i) => ({
    ...label,
    ...blanks,
    ...statistics[i],
    told: toldOf(points[i]!.scenario),
    ...isRare && { remedies: varianceReductionsOf(points[i]!.scenario).join(", ") },
    ...provenance(points[i]!, Number(statistics[i]!.trials), anyIgnores),
  }));
}

/** A row for each trial. Each point's scenario stands in its first row only. */
export async function trialRows(setups: readonly Setup[]): Promise<Row[]> {
  const total = sum(setups.map(({ scenario }) => scenario.trials)), rows: Row[] = [], signal = interruptSignal();
  for (const { scenario } of setups.filter(({ scenario }) => profileOf(scenario).design.bound)) {
    throw new FieldError(
      "method",
      methodName(scenario),
      "it has no trials to list; leave it out, or ask for the summary",
    );
  }
  if (total > MOST_TRIAL_ROWS) {
    const remedy = `a row for each trial makes ${total} rows, and the limit is ${MOST_TRIAL_ROWS}; ask for fewer`;
    throw new FieldError("trials", setups[0]!.scenario.trials, remedy);
  }
  const isRare = setups.some(({ scenario }) => scenario.sampling === "rare");
  const hasPanels = setups.some(({ scenario }) => elevationRange(scenario));
  for (const [point, label] of labels(setups).entries()) {
    const setup = setups[point]!,
      run = await trialRunner(resolve(setup)),
      origin = provenance(setup, setup.scenario.trials, setups.some(ignoredJson));
    for (let trial = 0; trial < setup.scenario.trials; trial++) {
      await breathe(signal);
      const {
          direction,
          estimate,
          loss,
          weight,
          miss,
          pilots,
          rounds,
          rate,
          gain,
          arrayGain,
          lost,
          flagged,
          sure,
          sureAndRight,
        } = run(trial),
        isTrack = setup.scenario.slots > 1;
      rows.push({
        ...label,
        trial: trial + 1,
        angle_deg: toDegrees(direction.azimuth),
        estimate_deg: toDegrees(estimate.azimuth),
        ...hasPanels &&
          { elevation_deg: toDegrees(direction.elevation), estimate_elevation_deg: toDegrees(estimate.elevation) },
        loss: isTrack ? (loss.small + loss.large) / weight : squaredError(estimate, direction),
        missed: miss > 0.5,
        pilots_used: Math.round(pilots),
        rounds_used: rounds,
        gain_loss_db: gainLossDb(gain),
        array_gain_db: gainDb(arrayGain),
        lost_rate: lost,
        ...setups.some(({ scenario }) => scenario.assess) &&
          { flagged_rate: flagged ?? null, sure_rate: sure ?? null, right_if_sure: sure ? sureAndRight! : null },
        ...setups.some(({ scenario }) => isTimed(scenario)) && timeCells(setup.scenario, pilots, rounds, rate),
        ...isRare && { weight, weighted_loss: loss.small + loss.large },
        ...origin,
        scenario: trial === 0 ? origin.scenario! : null,
      });
    }
  }
  return rows;
}
