import * as Plot from "@observablehq/plot";
import { COLOURS, logTick, type Style } from "./theme.ts";

/** A chart before it is drawn. Push onto `marks` to add to it. */
export interface Chart {
  title: string;
  /** Observable Plot's marks, drawn in this order. */
  readonly marks: Plot.Markish[];
  /** Observable Plot's options, without the marks. */
  readonly options: Plot.PlotOptions;
  /** The entries of the legend, each with the look of its curve. */
  readonly legend: { readonly label: string; readonly style: Style }[];
  /** The settings that were held fixed, which stand below it. */
  readonly held?: readonly string[];
  /** The rows of result tables that it draws. */
  readonly rows?: readonly Readonly<Record<string, unknown>>[];
}

/** One chart, or panels: each item is a row, and a row of several charts shares the width. */
export type Figure = Chart | readonly (Chart | readonly Chart[])[];

/** Axes with centred labels and a light grid. */
export function axes(x: Plot.ScaleOptions, y: Plot.ScaleOptions): Plot.PlotOptions {
  const common = { labelAnchor: "center", labelArrow: "none", grid: true } as const;
  return {
    x: { ...common, labelOffset: 38, ...x },
    y: { ...common, labelOffset: 58, ...y },
    marginLeft: 66,
    marginBottom: 44,
    marginTop: 10,
    marginRight: 18,
  };
}

export function frame(): Plot.Markish {
  return Plot.frame({ stroke: COLOURS.grey });
}

/** A log scale over the positive values, with ticks at powers of ten, or at 1, 2 and 5 if it is short. */
export function logScale(values: readonly number[]): Plot.ScaleOptions {
  const positive = values.filter((value) => value > 0 && value < Infinity);
  const low = positive.reduce((a, b) => Math.min(a, b), positive[0] ?? 1e-6) / 1.35;
  const high = positive.reduce((a, b) => Math.max(a, b), positive[0] ?? 1) * 1.35;
  const decades = Math.log10(high / low), stride = Math.ceil(decades / 9), ticks: number[] = [];
  for (let exponent = stride * Math.floor(Math.log10(low) / stride); 10 ** exponent <= high; exponent += stride) {
    const leading = decades < 0.8 ? [1, 1.5, 2, 3, 5, 7] : decades < 2.5 ? [1, 2, 5] : [1];
    ticks.push(...leading.map((digit) => digit * 10 ** exponent).filter((tick) => tick >= low && tick <= high));
  }
  const plainFrom = low >= 1e-3 ? 1e-3 : 1;
  return { type: "log", domain: [low, high], ticks, tickFormat: (tick: number) => logTick(tick, plainFrom) };
}

/** Adds a labelled horizontal or vertical line. */
export function addRule(chart: Chart, axis: "x" | "y", values: number | number[], label: string, style: Style): Chart {
  const look = { stroke: style.colour, strokeDasharray: style.dash, clip: true }, at = [values].flat();
  chart.marks.push(axis === "x" ? Plot.ruleX(at, look) : Plot.ruleY(at, look));
  if (label) chart.legend.push({ label, style });
  return chart;
}
