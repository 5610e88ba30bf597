import { type AntennaArray, type PanelLayout, uniformArray } from "../../channel/array.ts";
import type { Direction } from "../../channel/direction.ts";
import { type Bearing, seenByPanel } from "../../channel/paths.ts";
import type { PhaseShifters } from "../../channel/phase_shifters.ts";
import { addScaled, type ComplexVector, inner, kronecker, normalise, polar, zeros } from "../../math/complex.ts";
import { clamp, maxBy, midpoints, span } from "../../math/sequences.ts";
import type { BlurredGains } from "../../math/simd/levels.ts";
import type { ComplexFloats } from "../../math/simd/vectors.ts";
import type { Stretch } from "../../math/stretch.ts";
import { toDegrees, toRadians } from "../../math/units.ts";
import type { FinePosterior } from "../../search/fine_posterior.ts";
import type { MotionModel } from "../../search/motion_model.ts";
import type { Query } from "../../search/query.ts";
import { Memo } from "../../support/memo.ts";
import type { Codebook } from "../codebook.ts";
import { Line } from "../line/line.ts";
import { type Axis, type Lattice, Space, type SpaceShape } from "../space.ts";
import { GeneralTable, type SteeringTable } from "../steering_table.ts";
import { productCodebook, tiledCodebook } from "./flat_tops.ts";
import { PanelLattice } from "./lattice.ts";
import { skyMotionModel } from "../../search/grid_motion.ts";
import { ImpairedTable, PanelTable, type Raster } from "./table.ts";

/**
 * Equal cells of azimuth and elevation. Sectors run from left to right, and then upwards, as do the k × k hypotheses
 * within one. The array is a panel, or one that was measured over both angles.
 */
export class Panel extends Space {
  static readonly #made = new Memo<string, Panel>(4);
  readonly sectors: number;
  readonly subsectors: number;
  readonly axes: readonly [Axis, Axis];
  override readonly isCoarse = true;
  /** The sectors along each axis. */
  readonly #cuts: readonly [number, number];
  /** The hypothesis of each cell, row after row. */
  readonly #places: Int32Array;
  /** Each hypothesis's neighbours: to the left and right, below and above. At an edge, the other one stands in. */
  readonly #neighbours: Int32Array;
  readonly #layout?: PanelLayout;
  #steering?: SteeringTable;

  /** Shared, since their tables take time to build. */
  static of(array: AntennaArray, shape: Required<SpaceShape>): Panel {
    return this.#made.get(array.key + JSON.stringify(shape), () => new Panel(array, shape));
  }

  private constructor(readonly array: AntennaArray, readonly shape: Required<SpaceShape>) {
    super();
    const k = shape.subsectors, cuts = this.#cuts = [shape.sectors, shape.elevation.sectors];
    const width = cuts[0] * k, height = cuts[1] * k, places = this.#places = new Int32Array(width * height);
    this.sectors = cuts[0] * cuts[1];
    this.subsectors = k * k;
    this.#layout = (array.nominal ?? array).panel;
    const axis = (name: keyof Direction, range: readonly [number, number], cells: number): Axis => {
      const low = toRadians(range[0]), high = toRadians(range[1]);
      return { name, low, high, cells, step: (high - low) / cells, values: new Float64Array(places.length) };
    };
    const [across, up] = this.axes = [
      axis("azimuth", shape.range, width),
      axis("elevation", shape.elevation.range, height),
    ];
    const placeOf = (x: number, y: number): number =>
      (Math.floor(y / k) * cuts[0] + Math.floor(x / k)) * k * k + y % k * k + x % k;
    const turned = (at: number, cells: number): number => cells === 1 ? 0 : at < 0 ? 1 : at === cells ? cells - 2 : at;
    this.#neighbours = new Int32Array(4 * places.length);
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const place = places[y * width + x] = placeOf(x, y);
        across.values[place] = across.low + (x + 0.5) * across.step;
        up.values[place] = up.low + (y + 0.5) * up.step;
        for (let side = 0, by = -1; side < 2; side++, by = 1) {
          this.#neighbours[4 * place + side] = placeOf(turned(x + by, width), y);
          this.#neighbours[4 * place + 2 + side] = placeOf(x, turned(y + by, height));
        }
      }
    }
  }

  get steering(): SteeringTable {
    return this.#steering ??= this.#tabulate();
  }

  override get middle(): number {
    const [across, up] = this.axes;
    return this.#places[(up.cells >> 1) * across.cells + (across.cells >> 1)]!;
  }

  #tabulate(): SteeringTable {
    const { array, count } = this, layout = this.#layout;
    if (!layout) return new GeneralTable(count, array.size, (i, out) => this.vectorAt(i, out));
    const [across, up] = this.axes, k = this.shape.subsectors, band = this.#cuts[0] * k * k;
    const raster: Raster = {
      heights: midpoints(up.low, up.high, up.cells).map(Math.sin),
      length: across.cells,
      pointAt: (row, index) => {
        const place = this.#places[row * across.cells + index]!;
        return { place, u: Math.sin(across.values[place]!) * Math.cos(up.values[place]!) };
      },
      rowsOf: ({ from, to } = { from: 0, to: count }) => [
        k * Math.floor(from / band),
        k * Math.ceil(Math.min(to, count) / band),
      ],
    };
    const table = new PanelTable(layout, raster);
    return array.panel ? table : new ImpairedTable(table, array, this.points());
  }

  centre(sector: number): Direction {
    const cuts = this.#cuts, at = [sector % cuts[0], Math.floor(sector / cuts[0])];
    return this.direction(({ low, high }, i) => low + (high - low) * (at[i]! + 0.5) / cuts[i]!);
  }

  sectorOf(direction: Direction): number {
    const [column, row] = this.axes.map(({ name, low, high }, i) =>
      clamp(Math.floor((direction[name] - low) / (high - low) * this.#cuts[i]!), 0, this.#cuts[i]! - 1)
    );
    return row! * this.#cuts[0] + column!;
  }

  withSubsectors(subsectors: number): Panel {
    return Panel.of(this.array, { ...this.shape, subsectors });
  }

  seenBy(array: AntennaArray): Panel {
    return Panel.of(array, this.shape);
  }

  /** The cuts that leave the least squared width, counted in beamwidths. They may give fewer parts. */
  divide(parts: number, before: readonly number[] = [1, 1]): readonly number[] {
    const elements = [this.#layout?.columns ?? 1, this.#layout?.rows ?? 1];
    const widths = this.axes.map(({ low, high }, i) =>
      this.#layout && elements[i] === 1 ? 0 : elements[i]! * (high - low)
    );
    const options = span(1, parts + 1).map((across) => [across, Math.floor(parts / across)]);
    const square = (cuts: number[], axis: number): number => (widths[axis]! / (before[axis]! * cuts[axis]!)) ** 2;
    return maxBy(options, (cuts) => -square(cuts, 0) - square(cuts, 1));
  }

  override dyadicOrder(): readonly number[] {
    const columns = this.#cuts[0], column = (at: number): number => at % columns;
    const halved = (sectors: number[], isAcross: boolean): number[] => {
      if (sectors.length === 1) return sectors;
      const sorted = sectors.toSorted((a, b) => (isAcross ? column(a) - column(b) : 0) || a - b),
        middle = sorted.length >> 1;
      return [...halved(sorted.slice(0, middle), !isAcross), ...halved(sorted.slice(middle), !isAcross)];
    };
    return this.derive("dyadic order", () => halved(span(0, this.sectors), true));
  }

  locate(bearing: Bearing, facing: number): Direction {
    return seenByPanel(bearing, facing);
  }

  neighboursOf(hypothesis: number): number[] {
    return [...new Set(this.#neighbours.subarray(4 * hypothesis, 4 * hypothesis + 4))];
  }

  /** The neighbours above and below lie up to a row of sectors away. */
  surroundings({ live: { from, to } }: FinePosterior): Stretch {
    const band = (this.#cuts[0] * this.subsectors + 15) & ~15;
    return { from: from - band, to: to + band };
  }

  /** The posterior mean of |step in the response|² / 12, summed over the axes. */
  gridVariance({ live, probabilities, response: { re, im } }: FinePosterior): number {
    const neighbours = this.#neighbours, least = 1e-3 / this.count;
    let total = 0;
    for (let i = live.from, end = Math.min(live.to, this.count); i < end; i++) {
      const p = probabilities[i]!;
      if (p < least) continue;
      const right = neighbours[4 * i + 1]!, above = neighbours[4 * i + 3]!, x = re[i]!, y = im[i]!;
      const a = re[right]! - x, b = im[right]! - y, c = re[above]! - x, d = im[above]! - y;
      total += p * (a * a + b * b + c * c + d * d);
    }
    return total / 12;
  }

  blur({ re, im }: ComplexFloats, bySize: number, byStep: number, { gains, blurs }: BlurredGains): void {
    const neighbours = this.#neighbours;
    for (let i = 0; i < re.length; i++) gains[i] = Math.sqrt(re[i]! * re[i]! + im[i]! * im[i]!);
    for (let i = 0; i < re.length; i++) {
      const gain = gains[i]!;
      let steps = 0;
      for (let at = 4 * i; at < 4 * i + 4; at++) {
        steps += (gains[neighbours[at]!]! - gain) * (gains[neighbours[at]!]! - gain);
      }
      blurs[i] = bySize * gain * gain + byStep * steps / 2;
    }
  }

  motionModel(motion: number, drift: number): MotionModel {
    return skyMotionModel(this.axes, this.#places, motion, drift);
  }

  lattice(array: AntennaArray): Lattice {
    return new PanelLattice(array, this.axes);
  }

  centrePhases(): Float64Array {
    const layout = this.#layout, [across, up] = this.axes;
    if (!layout) return this.#measuredPhases();
    const { columns, rows, spacing } = layout;
    return across.values.map((azimuth, i) =>
      Math.PI * spacing *
      ((columns - 1) * Math.sin(azimuth) * Math.cos(up.values[i]!) + (rows - 1) * Math.sin(up.values[i]!))
    );
  }

  /** Each hypothesis is put in phase with its neighbours to the left and below, which come before it. */
  #measuredPhases(): Float64Array {
    const phases = new Float64Array(this.count);
    for (let i = 1; i < this.count; i++) {
      const before = zeros(this.array.size);
      for (const other of this.neighboursOf(i)) {
        if (other < i) addScaled(before, this.vectorAt(other), polar(1, -phases[other]!));
      }
      const { re, im } = inner(before, this.vectorAt(i));
      phases[i] = Math.atan2(im, re);
    }
    return phases;
  }

  /** The energy is even over the two sines. */
  idealAmplitude(query: Query): number {
    const [across, up] = this.axes, spacing = this.#layout?.spacing ?? 0.5;
    let area = 0;
    for (const sector of query) {
      const { azimuth, elevation } = this.centre(sector);
      area += Math.abs(Math.cos(azimuth)) * Math.cos(elevation) ** 2 * across.step * up.step * this.subsectors;
    }
    return Math.sqrt(Math.min(1, 1 / (spacing * spacing * this.array.size * area)));
  }

  chirp(share: number): ComplexVector {
    return this.derive(`chirp over ${share}`, () => {
      const lines = this.#lines(), out = zeros(this.array.size), side = Math.sqrt(share);
      if (lines) return kronecker(lines[0].chirp(side), lines[1].chirp(side), out);
      // A phase that grows with the squared angle spreads the energy over the elements of any array.
      const phases = this.centrePhases(), rate = Math.sqrt(this.array.size);
      this.points().forEach((point, i) => {
        const turn = polar(1, -rate * (point.azimuth ** 2 + point.elevation ** 2) - phases[i]!);
        addScaled(out, this.array.steer(point), turn);
      });
      normalise(out);
      return out;
    });
  }

  flatTops(shifters: PhaseShifters): Codebook {
    return this.derive(`flat tops ${JSON.stringify(shifters)}`, () => {
      const lines = this.#lines();
      return lines ? productCodebook(this, ...lines, shifters) : tiledCodebook(this, this.#cuts, shifters);
    });
  }

  /** One row of the panel over the angles whose sines it senses, and one column over the elevation. */
  #lines(): [Space, Space] | undefined {
    if (!this.#layout) return undefined;
    const { columns, rows, spacing } = this.#layout, [across, up] = this.axes;
    const sines = across.values.map((azimuth, i) => Math.sin(azimuth) * Math.cos(up.values[i]!)).sort();
    const range = [Math.asin(sines[0]!) - across.step / 2, Math.asin(sines.at(-1)!) + across.step / 2] as const;
    const line = (size: number, [low, high]: readonly [number, number], sectors: number): Space =>
      new Line(uniformArray(size, spacing), {
        range: [toDegrees(low), toDegrees(high)],
        sectors,
        subsectors: 1,
        onGrid: false,
      });
    return [line(columns, range, Math.max(2, across.cells)), line(rows, [up.low, up.high], up.cells)];
  }
}
