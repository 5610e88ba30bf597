import type { AntennaArray } from "../../channel/array.ts";
import { type Direction, horizontal } from "../../channel/direction.ts";
import { type Bearing, seenByLine } from "../../channel/paths.ts";
import type { PhaseShifters } from "../../channel/phase_shifters.ts";
import type { ComplexVector } from "../../math/complex.ts";
import { clamp, midpoints } from "../../math/sequences.ts";
import { blurAlongRow, type BlurredGains } from "../../math/simd/levels.ts";
import { sumSquaredSteps } from "../../math/simd/posterior.ts";
import type { ComplexFloats } from "../../math/simd/vectors.ts";
import type { Stretch } from "../../math/stretch.ts";
import { toRadians } from "../../math/units.ts";
import type { FinePosterior } from "../../search/fine_posterior.ts";
import { type MotionModel, motionModelOf } from "../../search/motion_model.ts";
import type { Query } from "../../search/query.ts";
import { Memo } from "../../support/memo.ts";
import { type Codebook, listedCodebook } from "../codebook.ts";
import { type Axis, type Lattice, Space, type SpaceShape } from "../space.ts";
import { GeneralTable, type SteeringTable } from "../steering_table.ts";
import { chirp } from "./chirp.ts";
import { flatTops } from "./flat_tops.ts";
import { SineLattice } from "./lattice.ts";
import { centrePhases } from "./phases.ts";
import { LineTable } from "./table.ts";

/** Equal sectors along the horizon, from left to right. A hypothesis is the midpoint of a subsector. */
export class Line extends Space {
  static readonly #made = new Memo<string, Line>(4);
  readonly sectors: number;
  readonly subsectors: number;
  readonly axes: readonly [Axis];
  readonly steering: SteeringTable;
  readonly #centres: Float64Array;
  readonly #sectorWidth: number;
  readonly #firstEdge: number;

  /** Lines are shared, since their tables take time to build. */
  static of(array: AntennaArray, { range, sectors, subsectors, onGrid }: SpaceShape): Line {
    const shape = { range, sectors, subsectors: onGrid ? 1 : subsectors, onGrid };
    return this.#made.get(array.key + JSON.stringify(shape), () => new Line(array, shape));
  }

  constructor(readonly array: AntennaArray, readonly shape: SpaceShape) {
    super();
    const low = toRadians(shape.range[0]), high = toRadians(shape.range[1]), cells = shape.sectors * shape.subsectors;
    this.sectors = shape.sectors;
    this.subsectors = shape.subsectors;
    this.#sectorWidth = (high - low) / (this.sectors - (shape.onGrid ? 1 : 0));
    const overhang = shape.onGrid ? this.#sectorWidth / 2 : 0;
    this.#firstEdge = low - overhang;
    this.#centres = midpoints(this.#firstEdge, high + overhang, this.sectors);
    const values = midpoints(this.#firstEdge, high + overhang, cells);
    this.axes = [{ name: "azimuth", low, high, values, cells, step: this.#sectorWidth / this.subsectors }];
    this.steering = array.spacing === undefined
      ? new GeneralTable(cells, array.size, (i, out) => this.vectorAt(i, out))
      : new LineTable(array, values);
  }

  centre(sector: number): Direction {
    return horizontal(this.#centres[sector]!);
  }

  sectorOf({ azimuth }: Direction): number {
    return clamp(Math.floor((azimuth - this.#firstEdge) / this.#sectorWidth), 0, this.sectors - 1);
  }

  withSubsectors(subsectors: number): Line {
    return Line.of(this.array, { ...this.shape, subsectors });
  }

  seenBy(array: AntennaArray): Line {
    return Line.of(array, this.shape);
  }

  divide(parts: number): readonly number[] {
    return [parts];
  }

  locate(bearing: Bearing, facing: number): Direction {
    return seenByLine(bearing, facing);
  }

  neighboursOf(hypothesis: number): number[] {
    return [hypothesis - 1, hypothesis + 1].filter((other) => other >= 0 && other < this.count);
  }

  surroundings({ live: { from, to }, probabilities }: FinePosterior): Stretch {
    return { from: from - (probabilities[from]! > 0 ? 16 : 0), to: to + (probabilities[to - 1]! > 0 ? 16 : 0) };
  }

  /** The posterior mean of |step in the response|² / 12. */
  gridVariance({ awake, probabilities, response }: FinePosterior): number {
    return sumSquaredSteps(awake, probabilities, response) / 24;
  }

  blur(response: ComplexFloats, bySize: number, byStep: number, out: BlurredGains): void {
    blurAlongRow(response, bySize, byStep, out);
  }

  motionModel(motion: number, drift: number): MotionModel {
    const [{ low, high, cells }] = this.axes, width = (high - low) / cells;
    return motionModelOf(cells, motion / width, drift / width);
  }

  lattice(array: AntennaArray): Lattice {
    return new SineLattice(array, this.axes[0]);
  }

  centrePhases(): Float64Array {
    return centrePhases(this.array, this.azimuths);
  }

  /** The energy is even over sin θ. */
  idealAmplitude(query: Query): number {
    let width = 0;
    for (const sector of query) width += Math.abs(Math.cos(this.#centres[sector]!)) * this.#sectorWidth;
    return Math.sqrt(Math.min(1, 1 / ((this.array.spacing ?? 0.5) * this.array.size * width)));
  }

  chirp(share: number): ComplexVector {
    const count = Math.ceil(share * this.count);
    return this.derive(`chirp over ${count}`, () => chirp(this.array, this.azimuths.subarray(0, count)));
  }

  flatTops(shifters: PhaseShifters): Codebook {
    return this.derive(`flat tops ${JSON.stringify(shifters)}`, () => listedCodebook(flatTops(this, shifters)));
  }
}
