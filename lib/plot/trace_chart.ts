import * as Plot from "@observablehq/plot";
import { power } from "../engine/math/complex.ts";
import { clamp, maxBy } from "../engine/math/sequences.ts";
import type { Trace } from "../engine/simulate/trace.ts";
import { formatNumber } from "../engine/support/markup.ts";
import { addRule, axes, type Chart, frame } from "./chart.ts";
import { heldPhrases } from "./held_fixed.ts";
import { markTruth, outlineQuery, skyChart } from "./sky_chart.ts";
import { QUERY_SHADE, queryBands } from "./spectrum_chart.ts";
import { COLOURS, LABELS, methodColour, REFERENCE, type Style } from "./theme.ts";

/** The true angle at a pilot, counted from 1. */
export function trueAngle({ truths, angle }: Trace, pilot: number): number {
  return truths?.[pilot - 1]?.paths[0]?.angle ?? angle;
}

export function trueElevation({ truths, elevation }: Trace, pilot: number): number {
  return truths?.[pilot - 1]?.paths[0]?.elevation ?? elevation!.angle;
}

/** Counted from 1. */
export function trueSector(trace: Trace, pilot: number): number {
  if (trace.elevation) {
    const x = trueAngle(trace, pilot), y = trueElevation(trace, pilot), { centres } = trace.elevation;
    return 1 + maxBy([...centres.keys()], (i) => -Math.hypot(trace.centres[i]! - x, centres[i]! - y));
  }
  const { centres } = trace, place = (trueAngle(trace, pilot) - centres[0]!) / (centres[1]! - centres[0]!);
  return 1 + clamp(Math.round(place), 0, centres.length - 1);
}

/** What one pilot heard, in a few words. A wrong bit differs from what an ideal beam would say without noise. */
export function describeStep(trace: Trace, pilot: number, hidesTruth = false): string {
  const { y, bound, answer, query } = trace.steps[pilot - 1]!;
  const relation = bound ? { "at most": "≤", "at least": "≥" }[bound] : "=";
  const heard = `|y|² ${relation} ${formatNumber(power(y), 2)}`;
  if (!answer) return heard;
  const isWrong = answer.yes !== query.includes(trueSector(trace, pilot));
  return `${heard}, "${answer.yes ? "yes" : "no"}"${isWrong && !hidesTruth ? " (wrong)" : ""}`;
}

export interface StepLook {
  readonly height?: number;
  readonly colour?: string;
  /** Whether the y axes stay from 0 to 1, on a root scale that shows wide beams too. */
  readonly isSteady?: boolean;
  readonly hidesTruth?: boolean;
}

export const TRUTH: Style = { colour: COLOURS.vermilion, dash: "2 2" };
export const STEADY_AXIS: Plot.ScaleOptions = {
  type: "sqrt",
  domain: [0, 1.08],
  ticks: [0, 0.1, 0.4, 1],
  tickFormat: String,
};

/** `stepCharts` for a panel, as heat maps. */
function skyStepCharts(trace: Trace, pilot: number, look: StepLook): [Chart, Chart] {
  const { height = 170, colour = methodColour(trace.method) } = look, up = trace.elevation!;
  const { query, pattern, posterior, estimate, estimateElevation } = trace.steps[pilot - 1]!;
  const sectors = { azimuths: trace.centres, elevations: up.centres, range: trace.range },
    points = { azimuths: trace.angles, elevations: up.angles, range: trace.range };
  const angles = [estimate, estimateElevation!].map((angle) => `${angle.toFixed(1).replace("-", "−")}°`).join(", ");
  const beam = skyChart(points, pattern, {
    title: `Pilot ${pilot}: ${describeStep(trace, pilot)}`,
    what: "power",
    colour,
    height,
  });
  const belief = skyChart(sectors, posterior, { title: `Then: estimate ${angles}`, what: "posterior", colour, height });
  const truth = [trueAngle(trace, pilot), trueElevation(trace, pilot)] as const;
  return [markTruth(outlineQuery(beam, sectors, query), ...truth, false), markTruth(belief, ...truth, true)];
}

/** One pilot, counted from 1: the query and the beam's power, and the posterior that follows. */
export function stepCharts(trace: Trace, pilot: number, look: StepLook = {}): [Chart, Chart] {
  if (trace.elevation) return skyStepCharts(trace, pilot, look);
  const { height = 170, colour = methodColour(trace.method), isSteady, hidesTruth } = look;
  const { query, pattern, posterior, answer, estimate } = trace.steps[pilot - 1]!;
  const { centres, angles, range } = trace, half = (centres[1]! - centres[0]!) / 2;
  const panel = (title: string, label: string, top: number, marks: Plot.Markish[]): Chart => ({
    title,
    marks: [...marks, frame()],
    options: {
      ...axes(
        { label: LABELS.angle, domain: [...range], grid: false, ticks: 6 },
        { label, ...isSteady ? STEADY_AXIS : { domain: [0, 1.08 * top], ticks: 3 } },
      ),
      height,
    },
    legend: [],
  });
  const beam = panel(
    isSteady ? "The question and its beam" : `Pilot ${pilot}: ${describeStep(trace, pilot)}`,
    "Power",
    pattern.reduce((a, b) => Math.max(a, b), answer?.threshold ?? 0),
    [
      queryBands(centres, query),
      Plot.lineY(pattern, { x: (_, i) => angles[i], stroke: colour, strokeWidth: 1.2, clip: true }),
    ],
  );
  const bars = posterior.map((mass, i) => ({ mass, from: centres[i]! - half, to: centres[i]! + half }))
    .filter(({ mass }) => mass > 1e-4);
  const belief = panel(
    `Then: estimate ${estimate.toFixed(2).replace("-", "−")}°`,
    "Posterior",
    Math.max(0, ...posterior) || 1,
    [
      Plot.rectY(bars, { x1: "from", x2: "to", y: "mass", fill: colour, fillOpacity: 0.6, clip: true }),
      posterior.length === 0
        ? Plot.text(["This method keeps no posterior."], { frameAnchor: "middle", fill: COLOURS.grey })
        : null,
    ],
  );
  if (query.length > 0) beam.legend.push({ label: "query", style: QUERY_SHADE });
  if (answer) addRule(beam, "y", answer.threshold, "threshold", REFERENCE);
  if (hidesTruth) return [beam, belief];
  const angle = trueAngle(trace, pilot), label = `true angle ${angle.toFixed(2).replace("-", "−")}°`;
  return [addRule(beam, "x", angle, "", TRUTH), addRule(belief, "x", angle, label, TRUTH)];
}

/**
 * Draws an alignment with a row for each of the pilots: its beam, and beside that the posterior. The legends stand
 * above the first row, and the angle axis is named below the last.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { traceChart, traceTrial } from "@beam20q/beam20q";
 *
 * const trace = await traceTrial({ antennas: 16, sectors: 16, pilots: 6 });
 * equal(traceChart(trace, [1, 3, 6]).length, 3);
 * ```
 *
 * @param trace What `traceTrial` returned.
 * @param pilots The pilots to draw, counted from 1. All by default.
 */
export function traceChart(
  trace: Trace,
  pilots: readonly number[] = trace.steps.map(({ pilot }) => pilot),
): Chart[][] {
  const height = trace.elevation ? 185 : 135;
  return pilots.map((pilot, row) =>
    stepCharts(trace, pilot, { height }).map((chart) => ({
      ...chart,
      held: heldPhrases([{ scenario: trace.scenario }]),
      legend: row === 0 ? chart.legend : [],
      options: row === pilots.length - 1
        ? chart.options
        : { ...chart.options, height: height - 22, marginBottom: 22, x: { ...chart.options.x, label: null } },
    }))
  );
}
