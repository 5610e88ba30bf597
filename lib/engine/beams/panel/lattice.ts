import type { AntennaArray } from "../../channel/array.ts";
import { type Direction, horizontal } from "../../channel/direction.ts";
import { type ComplexVector, type ComplexVector32, multiplyEach, zeros } from "../../math/complex.ts";
import { clamp, midpoints } from "../../math/sequences.ts";
import type { Axis, Lattice } from "../space.ts";
import { PanelTable } from "./table.ts";

/** Points for each width of a beam, along each axis. */
const POINTS_PER_BEAM = 3;

/** Points evenly spaced in u = sin az·cos el and v = sin el, for a panel with any impairments in its elements. */
export class PanelLattice implements Lattice {
  readonly count: number;
  /** Before the shift. */
  readonly #us: Float64Array;
  readonly #vs: Float64Array;
  readonly #table: PanelTable;
  readonly #errors: ComplexVector;
  readonly #ramp: ComplexVector;
  readonly #shifted: ComplexVector;
  #shift = { u: 0, v: 0 };
  #truth = 0;

  constructor(readonly array: AntennaArray, readonly axes: readonly [Axis, Axis]) {
    const layout = (array.nominal ?? array).panel!, [azimuth, elevation] = axes;
    const along = (low: number, high: number, elements: number): Float64Array => {
      const inside = Math.ceil(POINTS_PER_BEAM * elements * layout.spacing * (high - low)),
        step = (high - low) / inside;
      return midpoints(low - step, high + step, inside + 2);
    };
    const us = this.#us = along(
      Math.min(0, Math.sin(azimuth.low)),
      Math.max(0, Math.sin(azimuth.high)),
      layout.columns,
    );
    const vs = this.#vs = along(Math.sin(elevation.low), Math.sin(elevation.high), layout.rows);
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
    const u = Math.sin(azimuth) * Math.cos(elevation), v = Math.sin(elevation), us = this.#us, vs = this.#vs;
    const nearest = (points: Float64Array, x: number): number =>
      Math.round((x - points[0]!) / (points[1]! - points[0]!));
    const index = nearest(us, u), row = nearest(vs, v), shift = this.#shift = { u: u - us[index]!, v: v - vs[row]! };
    // a(shift + point) is a(shift) · √N · a(point), element by element, and the first factor holds the elements' impairments.
    const { columns, spacing } = this.#table.layout, { re, im } = this.#errors, root = Math.sqrt(re.length);
    for (let n = 0; n < re.length; n++) {
      const phase = 2 * Math.PI * spacing * (n % columns * shift.u + Math.floor(n / columns) * shift.v);
      this.#ramp.re[n] = root * (re[n]! * Math.cos(phase) - im[n]! * Math.sin(phase));
      this.#ramp.im[n] = root * (re[n]! * Math.sin(phase) + im[n]! * Math.cos(phase));
    }
    return this.#truth = row * us.length + index;
  }

  /** Past the horizon of the sines, the nearest direction stands in. */
  at(point: number): Direction {
    const { length } = this.#us, v = this.#vs[Math.floor(point / length)]! + this.#shift.v;
    const elevation = Math.asin(clamp(v, -1, 1)), u = this.#us[point % length]! + this.#shift.u;
    return { azimuth: Math.asin(clamp(u / Math.cos(elevation), -1, 1)), elevation };
  }

  weightAt(point: number): number {
    const direction = this.at(point), { azimuth, elevation } = direction;
    const isInside = this.axes.every(({ name, low, high }) => direction[name] > low && direction[name] < high);
    return isInside || point === this.#truth ? 1 / (Math.cos(azimuth) * Math.cos(elevation) ** 2) : 0; // d az·d el/du·dv
  }

  respond(beam: ComplexVector, out: ComplexVector32): void {
    this.#table.respond(multiplyEach(beam, this.#ramp, -1, this.#shifted), out);
  }
}
