// The geometry of a search over the azimuth and the elevation. The array is a panel, or was measured over both angles.
import { type PanelLayout, uniformArray } from "../../channel/array.ts";
import { directionAt } from "../../channel/direction.ts";
import { seenByPanel } from "../../channel/paths.ts";
import type { PhaseShifters } from "../../channel/phase_shifters.ts";
import { addScaled, type ComplexVector, inner, kronecker, normalise, polar, zeros } from "../../math/complex.ts";
import { maxBy, midpoints, span } from "../../math/sequences.ts";
import { toDegrees } from "../../math/units.ts";
import type { Query } from "../../search/query.ts";
import type { Codebook } from "../codebook.ts";
import { LINE } from "../line/line.ts";
import { type Axis, type Geometry, Space } from "../space.ts";
import { GeneralTable, type SteeringTable } from "../steering_table.ts";
import { productCodebook, tiledCodebook } from "./flat_tops.ts";
import { PanelLattice } from "./lattice.ts";
import { ImpairedTable, PanelTable, type Raster } from "./table.ts";

export const PANEL: Geometry = {
  isCoarse: true,
  directionOf: (coordinates) => directionAt(coordinates[0]!, coordinates[1]!),
  steeringTable,
  design: (space) => ({
    centrePhases: () => centrePhases(space),
    idealAmplitude: (query) => idealAmplitude(space, query),
    chirp: (share) => space.derive(`chirp over ${share}`, () => chirp(space, share)),
    flatTops: (shifters) => space.derive(`flat tops ${JSON.stringify(shifters)}`, () => flatTops(space, shifters)),
    divide: (parts, before) => divide(space, parts, before),
  }),
  lattice: (space, array) => new PanelLattice(array, anglesOf(space)),
  locate: seenByPanel,
};

function anglesOf({ axes }: Space): [across: Axis, up: Axis] {
  return [axes[0], axes[1]!];
}

/** Undefined for an array that was measured. */
function layoutOf({ array }: Space): PanelLayout | undefined {
  return (array.nominal ?? array).panel;
}

function steeringTable(space: Space): SteeringTable {
  const { array, count } = space;
  const layout = layoutOf(space);
  if (!layout) return new GeneralTable(count, array.size, (i, out) => space.vectorAt(i, out));
  const table = new PanelTable(layout, rasterOf(space));
  return array.panel ? table : new ImpairedTable(table, array, space.points());
}

function rasterOf(space: Space): Raster {
  const { count, places } = space;
  const [across, up] = anglesOf(space);
  const inRowOfSectors = count / up.sectors;
  return {
    heights: midpoints(up.low, up.high, up.cells).map(Math.sin),
    length: across.cells,
    pointAt(row, index) {
      const place = places[row * across.cells + index]!;
      return { place, u: Math.sin(across.values[place]!) * Math.cos(up.values[place]!) };
    },
    rowsOf: ({ from, to } = { from: 0, to: count }) => [
      up.subsectors * Math.floor(from / inRowOfSectors),
      up.subsectors * Math.ceil(Math.min(to, count) / inRowOfSectors),
    ],
  };
}

/** The cuts that leave the least squared width, counted in beamwidths. They may give fewer parts than were asked for. */
function divide(space: Space, parts: number, before: readonly number[] = [1, 1]): readonly number[] {
  const layout = layoutOf(space);
  const elements = [layout?.columns ?? 1, layout?.rows ?? 1];
  const widths = space.axes.map(({ low, high }, axis) => {
    const isBlind = layout !== undefined && elements[axis] === 1;
    return isBlind ? 0 : elements[axis]! * (high - low);
  });
  const options = span(1, parts + 1).map((across) => [across, Math.floor(parts / across)]);
  const square = (cuts: number[], axis: number): number => (widths[axis]! / (before[axis]! * cuts[axis]!)) ** 2;
  return maxBy(options, (cuts) => -square(cuts, 0) - square(cuts, 1));
}

/** π·spacing·((C − 1)·sin az·cos el + (R − 1)·sin el), for C columns and R rows. */
function centrePhases(space: Space): Float64Array {
  const layout = layoutOf(space);
  if (!layout) return measuredPhases(space);
  const { columns, rows, spacing } = layout;
  const [across, up] = anglesOf(space);
  return across.values.map((azimuth, i) => {
    const elevation = up.values[i]!;
    const offset = (columns - 1) * Math.sin(azimuth) * Math.cos(elevation) + (rows - 1) * Math.sin(elevation);
    return Math.PI * spacing * offset;
  });
}

/** Each hypothesis is put in phase with its neighbours to the left and below, which come before it. */
function measuredPhases(space: Space): Float64Array {
  const phases = new Float64Array(space.count);
  for (let i = 1; i < space.count; i++) {
    const before = zeros(space.array.size);
    for (const other of space.neighboursOf(i)) {
      if (other < i) addScaled(before, space.vectorAt(other), polar(1, -phases[other]!));
    }
    const { re, im } = inner(before, space.vectorAt(i));
    phases[i] = Math.atan2(im, re);
  }
  return phases;
}

/** A beam's energy is even over the two sines, so over an area A of those, |wᴴa|² = 1 / (spacing²·N·A), and at most 1. */
function idealAmplitude(space: Space, query: Query): number {
  const [across, up] = anglesOf(space);
  const spacing = layoutOf(space)?.spacing ?? 0.5;
  let area = 0;
  for (const sector of query) {
    const { azimuth, elevation } = space.centre(sector);
    area += Math.abs(Math.cos(azimuth)) * Math.cos(elevation) ** 2 * across.step * up.step * space.subsectors;
  }
  return Math.sqrt(Math.min(1, 1 / (spacing * spacing * space.array.size * area)));
}

function chirp(space: Space, share: number): ComplexVector {
  const { array } = space;
  const out = zeros(array.size);
  const lines = linesOf(space);
  if (lines) {
    const side = Math.sqrt(share);
    return kronecker(lines[0].design.chirp(side), lines[1].design.chirp(side), out);
  }
  // A phase that grows with the squared angle spreads the energy over the elements of any array.
  const phases = centrePhases(space);
  const rate = Math.sqrt(array.size);
  space.points().forEach((point, i) => {
    const turn = polar(1, -rate * (point.azimuth ** 2 + point.elevation ** 2) - phases[i]!);
    addScaled(out, array.steer(point), turn);
  });
  normalise(out);
  return out;
}

function flatTops(space: Space, shifters: PhaseShifters): Codebook {
  const lines = linesOf(space);
  return lines ? productCodebook(space, ...lines, shifters) : tiledCodebook(space, shifters);
}

/** One row of the panel over the angles whose sines it senses, and one column over the elevation. */
function linesOf(space: Space): [row: Space, column: Space] | undefined {
  const layout = layoutOf(space);
  if (!layout) return undefined;
  const lineOf = (size: number, low: number, high: number, sectors: number): Space => {
    const range = [toDegrees(low), toDegrees(high)] as const;
    return new Space(LINE, uniformArray(size, layout.spacing), { range, sectors, subsectors: 1, onGrid: false });
  };
  const [across, up] = anglesOf(space);
  const sines = across.values.map((azimuth, i) => Math.sin(azimuth) * Math.cos(up.values[i]!)).sort();
  const left = Math.asin(sines[0]!) - across.step / 2;
  const right = Math.asin(sines.at(-1)!) + across.step / 2;
  return [
    lineOf(layout.columns, left, right, Math.max(2, across.cells)),
    lineOf(layout.rows, up.low, up.high, up.cells),
  ];
}
