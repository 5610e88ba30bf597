import { type AntennaArray, uniformArray } from "../../channel/array.ts";
import { type Direction, horizontal } from "../../channel/direction.ts";
import { type ComplexVector, type ComplexVector32, multiplyEach, scale, zeros } from "../../math/complex.ts";
import { midpoints } from "../../math/sequences.ts";
import { padded } from "../../math/simd/vectors.ts";
import type { Axis, Lattice } from "../space.ts";
import { LineTable } from "./table.ts";

/** Points for each width 1/(N·spacing) of a beam in sin θ. */
const POINTS_PER_BEAM = 4;
/** Bounds the size of the table, and the time of each response. */
const MOST_POINTS = 2048;
/** The lattice is longer than the range by this many steps, so that it still covers the range when shifted. */
const SPARE_POINTS = 2;

/** Points evenly spaced in sin θ, for a uniform line with any impairments. A shift only turns the beam's phases. */
export class SineLattice implements Lattice {
  readonly count: number;
  /** The sines of the range's ends. */
  readonly #low: number;
  readonly #high: number;
  /** The sine of each point before the shift, evenly about 0. */
  readonly #sines: Float64Array;
  readonly #step: number;
  readonly #table: LineTable;
  /** a(shift), and room for a beam that is turned by it. */
  readonly #ramp: ComplexVector;
  readonly #shifted: ComplexVector;
  /** What is added to every sine, so that the point `#truth` lies on the true direction. */
  #shift = 0;
  #truth = 0;

  constructor(readonly array: AntennaArray, { low, high }: Axis) {
    const { size } = array;
    const spacing = (array.nominal ?? array).spacing!;
    this.#low = Math.sin(low);
    this.#high = Math.sin(high);
    const width = this.#high - this.#low;
    this.count = padded(Math.min(MOST_POINTS, POINTS_PER_BEAM * size * spacing * width + SPARE_POINTS));
    this.#step = width / (this.count - SPARE_POINTS);
    const reach = this.count * this.#step / 2;
    this.#sines = midpoints(-reach, reach, this.count);
    // At twice the spacing, half the sine gives the same phases, and is a sine even a step past the range's ends.
    this.#table = new LineTable(uniformArray(size, 2 * spacing), this.#sines.map((sine) => Math.asin(sine / 2)));
    this.#ramp = zeros(size);
    this.#shifted = zeros(size);
  }

  layThrough({ azimuth }: Direction): number {
    const centre = (this.#high + this.#low) / 2;
    this.#truth = Math.round((Math.sin(azimuth) - centre - this.#sines[0]!) / this.#step);
    this.#shift = Math.sin(azimuth) - this.#sines[this.#truth]!;
    // a(shift + u) = a(shift) · √N · a(u), element by element. The first factor holds the elements' impairments.
    this.array.steer(horizontal(Math.asin(this.#shift)), this.#ramp);
    return this.#truth;
  }

  at(point: number): Direction {
    return horizontal(Math.asin(this.#sines[point]! + this.#shift));
  }

  weightAt(point: number): number {
    const sine = this.#sines[point]! + this.#shift;
    const isInside = (sine > this.#low && sine < this.#high) || point === this.#truth;
    return isInside ? 1 / Math.sqrt(1 - sine * sine) : 0; // dθ/d sin θ
  }

  respond(beam: ComplexVector, out: ComplexVector32): void {
    const shifted = multiplyEach(beam, this.#ramp, -1, this.#shifted);
    scale(shifted, { re: Math.sqrt(this.array.size), im: 0 });
    this.#table.respond(shifted, out);
  }
}
