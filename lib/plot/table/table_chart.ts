// A chart of any result table, with defaults that suit its kind.
import { FieldError, InputError, type Warn, warnOnConsole } from "../../engine/support/errors.ts";
import type { Row } from "../../engine/support/rows.ts";
import type { Chart, Figure } from "../chart.ts";
import { askedValue, lossChart } from "../loss_chart.ts";
import { askedY, isGenie, isIdleIn, isLevel } from "../references.ts";
import { selectionChart } from "../selection_chart.ts";
import { checkColumn, columnsOf, distinctIn, isNumeric, labelColumns, refuseMerged, seriesLabel } from "./columns.ts";
import { curveChart } from "./curve_chart.ts";
import { distributionChart, scatterChart } from "./trial_charts.ts";

export interface Axes {
  readonly x?: string;
  readonly y?: string;
  /** The columns whose values tell the curves apart. By default, all that vary besides x. */
  readonly series?: readonly string[];
}

export function tableChart(rows: readonly Row[], { x, y, series }: Axes = {}, warn: Warn = warnOnConsole): Figure {
  if (rows.length === 0) {
    throw new InputError("Cannot draw a table with no rows: give one that holds results", { code: "nothing-to-draw" });
  }
  const columns = columnsOf(rows), has = (...names: string[]): boolean => names.every((name) => columns.includes(name));
  if (x) checkColumn("x", x, rows);
  if (y) checkColumn("y", y, rows, "numbers");
  for (const name of series ?? []) checkColumn("series", name, rows);
  if (has("trial", "estimate_deg")) {
    const groups = series ?? labelColumns(rows, "trial");
    if (x) checkColumn("x", x, rows, "numbers");
    // All rows go on, since the first of each point holds its scenario.
    rowsWith(rows, [x, y].filter((name) => name !== undefined), warn);
    return x && y ? scatterChart(rows, x, y, groups) : distributionChart(rows, x ?? y, groups);
  }
  if (has("top1") && !x && !y && !series && distinctIn(rows, "split", "seed", "calibration_rows") === 1) {
    return selectionChart(rows);
  }
  const shown = y ?? usualY(rows), isStatistic = x && isNumeric(rows, x) && !variedIn(rows).includes(x);
  return curvesOf(rowsWith(rows, isStatistic ? [x, shown] : [shown], warn), x, shown, series);
}

/** The rows that have a number in each of these columns. A bound has no gain, for one. */
function rowsWith(rows: readonly Row[], names: readonly string[], warn: Warn): Row[] {
  const isDrawn = (row: Row): boolean => names.every((name) => Number.isFinite(row[name]));
  const kept = rows.filter(isDrawn), what = names.join(" or ");
  const isUnmet = rows.some((row) => row.target_met === false && !isDrawn(row));
  if (kept.length === 0) {
    throw new InputError(
      `Cannot draw ${what}: no row ${isUnmet ? "meets the target" : "has a number there"}; choose another column`,
      {
        code: "nothing-to-draw",
      },
    );
  }
  if (kept.length < rows.length) {
    warn(
      `${rows.length - kept.length} of ${rows.length} rows have no finite ${what}${
        isUnmet ? ", as the target is not met" : ""
      }, and are not drawn`,
      {
        code: "rows-not-drawn",
      },
    );
  }
  return kept;
}

function isSummaryTable(rows: readonly Row[]): boolean {
  const columns = columnsOf(rows);
  return ["method", "snr_db", "mse"].every((name) => columns.includes(name));
}

/** The settings that vary. */
function variedIn(rows: readonly Row[]): string[] {
  const columns = columnsOf(rows);
  const first = isSummaryTable(rows) ? columns[columns.indexOf("snr_db") + 1]! : firstStatistic(rows);
  // A genie's blank is no value of a field that does not act on it, and a published row has no fields.
  const valuesIn = (name: string): number =>
    distinctIn(rows.filter((row) => !isLevel(row, name) && (row.method !== "published" || row[name] !== null)), name);
  return labelColumns(rows, first).filter((name) => valuesIn(name) > 1);
}

function curvesOf(rows: readonly Row[], given: string | undefined, y: string, series: Axes["series"]): Chart {
  const columns = columnsOf(rows), isSummary = isSummaryTable(rows);
  const varied = variedIn(rows), labels = withoutChosen(rows, varied);
  const x = given ?? usualX(rows, labels, isSummary) ?? columns.find((name) => name !== y)!;
  // lossChart knows which settings did not act, and which follow from x.
  if (isSummary && placesAll(rows, x) && (labels.includes(x) || x === "snr_db")) {
    if (series) refuseMerged(rows, x, series, labels);
    const named = series ?? ownNaming(rows, x, labels, varied);
    return lossChart(rows, { x, y, label: named && ((row) => seriesLabel(row, named)) });
  }
  // Along a statistic, such as the time, the numeric setting with the most values runs along each curve.
  const along = labels.includes(x) ? x : usualX(rows, labels, false);
  const groups = series ?? telling(rows, along ?? x, labels);
  if (series) refuseMerged(rows, along ?? x, series, labels);
  return curveChart(rows, x, y, groups);
}

/** What names the curves where lossChart would join two ways of sampling, or break a curve at each chosen count. */
function ownNaming(
  rows: readonly Row[],
  x: string,
  labels: readonly string[],
  varied: readonly string[],
): string[] | undefined {
  const settings = labels.filter((name) => name !== "sampling" && name !== "trials" && name !== "table");
  const needed = telling(rows, x, [...new Set([...settings, ...labels])]);
  const chosen = varied.filter((name) => !labels.includes(name));
  const isBroken = distinctIn(rows, ...needed, ...chosen) > distinctIn(rows, ...needed);
  return isBroken || needed.some((name) => !settings.includes(name)) ? needed : undefined;
}

/** With `--best`, the pilots and the rounds are results: they change along a method's curve, and part no rows. */
function withoutChosen(rows: readonly Row[], labels: readonly string[]): readonly string[] {
  const asked = labels.filter((name) => name !== "pilots" && name !== "rounds"), count = distinctIn(rows, ...asked);
  const isChosen = "net_rate" in rows[0]! && count === rows.length && count > distinctIn(rows, "method");
  return isChosen ? asked : labels;
}

/** A setting that may be "none", as the rounds may, has no place for those rows on an axis of numbers. */
function placesAll(rows: readonly Row[], name: string): boolean {
  return rows.every((row) => typeof askedValue(row, name) === "number" || isLevel(row, name));
}

/** Those of the labels that the curves need, to have one point at each value of `along`. */
function telling(rows: readonly Row[], along: string, labels: readonly string[]): string[] {
  return labels.reduce<string[]>(
    (kept, name) =>
      distinctIn(rows, along, ...kept, name) > distinctIn(rows, along, ...kept) ||
        (["method", "fit"].includes(name) && along !== name)
        ? [...kept, name]
        : kept,
    [],
  );
}

/** The first column that has an interval, or else the last of numbers. */
function firstStatistic(rows: readonly Row[]): string {
  const columns = columnsOf(rows), numeric = columns.filter((name) => isNumeric(rows, name));
  const withInterval = numeric.find((name) =>
    name === "value" || ["_se", "_low"].some((end) => columns.includes(name + end))
  );
  const varied = numeric.filter((name) => distinctIn(rows, name) > 1);
  const found = withInterval ?? varied[1] ?? varied[0] ?? numeric[0];
  if (!found) {
    throw new InputError("Cannot draw a table with no column of numbers: give one that holds results", {
      code: "nothing-to-draw",
    });
  }
  return found;
}

/** What was asked comes first. With a frame the net rate counts, and with a genie, several paths or two ends the gain. */
function usualY(rows: readonly Row[]): string {
  if (!("mse" in rows[0]!)) return firstStatistic(rows);
  const asked = askedY(rows);
  if (asked) return asked;
  if (rows.every(({ net_rate }) => typeof net_rate === "number")) return "net_rate";
  const goesByGain = rows.some(({ scenario }) =>
    /"pathCount"|"channel"|"paths":"|"peer[AP]|"slots"/.test(String(scenario))
  );
  return goesByGain || rows.some(isGenie) ? "gain_loss_db" : "mse";
}

function usualX(rows: readonly Row[], labels: readonly string[], prefersSnr: boolean): string | undefined {
  const numeric = labels.filter((name) => placesAll(rows, name) && name !== "seed" && isNumeric(rows, name));
  if (prefersSnr && numeric.includes("snr_db") && distinctIn(rows, "snr_db") > 2) return "snr_db";
  const valuesIn = (name: string): number => distinctIn(rows.filter((row) => !isLevel(row, name)), name);
  return numeric.toSorted((a, b) => valuesIn(b) - valuesIn(a))[0] ??
    labels.find((name) => name !== "seed") ?? labels[0];
}

/**
 * The rows that have these values, given as `column=value`. A column may have several, as `method=lws,neural` or
 * `method=lws,method=neural`, and a row then needs one of them. A row on which a field does not act has the value that
 * was asked for.
 */
export function rowsWhere(rows: readonly Row[], conditions: string): Row[] {
  const parts = conditions.split(/,(?=[^,=]*=)/).map((condition) => condition.split("=").map((part) => part.trim()));
  let kept = [...rows];
  for (const [name, listed] of Map.groupBy(parts, ([name]) => name!)) {
    checkColumn("where", name, rows);
    const has = (row: Row, value: string): boolean =>
      [row[name], ...isIdleIn(row, name) ? [askedValue(row, name)] : []].some((cell) =>
        String(cell ?? "none") === value || (value !== "" && cell === Number(value))
      );
    const occurs = (value: string): boolean => kept.some((row) => has(row, value));
    // A cell may hold commas itself, as `told` and `turns` do.
    const values = listed.flatMap(([, text = ""]) =>
      occurs(text) ? [text] : text.split(",").map((part) => part.trim())
    );
    const missing = values.find((value) => !occurs(value));
    if (missing !== undefined) {
      const found = [...new Set(kept.map((row) => row[name] ?? "none"))];
      const remedy = `no row has that; ${name} has ${found.slice(0, 12).join(", ")}`;
      throw new FieldError("where", `${name}=${missing}`, remedy, "nothing-to-draw");
    }
    kept = kept.filter((row) => values.some((value) => has(row, value)));
  }
  return kept;
}
