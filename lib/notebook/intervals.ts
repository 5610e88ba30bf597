import { statisticOf } from "../engine/results/statistic.ts";
import { FieldError } from "../engine/support/errors.ts";
import type { Row } from "../engine/support/rows.ts";

/** The interval's half-width keeps this many significant digits, and the value as many decimals. */
const DIGITS = 2;

/**
 * A statistic of a row with its 95% interval, as text for `say`. The digits are those that the interval supports.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { withInterval } from "@beam20q/beam20q/notebook";
 *
 * const row = { lost_rate_diff: -0.1012, lost_rate_diff_low: -0.1134, lost_rate_diff_high: -0.0891 };
 * equal(withInterval(row, "lost_rate_diff", -100), "10.1 [8.9, 11.3]");
 * ```
 *
 * @param row A row of a result table.
 * @param column The statistic, which has `_low` and `_high` or an `_se` beside it.
 * @param factor Multiplies all three numbers: 100 gives percent, and −1 turns a difference round.
 */
export function withInterval(row: object, column: string, factor = 1): string {
  const statistic = statisticOf(row as Row, column);
  if (!statistic) throw new FieldError("column", column, "the row has no number there", "missing-column");
  const ends = [statistic.low, statistic.high].map((end) => factor * end).sort((a, b) => a - b);
  const value = factor * statistic.value;
  const reaches = ends.map((end) => Math.abs(end - value)).filter((reach) => reach > 0 && reach < Infinity);
  const decimals = reaches.length === 0 ? DIGITS : DIGITS - 1 - Math.floor(Math.log10(Math.min(...reaches)));
  const text = (number: number): string =>
    (Number.isFinite(number) ? number.toFixed(Math.max(0, decimals)) : `${number < 0 ? "-" : ""}∞`).replace("-", "−");
  return `${text(value)} [${ends.map(text).join(", ")}]`;
}
