import type { Stretch } from "../stretch.ts";
import { Arena } from "./arena.ts";
import type { Batch } from "./batch.ts";
import { type ComplexFloats, padded } from "./vectors.ts";

/** The columns in one strip of the kernels' layout. */
const STRIP = 16;
/** The kernels list the rows that they will sum, and have room for this many entries past the last row. */
const LIST_SLACK = 20;

/**
 * A real matrix in single precision that sums its rows with given coefficients.
 * Write the coefficients into `input`; the result stays in `output` until the next call.
 */
export class Matrix {
  readonly input: ComplexFloats;
  readonly output: ComplexFloats;
  readonly #values: Float32Array;
  readonly #kernels: Arena["kernels"];
  /** Addresses in the kernels' memory. */
  readonly #at: Record<"values" | "list" | "x" | "y" | "re" | "im", number>;

  /** The floats that a matrix takes from its arena. */
  static floats(rows: number, columns: number): number {
    return (rows + 3) * padded(columns) + 3 * padded(rows + LIST_SLACK);
  }

  constructor(readonly rows: number, readonly columns: number, arena: Arena = new Arena(Matrix.floats(rows, columns))) {
    this.input = arena.complex(rows);
    this.output = arena.complex(columns);
    this.#values = arena.floats((rows | 1) * padded(columns));
    this.#kernels = arena.kernels;
    const rowList = arena.floats(rows + LIST_SLACK);
    this.#at = {
      values: this.#values.byteOffset,
      list: rowList.byteOffset,
      x: this.input.re.byteOffset,
      y: this.input.im.byteOffset,
      re: this.output.re.byteOffset,
      im: this.output.im.byteOffset,
    };
  }

  set(row: number, column: number, value: number): void {
    this.#values[(column - column % STRIP) * (this.rows | 1) + row * STRIP + column % STRIP] = value;
  }

  /** Takes every value, row after row. */
  setAll(values: Float32Array): void {
    const { rows, columns } = this;
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) this.set(row, column, values[row * columns + column]!);
    }
  }

  /** output.re = Σ input.re[r] · row r. Zero coefficients cost nothing. */
  combine(): Float32Array {
    const { values, list, x, re } = this.#at;
    this.#kernels.combineRows(values, this.rows, padded(this.columns) / STRIP, list, x, re);
    return this.output.re;
  }

  /** `combine` for the first `count` vectors of a batch. The three batches are alike, and from this matrix's arena. */
  combineBatch(inputs: Batch, outputs: Batch, scratch: Batch, count: number): void {
    const x = inputs.vectors[0]!;
    const out = outputs.vectors[0]!.byteOffset;
    const lists = scratch.vectors[0]!.byteOffset;
    const strips = padded(this.columns) / STRIP;
    this.#kernels.combineBatch(this.#at.values, this.rows, strips, lists, x.byteOffset, out, count, x.byteLength);
  }

  /** output = Σ input[r] · row r, without the rows whose |re| + |im| is within `cutoff`, and within the stretches. */
  combineComplex(cutoff = 0, rows?: Stretch, columns?: Stretch): ComplexFloats {
    const { values, list, x, y, re, im } = this.#at;
    const rowsFrom = 4 * (rows?.from ?? 0);
    const rowsTo = 4 * (rows?.to ?? this.rows);
    const from = 4 * (columns?.from ?? 0);
    const to = 4 * (columns?.to ?? this.columns);
    this.#kernels.combineRowsComplex(values, this.rows, list, x, y, re, im, cutoff, rowsFrom, rowsTo, from, to);
    return this.output;
  }
}
