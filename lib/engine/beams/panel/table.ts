import type { AntennaArray, PanelLayout } from "../../channel/array.ts";
import { type Direction, horizontal } from "../../channel/direction.ts";
import {
  clear,
  type ComplexVector,
  type ComplexVector32,
  copy32,
  energy,
  multiplyEach,
  polar,
  zeros,
} from "../../math/complex.ts";
import { RowPolynomials } from "../../math/simd/polynomials.ts";
import type { Stretch } from "../../math/stretch.ts";
import type { SteeringTable } from "../steering_table.ts";

/** Points in rows of one elevation each, by the sines u = sin az·cos el and v = sin el that a panel senses. */
export interface Raster {
  /** v of each row, and the points in a row. */
  readonly heights: Float64Array;
  readonly length: number;
  pointAt(row: number, index: number): { place: number; u: number };
  /** The rows from … to − 1 that hold a stretch of the places. */
  rowsOf(stretch?: Stretch): readonly [number, number];
}

/**
 * The steering table of an ideal panel. It sums over the panel's rows once for each elevation, which leaves a
 * polynomial of C terms in z = exp(j·2π·spacing·u). So it holds two numbers for each point, and not 2N.
 */
export class PanelTable implements SteeringTable {
  readonly #polynomials: RowPolynomials;
  /** For each row of points: exp(j·2π·spacing·r·v) / √N over the panel's rows r. */
  readonly #ups: readonly ComplexVector[];

  constructor(readonly layout: PanelLayout, readonly raster: Raster) {
    const { columns, rows, spacing } = layout, size = 1 / Math.sqrt(columns * rows);
    this.#polynomials = new RowPolynomials(raster.heights.length, raster.length, columns, (row, index) => {
      const { place, u } = raster.pointAt(row, index);
      return { place, z: polar(1, 2 * Math.PI * spacing * u) };
    });
    this.#ups = Array.from(raster.heights, (v) => {
      const up = zeros(rows);
      for (let r = 0; r < rows; r++) ({ re: up.re[r], im: up.im[r] } = polar(size, 2 * Math.PI * spacing * r * v));
      return up;
    });
  }

  respond({ re, im }: ComplexVector, out: ComplexVector32, stretch?: Stretch): ComplexVector32 {
    const { columns, rows } = this.layout, { coefficients, values } = this.#polynomials;
    for (let [row, end] = this.raster.rowsOf(stretch); row < end; row++) {
      const { re: upRe, im: upIm } = this.#ups[row]!;
      for (let c = 0; c < columns; c++) {
        let x = 0, y = 0;
        for (let r = 0, n = c; r < rows; r++, n += columns) {
          x += re[n]! * upRe[r]! + im[n]! * upIm[r]!;
          y += re[n]! * upIm[r]! - im[n]! * upRe[r]!;
        }
        coefficients[2 * c] = x;
        coefficients[2 * c + 1] = y;
      }
      this.#polynomials.evaluate(row);
    }
    return copy32(values, out);
  }

  combine(terms: ComplexVector32, out: ComplexVector, cutoff = 0, stretch?: Stretch): ComplexVector {
    const { columns, rows } = this.layout, { coefficients, values } = this.#polynomials, { re, im } = clear(out);
    copy32(terms, values);
    for (let [row, end] = this.raster.rowsOf(stretch); row < end; row++) {
      if (!this.#polynomials.sumPowers(row, cutoff)) continue;
      const { re: upRe, im: upIm } = this.#ups[row]!;
      for (let c = 0; c < columns; c++) {
        const x = coefficients[2 * c]!, y = coefficients[2 * c + 1]!;
        for (let r = 0, n = c; r < rows; r++, n += columns) {
          re[n]! += x * upRe[r]! - y * upIm[r]!;
          im[n]! += x * upIm[r]! + y * upRe[r]!;
        }
      }
    }
    return out;
  }
}

/** For a panel whose elements have errors and a common pattern: a(θ) = pattern(θ) · errors ∘ the nominal a(θ). */
export class ImpairedTable implements SteeringTable {
  readonly #errors: ComplexVector;
  readonly #pattern: Float32Array;
  readonly #beam: ComplexVector;
  readonly #terms: ComplexVector32;

  constructor(readonly nominal: SteeringTable, array: AntennaArray, points: readonly Direction[]) {
    const { re, im } = array.steer(horizontal(0)), root = Math.sqrt(array.size), ahead = energy({ re, im });
    this.#errors = { re: re.map((x) => root * x), im: im.map((y) => root * y) };
    const vector = this.#beam = zeros(array.size);
    this.#pattern = Float32Array.from(points, (point) => Math.sqrt(energy(array.steer(point, vector)) / ahead));
    this.#terms = { re: this.#pattern.slice(), im: this.#pattern.slice() };
  }

  respond(weights: ComplexVector, out: ComplexVector32, stretch?: Stretch): ComplexVector32 {
    return this.#shaped(this.nominal.respond(multiplyEach(weights, this.#errors, -1, this.#beam), out, stretch), out);
  }

  combine(terms: ComplexVector32, out: ComplexVector, cutoff?: number, stretch?: Stretch): ComplexVector {
    return multiplyEach(
      this.nominal.combine(this.#shaped(terms, this.#terms), out, cutoff, stretch),
      this.#errors,
      1,
      out,
    );
  }

  #shaped({ re, im }: ComplexVector32, out: ComplexVector32): ComplexVector32 {
    for (let i = 0, pattern = this.#pattern; i < re.length; i++) {
      out.re[i] = re[i]! * pattern[i]!;
      out.im[i] = im[i]! * pattern[i]!;
    }
    return out;
  }
}
