import type { AntennaArray } from "../channel/array.ts";
import type { Direction } from "../channel/direction.ts";
import type { Bearing } from "../channel/paths.ts";
import type { PhaseShifters } from "../channel/phase_shifters.ts";
import type { ComplexVector, ComplexVector32 } from "../math/complex.ts";
import type { BlurredGains } from "../math/simd/levels.ts";
import type { ComplexFloats } from "../math/simd/vectors.ts";
import type { Stretch } from "../math/stretch.ts";
import type { FinePosterior } from "../search/fine_posterior.ts";
import type { MotionModel } from "../search/motion_model.ts";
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
  /** If that is searched too. `range` and `sectors` are then the azimuth's, and `subsectors` counts along each axis. */
  readonly elevation?: { readonly range: readonly [number, number]; readonly sectors: number };
}

/** An angle that is searched, in radians. */
export interface Axis {
  readonly name: keyof Direction;
  readonly low: number;
  readonly high: number;
  /** Each hypothesis's angle along it. */
  readonly values: Float64Array;
  /** How many different ones there are, and how far apart. */
  readonly cells: number;
  readonly step: number;
}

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

/**
 * The hypotheses about the direction, as an array sees them. They are counted from 0, sector after sector.
 * Beliefs and methods know a space by these members alone; `Line` is the kind for one angle, and `Panel` for two.
 */
export abstract class Space {
  abstract readonly array: AntennaArray;
  abstract readonly shape: SpaceShape;
  abstract readonly sectors: number;
  /** The hypotheses in each sector. */
  abstract readonly subsectors: number;
  /** The azimuth, and the elevation if that is searched too. */
  abstract readonly axes: readonly [Axis] | readonly [Axis, Axis];
  abstract readonly steering: SteeringTable;
  /** Whether its hypotheses lie so far apart that an estimate is worth refining between them. */
  readonly isCoarse: boolean = false;
  readonly #derived = new Memo<string, unknown>(16);

  abstract centre(sector: number): Direction;
  abstract sectorOf(direction: Direction): number;
  /** The same sectors, with another number of subsectors along each axis. */
  abstract withSubsectors(subsectors: number): Space;
  /** The same hypotheses, as another array sees them. */
  abstract seenBy(array: AntennaArray): Space;
  /** Into how many parts to cut each axis, for this many in all, if it was cut so `before`. */
  abstract divide(parts: number, before?: readonly number[]): readonly number[];
  /** Where a traced ray lies, if the array faces this azimuth. */
  abstract locate(bearing: Bearing, facing: number): Direction;

  abstract neighboursOf(hypothesis: number): number[];
  /** A stretch that holds the posterior's likely hypotheses and their neighbours. */
  abstract surroundings(posterior: FinePosterior): Stretch;
  /** The variance of the posterior's `response`, since the truth lies anywhere within half a step of a hypothesis. */
  abstract gridVariance(posterior: FinePosterior): number;
  /** Writes |response|, and as its blur bySize · |response|² + byStep · the mean squared step to the neighbours. */
  abstract blur(response: ComplexFloats, bySize: number, byStep: number, out: BlurredGains): void;
  /** What a slot does to a posterior. `motion` is the rms step, and `drift` the largest steady one, in radians. */
  abstract motionModel(motion: number, drift: number): MotionModel;
  /** For the array as it truly is. */
  abstract lattice(array: AntennaArray): Lattice;

  /** The phase of the array's centre at each hypothesis. Without it, neighbouring steering vectors add in phase. */
  abstract centrePhases(): Float64Array;
  /** |wᴴa| inside the query for an ideal beam, which spreads its unit energy evenly there. */
  abstract idealAmplitude(query: Query): number;
  /** A unit beam as wide as this share of the space. It must not be changed. */
  abstract chirp(share: number): ComplexVector;
  /** Beams of all widths at many places. */
  abstract flatTops(shifters: PhaseShifters): Codebook;

  /** The sectors in the order in which halving the list halves the space. Undefined if that is their own. */
  dyadicOrder(): readonly number[] | undefined {
    return undefined;
  }

  /** Of hypotheses. */
  get count(): number {
    return this.sectors * this.subsectors;
  }

  /** A hypothesis at the middle of the space. */
  get middle(): number {
    return this.count >> 1;
  }

  get azimuths(): Float64Array {
    return this.axes[0].values;
  }

  /** Undefined if the elevation is not searched. */
  get elevations(): Float64Array | undefined {
    return this.axes[1]?.values;
  }

  /** The direction with this angle along each axis. */
  direction(along: (axis: Axis, index: number) => number): Direction {
    const { axes } = this;
    return { azimuth: along(axes[0], 0), elevation: axes.length === 2 ? along(axes[1], 1) : 0 };
  }

  /** Every combination of these angles along each axis. */
  directions(along: (axis: Axis, index: number) => Float64Array): Direction[] {
    const [azimuths, elevations = [0]] = this.axes.map(along), all: Direction[] = [];
    for (const elevation of elevations) for (const azimuth of azimuths!) all.push({ azimuth, elevation });
    return all;
  }

  at(hypothesis: number): Direction {
    const { axes } = this;
    return { azimuth: axes[0].values[hypothesis]!, elevation: axes.length === 2 ? axes[1].values[hypothesis]! : 0 };
  }

  /** Of all hypotheses. */
  points(): Direction[] {
    return Array.from({ length: this.count }, (_, i) => this.at(i));
  }

  /** Of all sectors. */
  centres(): Direction[] {
    return Array.from({ length: this.sectors }, (_, sector) => this.centre(sector));
  }

  /** a(θ) at a hypothesis. */
  vectorAt(hypothesis: number, out?: ComplexVector): ComplexVector {
    return this.array.steer(this.at(hypothesis), out);
  }

  /** The weights need not sum to 1, and are 0 outside `live`. */
  mean(weights: ArrayLike<number>, live?: Stretch): Direction {
    return this.direction(({ values }) => centroid(values, weights, live));
  }

  /** A table that depends on this space alone, built once under its name. */
  derive<T>(name: string, build: () => T): T {
    return this.#derived.get(name, build) as T;
  }
}

export function centroid(values: Float64Array, weights: ArrayLike<number>, live?: Stretch): number {
  let moment = 0, total = 0;
  for (let i = live?.from ?? 0, end = Math.min(live?.to ?? Infinity, values.length); i < end; i++) {
    moment += weights[i]! * values[i]!;
    total += weights[i]!;
  }
  return moment / total;
}
