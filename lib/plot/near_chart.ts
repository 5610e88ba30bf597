// Heat maps over the angle and the distance. The distance has a log scale, since an array tells near ones apart best.
import * as Plot from "@observablehq/plot";
import { clamp, midpoints, span, sum } from "../engine/math/sequences.ts";
import { axes, type Chart, frame } from "./chart.ts";
import { shadesOf } from "./sky_chart.ts";
import { COLOURS, LABELS } from "./theme.ts";

type Range = readonly [number, number];

/** A value for each cell of a receiver's grid, with the cells' midpoints in degrees and metres. */
export interface NearMap {
  readonly angles: readonly number[];
  readonly distances: readonly number[];
  readonly values: readonly number[];
}

/** The part of the plane that a chart shows. */
export interface View {
  readonly angles: Range;
  readonly distances: Range;
}

/** The cells of one angle, from the farthest to the nearest. They lie evenly in 1/distance. */
interface Column {
  readonly angle: number;
  readonly cells: readonly number[];
}

/** An image has no more pixels across than the chart, so that no narrow peak is dropped when it is drawn. */
const PIXELS = { across: 160, up: 72 };
/** A zoom may leave out this share of the probability on each side. */
const TAIL = 0.01;
/** Its margin on each side is this share of its width, and no less than this many sectors. */
const MARGIN = { share: 0.15, sectors: 2 };

function columnsOf({ angles }: NearMap): Column[] {
  const byAngle = Map.groupBy(angles.keys(), (cell) => angles[cell]!);
  return Array.from(byAngle, ([angle, cells]) => ({ angle, cells })).sort((a, b) => a.angle - b.angle);
}

/** The angles that hold nearly all of a posterior, and the truth. `sectorWidth` is in degrees. */
export function zoomOn(posterior: NearMap, truth: number, [low, high]: Range, sectorWidth: number): Range {
  const columns = columnsOf(posterior);
  const tail = TAIL * sum(posterior.values);
  const endOf = (inward: readonly Column[]): number => {
    let passed = 0;
    for (const { angle, cells } of inward) {
      passed += sum(cells.map((cell) => posterior.values[cell]!));
      if (passed > tail) return angle;
    }
    return truth;
  };
  const left = Math.min(truth, endOf(columns));
  const right = Math.max(truth, endOf(columns.toReversed()));
  const margin = Math.max(MARGIN.share * (right - left), MARGIN.sectors * sectorWidth);
  return [Math.max(low, left - margin), Math.min(high, right + margin)];
}

function valueAt({ distances, values }: NearMap, { cells }: Column, distance: number): number {
  if (cells.length === 1) return values[cells[0]!]!;
  const first = 1 / distances[cells[0]!]!;
  const step = 1 / distances[cells[1]!]! - first;
  return values[cells[clamp(Math.round((1 / distance - first) / step), 0, cells.length - 1)]!]!;
}

/** Round distances within a range, in metres. */
function ticksWithin([nearest, farthest]: Range): number[] {
  const decades = span(Math.floor(Math.log10(nearest)), Math.floor(Math.log10(farthest)) + 1);
  const leading = farthest / nearest > 100 ? [1] : farthest / nearest > 20 ? [1, 3] : [1, 2, 3, 5];
  const round = decades.flatMap((decade) => leading.map((digit) => Number(`${digit}e${decade}`)));
  const ticks = round.filter((tick) => tick >= nearest && tick <= farthest);
  return ticks.length > 1 ? ticks : [nearest, farthest];
}

/** The shade goes with the root of the value. A pixel that spans several angles shows the largest of their values. */
export function nearChart(
  map: NearMap,
  view: View,
  { title, what, colour, height }: { title: string; what: string; colour: string; height: number },
): Chart {
  const all = columnsOf(map);
  const step = all[1]!.angle - all[0]!.angle;
  const columns = all.filter(({ angle }) => angle + step / 2 > view.angles[0] && angle - step / 2 < view.angles[1]);
  const pooled = Math.ceil(columns.length / PIXELS.across);
  const width = Math.ceil(columns.length / pooled);
  const x1 = columns[0]!.angle - step / 2;
  const x2 = x1 + width * pooled * step;
  const [y1, y2] = view.distances;
  const top = map.values.reduce((a, b) => Math.max(a, b), 0);
  const pixels = Array.from(midpoints(Math.log(y1), Math.log(y2), PIXELS.up), Math.exp).flatMap((y) =>
    span(0, width).map((i) => {
      const values = columns.slice(i * pooled, (i + 1) * pooled).map((column) => valueAt(map, column, y));
      return { x: x1 + (i + 0.5) * pooled * step, y, share: Math.max(...values) / top || 0 };
    })
  );
  const image = { x1, x2, y1, y2, width, height: PIXELS.up, imageRendering: "optimizeSpeed", clip: true };
  const distanceAxis = { type: "log", domain: [y1, y2], ticks: ticksWithin(view.distances) } as const;
  return {
    title,
    marks: [Plot.raster(pixels, { ...image, x: "x", y: "y", fill: shadesOf(colour) }), frame()],
    options: {
      ...axes(
        { label: LABELS.angle, domain: [...view.angles], grid: false, ticks: 5 },
        { ...distanceAxis, label: "Distance (m)", grid: false, tickFormat: (tick: number) => String(tick) },
      ),
      height,
    },
    legend: top > 0 ? [{ label: `${what} / peak`, style: { colour, barTo: 1 } }] : [],
  };
}

export function markEstimate(chart: Chart, angle: number, distance: number): Chart {
  const style = { colour: COLOURS.vermilion, symbol: "cross" } as const;
  const look = { r: 3, symbol: style.symbol, fill: style.colour, stroke: "white", strokeWidth: 0.6 };
  chart.marks.push(Plot.dot([[angle, distance]], look));
  chart.legend.push({ label: "estimate", style });
  return chart;
}
