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
  /** The v of each row. */
  readonly heights: Float64Array;
  /** The number of points in a row. */
  readonly length: number;
  /** A point's place among all the points, and its u. */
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
    const { columns, rows, spacing } = layout;
    const magnitude = 1 / Math.sqrt(columns * rows);
    this.#polynomials = new RowPolynomials(raster.heights.length, raster.length, columns, (row, index) => {
      const { place, u } = raster.pointAt(row, index);
      return { place, z: polar(1, 2 * Math.PI * spacing * u) };
    });
    this.#ups = Array.from(raster.heights, (v) => {
      const up = zeros(rows);
      for (let r = 0; r < rows; r++) {
        const factor = polar(magnitude, 2 * Math.PI * spacing * r * v);
        up.re[r] = factor.re;
        up.im[r] = factor.im;
      }
      return up;
    });
  }

  respond({ re, im }: ComplexVector, out: ComplexVector32, stretch?: Stretch): ComplexVector32 {
    const { columns, rows } = this.layout;
    const { coefficients, values } = this.#polynomials;
    const [first, end] = this.raster.rowsOf(stretch);
    for (let row = first; row < end; row++) {
      const { re: upRe, im: upIm } = this.#ups[row]!;
      // The coefficient of zᶜ is x + jy = Σ conj(w[c, r]) · up[r], over the panel's rows r.
      for (let c = 0; c < columns; c++) {
        let x = 0;
        let y = 0;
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
    const { columns, rows } = this.layout;
    const { coefficients, values } = this.#polynomials;
    const { re, im } = clear(out);
    copy32(terms, values);
    const [first, end] = this.raster.rowsOf(stretch);
    for (let row = first; row < end; row++) {
      const hasTerms = this.#polynomials.sumPowers(row, cutoff);
      if (!hasTerms) continue;
      const { re: upRe, im: upIm } = this.#ups[row]!;
      // out[c, r] += (x + jy) · up[r], where x + jy = Σ term · zᶜ over the row of points.
      for (let c = 0; c < columns; c++) {
        const x = coefficients[2 * c]!;
        const y = coefficients[2 * c + 1]!;
        for (let r = 0, n = c; r < rows; r++, n += columns) {
          re[n]! += x * upRe[r]! - y * upIm[r]!;
          im[n]! += x * upIm[r]! + y * upRe[r]!;
        }
      }
    }
    return out;
  }
}

/**
 * The steering table of a panel whose elements have errors and a common pattern:
 * a(θ) = pattern(θ) · errors ∘ the nominal a(θ).
 */
export class ImpairedTable implements SteeringTable {
  /** √N · a(0) */
  readonly #errors: ComplexVector;
  /** ‖a(θ)‖ / ‖a(0)‖ at each point. */
  readonly #pattern: Float32Array;
  /** Room for the inputs of the nominal table. */
  readonly #beam: ComplexVector;
  readonly #terms: ComplexVector32;

  constructor(readonly nominal: SteeringTable, array: AntennaArray, points: readonly Direction[]) {
    const { re, im } = array.steer(horizontal(0));
    const root = Math.sqrt(array.size);
    const ahead = energy({ re, im });
    this.#errors = { re: re.map((x) => root * x), im: im.map((y) => root * y) };
    this.#beam = zeros(array.size);
    this.#pattern = Float32Array.from(points, (point) => Math.sqrt(energy(array.steer(point, this.#beam)) / ahead));
    this.#terms = { re: this.#pattern.slice(), im: this.#pattern.slice() };
  }

  respond(weights: ComplexVector, out: ComplexVector32, stretch?: Stretch): ComplexVector32 {
    const beam = multiplyEach(weights, this.#errors, -1, this.#beam);
    const responses = this.nominal.respond(beam, out, stretch);
    return this.#timesPattern(responses, out);
  }

  combine(terms: ComplexVector32, out: ComplexVector, cutoff?: number, stretch?: Stretch): ComplexVector {
    const shaped = this.#timesPattern(terms, this.#terms);
    const nominalSum = this.nominal.combine(shaped, out, cutoff, stretch);
    return multiplyEach(nominalSum, this.#errors, 1, out);
  }

  #timesPattern({ re, im }: ComplexVector32, out: ComplexVector32): ComplexVector32 {
    const pattern = this.#pattern;
    for (let i = 0; i < re.length; i++) {
      out.re[i] = re[i]! * pattern[i]!;
      out.im[i] = im[i]! * pattern[i]!;
    }
    return out;
  }
}
