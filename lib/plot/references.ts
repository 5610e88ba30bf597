// Level lines that curves are read against: the baseline of a difference, and the genie's floor.
import * as Plot from "@observablehq/plot";
import { FIELD_NAMES } from "../engine/scenario/fields.ts";
import { acts } from "../engine/scenario/idle_fields.ts";
import { planOfRow } from "../engine/scenario/row_scenario.ts";
import { inWords } from "../tables/headings.ts";
import { baselineIn, isBaseline, textIn } from "../tables/main_columns.ts";
import { columnNamed } from "../tables/receiver_columns.ts";
import type { Chart } from "./chart.ts";
import { axisLabel, comparisonLabel } from "./column_names.ts";
import type { CurvePoint } from "./curves.ts";
import type { Datum } from "./data.ts";
import { COLOURS, labelOfRow, REFERENCE, type Style } from "./theme.ts";

const FIELD_OF_COLUMN = new Map(FIELD_NAMES.map((name) => [columnNamed(name), name]));

export function isGenie(row: Datum): boolean {
  return planOfRow(row)?.filter.kind === "genie";
}

/** Whether the column is that of a field which does not act on the row. */
export function isIdleIn(row: Datum, column: string): boolean {
  const name = FIELD_OF_COLUMN.get(column);
  if (!name || (row[column] ?? null) !== null) return false;
  const plan = planOfRow(row);
  return plan !== undefined && !acts(plan, name);
}

/** Whether the row is a genie's, on which x does not act. It is then drawn as a level line, and has no place along x. */
export function isLevel(row: Datum, x: string): boolean {
  return isGenie(row) && isIdleIn(row, x);
}

/** The genie's line across the whole chart, with its 95% band. */
export function levelMarks(
  [point]: readonly CurvePoint[],
  { colour, dash }: Style,
): Record<"under" | "over", Plot.Markish[]> {
  return {
    under: [Plot.rect([point], { y1: "low", y2: "high", fill: colour, fillOpacity: 0.1, clip: true })],
    over: [Plot.ruleY([point], { y: "y", stroke: colour, strokeWidth: 1.2, strokeDasharray: dash })],
  };
}

export function levelStyle({ colour }: Style): Style {
  return { colour, dash: "2 2.5" };
}

/** The y that a table's question asks for: the solved value, or the difference in gain. */
export function askedY(rows: readonly Datum[]): string | undefined {
  return textIn(rows, "solved") ?? (textIn(rows, "versus") ? "gain_loss_db_diff" : undefined);
}

export function isOnLogAxis(y: string): boolean {
  return ["mse", "miss_rate", "mse_ratio"].includes(y);
}

export interface Comparison {
  /** The label of the y axis. */
  readonly label: string;
  /** Whether a row gets a point. The baseline's are its line, and a genie's error of 0 has no place on a log axis. */
  isDrawn(row: Datum): boolean;
  /** The y of the baseline, its line and its entry in the legend. Each is empty if y compares nothing. */
  readonly values: readonly number[];
  readonly marks: readonly Plot.Markish[];
  readonly legend: Chart["legend"];
}

export function comparisonOf(rows: readonly Datum[], y: string): Comparison {
  const versus = /_diff$|^mse_ratio$/.test(y) ? baselineIn(rows) : undefined;
  const isOffAxis = (row: Datum): boolean => isGenie(row) && isOnLogAxis(y) && row[y] === 0;
  const isApart = (row: Datum): boolean => isOffAxis(row) || (versus !== undefined && isBaseline(row));
  const hasOthers = !rows.every(isApart);
  const isDrawn = (row: Datum): boolean => !hasOthers || !isApart(row);
  if (versus === undefined) {
    const target = y === textIn(rows, "solved") ? textIn(rows, "target") : undefined;
    const label = axisLabel(y) + (target ? ` for ${inWords(target)}` : "");
    return { label, isDrawn, values: [], marks: [], legend: [] };
  }
  const baseline = labelOfRow(rows.find(({ method }) => method === versus) ?? { method: versus });
  const values = [y === "mse_ratio" ? 1 : 0];
  return {
    label: comparisonLabel(y, baseline),
    isDrawn,
    values,
    marks: [Plot.ruleY(values, { stroke: COLOURS.ink, strokeDasharray: REFERENCE.dash })],
    legend: [{ label: `${baseline}, the baseline`, style: REFERENCE }],
  };
}
