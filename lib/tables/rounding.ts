// An estimate and its 95% interval, written to the digits that the interval supports.
import { Z95 } from "../engine/math/statistics.ts";
import { formatCell } from "../engine/support/markup.ts";
import type { Row } from "../engine/support/rows.ts";

/** An interval spans at least this many units of its last digit, and under ten times as many. */
const LEAST_UNITS = 5;
/** An interval that ends this many times above its value says little of the value's digits. */
const LOPSIDED = 3;
/** A loss needs no finer step than a thousandth of a dB. A difference may. */
const LOSS = { column: /^gain_loss(_p\d+)?_db$/, decimals: 3 };
/** With more decimals than these, a number is written with an exponent. */
const MOST_DECIMALS = 5;

/** Stands for an end that the trials leave open. */
export const OPEN_END = "…";

export interface Rounded {
  readonly value: string;
  /** Undefined if the row has no interval, or one of no width. */
  readonly ends?: readonly [low: string, high: string];
}

export function hasInterval(columns: readonly string[], name: string): boolean {
  return columns.includes(`${name}_low`) && columns.includes(`${name}_high`);
}

/** A value with a standard error and no interval is rounded by that. */
export function roundedOf(row: Row, column: string): Rounded {
  const [value, low, high] = ["", "_low", "_high"].map((end) => row[column + end]).map((cell) =>
    typeof cell === "number" && Number.isFinite(cell) ? cell : undefined
  );
  if (value === undefined) return { value: formatCell(row[column]) };
  const isUnbounded = /_(diff|ratio)$/.test(column) || column === row.solved;
  const error = Number(row[`${column}_se`] ?? 0);
  if (low === undefined && high === undefined && error > 0) {
    return { value: writerOf(column, value, value - Z95 * error, value + Z95 * error)(value) };
  }
  if (low === high && (low !== undefined || !isUnbounded)) return { value: formatCell(value) };
  const write = writerOf(column, value, low, high);
  const end = (number?: number): string => number === undefined ? OPEN_END : write(number);
  return { value: write(value), ends: [end(low), end(high)] };
}

/** As in "1.33 [1.18, 1.52]". */
export function withEnds({ value, ends }: Rounded): string {
  return ends ? `${value} [${ends.join(", ")}]` : value;
}

function writerOf(column: string, value: number, low?: number, high?: number): (number: number) => string {
  if ([value, low ?? 0, high ?? 0].every(Number.isInteger)) return String;
  // An open end is taken to lie as far off as the other.
  const width = low === undefined || high === undefined ? 2 * Math.abs((low ?? high ?? value) - value) : high - low;
  if (!(width > 0)) return formatCell;
  const supported = Math.ceil(Math.log10(LEAST_UNITS / width) - 1e-9);
  const isLopsided = low !== undefined && high !== undefined && low >= 0 && high > LOPSIDED * value;
  if (LOSS.column.test(column)) {
    const needed = isLopsided && value > 0 ? 1 - Math.floor(Math.log10(value)) : supported;
    return (number) => toDecimals(number, Math.min(needed, LOSS.decimals));
  }
  if (!isLopsided) return (number) => toDecimals(number, supported);
  return (number) => number === 0 ? "0" : toDecimals(number, 1 - Math.floor(Math.log10(number)));
}

function toDecimals(number: number, decimals: number): string {
  if (decimals <= MOST_DECIMALS || Math.abs(number) >= 1e-3) {
    return number.toFixed(Math.min(Math.max(0, decimals), 15)).replace(/^-(?=[0.]+$)/, "");
  }
  const digits = decimals + Math.floor(Math.log10(Math.abs(number)));
  return digits < 0 ? "0" : number.toExponential(Math.min(digits, 15));
}
