import * as Plot from "@observablehq/plot";
import { Z95 } from "../engine/math/statistics.ts";
import type { Chart } from "./chart.ts";
import type { Datum } from "./data.ts";
import { COLOURS, type Style } from "./theme.ts";

/** A measured point with its 95% interval, which is NaN if it has none, and infinite at an open end. */
export interface CurvePoint {
  readonly x: number;
  readonly y: number;
  readonly low: number;
  readonly high: number;
  /** False if the trials leave the value open. */
  readonly isResolved: boolean;
}

/** A column's 95% interval: the row's own, or else a normal one from its standard error. NaN if it has neither. */
export function intervalOf(row: Datum, column: string): [low: number, high: number] {
  const cell = (name: string): number => Number(row[name] ?? NaN);
  const [low, high] = [cell(`${column}_low`), cell(`${column}_high`)];
  const mayBeUnbounded = `${column}_low` in row && (/_(diff|ratio)$/.test(column) || column === row.solved);
  if (!Number.isNaN(low) || !Number.isNaN(high) || mayBeUnbounded) {
    if (Number.isNaN(cell(column))) return [NaN, NaN];
    return [Number.isNaN(low) ? -Infinity : low, Number.isNaN(high) ? Infinity : high];
  }
  // A published MSE has only our estimate of its standard error, which is not drawn.
  const reach = column === "mse" ? NaN : Z95 * cell(column === "value" ? "se" : `${column}_se`);
  return [cell(column) - reach, cell(column) + reach];
}

/** A value on a log axis is resolved if its interval ends within this factor above it. */
export const RESOLVED = 2;

/** The columns that a few trials may decide, so that a point can stay unresolved. */
const RARE_EVENTS = ["mse", "miss_rate"];

/** A value that is not positive has no place on a log axis. */
export function pointOf(row: Datum, x: number, y: string, isLog: boolean): CurvePoint {
  const value = Number(row[y] ?? NaN);
  const [low, high] = intervalOf(row, y);
  const isOpen = low === -Infinity || high === Infinity;
  const isWide = RARE_EVENTS.includes(y) && high > RESOLVED * value;
  return { x, y: isLog && !(value > 0) ? NaN : value, low, high, isResolved: !isOpen && !isWide };
}

export const UNRESOLVED: Chart["legend"][number] = {
  label: "Too few trials to resolve, with its 95% interval",
  style: { colour: COLOURS.grey, symbol: "circle", hollow: true, whisker: true },
};

/** A band where the points are resolved. Elsewhere a hollow marker, and a thin whisker that is cut off at `bottom`. */
export function curveMarks(
  points: readonly CurvePoint[],
  { colour, symbol, dash }: Style,
  bottom: number,
): Record<"under" | "over", Plot.Markish[]> {
  const line = points.toSorted((a, b) => a.x - b.x), at = { x: "x", y: "y" };
  const reach = { x: "x", y1: ({ low }: CurvePoint) => Math.max(low, bottom), y2: "high", clip: true };
  const hasBand = (i: number): boolean =>
    line[i]!.isResolved && Boolean(line[i - 1]?.isResolved || line[i + 1]?.isResolved);
  const isOpen = ({ low, high }: CurvePoint): boolean => low === -Infinity || high === Infinity;
  const whisker = { stroke: colour, strokeWidth: 0.8, strokeOpacity: 0.7 };
  const marker = { ...at, symbol, r: 3.4, stroke: colour, strokeWidth: 1.1 };
  return {
    under: [
      Plot.areaY(line.map((point, i) => hasBand(i) ? point : { ...point, high: NaN }), {
        ...reach,
        fill: colour,
        fillOpacity: 0.16,
      }),
      Plot.ruleX(line.filter((point, i) => !hasBand(i) && !isOpen(point)), { ...reach, ...whisker }),
      // A rule with no y1 starts at the top of the frame, and one with no y2 ends at its bottom.
      ...line.filter(isOpen).map((point) =>
        Plot.ruleX([point], {
          ...reach,
          ...whisker,
          y1: point.high === Infinity ? null : "high",
          y2: point.low === -Infinity ? null : reach.y1,
        })
      ),
    ],
    over: [
      Plot.line(line, { ...at, stroke: colour, strokeWidth: 1.6, strokeDasharray: dash }),
      Plot.dot(line.filter(({ isResolved }) => isResolved), { ...marker, fill: colour }),
      Plot.dot(line.filter(({ isResolved }) => !isResolved), { ...marker, fill: "white" }),
    ],
  };
}
