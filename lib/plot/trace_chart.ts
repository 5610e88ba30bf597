import * as Plot from "@observablehq/plot";
import { power } from "../engine/math/complex.ts";
import { clamp, maxBy, span, sum } from "../engine/math/sequences.ts";
import { toRadians } from "../engine/math/units.ts";
import type { Trace } from "../engine/simulate/trace.ts";
import { FieldError } from "../engine/support/errors.ts";
import { formatNumber } from "../engine/support/markup.ts";
import { addRule, axes, type Chart, frame } from "./chart.ts";
import { heldPhrases } from "./held_fixed.ts";
import { markEstimate, nearChart, type NearMap, zoomOn } from "./near_chart.ts";
import { markTruth, outlineQuery, skyChart } from "./sky_chart.ts";
import { QUERY_SHADE, queryBands } from "./spectrum_chart.ts";
import { COLOURS, LABELS, methodColour, REFERENCE, type Style } from "./theme.ts";

/** A trace of the near field shows this many pilots, unless it is asked for others. */
const NEAR_PILOTS = 4;
/** Its posterior is drawn by subsectors once the likely ones hold this much of it, and by sectors before. */
const SETTLED = 0.9;

/** The steps of a pilot: one for each RF chain that listened. Both count from 1. */
export function stepsOf({ steps }: Trace, pilot: number): number[] {
  return span(1, steps.length + 1).filter((step) => steps[step - 1]!.pilot === pilot);
}

export function nameOfStep({ steps }: Trace, step: number): string {
  const { pilot, chain } = steps[step - 1]!;
  return chain ? `Pilot ${pilot}, chain ${chain}` : `Pilot ${pilot}`;
}

/** The true angle at a step, counted from 1. */
export function trueAngle({ truths, angle }: Trace, step: number): number {
  return truths?.[step - 1]?.paths[0]?.angle ?? angle;
}

export function trueElevation({ truths, elevation }: Trace, step: number): number {
  return truths?.[step - 1]?.paths[0]?.elevation ?? elevation!.angle;
}

/** Counted from 1. */
export function trueSector(trace: Trace, step: number): number {
  if (trace.distance?.centres) {
    const { centres, truth } = trace.distance;
    const angle = trueAngle(trace, step);
    const nearest = maxBy(trace.centres, (centre) => -Math.abs(centre - angle));
    const column = [...centres.keys()].filter((i) => trace.centres[i] === nearest);
    // Sectors lie evenly in cos²θ/distance.
    const bend = (degrees: number, distance: number): number => Math.cos(toRadians(degrees)) ** 2 / distance;
    return 1 + maxBy(column, (i) => -Math.abs(bend(nearest, centres[i]!) - bend(angle, truth)));
  }
  if (trace.elevation) {
    const x = trueAngle(trace, step), y = trueElevation(trace, step), { centres } = trace.elevation;
    return 1 + maxBy([...centres.keys()], (i) => -Math.hypot(trace.centres[i]! - x, centres[i]! - y));
  }
  const { centres } = trace, place = (trueAngle(trace, step) - centres[0]!) / (centres[1]! - centres[0]!);
  return 1 + clamp(Math.round(place), 0, centres.length - 1);
}

/** What one step heard, in a few words. A wrong bit differs from what an ideal beam would say without noise. */
export function describeStep(trace: Trace, step: number, hidesTruth = false): string {
  const { y, bound, answer, query } = trace.steps[step - 1]!;
  const relation = bound ? { "at most": "≤", "at least": "≥" }[bound] : "=";
  const heard = `|y|² ${relation} ${formatNumber(power(y), 2)}`;
  if (!answer) return heard;
  const isWrong = answer.yes !== query.includes(trueSector(trace, step));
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
function skyStepCharts(trace: Trace, step: number, look: StepLook): [Chart, Chart] {
  const { height = 170, colour = methodColour(trace.method) } = look, up = trace.elevation!;
  const { query, pattern, posterior, estimate, estimateElevation } = trace.steps[step - 1]!;
  const sectors = { azimuths: trace.centres, elevations: up.centres, range: trace.range },
    points = { azimuths: trace.angles, elevations: up.angles, range: trace.range };
  const angles = [estimate, estimateElevation!].map((angle) => `${angle.toFixed(1).replace("-", "−")}°`).join(", ");
  const beam = skyChart(points, pattern, {
    title: `${nameOfStep(trace, step)}: ${describeStep(trace, step)}`,
    what: "power",
    colour,
    height,
  });
  const belief = skyChart(sectors, posterior, { title: `Then: estimate ${angles}`, what: "posterior", colour, height });
  const truth = [trueAngle(trace, step), trueElevation(trace, step)] as const;
  return [markTruth(outlineQuery(beam, sectors, query), ...truth, false), markTruth(belief, ...truth, true)];
}

/** The posterior after a step, as finely as the trace holds it. */
function nearPosterior({ steps, centres, angles, distance }: Trace, step: number): NearMap {
  const { posterior, likely = [] } = steps[step - 1]!;
  if (sum(likely.map(({ probability }) => probability)) < SETTLED) {
    return { angles: centres, distances: distance!.centres!, values: centres.map((_, i) => posterior[i] ?? 0) };
  }
  const values = angles.map(() => 0);
  for (const { subsector, probability } of likely) values[subsector - 1] = probability;
  return { angles, distances: distance!.midpoints!, values };
}

/** `stepCharts` for a search of the distance. The beam is shown over all angles, and the posterior where it lies. */
function nearStepCharts(trace: Trace, step: number, look: StepLook): [Chart, Chart] {
  const { height = 170, colour = methodColour(trace.method) } = look;
  const { range, centres, angles } = trace;
  const { range: distances, midpoints, truth } = trace.distance!;
  const { pattern, posterior, estimate, estimateDistance } = trace.steps[step - 1]!;
  const angle = trueAngle(trace, step);
  const beam = nearChart({ angles, distances: midpoints!, values: pattern }, { angles: range, distances }, {
    title: `${nameOfStep(trace, step)}: ${describeStep(trace, step)}`,
    what: "power",
    colour,
    height,
  });
  const map = nearPosterior(trace, step);
  const sectorWidth = (range[1] - range[0]) / new Set(centres).size;
  const zoom = posterior.length > 0 ? zoomOn(map, angle, range, sectorWidth) : range;
  const belief = nearChart(map, { angles: zoom, distances }, {
    title: `Then: estimate ${estimate.toFixed(2).replace("-", "−")}°, ${formatNumber(estimateDistance!)} m`,
    what: "posterior",
    colour,
    height,
  });
  if (posterior.length === 0) belief.marks.push(noPosterior());
  markTruth(belief, angle, truth, false);
  return [markTruth(beam, angle, truth, true), markEstimate(belief, estimate, estimateDistance!)];
}

function noPosterior(): Plot.Markish {
  return Plot.text(["This method keeps no posterior."], { frameAnchor: "middle", fill: COLOURS.grey });
}

/** One step, counted from 1: the query and the beam's power, and the posterior that follows. */
export function stepCharts(trace: Trace, step: number, look: StepLook = {}): [Chart, Chart] {
  if (trace.distance?.centres) return nearStepCharts(trace, step, look);
  if (trace.elevation) return skyStepCharts(trace, step, look);
  const { height = 170, colour = methodColour(trace.method), isSteady, hidesTruth } = look;
  const { query, pattern, posterior, answer, estimate } = trace.steps[step - 1]!;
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
    isSteady ? "The question and its beam" : `${nameOfStep(trace, step)}: ${describeStep(trace, step)}`,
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
      posterior.length === 0 ? noPosterior() : null,
    ],
  );
  if (query.length > 0) beam.legend.push({ label: "query", style: QUERY_SHADE });
  if (answer) addRule(beam, "y", answer.threshold, "threshold", REFERENCE);
  if (hidesTruth) return [beam, belief];
  const angle = trueAngle(trace, step), label = `true angle ${angle.toFixed(2).replace("-", "−")}°`;
  return [addRule(beam, "x", angle, "", TRUTH), addRule(belief, "x", angle, label, TRUTH)];
}

/**
 * Draws an alignment with a row for each of the pilots: its beam, and beside that the posterior. The legends stand
 * above the first row, and the angle axis is named below the last. With several RF chains, each chain's beam has a row.
 * In the near field both are maps over the angle and the distance, and each row zooms in on the angles that are left.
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
 * @param pilots The pilots to draw, counted from 1. All by default, and in the near field four at even steps.
 */
export function traceChart(trace: Trace, pilots: readonly number[] = usualPilots(trace)): Chart[][] {
  const last = trace.steps.at(-1)?.pilot ?? 0;
  if (!Array.isArray(pilots) || !pilots.every((pilot) => Number.isInteger(pilot) && pilot >= 1 && pilot <= last)) {
    throw new FieldError("pilots", pilots, `give a list of pilots from 1 to ${last}`);
  }
  const height = trace.elevation || trace.distance?.centres ? 185 : 135;
  const steps = pilots.flatMap((pilot) => stepsOf(trace, pilot));
  return steps.map((step, row) =>
    stepCharts(trace, step, { height }).map((chart) => ({
      ...chart,
      held: heldPhrases([{ scenario: trace.scenario }]),
      legend: row === 0 ? chart.legend : [],
      options: row === steps.length - 1
        ? chart.options
        : { ...chart.options, height: height - 22, marginBottom: 22, x: { ...chart.options.x, label: null } },
    }))
  );
}

function usualPilots({ steps, distance }: Trace): number[] {
  const last = steps.at(-1)?.pilot ?? 0;
  const count = distance?.centres ? Math.min(NEAR_PILOTS, last) : last;
  return span(1, count + 1).map((part) => Math.ceil(part * last / count));
}
