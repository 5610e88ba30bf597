import { Memo } from "../io/memo.ts";
import { clamp, midpoints } from "../math/sequences.ts";
import { toRadians } from "../math/units.ts";
import type { AntennaArray } from "../radio/array.ts";
import { LineTable } from "./line/table.ts";
import { GeneralTable, type SteeringTable } from "./steering_table.ts";

interface SpaceShape {
  /** In degrees. */
  readonly range: readonly [number, number];
  readonly sectors: number;
  readonly subsectors: number;
  /** One point a sector, equally spaced and including both ends of the range. */
  readonly onGrid: boolean;
}

/** The sectors and subsectors of the search range, as an array sees them. Radians; sectors count from 0. */
export class Space {
  static readonly #made = new Memo<string, Space>(4);
  readonly low: number;
  readonly high: number;
  readonly sectors: number;
  readonly subsectors: number;
  /** The subsector midpoints, sector after sector. */
  readonly angles: Float64Array;
  readonly centres: Float64Array;
  readonly sectorWidth: number;
  readonly #firstEdge: number;
  readonly #derived = new Memo<string, unknown>(16);
  #steering?: SteeringTable;

  /** Grids are shared, since their tables take time to build. */
  static of(array: AntennaArray, { range, sectors, subsectors, onGrid }: SpaceShape): Space {
    const shape = { range, sectors, subsectors: onGrid ? 1 : subsectors, onGrid };
    return this.#made.get(array.key + JSON.stringify(shape), () => new Space(array, shape));
  }

  private constructor(readonly array: AntennaArray, readonly shape: SpaceShape) {
    this.low = toRadians(shape.range[0]);
    this.high = toRadians(shape.range[1]);
    this.sectors = shape.sectors;
    this.subsectors = shape.subsectors;
    this.sectorWidth = (this.high - this.low) / (this.sectors - (shape.onGrid ? 1 : 0));
    const overhang = shape.onGrid ? this.sectorWidth / 2 : 0;
    this.#firstEdge = this.low - overhang;
    this.centres = midpoints(this.#firstEdge, this.high + overhang, this.sectors);
    this.angles = midpoints(this.#firstEdge, this.high + overhang, this.sectors * this.subsectors);
  }

  get steering(): SteeringTable {
    const { array, angles } = this;
    return this.#steering ??= array.spacing === undefined
      ? new GeneralTable(array, angles)
      : new LineTable(array, angles);
  }

  sectorOf(angle: number): number {
    return clamp(Math.floor((angle - this.#firstEdge) / this.sectorWidth), 0, this.sectors - 1);
  }

  /** The same sectors, cut into another number of subsectors. */
  withSubsectors(subsectors: number): Space {
    return Space.of(this.array, { ...this.shape, subsectors });
  }

  /** A table that depends on this grid alone, built once under its name. */
  derive<T>(name: string, build: () => T): T {
    return this.#derived.get(name, build) as T;
  }
}
