// A log axis needs its domain before it is drawn, for its ticks. Here it is fitted again to the marks that a reader adds.
import * as Plot from "@observablehq/plot";
import { type Chart, logScale } from "./chart.ts";
import { newDocument } from "./observable.ts";

interface Fit {
  /** The values that the axis spans. */
  readonly values: readonly number[];
  readonly ownMarks: ReadonlySet<Plot.Markish>;
  /** The mark that draws the axes, if Plot does not, and how it follows from the scale. */
  readonly axes?: { readonly mark: Plot.Markish; draw(scale: Plot.ScaleOptions): Plot.Markish };
}

/** By the domain, so that a copy of a chart is widened too, and one whose reader set a domain is not. */
const fits = new WeakMap<object, Fit>();

/** Lets later marks widen the chart's y axis, which `logScale` made of these values. */
export function widening(chart: Chart, values: readonly number[], axes?: Fit["axes"]): Chart {
  fits.set(chart.options.y!.domain!, { values, ownMarks: new Set(chart.marks), axes });
  return chart;
}

/** The chart with a y axis that holds the added marks too. */
export function widened(chart: Chart): Chart {
  const fit = fits.get(chart.options.y?.domain ?? {});
  const added = chart.marks.filter((mark) => fit && !fit.ownMarks.has(mark));
  if (!fit || added.length === 0) return chart;
  const probe = Plot.plot({ marks: added, y: { type: "log", axis: null }, document: newDocument() });
  const reached = Array.from(probe.scale("y")?.domain ?? [], Number).filter((value) => value > 0);
  const [bottom, top] = chart.options.y!.domain as [number, number];
  if (reached.every((value) => value >= bottom && value <= top)) return chart;
  const scale = logScale([...fit.values, ...reached]);
  return {
    ...chart,
    marks: chart.marks.map((mark) => fit.axes && mark === fit.axes.mark ? fit.axes.draw(scale) : mark),
    options: { ...chart.options, y: { ...chart.options.y, ...scale } },
  };
}
