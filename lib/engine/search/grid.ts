// Hypotheses on a regular grid with any number of axes. Each axis is cut into equal sectors, and each of those into
// equal subsectors. A hypothesis is the midpoint of a cell, which is one subsector along each axis.
//
// Hypotheses are counted from 0, sector after sector. The first axis changes fastest, both from sector to sector and
// within a sector.
import { clamp, midpoints, span } from "../math/sequences.ts";
import type { Stretch } from "../math/stretch.ts";

/** A value for each coordinate. */
export type Point<Name extends string> = Readonly<Record<Name, number>>;

/** How one coordinate is searched. */
export interface AxisShape<Name extends string = string> {
  readonly name: Name;
  readonly low: number;
  readonly high: number;
  readonly sectors: number;
  readonly subsectors: number;
  /** Whether the first and the last sector are centred on the ends, in place of bordering on them. */
  readonly includesEnds?: boolean;
}

export interface GridAxis<Name extends string = string> extends AxisShape<Name> {
  /** Each hypothesis's coordinate along this axis. */
  readonly values: Float64Array;
  /** How many different coordinates there are, and how far apart they lie. */
  readonly cells: number;
  readonly step: number;
  /** Where the first sector begins, how wide each is, and where their centres lie. */
  readonly firstEdge: number;
  readonly sectorWidth: number;
  readonly centres: Float64Array;
}

export class Grid<Name extends string = string> {
  readonly axes: readonly [GridAxis<Name>, ...GridAxis<Name>[]];
  /** The sectors over all axes, the hypotheses in each of them, and the hypotheses in all. */
  readonly sectors: number;
  readonly subsectors: number;
  readonly count: number;
  readonly #pointOf: (coordinates: readonly number[]) => Point<Name>;
  readonly #coordinates: number[];
  #places?: Int32Array;
  #neighbours?: Int32Array;
  #dyadicOrder?: readonly number[];

  /** `pointOf` makes the point that has these coordinates along the axes, in their order. It must not keep the list. */
  constructor(
    shapes: readonly [AxisShape<Name>, ...AxisShape<Name>[]],
    pointOf: (coordinates: readonly number[]) => Point<Name>,
  ) {
    this.#pointOf = pointOf;
    this.#coordinates = shapes.map(({ low }) => low);
    this.sectors = product(shapes.map(({ sectors }) => sectors));
    this.subsectors = product(shapes.map(({ subsectors }) => subsectors));
    this.count = this.sectors * this.subsectors;
    const [first, ...others] = shapes.map((shape, axis) => this.#tabulate(shape, shapes.slice(0, axis)));
    this.axes = [first!, ...others];
  }

  /** `faster` are the axes before this one. */
  #tabulate(shape: AxisShape<Name>, faster: readonly AxisShape<Name>[]): GridAxis<Name> {
    const { low, high, sectors, subsectors, includesEnds } = shape;
    const sectorWidth = (high - low) / (includesEnds ? sectors - 1 : sectors);
    const overhang = includesEnds ? sectorWidth / 2 : 0;
    const firstEdge = low - overhang;
    const cells = sectors * subsectors;
    const middles = midpoints(firstEdge, high + overhang, cells);
    const sectorStride = this.subsectors * product(faster.map((axis) => axis.sectors));
    const subsectorStride = product(faster.map((axis) => axis.subsectors));
    const values = new Float64Array(this.count);
    for (let i = 0; i < values.length; i++) {
      const sector = Math.floor(i / sectorStride) % sectors;
      const subsector = Math.floor(i / subsectorStride) % subsectors;
      values[i] = middles[sector * subsectors + subsector]!;
    }
    const centres = midpoints(firstEdge, high + overhang, sectors);
    return { ...shape, values, cells, step: sectorWidth / subsectors, firstEdge, sectorWidth, centres };
  }

  /** The point with this coordinate along each axis. */
  point(along: (axis: GridAxis<Name>, index: number) => number): Point<Name> {
    return this.#pointOf(this.axes.map(along));
  }

  /** Every combination of these coordinates along each axis. The first axis changes fastest. */
  combinations(along: (axis: GridAxis<Name>, index: number) => Float64Array): Point<Name>[] {
    const lists = this.axes.map(along);
    const coordinates = this.#coordinates;
    const points: Point<Name>[] = [];
    const visit = (axis: number): void => {
      for (const coordinate of lists[axis]!) {
        coordinates[axis] = coordinate;
        if (axis === 0) points.push(this.#pointOf(coordinates));
        else visit(axis - 1);
      }
    };
    visit(lists.length - 1);
    return points;
  }

  at(hypothesis: number): Point<Name> {
    const { axes } = this;
    for (let axis = 0; axis < axes.length; axis++) this.#coordinates[axis] = axes[axis]!.values[hypothesis]!;
    return this.#pointOf(this.#coordinates);
  }

  /** All hypotheses. */
  points(): Point<Name>[] {
    return Array.from({ length: this.count }, (_, i) => this.at(i));
  }

  centre(sector: number): Point<Name> {
    const { axes } = this;
    for (let axis = 0; axis < axes.length; axis++) {
      this.#coordinates[axis] = axes[axis]!.centres[this.#sectorAlong(axis, sector)]!;
    }
    return this.#pointOf(this.#coordinates);
  }

  /** The centres of all sectors. */
  centres(): Point<Name>[] {
    return Array.from({ length: this.sectors }, (_, sector) => this.centre(sector));
  }

  /** The sector that holds a point, or the nearest if the point lies outside the grid. */
  sectorOf(point: Point<Name>): number {
    let sector = 0;
    let stride = 1;
    for (const { name, firstEdge, sectorWidth, sectors } of this.axes) {
      sector += stride * clamp(Math.floor((point[name] - firstEdge) / sectorWidth), 0, sectors - 1);
      stride *= sectors;
    }
    return sector;
  }

  /** The weighted mean of the hypotheses. The weights need not sum to 1, and are 0 outside `live`. */
  mean(weights: ArrayLike<number>, live?: Stretch): Point<Name> {
    return this.point(({ values }) => centroid(values, weights, live));
  }

  /** A hypothesis at the middle of the grid. */
  get middle(): number {
    return this.#hypothesisAt((axis) => this.axes[axis]!.cells >> 1);
  }

  /** The hypothesis whose cell holds the point, or the nearest at the grid's edge. */
  nearest(point: Point<Name>): number {
    return this.#hypothesisAt((axis) => {
      const { name, firstEdge, step, cells } = this.axes[axis]!;
      return clamp(Math.floor((point[name] - firstEdge) / step), 0, cells - 1);
    });
  }

  /** The hypothesis in each cell, with the cells counted along the first axis, then the second, and so on. */
  get places(): Int32Array {
    const strides = stridesOf(this.axes.map(({ cells }) => cells));
    return this.#places ??= new Int32Array(this.count).map((_, cell) =>
      this.#hypothesisAt((axis) => Math.floor(cell / strides[axis]!) % this.axes[axis]!.cells)
    );
  }

  /** For each hypothesis and each axis: the neighbour before it, and the one after. At an edge, the other stands in. */
  get neighbours(): Int32Array {
    return this.#neighbours ??= this.#findNeighbours();
  }

  /** The different hypotheses that lie one step away along an axis. */
  neighboursOf(hypothesis: number): number[] {
    const { neighbours } = this;
    const width = 2 * this.axes.length;
    const found: number[] = [];
    for (let i = width * hypothesis; i < width * (hypothesis + 1); i++) {
      if (!found.includes(neighbours[i]!)) found.push(neighbours[i]!);
    }
    return found;
  }

  /** The sectors in an order in which halving the list halves the grid, along each axis in turn. One axis needs none. */
  dyadicOrder(): readonly number[] | undefined {
    if (this.axes.length === 1) return undefined;
    return this.#dyadicOrder ??= this.#halve(span(0, this.sectors), 0);
  }

  #halve(sectors: number[], axis: number): number[] {
    if (sectors.length === 1) return sectors;
    const sorted = sectors.toSorted((a, b) => this.#sectorAlong(axis, a) - this.#sectorAlong(axis, b) || a - b);
    const middle = sorted.length >> 1;
    const next = (axis + 1) % this.axes.length;
    return [...this.#halve(sorted.slice(0, middle), next), ...this.#halve(sorted.slice(middle), next)];
  }

  /** Which of an axis's own sectors a sector of the grid lies in. */
  #sectorAlong(axis: number, sector: number): number {
    let rest = sector;
    for (let i = 0; i < axis; i++) rest = Math.floor(rest / this.axes[i]!.sectors);
    return rest % this.axes[axis]!.sectors;
  }

  #hypothesisAt(cellAlong: (axis: number) => number): number {
    let sector = 0;
    let subsector = 0;
    for (let axis = this.axes.length - 1; axis >= 0; axis--) {
      const { sectors, subsectors } = this.axes[axis]!;
      const cell = cellAlong(axis);
      sector = sector * sectors + Math.floor(cell / subsectors);
      subsector = subsector * subsectors + cell % subsectors;
    }
    return sector * this.subsectors + subsector;
  }

  #findNeighbours(): Int32Array {
    const { places, axes } = this;
    const strides = stridesOf(axes.map(({ cells }) => cells));
    const neighbours = new Int32Array(2 * axes.length * this.count);
    axes.forEach(({ cells }, axis) => {
      const stride = cells > 1 ? strides[axis]! : 0;
      for (let cell = 0; cell < places.length; cell++) {
        const along = Math.floor(cell / strides[axis]!) % cells;
        const at = 2 * (axes.length * places[cell]! + axis);
        neighbours[at] = places[along > 0 ? cell - stride : cell + stride]!;
        neighbours[at + 1] = places[along < cells - 1 ? cell + stride : cell - stride]!;
      }
    });
    return neighbours;
  }
}

function product(factors: readonly number[]): number {
  return factors.reduce((all, each) => all * each, 1);
}

/** How far apart neighbours lie along each axis, in a list in which the first axis changes fastest. */
export function stridesOf(sizes: readonly number[]): number[] {
  return sizes.map((_, axis) => product(sizes.slice(0, axis)));
}

/** Σ weight·value / Σ weight, where the weights are 0 outside `live`. */
export function centroid(values: Float64Array, weights: ArrayLike<number>, live?: Stretch): number {
  const end = Math.min(live?.to ?? Infinity, values.length);
  let moment = 0;
  let total = 0;
  for (let i = live?.from ?? 0; i < end; i++) {
    moment += weights[i]! * values[i]!;
    total += weights[i]!;
  }
  return moment / total;
}
