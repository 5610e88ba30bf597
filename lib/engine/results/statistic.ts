// A statistic of a result row, with its 95% interval.
import { Z95 } from "../math/statistics.ts";
import type { Row } from "../support/rows.ts";

/** An end that the trials leave open is infinite. */
export interface Statistic {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

/** Of a baseline from itself. */
export const NO_DIFFERENCE: Statistic = { value: 0, low: 0, high: 0 };

/** The interval is the row's own, or else a normal one from its standard error. Undefined if the cell is blank. */
export function statisticOf(row: Row, column: string): Statistic | undefined {
  const value = row[column];
  if (typeof value !== "number") return undefined;
  if (`${column}_low` in row) {
    return { value, low: Number(row[`${column}_low`] ?? -Infinity), high: Number(row[`${column}_high`] ?? Infinity) };
  }
  const reach = Z95 * Number(row[`${column}_se`] ?? 0);
  return { value, low: value - reach, high: value + reach };
}

/** The cells `column`, `column_low` and `column_high`. What is unknown or infinite is blank. */
export function statisticCells(column: string, statistic: Statistic | undefined): Row {
  const cell = (value: number | undefined): number | null => Number.isFinite(value) ? value! : null;
  return {
    [column]: cell(statistic?.value),
    [`${column}_low`]: cell(statistic?.low),
    [`${column}_high`]: cell(statistic?.high),
  };
}

/** A statistic under a rising function, such as a logarithm. */
export function mapStatistic({ value, low, high }: Statistic, rising: (value: number) => number): Statistic {
  return { value: rising(value), low: rising(low), high: rising(high) };
}

/**
 * a − b, by the method of variance estimates recovery (Zou and Donner, 2008). Each end joins the two reaches x and y
 * that lead to it, as √(x² + y² − 2·ρ·x·y) for the correlation ρ. The intervals of a and b may be lopsided and allow for
 * a failure that was not seen, and the difference's then does too.
 */
export function differenceOf(a: Statistic, b: Statistic, correlation: number): Statistic {
  const value = a.value - b.value;
  const joined = (x: number, y: number): number => {
    if (!Number.isFinite(x + y)) return Infinity;
    return Math.sqrt(Math.max(0, x * x + y * y - 2 * correlation * x * y));
  };
  return {
    value,
    low: value - joined(a.value - a.low, b.high - b.value),
    high: value + joined(a.high - a.value, b.value - b.low),
  };
}
