// A space is a grid of directions as an array sees them. What depends on the array's shape comes from its `Geometry`.
import type { AntennaArray } from "../channel/array.ts";
import type { Direction } from "../channel/direction.ts";
import { curvatureRange, type NearField } from "../channel/near_field.ts";
import type { Bearing } from "../channel/paths.ts";
import type { PhaseShifters } from "../channel/phase_shifters.ts";
import type { ComplexVector, ComplexVector32 } from "../math/complex.ts";
import { toRadians } from "../math/units.ts";
import { type AxisShape, Grid, type GridAxis } from "../search/grid.ts";
import type { Query } from "../search/query.ts";
import { Memo } from "../support/memo.ts";
import type { Codebook } from "./codebook.ts";
import type { SteeringTable } from "./steering_table.ts";

/** With an array, this names a space. */
export interface SpaceShape {
  /** In degrees. */
  readonly range: readonly [number, number];
  readonly sectors: number;
  readonly subsectors: number;
  /** One point a sector, equally spaced and including both ends of the range. */
  readonly onGrid: boolean;
  /** Given if the elevation is searched too. `sectors` then counts along the azimuth, and `subsectors` along each axis. */
  readonly elevation?: { readonly range: readonly [number, number]; readonly sectors: number };
  /** Given if the distance is searched too, with the sectors along the curvature. The other counts are then as for a panel. */
  readonly near?: NearField & { readonly sectors: number };
}

/** A coordinate that is searched. Angles are in radians. */
export type Axis = GridAxis<keyof Direction>;

/** Points over the range that can be laid through any true direction, for a posterior that has no error of the grid. */
export interface Lattice {
  readonly count: number;
  /** Moves the points so that one lies on the direction, and returns which. */
  layThrough(direction: Direction): number;
  at(point: number): Direction;
  /** A point's share of a uniform law over the range, up to a factor. It is 0 outside. */
  weightAt(point: number): number;
  /** out[i] = wᴴa at point i */
  respond(beam: ComplexVector, out: ComplexVector32): void;
}

/** The beams whose form depends on the array's shape. */
export interface BeamDesign {
  /** The phase of the array's centre at each hypothesis. With it taken out, neighbouring steering vectors add in phase. */
  centrePhases(): Float64Array;
  /** |wᴴa| inside the query for an ideal beam, which spreads its unit energy evenly there. */
  idealAmplitude(query: Query): number;
  /** A unit beam as wide as this share of the space. It must not be changed. */
  chirp(share: number): ComplexVector;
  /** Beams of all widths at many places. In the near field they would be too many, and `chirpOver` serves. */
  flatTops?(shifters: PhaseShifters): Codebook;
  /** A unit beam of equal magnitudes that covers the hypotheses with these weights. */
  chirpOver?(piece: ArrayLike<number>): ComplexVector;
  /** Into how many parts a sweep cuts each axis, for this many beams in all, if it has cut them so `before`. */
  divide?(parts: number, before?: readonly number[]): readonly number[];
}

/** A kind of space: `LINE` for one angle, `PANEL` for two, or `NEAR` for an angle and a distance. */
export interface Geometry {
  /** Whether the hypotheses lie so far apart that an estimate is worth refining between them. */
  readonly isCoarse: boolean;
  /** The direction that has these coordinates along the axes. */
  readonly directionOf: (coordinates: readonly number[]) => Direction;
  steeringTable(space: Space): SteeringTable;
  design(space: Space): BeamDesign;
  /** The log of each hypothesis's prior weight, unless they all weigh alike. */
  logWeights?(space: Space): Float64Array;
  /** `array` is the array as it truly is. The near field has no lattice, and no traced rays. */
  lattice?(space: Space, array: AntennaArray): Lattice;
  /** Where a traced ray lies, if the array faces this azimuth. */
  locate?(bearing: Bearing, facing: number): Direction;
}

export class Space extends Grid<keyof Direction> {
  static readonly #made = new Memo<string, Space>(4);
  readonly design: BeamDesign;
  readonly #derived = new Memo<string, unknown>(16);
  #steering?: SteeringTable;

  /** Spaces are shared, since their tables take time to build. */
  static of(geometry: Geometry, array: AntennaArray, given: SpaceShape): Space {
    const { range, sectors, subsectors, onGrid, elevation, near } = given;
    const shape = {
      range,
      sectors,
      subsectors: onGrid ? 1 : subsectors,
      onGrid,
      ...elevation && { elevation },
      ...near && { near },
    };
    return this.#made.get(array.key + JSON.stringify(shape), () => new Space(geometry, array, shape));
  }

  constructor(readonly geometry: Geometry, readonly array: AntennaArray, readonly shape: SpaceShape) {
    super(axesOf(shape), geometry.directionOf);
    this.design = geometry.design(this);
  }

  /** The products of beams with the steering vectors of all hypotheses. */
  get steering(): SteeringTable {
    return this.#steering ??= this.geometry.steeringTable(this);
  }

  /** The axes that are angles, with the azimuth first. */
  get angleAxes(): readonly Axis[] {
    return this.shape.near ? this.axes.slice(1) : this.axes;
  }

  get azimuths(): Float64Array {
    return this.axes[this.shape.near ? 1 : 0]!.values;
  }

  /** In the near field, the sectors' own order halves the angle first and the distance last, as beams can. */
  override dyadicOrder(): readonly number[] | undefined {
    return this.shape.near ? undefined : super.dyadicOrder();
  }

  /** Undefined if the elevation is not searched. */
  get elevations(): Float64Array | undefined {
    return this.axes.find(({ name }) => name === "elevation")?.values;
  }

  /** a(θ) at a hypothesis. */
  vectorAt(hypothesis: number, out?: ComplexVector): ComplexVector {
    return this.array.steer(this.at(hypothesis), out);
  }

  /** The same sectors, with another number of subsectors along each axis. */
  withSubsectors(subsectors: number): Space {
    return Space.of(this.geometry, this.array, { ...this.shape, subsectors });
  }

  /** The same hypotheses, as another array sees them. */
  seenBy(array: AntennaArray): Space {
    return Space.of(this.geometry, array, this.shape);
  }

  /** A table that depends on this space alone, built once under its name. */
  derive<T>(name: string, build: () => T): T {
    return this.#derived.get(name, build) as T;
  }
}

type DirectionAxis = AxisShape<keyof Direction>;

function axesOf(
  { range, sectors, subsectors, onGrid, elevation, near }: SpaceShape,
): [DirectionAxis, ...DirectionAxis[]] {
  const along = (name: keyof Direction, [low, high]: readonly [number, number], sectors: number): DirectionAxis => ({
    name,
    low: toRadians(low),
    high: toRadians(high),
    sectors,
    subsectors,
    includesEnds: onGrid,
  });
  const azimuth = along("azimuth", range, sectors);
  if (near) {
    const [low, high] = curvatureRange(near, range);
    return [{ name: "curvature", low, high, sectors: near.sectors, subsectors, includesEnds: false }, azimuth];
  }
  return elevation ? [azimuth, along("elevation", elevation.range, elevation.sectors)] : [azimuth];
}
