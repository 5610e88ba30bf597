import * as Plot from "@observablehq/plot";
import { formatNumber } from "../io/markup.ts";
import { power } from "../math/complex.ts";
import type { Trace } from "../simulate/trace.ts";
import { addRule, axes, type Chart, frame } from "./chart.ts";
import { QUERY_SHADE, queryBands } from "./spectrum_chart.ts";
import { COLOURS, LABELS, methodColour, REFERENCE } from "./theme.ts";

export function trueSector({ centres, angle }: Trace): number {
  return 1 + Math.min(centres.length - 1, Math.max(0, Math.round((angle - centres[0]!) / (centres[1]! - centres[0]!))));
}

/** The pilots, from 1, whose bit differs from what an ideal beam would say without noise. */
export function wrongAnswers(trace: Trace): number[] {
  const sector = trueSector(trace);
  return trace.steps.filter(({ answer, query }) => answer && answer.yes !== query.includes(sector)).map(({ pilot }) =>
    pilot
  );
}

/** What one pilot heard, in a few words. */
export function describeStep(trace: Trace, pilot: number): string {
  const { y, answer } = trace.steps[pilot - 1]!, heard = `|y|² = ${formatNumber(power(y), 2)}`;
  return answer
    ? `${heard}, "${answer.yes ? "yes" : "no"}"${wrongAnswers(trace).includes(pilot) ? " (wrong)" : ""}`
    : heard;
}

/** One pilot, counted from 1: the query and the beam's power, and the posterior that follows. */
export function stepCharts(trace: Trace, pilot: number, height = 170): [Chart, Chart] {
  const { query, pattern, posterior, answer, estimate } = trace.steps[pilot - 1]!, colour = methodColour(trace.method);
  const { centres, angles, range } = trace, half = (centres[1]! - centres[0]!) / 2;
  const panel = (title: string, label: string, top: number, marks: Plot.Markish[]): Chart => ({
    title,
    marks: [...marks, frame()],
    options: {
      ...axes({ label: LABELS.angle, domain: [...range], grid: false, ticks: 6 }, {
        label,
        domain: [0, 1.08 * top],
        ticks: 3,
      }),
      height,
    },
    legend: [],
  });
  const beam = panel(
    `Pilot ${pilot}: ${describeStep(trace, pilot)}`,
    "Power",
    pattern.reduce((a, b) => Math.max(a, b), answer?.threshold ?? 0),
    [
      queryBands(centres, query),
      Plot.lineY(pattern, { x: (_, i) => angles[i], stroke: colour, strokeWidth: 1.2 }),
    ],
  );
  const bars = posterior.map((mass, i) => ({ mass, from: centres[i]! - half, to: centres[i]! + half })).filter((
    { mass },
  ) => mass > 1e-4);
  const belief = panel(`Then: estimate ${estimate.toFixed(2)}°`, "Posterior", Math.max(0, ...posterior) || 1, [
    Plot.rectY(bars, { x1: "from", x2: "to", y: "mass", fill: colour, fillOpacity: 0.6, clip: true }),
  ]);
  if (query.length > 0) beam.legend.push({ label: "query", style: QUERY_SHADE });
  if (answer) addRule(beam, "y", answer.threshold, "threshold", REFERENCE);
  const truth = { colour: COLOURS.vermilion, dash: "2 2" };
  return [
    addRule(beam, "x", trace.angle, "", truth),
    addRule(belief, "x", trace.angle, `true angle ${trace.angle.toFixed(2)}°`, truth),
  ];
}

/** A row for each of the pilots: the legends stand above the first, and the angle axis is named below the last. */
export function traceChart(
  trace: Trace,
  pilots: readonly number[] = trace.steps.map(({ pilot }) => pilot),
): Chart[][] {
  return pilots.map((pilot, row) =>
    stepCharts(trace, pilot, 135).map((chart) => ({
      ...chart,
      legend: row === 0 ? chart.legend : [],
      options: row === pilots.length - 1
        ? chart.options
        : { ...chart.options, height: 113, marginBottom: 22, x: { ...chart.options.x, label: null } },
    }))
  );
}
