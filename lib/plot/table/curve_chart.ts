import * as Plot from "@observablehq/plot";
import type { Row } from "../../engine/support/rows.ts";
import { axes, type Chart, frame, logScale } from "../chart.ts";
import { axisLabel } from "../column_names.ts";
import { curveMarks, pointOf, UNRESOLVED } from "../curves.ts";
import { heldPhrases } from "../held_fixed.ts";
import { comparisonOf, isLevel, levelMarks, levelStyle } from "../references.ts";
import { selectorStyle } from "../selection_chart.ts";
import { type Style, stylesFor } from "../theme.ts";
import { widening } from "../widening.ts";
import { seriesLabel, seriesOf } from "./columns.ts";

/** A curve with more points is drawn without markers. */
const MOST_MARKERS = 60;

/** The methods of `select` look as in their own chart, unless two curves would then look the same. */
function stylesOf(curves: readonly [label: string, members: Row[]][], rows: readonly Row[]): Style[] {
  const own = curves.flatMap(([, [first]]) => "top1" in first! ? selectorStyle(first, rows) ?? [] : []);
  const areApart = new Set(own.map((style) => JSON.stringify(style))).size === curves.length;
  return areApart ? own : stylesFor(curves.map(([label, [first]]) => String(first!.method ?? label)));
}

/** One column against another, with 95% intervals where the table has them. Text along x gives points side by side. */
export function curveChart(table: readonly Row[], x: string, y: string, series: readonly string[]): Chart {
  const comparison = comparisonOf(table, y);
  const rows = table.filter(comparison.isDrawn);
  const curves = [...seriesOf(rows, series)];
  const hasAxis = !rows.every((row) => isLevel(row, x));
  const areFlat = curves.map(([, members]) =>
    hasAxis && members.every((row) => isLevel(row, x) && row[y] === members[0]![y])
  );
  const styles = stylesOf(curves, rows).map((style, i) => areFlat[i] ? levelStyle(style) : style);
  const flatRows = new Set(curves.flatMap(([, members], i) => areFlat[i] ? members : []));
  const placed = rows.filter((row) => !flatRows.has(row));
  const names = placed.every((row) => typeof row[x] === "number")
    ? undefined
    : [...new Set(placed.map((row) => seriesLabel(row, [x])))];
  const placeOf = (row: Row, curve: number): number =>
    names ? names.indexOf(seriesLabel(row, [x])) + 0.5 * ((curve + 0.5) / curves.length - 0.5) : Number(row[x] ?? NaN);
  const isLog = y === "mse" || y === "mse_ratio";
  const points = curves.map(([, members], i) => members.map((row) => pointOf(row, placeOf(row, i), y, isLog)));
  const reached = [
    ...comparison.values,
    ...points.flat().flatMap((point) => [point.y, point.high, ...y === "mse_ratio" ? [point.low] : []]),
  ];
  const yScale = isLog ? logScale(reached) : { nice: true, inset: 6, ticks: 6 };
  const [bottom = -Infinity] = yScale.domain ?? [], isDense = points.some(({ length }) => length > MOST_MARKERS);
  const drawn = points.flatMap((curve, i) =>
    areFlat[i] ? levelMarks(curve, styles[i]!) : isDense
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
  const chart: Chart = {
    title: "",
    held: heldPhrases(table),
    marks: [frame(), drawn.map(({ under }) => under), drawn.map(({ over }) => over), ...comparison.marks],
    options: {
      ...axes(xScale, {
        label: y === "value" ? axisLabel(String(rows[0]!.measure ?? y)) : comparison.label,
        ...yScale,
      }),
      ...names && { marginBottom: 56 },
    },
    legend: [
      ...curves.flatMap(([label], i) =>
        label ? [{ label, style: { ...styles[i]!, ...isDense && { symbol: undefined } } }] : []
      ),
      ...comparison.legend,
      ...!isDense && points.flat().some(({ isResolved }) => !isResolved) ? [UNRESOLVED] : [],
    ],
  };
  return isLog ? widening(chart, reached) : chart;
}
