// Drawings for the lessons. Their numbers and shapes come from real beams and runs.
import * as Plot from "@observablehq/plot";
import { steeringVector } from "../api/signals.ts";
import { inner, power } from "../engine/math/complex.ts";
import { steps } from "../engine/math/sequences.ts";
import { toDb, toRadians } from "../engine/math/units.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import type { BeamReport } from "../engine/simulate/beam_report.ts";
import { axes, type Chart } from "../plot/chart.ts";
import { COLOURS, LABELS } from "../plot/theme.ts";

const BEAM_COLOURS = [COLOURS.sky, COLOURS.blue, COLOURS.indigo, COLOURS.ink];

/** Axes that are not drawn. */
export function canvas(x: [number, number], y: [number, number], height: number): Plot.PlotOptions {
  return { x: { domain: x, axis: null }, y: { domain: y, axis: null }, margin: 0, height };
}

/** Broadside points up, and positive angles to the right. */
function atBearing(degrees: number, radius: number): [number, number] {
  return [radius * Math.sin(toRadians(degrees)), radius * Math.cos(toRadians(degrees))];
}

/** A beam also hears outside the search range. For an ideal line, its pattern is drawn out to both ends of the array. */
function wholePattern({ spectrum, weights, scenario = "{}" }: BeamReport): readonly { angle: number; power: number }[] {
  const { spacing = 0.5, array, panel, element, gainError, phaseError, deadElements } = JSON.parse(scenario) as Partial<
    Scenario
  >;
  if (array || panel || element || gainError || phaseError || deadElements?.length) return spectrum;
  const antennas = weights.re.length;
  return steps(-90, Math.min(0.25, 8 / antennas), 90).map((angle) => ({
    angle,
    power: power(inner(weights, steeringVector(angle, antennas, { spacing }))),
  }));
}

/**
 * Beams around the base station, in dB above `floorDb`, with the drone at `source` degrees. For the full width.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { designBeam } from "@beam20q/beam20q";
 * import { polarChart } from "@beam20q/beam20q/paper";
 *
 * const beam = await designBeam([2, 5], { antennas: 16, sectors: 16 });
 * equal(polarChart({ LWS: beam }, { source: -20 }).legend[0]?.label, "LWS");
 * ```
 *
 * @param beams What `designBeam` returned for each, by its name in the legend.
 * @param options The `title`, the `source` in degrees, and `floorDb`, the power in dB at the centre, −30 by default.
 */
export function polarChart(
  beams: Readonly<Record<string, BeamReport>>,
  { title = "", source, floorDb = -30 }: { title?: string; source?: number; floorDb?: number } = {},
): Chart {
  const radius = (db: number): number => Math.max(0, 1 - db / floorDb),
    rings = steps(floorDb + 10, 10, 0),
    spokes = steps(-90, 30, 90);
  const patterns = Object.values(beams).map((beam, i) =>
    Plot.line(
      [[0, 0], ...wholePattern(beam).map(({ angle, power }) => atBearing(angle, radius(toDb(power)))), [0, 0]],
      {
        stroke: BEAM_COLOURS[i % BEAM_COLOURS.length],
        strokeWidth: 1.3,
        fill: BEAM_COLOURS[i % BEAM_COLOURS.length],
        fillOpacity: 0.18,
      },
    )
  );
  const drone = source === undefined ? [] : [atBearing(source, 1.15)];
  return {
    title,
    marks: [
      rings.map((db) =>
        Plot.line(steps(-90, 2, 90).map((angle) => atBearing(angle, radius(db))), { stroke: "#ccc", strokeWidth: 1 })
      ),
      spokes.map((angle) => Plot.line([[0, 0], atBearing(angle, 1)], { stroke: "#ccc", strokeWidth: 1 })),
      Plot.text(spokes.map((angle) => atBearing(angle, 1.08)), {
        text: spokes.map((angle) => `${angle}°`.replace("-", "−")),
      }),
      Plot.text(rings.map((db) => [radius(db), 0]), {
        text: rings.map((db) => `${db} dB`.replace("-", "−")),
        dy: 14,
        fill: COLOURS.grey,
      }),
      patterns,
      drone.map((place) => Plot.line([[0, 0], place], { stroke: COLOURS.vermilion, strokeDasharray: "2 3" })),
      Plot.dot(drone, { symbol: "wye", r: 7, fill: COLOURS.vermilion }),
      Plot.text(drone, { text: () => "drone", dx: 30, fill: COLOURS.vermilion }),
      Plot.dot(steps(-0.09, 0.03, 0.09).map((x) => [x, 0]), { symbol: "square", r: 2.6, fill: COLOURS.ink }),
      Plot.text([[0, 0]], { text: () => "base station", dy: 14 }),
    ],
    options: canvas([-1.4, 1.4], [-0.12, 1.28], 380),
    legend: Object.keys(beams).map((label, i) => ({
      label,
      style: { colour: BEAM_COLOURS[i % BEAM_COLOURS.length]!, dash: "none" },
    })),
  };
}

/**
 * Four boxes in a ring, clockwise from the top left. Each has a name, some text, and what it sends on.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { loopChart } from "@beam20q/beam20q/paper";
 *
 * const chart = loopChart([
 *   { name: "Search", text: "Picks likely sectors", sends: "query" },
 *   { name: "Questioner", text: "Makes the weights", sends: "beam" },
 *   { name: "Measurement", text: "Hears one pilot", sends: "yes or no" },
 *   { name: "Posterior", text: "Applies Bayes' rule", sends: "chances" },
 * ], { title: "One pilot", highlight: 1 });
 * equal(chart.title, "One pilot");
 * ```
 *
 * @param boxes The four boxes, in order.
 * @param options The `title`, and the box to `highlight`, counted from 0.
 */
export function loopChart(
  boxes: readonly { name: string; text: string; sends: string }[],
  { title = "", highlight }: { title?: string; highlight?: number } = {},
): Chart {
  const places = [[2.1, 3], [7.9, 3], [7.9, 0.9], [2.1, 0.9]] as const, half = { x: 1.85, y: 0.62 };
  const items = boxes.map((box, i) => {
    const [x, y] = places[i]!, [nextX, nextY] = places[(i + 1) % 4]!;
    const dx = Math.sign(nextX - x) * (half.x + 0.06), dy = Math.sign(nextY - y) * (half.y + 0.05);
    return {
      ...box,
      x,
      y,
      x1: x + dx,
      y1: y + dy,
      x2: nextX - dx,
      y2: nextY - dy,
      isLevel: dy === 0,
      isLit: i === highlight,
    };
  });
  const edges = items.map(({ x, y, isLit }) => ({
    x1: x - half.x,
    x2: x + half.x,
    y1: y - half.y,
    y2: y + half.y,
    isLit,
  }));
  const corners = { x1: "x1", x2: "x2", y1: "y1", y2: "y2" };
  const along = {
    x: (d: typeof items[0]) => (d.x1 + d.x2) / 2,
    y: (d: typeof items[0]) => (d.y1 + d.y2) / 2,
    text: "sends",
  };
  return {
    title,
    marks: [
      Plot.rect(edges.filter(({ isLit }) => !isLit), { ...corners, fill: "#eaf3f9", stroke: COLOURS.blue, rx: 6 }),
      Plot.rect(edges.filter(({ isLit }) => isLit), { ...corners, fill: "#fbeee5", stroke: COLOURS.vermilion, rx: 6 }),
      Plot.text(items, { x: "x", y: "y", text: "name", dy: -27, fontWeight: "bold" }),
      Plot.text(items, { x: "x", y: "y", text: "text", dy: 11, lineHeight: 1.35 }),
      Plot.arrow(items, { ...corners, stroke: COLOURS.ink }),
      Plot.text(items.filter(({ isLevel }) => isLevel), { ...along, dy: -10, lineAnchor: "bottom", lineHeight: 1.3 }),
      Plot.text(items.filter(({ isLevel }) => !isLevel), { ...along, dx: 10, textAnchor: "start", lineHeight: 1.3 }),
    ],
    options: canvas([0, 10], [0.1, 3.8], 290),
    legend: [],
  };
}

/**
 * The cells of a range as numbered boxes between `edges` in degrees, with the one that holds `angle` marked.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { steps } from "@beam20q/beam20q";
 * import { sectorChart } from "@beam20q/beam20q/paper";
 *
 * const chart = sectorChart(steps(-60, 15, 60), { angle: 20, title: "Eight sectors" });
 * equal(chart.title, "Eight sectors");
 * ```
 *
 * @param edges The bounds of the cells in degrees, in rising order.
 * @param options The `angle` to mark in degrees, and the `title`.
 */
export function sectorChart(edges: readonly number[], { title = "", angle }: { title?: string; angle: number }): Chart {
  const cells = edges.slice(1).map((to, i) => ({ from: edges[i]!, to, number: i + 1, centre: (edges[i]! + to) / 2 }));
  const box = { x1: "from", x2: "to", y1: 0, y2: 1 },
    held = cells.filter(({ from, to }) => from <= angle && angle < to);
  return {
    title,
    marks: [
      Plot.rect(held, { ...box, fill: "#d9d9d9" }),
      Plot.rect(cells, { ...box, stroke: COLOURS.grey }),
      Plot.text(cells, { x: "centre", y: 0.72, text: "number" }),
      Plot.dot(cells, { x: "centre", y: 0.3, r: 3, fill: COLOURS.blue }),
      Plot.dot([angle], { x: (at) => at, y: 0.3, symbol: "wye", r: 5, fill: COLOURS.vermilion }),
    ],
    options: {
      ...axes({ label: LABELS.angle, grid: false, ticks: [...edges] }, { axis: null, grid: false, domain: [0, 1] }),
      height: 115,
    },
    legend: [
      { label: "midpoint", style: { colour: COLOURS.blue, symbol: "circle" } },
      { label: `true angle, ${angle}°`, style: { colour: COLOURS.vermilion, symbol: "wye" } },
    ],
  };
}
