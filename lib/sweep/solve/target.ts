// A target such as gain_loss_p95_db<=1, and how far a row is from it.
import { toDegrees } from "../../engine/math/units.ts";
import { mapStatistic, type Statistic, statisticOf } from "../../engine/results/statistic.ts";
import { FieldError } from "../../engine/support/errors.ts";
import type { Row } from "../../engine/support/rows.ts";
import { suggest } from "../../engine/support/suggest.ts";

/** The statistics that a target may name, by which way is better. */
const LOWER_IS_BETTER = [
  "gain_loss_db",
  "gain_loss_p50_db",
  "gain_loss_p95_db",
  "lost_rate",
  "mse",
  "rmse_deg",
  "miss_rate",
];
const HIGHER_IS_BETTER = ["array_gain_db", "rate", "net_rate", "accuracy"];
/** These are shares, whose limit may be written as in 1%. */
const SHARES = ["lost_rate", "miss_rate", "accuracy"];

export interface Target {
  readonly column: string;
  readonly limit: number;
  /** Whether the statistic must stay at or under the limit. Otherwise it must reach it. */
  readonly isCeiling: boolean;
  /** As the column `target` holds it. */
  readonly text: string;
}

export function parseTarget(text: string): Target {
  const [, column, sign, digits, percent] = /^\s*(\w+)\s*([<>]=?|[≤≥])\s*([^\s%]+)\s*(%?)\s*$/.exec(text) ?? [];
  const number = Number(digits?.replace("−", "-"));
  if (column === undefined || !Number.isFinite(number)) {
    throw new FieldError(
      "target",
      text,
      "give a column, <= or >=, and a number, in quotes, as in 'gain_loss_p95_db<=1'",
    );
  }
  const columns = [...LOWER_IS_BETTER, ...HIGHER_IS_BETTER];
  if (!columns.includes(column)) {
    throw new FieldError(
      "target",
      text,
      suggest(column, columns, `name one of ${columns.join(", ")}`),
      "missing-column",
    );
  }
  const isCeiling = LOWER_IS_BETTER.includes(column);
  const rightSign = isCeiling ? "<=" : ">=";
  if (/[<≤]/.test(sign!) !== isCeiling) {
    throw new FieldError("target", text, `a ${isCeiling ? "lower" : "higher"} ${column} is better; write ${rightSign}`);
  }
  if (percent && !SHARES.includes(column)) {
    throw new FieldError("target", text, `${column} is no share; leave out the %`);
  }
  const limit = percent ? number / 100 : number;
  if (SHARES.includes(column) && limit > 1) {
    throw new FieldError("target", text, `${column} is a share from 0 to 1; write ${number}% for so many percent`);
  }
  return { column, limit, isCeiling, text: `${column}${rightSign}${limit}` };
}

/** By how much a row does better than the target, which it meets from 0 on. Undefined if it lacks that statistic. */
export function marginOf(row: Row, { column, limit, isCeiling }: Target): Statistic | undefined {
  const statistic = column === "rmse_deg" ? rmseOf(row) : statisticOf(row, column);
  if (!statistic) return undefined;
  const { value, low, high } = statistic;
  if (isCeiling) return { value: limit - value, low: limit - high, high: limit - low };
  return { value: value - limit, low: low - limit, high: high - limit };
}

function rmseOf(row: Row): Statistic | undefined {
  const mse = statisticOf(row, "mse");
  return mse && mapStatistic(mse, (value) => toDegrees(Math.sqrt(value)));
}
