import * as Plot from "@observablehq/plot";
import type { Row } from "../../engine/support/rows.ts";
import { axes, type Chart, frame, logScale } from "../chart.ts";
import { axisLabel } from "../column_names.ts";
import { curveMarks, type CurvePoint, intervalOf, RESOLVED, UNRESOLVED } from "../curves.ts";
import { heldPhrases } from "../held_fixed.ts";
import { selectorStyle } from "../selection_chart.ts";
import { type Style, stylesFor } from "../theme.ts";
import { seriesLabel, seriesOf } from "./columns.ts";

/** A curve with more points is drawn without markers. */
const MOST_MARKERS = 60;
/** The columns that a few trials may decide, so that a point can stay unresolved. */
const RARE_EVENTS = ["mse", "miss_rate"];

function pointOf(row: Row, x: number, y: string): CurvePoint {
  const value = Number(row[y] ?? NaN);
  const [low, high] = intervalOf(row, y);
  return { x, y: value, low, high, isResolved: !RARE_EVENTS.includes(y) || !(high > RESOLVED * value) };
}

/** The methods of `select` look as in their own chart, unless two curves would then look the same. */
function stylesOf(curves: readonly [label: string, members: Row[]][], rows: readonly Row[]): Style[] {
  const own = curves.flatMap(([, [first]]) => "top1" in first! ? selectorStyle(first, rows) ?? [] : []);
  const areApart = new Set(own.map((style) => JSON.stringify(style))).size === curves.length;
  return areApart ? own : stylesFor(curves.map(([label, [first]]) => String(first!.method ?? label)));
}

/** One column against another, with 95% intervals where the table has them. Text along x gives points side by side. */
export function curveChart(rows: readonly Row[], x: string, y: string, series: readonly string[]): Chart {
  const curves = [...seriesOf(rows, series)], styles = stylesOf(curves, rows);
  const names = rows.every((row) => typeof row[x] === "number")
    ? undefined
    : [...new Set(rows.map((row) => seriesLabel(row, [x])))];
  const placeOf = (row: Row, curve: number): number =>
    names ? names.indexOf(seriesLabel(row, [x])) + 0.5 * ((curve + 0.5) / curves.length - 0.5) : Number(row[x] ?? NaN);
  const points = curves.map(([, members], i) => members.map((row) => pointOf(row, placeOf(row, i), y)));
  const yScale = y === "mse"
    ? logScale(points.flat().flatMap(({ y, high }) => [y, high]))
    : { nice: true, inset: 6, ticks: 6 };
  const [bottom = -Infinity] = yScale.domain ?? [], isDense = points.some(({ length }) => length > MOST_MARKERS);
  const drawn = points.flatMap((curve, i) =>
    isDense
      ? {
        under: [],
        over: [
          Plot.line(curve.toSorted((a, b) => a.x - b.x), {
            x: "x",
            y: "y",
            stroke: styles[i]!.colour,
            strokeDasharray: styles[i]!.dash,
          }),
        ],
      }
      : (names ? curve.map((point) => [point]) : [curve]).map((part) => curveMarks(part, styles[i]!, bottom))
  );
  const xScale: Plot.ScaleOptions = names
    ? {
      domain: [-0.5, names.length - 0.5],
      ticks: [...names.keys()],
      tickFormat: (i: number) => names[i]!.replace(/(.{5,}?) /g, "$1\n"),
      grid: false,
      label: null,
    }
    : { inset: 10, label: axisLabel(x) };
  return {
    title: "",
    held: heldPhrases(rows),
    marks: [frame(), drawn.map(({ under }) => under), drawn.map(({ over }) => over)],
    options: {
      ...axes(xScale, {
        label: y === "value" ? axisLabel(String(rows[0]!.measure ?? y)) : axisLabel(y),
        ...yScale,
      }),
      ...names && { marginBottom: 56 },
    },
    legend: [
      ...curves.flatMap(([label], i) =>
        label ? [{ label, style: { ...styles[i]!, ...isDense && { symbol: undefined } } }] : []
      ),
      ...!isDense && points.flat().some(({ isResolved }) => !isResolved) ? [UNRESOLVED] : [],
    ],
  };
}
