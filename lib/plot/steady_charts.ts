// One pilot on axes that stay put from pilot to pilot. The replay draws these.
import * as Plot from "@observablehq/plot";
import { plus, polar, power } from "../engine/math/complex.ts";
import { steps } from "../engine/math/sequences.ts";
import type { Trace } from "../engine/simulate/trace.ts";
import { addRule, axes, type Chart, frame } from "./chart.ts";
import { refuseTwoAxes } from "./sky_chart.ts";
import { methodColour, REFERENCE } from "./theme.ts";
import { describeStep, STEADY_AXIS, stepCharts, type StepLook, TRUTH } from "./trace_chart.ts";

/** The beam, what it heard, and the posterior that follows. `step` counts from 1. */
export function steadyCharts(
  trace: Trace,
  step: number,
  look: StepLook & { width?: number } = {},
): [Chart, Chart, Chart] {
  refuseTwoAxes("a replay", trace);
  const full = {
    width: 520,
    height: 160,
    colour: methodColour(trace.method),
    hidesTruth: false,
    ...look,
    isSteady: true,
  };
  const [beam, belief] = stepCharts(trace, step, full),
    title = `Heard: ${describeStep(trace, step, full.hidesTruth)}`;
  return [beam, { ...(trace.readsPhase ? planeChart : powerChart)(trace, step, full), title }, belief];
}

/** No |y| of the trace is larger. */
function reachOf({ steps, noiseVariance = 0 }: Trace): number {
  return Math.max(1 + 2 * Math.sqrt(noiseVariance), ...steps.map(({ y }) => 1.05 * Math.sqrt(power(y))));
}

function powerChart(trace: Trace, step: number, { height, colour, hidesTruth }: Required<StepLook>): Chart {
  const { y, answer } = trace.steps[step - 1]!, signal = trace.truths?.[step - 1]?.signal;
  const top = reachOf(trace) ** 2, unit = 10 ** Math.floor(Math.log10(top));
  const x = {
    ...STEADY_AXIS,
    label: "Power heard, |y|²",
    domain: [0, top],
    ticks: [0, unit / 10, unit * 4 / 10, unit],
  };
  const chart: Chart = {
    title: "",
    marks: [
      Plot.barX([power(y)], { fill: colour, fillOpacity: 0.6, insetTop: height / 4, insetBottom: height / 4 }),
      frame(),
    ],
    options: { ...axes(x, { axis: null, grid: false }), height },
    legend: [],
  };
  if (answer) addRule(chart, "x", answer.threshold, "threshold", REFERENCE);
  return signal && !hidesTruth ? addRule(chart, "x", power(signal), "without noise", TRUTH) : chart;
}

/** `width` is that at which it will be drawn, so that a circle stays one. */
function planeChart(
  trace: Trace,
  step: number,
  { width, height, colour, hidesTruth }: Required<StepLook> & { width: number },
): Chart {
  const { y } = trace.steps[step - 1]!, signal = hidesTruth ? undefined : trace.truths?.[step - 1]?.signal;
  const reach = reachOf(trace),
    domain = [-reach, reach],
    sigma = Math.sqrt(trace.noiseVariance ?? 0),
    at = { x: "re", y: "im" };
  const options = axes({ label: "Real part of y", domain, ticks: 3 }, { label: "Imaginary", domain, ticks: 3 });
  const side = Math.min(
    width - options.marginLeft! - options.marginRight!,
    height - options.marginTop! - options.marginBottom!,
  );
  const ring = signal ? steps(0, 0.05, 1).map((turn) => plus(signal, polar(sigma, 2 * Math.PI * turn))) : [];
  return {
    title: "",
    marks: [
      Plot.line(ring, { ...at, stroke: TRUTH.colour, strokeDasharray: TRUTH.dash, curve: "catmull-rom", clip: true }),
      Plot.line([{ re: 0, im: 0 }, y], { ...at, stroke: colour, strokeWidth: 1.2 }),
      Plot.dot([y], { ...at, fill: colour, r: 3.4 }),
      frame(),
    ],
    options: { ...options, height, marginRight: width - options.marginLeft! - side },
    legend: [
      { label: "y", style: { colour, symbol: "circle" } },
      ...signal ? [{ label: "σ about the noise-free y", style: TRUTH }] : [],
    ],
  };
}
