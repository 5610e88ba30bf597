// What a column's values say that it holds, from rows spread over the table.
import { strongest } from "../../engine/select/readings.ts";
import { unevenPlaces } from "../../engine/select/row_samples.ts";
import type { Csv } from "../../io/csv.ts";
import { stepsEvenly, toNumber } from "./sheet.ts";

const SAMPLED_ROWS = 1000;
/** Received powers in dBm lie under this, where few other quantities do. */
const DBM_UNDER = -30;

function sortedNumbers(values: readonly number[]): Float64Array {
  return Float64Array.from(values).filter(Number.isFinite).sort();
}

/** NaN if there is no number. */
function medianOf(values: readonly number[]): number {
  const sorted = sortedNumbers(values);
  return (sorted[sorted.length >> 1]! + sorted[(sorted.length - 1) >> 1]!) / 2;
}

export class ColumnValues {
  readonly #csv: Csv;
  readonly #rows: Csv["rows"];
  readonly #columns: number[][] = [];

  constructor(csv: Csv) {
    this.#csv = csv;
    this.#rows = unevenPlaces(csv.rows.length, SAMPLED_ROWS).map((row) => csv.rows[row]!);
  }

  #of(column: number): number[] {
    return this.#columns[column] ??= this.#rows.map(({ cells }) => cells[column] ? toNumber(cells[column]) : NaN);
  }

  /** The sampled rows of some columns. */
  across(columns: readonly number[]): number[][] {
    return this.#rows.map((_, row) => columns.map((column) => this.#of(column)[row]!));
  }

  median(column: number): number {
    return medianOf(this.#of(column));
  }

  readsAsDbm(columns: readonly number[]): boolean {
    return medianOf(columns.map((column) => this.median(column))) < DBM_UNDER;
  }

  /** Whether it counts rows or samples, or is a clock. A few powers may rise evenly by chance. */
  counts(column: number): boolean {
    const values = this.#csv.rows.slice(0, SAMPLED_ROWS).map(({ cells }) => toNumber(cells[column]!));
    const isCount = values.length > 3 && [0, 1].includes(values[0]!) && values.at(-1)! > values[0]! + 1 &&
      values.every((value, i) => i === 0 || [0, 1].includes(value - values[i - 1]!));
    return isCount || (values.length > 9 && values[0]! >= 0 && stepsEvenly(values));
  }

  /** The columns whose usual value lies within the range of `beams`. Its ends are cut, since markers may lie there. */
  inRangeOf(beams: readonly number[], columns: readonly number[]): number[] {
    const all = sortedNumbers(beams.flatMap((beam) => this.#of(beam))), cut = Math.floor(all.length / 30);
    const [low, high] = [all[cut]!, all.at(-1 - cut)!], top = medianOf(this.across(beams).map(largest));
    const margin = (Math.max(high, top) - low) / 2;
    return columns.filter((i) => this.median(i) >= low - margin && this.median(i) <= Math.max(high, top) + margin);
  }

  /** Whether it holds whole numbers alone, in rows enough to tell. */
  areWhole(column: number): boolean {
    const read = this.#of(column).filter(Number.isFinite);
    return read.length > 9 && read.every(Number.isInteger);
  }
}

function largest(row: readonly number[]): number {
  return row[strongest(row)] ?? NaN;
}
