import type { ComplexVector32 } from "../complex.ts";
import { Arena, padded } from "./arena.ts";

/** The columns in one strip of the kernels' layout. */
const STRIP = 16;

/**
 * A real matrix in single precision that sums its rows with given coefficients.
 * Write the coefficients into `input`; the result stays in `output` until the next call.
 */
export class Matrix {
  readonly input: ComplexVector32;
  readonly output: ComplexVector32;
  readonly #values: Float32Array;
  /** Runs a kernel on this matrix. */
  readonly #real: () => void;
  readonly #complex: (cutoff: number) => void;

  /** The floats that a matrix takes from its arena. */
  static floats(rows: number, columns: number): number {
    return (rows + 3) * padded(columns) + 3 * padded(rows + 4);
  }

  constructor(readonly rows: number, readonly columns: number, arena: Arena = new Arena(Matrix.floats(rows, columns))) {
    this.input = arena.complex(rows);
    this.output = arena.complex(columns);
    this.#values = arena.floats((rows | 1) * padded(columns));
    const { combineRows, combineRowsComplex } = arena.kernels;
    const values = this.#values.byteOffset, strips = padded(columns) / STRIP, list = arena.floats(rows + 4).byteOffset;
    const x = this.input.re.byteOffset, y = this.input.im.byteOffset;
    const re = this.output.re.byteOffset, im = this.output.im.byteOffset;
    this.#real = () => combineRows(values, rows, strips, list, x, re);
    this.#complex = (cutoff) => combineRowsComplex(values, rows, strips, list, x, y, cutoff, re, im);
  }

  set(row: number, column: number, value: number): void {
    this.#values[(column - column % STRIP) * (this.rows | 1) + row * STRIP + column % STRIP] = value;
  }

  /** output.re = Σ input.re[r] · row r. Zero coefficients cost nothing. */
  combine(): Float32Array {
    this.#real();
    return this.output.re;
  }

  /** output = Σ input[r] · row r, without the rows whose |re| + |im| is within `cutoff`. */
  combineComplex(cutoff = 0): ComplexVector32 {
    this.#complex(cutoff);
    return this.output;
  }
}
