import type { AntennaArray } from "../../channel/array.ts";
import { type Direction, directionAt, horizontal } from "../../channel/direction.ts";
import { type ComplexVector, type ComplexVector32, multiplyEach, zeros } from "../../math/complex.ts";
import { clamp, midpoints } from "../../math/sequences.ts";
import type { Axis, Lattice } from "../space.ts";
import { PanelTable } from "./table.ts";

/** Points for each width of a beam, along each axis. */
const POINTS_PER_BEAM = 3;

/** Even points over the sines from `low` to `high`, with one more past each end to cover them when shifted. */
function pointsAlong(low: number, high: number, elements: number, spacing: number): Float64Array {
  const inside = Math.ceil(POINTS_PER_BEAM * elements * spacing * (high - low));
  const step = (high - low) / inside;
  return midpoints(low - step, high + step, inside + 2);
}

/** The index of the nearest to x among evenly spaced points. */
function nearestIndex(points: Float64Array, x: number): number {
  return Math.round((x - points[0]!) / (points[1]! - points[0]!));
}

/** Points evenly spaced in u = sin az·cos el and v = sin el, for a panel with any impairments in its elements. */
export class PanelLattice implements Lattice {
  readonly count: number;
  /** The u of each column of points and the v of each row, before the shift. */
  readonly #us: Float64Array;
  readonly #vs: Float64Array;
  readonly #table: PanelTable;
  /** a(0), which holds the elements' impairments and no phase of any direction. */
  readonly #errors: ComplexVector;
  /** √N · a(shift), and room for a beam that is turned by it. */
  readonly #ramp: ComplexVector;
  readonly #shifted: ComplexVector;
  /** What is added to every point, so that the point `#truth` lies on the true direction. */
  #shift = { u: 0, v: 0 };
  #truth = 0;

  constructor(readonly array: AntennaArray, readonly axes: readonly [Axis, Axis]) {
    const layout = (array.nominal ?? array).panel!;
    const [azimuth, elevation] = axes;
    // A raised direction has a u nearer to 0, so the points reach 0 even where the azimuths do not.
    const lowestU = Math.min(0, Math.sin(azimuth.low));
    const highestU = Math.max(0, Math.sin(azimuth.high));
    const us = pointsAlong(lowestU, highestU, layout.columns, layout.spacing);
    const vs = pointsAlong(Math.sin(elevation.low), Math.sin(elevation.high), layout.rows, layout.spacing);
    this.#us = us;
    this.#vs = vs;
    this.count = us.length * vs.length;
    this.#table = new PanelTable(layout, {
      heights: vs,
      length: us.length,
      pointAt: (row, index) => ({ place: row * us.length + index, u: us[index]! }),
      rowsOf: () => [0, vs.length],
    });
    this.#errors = array.steer(horizontal(0));
    this.#ramp = zeros(array.size);
    this.#shifted = zeros(array.size);
  }

  layThrough({ azimuth, elevation }: Direction): number {
    const u = Math.sin(azimuth) * Math.cos(elevation);
    const v = Math.sin(elevation);
    const index = nearestIndex(this.#us, u);
    const row = nearestIndex(this.#vs, v);
    const shift = { u: u - this.#us[index]!, v: v - this.#vs[row]! };
    this.#shift = shift;
    this.#truth = row * this.#us.length + index;
    // a(shift + point) = a(shift) · √N · a(point), element by element. The first factor holds the impairments.
    const { columns, spacing } = this.#table.layout;
    const { re, im } = this.#errors;
    const root = Math.sqrt(re.length);
    for (let n = 0; n < re.length; n++) {
      const phase = 2 * Math.PI * spacing * (n % columns * shift.u + Math.floor(n / columns) * shift.v);
      this.#ramp.re[n] = root * (re[n]! * Math.cos(phase) - im[n]! * Math.sin(phase));
      this.#ramp.im[n] = root * (re[n]! * Math.sin(phase) + im[n]! * Math.cos(phase));
    }
    return this.#truth;
  }

  /** The direction of a point. Where u² + v² > 1 there is none, and the nearest stands in. */
  at(point: number): Direction {
    const { length } = this.#us;
    const u = this.#us[point % length]! + this.#shift.u;
    const v = this.#vs[Math.floor(point / length)]! + this.#shift.v;
    const elevation = Math.asin(clamp(v, -1, 1));
    const azimuth = Math.asin(clamp(u / Math.cos(elevation), -1, 1));
    return directionAt(azimuth, elevation);
  }

  /** The Jacobian d az·d el / du·dv = 1 / (cos az · cos² el) within the ranges, and 0 outside them. */
  weightAt(point: number): number {
    const direction = this.at(point);
    const isInside = this.axes.every(({ name, low, high }) => direction[name] > low && direction[name] < high);
    if (!isInside && point !== this.#truth) return 0;
    return 1 / (Math.cos(direction.azimuth) * Math.cos(direction.elevation) ** 2);
  }

  respond(beam: ComplexVector, out: ComplexVector32): void {
    this.#table.respond(multiplyEach(beam, this.#ramp, -1, this.#shifted), out);
  }
}
