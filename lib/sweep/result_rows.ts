// The rows of result tables. docs/formats.md describes the columns.
import { pairedColumns } from "../engine/results/paired.ts";
import { summarise } from "../engine/results/summary.ts";
import type { Tally } from "../engine/results/tally.ts";
import { FIELD_NAMES } from "../engine/scenario/fields.ts";
import type { Plan, Setup } from "../engine/scenario/plan.ts";
import { methodName, type Scenario } from "../engine/scenario/scenario.ts";
import { effectiveScenario, fieldCell, ignoredJson, scenarioJson } from "../engine/scenario/stored_form.ts";
import { spell } from "../engine/support/markup.ts";
import { type Row, TABLE_VERSION } from "../engine/support/rows.ts";

/** What a row needs to know of its setup. */
export type Point = Plan & Pick<Setup, "inputs">;

/** For each point: its method, each field that differs between the points or is `always` wanted, and its SNR. */
export function labels(points: readonly Point[], always?: keyof Scenario): Row[] {
  const varied = FIELD_NAMES.filter((name) =>
    !["method", "snr", "trials"].includes(name) &&
    (name === always || new Set(points.map(({ scenario }) => JSON.stringify(scenario[name]))).size > 1)
  );
  return points.map((point) => ({
    method: methodName(point.scenario),
    ...Object.fromEntries(varied.map((name) => [spell(name, "_"), fieldCell(point, name)])),
    snr_db: point.scenario.snr,
  }));
}

/** Enough to run the row again. */
export function provenance(point: Point, trials: number, anyIgnores: boolean): Row {
  const { scenario: { seed }, inputs } = point,
    scenario = scenarioJson({ ...effectiveScenario(point), ...trials > 0 && { trials } });
  return { seed, scenario, ...anyIgnores && { ignored: ignoredJson(point) }, inputs, table_version: TABLE_VERSION };
}

/** For each point, the one that it is compared with and what its row calls that; or null if it has none. */
export type Partners = readonly ({ readonly point: number; readonly name: string } | null)[];

export function summaryRows(points: readonly Point[], tallies: readonly Tally[], partners?: Partners): Row[] {
  const measured = tallies.map((tally, i) => ({ tally, statistics: summarise(tally, points[i]!) }));
  const compared = measured.map((own, i) => {
    if (!partners) return own.statistics;
    const partner = partners[i];
    const baseline = partner ? measured[partner.point] : undefined;
    return { ...own.statistics, versus: partner?.name ?? null, ...pairedColumns(own, baseline) };
  });
  return labelled(points, compared);
}

/** Each point's statistics, between its labels and its provenance. */
export function labelled(points: readonly Point[], statistics: readonly Row[], always?: keyof Scenario): Row[] {
  // Rows have the same columns, though some statistics belong to some scenarios only.
  const blanks = Object.fromEntries(statistics.flatMap(Object.keys).map((name) => [name, null]));
  const isRare = points.some(({ scenario }) => scenario.sampling === "rare"), anyIgnores = points.some(ignoredJson);
  return labels(points, always).map((label, i) => ({
    ...label,
    ...blanks,
    ...statistics[i],
    told: points[i]!.told,
    ...isRare && { remedies: points[i]!.varianceReductions.join(", ") },
    ...provenance(points[i]!, Number(statistics[i]!.trials), anyIgnores),
  }));
}
