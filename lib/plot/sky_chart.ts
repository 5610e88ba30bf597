// Heat maps over azimuth and elevation.
import * as Plot from "@observablehq/plot";
import { rgb } from "d3-color";
import type { Trace } from "../engine/simulate/trace.ts";
import { InputError } from "../engine/support/errors.ts";
import { axes, type Chart, frame } from "./chart.ts";
import { COLOURS } from "./theme.ts";

/** Equal cells that fill a rectangle, by their midpoints in degrees. */
export interface SkyCells {
  readonly azimuths: readonly number[];
  readonly elevations: readonly number[];
  /** Of the azimuth, for cells in one column, which do not show it. */
  readonly range?: readonly number[];
}

type Box = Record<"x1" | "x2" | "y1" | "y2", number>;

const EDGES = { x1: "x1", x2: "x2", y1: "y1", y2: "y2" };

function boxesOf({ azimuths, elevations, range: [low = 0, high = 0] = [] }: SkyCells): Box[] {
  const [x, y] = [azimuths, elevations].map((values) => {
    const [first, second] = [...new Set(values.map((value) => Number(value.toFixed(9))))].sort((a, b) => a - b);
    return (second === undefined ? high - low : second - first!) / 2;
  }) as [number, number];
  const edge = (angle: number): number => Number(angle.toFixed(5));
  return azimuths.map((at, i) => ({
    x1: edge(at - x),
    x2: edge(at + x),
    y1: edge(elevations[i]! - y),
    y2: edge(elevations[i]! + y),
  }));
}

/** The fill of a pixel, by its `share` of the top value. */
export function shadesOf(colour: string): { value(pixel: { share: number }): string; scale: null } {
  const { r, g, b } = rgb(colour);
  return {
    value: ({ share }) =>
      `rgb(${[r, g, b].map((full) => Math.round(255 + (full - 255) * Math.sqrt(Math.min(1, share))))})`,
    scale: null,
  };
}

/** The shade goes with the root of the value, from white at 0 to the full colour at `top`. */
export function skyChart(
  cells: SkyCells,
  values: readonly number[],
  look: { title: string; what: string; colour: string; height: number; top?: number },
): Chart {
  const { title, what, colour, height, top = values.reduce((a, b) => Math.max(a, b), 0) } = look,
    boxes = boxesOf(cells);
  const shown = values.map((value, i) => ({ x: cells.azimuths[i]!, y: cells.elevations[i]!, share: value / top }));
  const { x1, y1 } = boxes[0]!, { x2, y2 } = boxes.at(-1)!, columns = Math.round((x2 - x1) / (boxes[0]!.x2 - x1));
  const image = { x1, x2, y1, y2, width: columns, height: boxes.length / columns }; // a pixel for each cell, drawn unsmoothed
  const shade = shadesOf(colour);
  return {
    title,
    marks: [
      Plot.raster(shown, { ...image, x: "x", y: "y", fill: shade, imageRendering: "optimizeSpeed", clip: true }),
      frame(),
    ],
    options: {
      ...axes(
        { label: "Azimuth (°)", domain: [x1, x2], grid: false, ticks: 6 },
        { label: "Elevation (°)", domain: [y1, y2], grid: false, ticks: 4 },
      ),
      height,
    },
    legend: top > 0
      ? [{ label: look.top ? what : `${what} over its peak`, style: { colour, barTo: look.top ?? 1 } }]
      : [],
  };
}

/** Draws the outline of the queried sectors, which count from 1. */
export function outlineQuery(chart: Chart, sectors: SkyCells, query: readonly number[]): Chart {
  const boxes = boxesOf(sectors),
    queried = new Set(query),
    columns = sectors.elevations.lastIndexOf(sectors.elevations[0]!) + 1;
  const edges = query.flatMap((sector) => {
    const { x1, x2, y1, y2 } = boxes[sector - 1]!;
    return [
      ...queried.has(sector - columns) ? [] : [{ x1, x2, y1, y2: y1 }],
      ...queried.has(sector + columns) ? [] : [{ x1, x2, y1: y2, y2 }],
      ...queried.has(sector - 1) && (sector - 1) % columns > 0 ? [] : [{ x1, x2: x1, y1, y2 }],
      ...queried.has(sector + 1) && sector % columns > 0 ? [] : [{ x1: x2, x2, y1, y2 }],
    ];
  });
  chart.marks.push(Plot.link(edges, { ...EDGES, stroke: COLOURS.ink, strokeWidth: 1.2 }));
  if (query.length > 0) chart.legend.push({ label: "query", style: { colour: COLOURS.ink, dash: "none" } });
  return chart;
}

export function markTruth(chart: Chart, azimuth: number, up: number, isNamed: boolean): Chart {
  const style = { colour: COLOURS.ink, symbol: "circle", hollow: true } as const;
  chart.marks.push(
    Plot.dot([[azimuth, up]], { r: 5, stroke: "white", strokeWidth: 3.5 }),
    Plot.dot([[azimuth, up]], { r: 5, stroke: style.colour, strokeWidth: 1.5 }),
  );
  if (isNamed) chart.legend.push({ label: "truth", style });
  return chart;
}

/** For the drawings that have one angle's axis. */
export function refuseTwoAxes(drawing: string, { elevation, distance }: Trace): void {
  if (distance?.centres) {
    const message = `Cannot use ${drawing} for a search of the distance: it draws one angle; use traceChart`;
    throw new InputError(message, { code: "unsupported", field: "distance", value: distance.range });
  }
  if (elevation) {
    throw new InputError(`Cannot use ${drawing} for a panel: it draws one angle; use traceChart`, {
      code: "unsupported",
    });
  }
}
