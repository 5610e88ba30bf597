// What the columns of a table hold, and which of them tell its rows apart.
import { FieldError } from "../../engine/support/errors.ts";
import type { Row } from "../../engine/support/rows.ts";
import { suggest } from "../../engine/support/suggest.ts";
import { textIn } from "../../tables/main_columns.ts";
import { valueLabel } from "../column_names.ts";
import type { Datum } from "../data.ts";
import { isIdleIn } from "../references.ts";
import { FITTED_SWEEP, labelOfRow } from "../theme.ts";

/** More curves than this cannot be told apart. */
const MOST_SERIES = 36;

/** Without the rows' index, which pandas saves under no name. */
export function columnsOf(rows: readonly Row[]): string[] {
  const names = [...new Set(rows.slice(0, 10_000).flatMap(Object.keys))];
  return names.filter((name) => !/^(|Unnamed: \d+|__index_level_\d+__)$/.test(name));
}

export function isNumeric(rows: readonly Row[], name: string): boolean {
  return rows.some((row) => typeof row[name] === "number") &&
    rows.every((row) => typeof (row[name] ?? 0) === "number");
}

export function distinctIn(rows: readonly Row[], ...names: string[]): number {
  return new Set(rows.map((row) => names.map((name) => row[name]).join("\n"))).size;
}

export function checkColumn(field: string, name: string, rows: readonly Row[], holding?: "numbers"): void {
  const columns = columnsOf(rows);
  if (columns.includes(name) && (!holding || isNumeric(rows, name))) return;
  const choices = columns.filter((each) => !holding || isNumeric(rows, each)),
    all = `give one of ${choices.join(", ")}`;
  if (columns.includes(name)) throw new FieldError(field, name, `it holds no numbers; ${all}`);
  throw new FieldError(field, name, suggest(name, choices, all), "missing-column");
}

/** Our tables have their settings first. These are the ones that vary, before the column `first`, and a text after it that parts rows too. */
export function labelColumns(rows: readonly Row[], first: string): string[] {
  const columns = columnsOf(rows), at = columns.indexOf(first);
  const solved = textIn(rows, "solved");
  const labels = columns.slice(0, at).filter((name) => name !== solved && distinctIn(rows, name) > 1);
  if (first === "trial") return labels;
  for (const name of columns.slice(at)) {
    const isSetting = ["seed", "trials", "calibration_rows"].includes(name) ||
      (!isNumeric(rows, name) && !["scenario", "ignored", "inputs"].includes(name));
    if (isSetting && distinctIn(rows, ...labels, name) > distinctIn(rows, ...labels)) labels.push(name);
  }
  return labels;
}

/** A table of `select` has methods of its own, and most of them take no rounds. */
function phraseOf(row: Datum, name: string): string {
  const isSelection = "top1" in row;
  if (name === "method") return labelOfRow(row);
  return isSelection && name === "rounds" && !row.rounds ? "rounds none" : valueLabel(name, row[name]);
}

export function seriesLabel(row: Datum, series: readonly string[]): string {
  const saysFit = series.includes("method") && phraseOf(row, "method") === FITTED_SWEEP;
  const applies = (name: string): boolean => row.method === "published" ? name === "method" : !isIdleIn(row, name);
  const named = series.filter((name) => (name !== "fit" || !saysFit) && applies(name));
  if (named.length === 0 && series.length > 0) return labelOfRow(row);
  return named.map((name) => phraseOf(row, name)).filter((phrase) => series.length === 1 || !phrase.endsWith(" none"))
    .join(", ");
}

/** The rows of each curve, by its label. */
export function seriesOf(rows: readonly Row[], series: readonly string[]): Map<string, Row[]> {
  const byValues = Map.groupBy(rows, (row) => series.map((name) => row[name]).join("\n"));
  if (byValues.size > MOST_SERIES) {
    throw new FieldError(
      "series",
      series.join(),
      `that makes ${byValues.size} curves, and the limit is ${MOST_SERIES}; keep some rows with --where`,
      "too-large",
    );
  }
  const labelled = Map.groupBy(byValues.values(), ([first]) => seriesLabel(first!, series));
  return new Map(Array.from(labelled, ([label, parts]) => [label, parts.flat()]));
}

/** A curve has one point at each x, or it would zigzag between settings. */
export function refuseMerged(
  rows: readonly Row[],
  x: string,
  series: readonly string[],
  labels: readonly string[],
): void {
  const other = labels.find((name) => distinctIn(rows, x, ...series, name) > distinctIn(rows, x, ...series));
  if (!other) return;
  const value = rows[0]![other] ?? "none";
  throw new FieldError(
    "series",
    series.join(),
    `${other} varies too; add it, or keep one value, as with --where ${other}=${value}`,
    "merged-curves",
  );
}
