// What the readers of other ray tracers' arrays share.
import { span } from "../../engine/math/sequences.ts";
import { fileError, quote, type Warn } from "../../engine/support/errors.ts";
import type { Csv } from "../../io/csv.ts";
import type { NumericArray } from "../../io/numeric_array.ts";
import type { AngleSource } from "../angle_units.ts";
import { listValues } from "../row_choice.ts";
import { checkSize, type Column, columnName, tableOf } from "./as_table.ts";
import { describeArray, type MatrixFile } from "./matrix_file.ts";

export interface TracerTable {
  readonly table: Csv & AngleSource;
  /** Whether the program leaves −2π·f·delay out of these phases. If not, they are used as they are. */
  readonly needsDelayTerm: boolean;
}

/** One path of one link. */
export interface PathIndex {
  readonly snapshot: number;
  readonly tx: number;
  readonly path: number;
}

/** `array` is the name in the file of a column of angles. */
export type PathColumn = readonly [name: string, valueOf: (index: PathIndex) => number, array?: string];

/** Every path of every link, with the path running fastest and the snapshot slowest. */
export function pathIndices(file: string, counts: PathIndex): PathIndex[] {
  checkSize(file, [{ shape: [counts.snapshot, counts.tx, counts.path] }]);
  return span(0, counts.snapshot * counts.tx * counts.path).map((row) => ({
    snapshot: Math.floor(row / counts.path / counts.tx),
    tx: Math.floor(row / counts.path) % counts.tx,
    path: row % counts.path,
  }));
}

/** Hands out a file's arrays by name, and knows which were never asked for. */
export class TracerArrays {
  readonly path: string;
  readonly #all: readonly NumericArray[];
  readonly #taken = new Set<NumericArray>();

  constructor({ path, wanted, arrays }: MatrixFile, readonly program: string) {
    this.path = path;
    this.#all = arrays.filter(({ name }) => !wanted || name.startsWith(`${wanted}.`));
  }

  find(name: string): NumericArray | undefined {
    const [array, other] = this.#all.filter((each) => columnName(each) === name);
    if (other) {
      const example = `${this.path}:${(other.name.includes(".") ? other : array!).name.replace(/\.[^.]*$/, "")}`;
      throw fileError(
        "ambiguous-column",
        this.path,
        `it has both ${array!.name} and ${other.name}; name one group, as in ${example}`,
      );
    }
    if (array) this.#taken.add(array);
    return array;
  }

  need(name: string): NumericArray {
    const array = this.find(name);
    if (array) return array;
    throw fileError(
      "missing-column",
      this.path,
      `it has ${this.program}'s arrays, but no ${quote(name)}; save that too`,
    );
  }

  /** A row for each path. An absent one keeps only its snapshot and its transmitter. */
  table(
    counts: PathIndex,
    isAbsent: (index: PathIndex) => boolean,
    columns: readonly PathColumn[],
    warn: Warn,
  ): TracerTable["table"] {
    const rows = counts.snapshot * counts.tx * counts.path;
    checkSize(this.path, [{ shape: [rows, columns.length] }]);
    const indices = pathIndices(this.path, counts);
    const left = this.#all.filter((array) => !this.#taken.has(array)).map(describeArray);
    warn(
      `${quote(this.path)}: read as ${this.program}'s paths, with ${counts.snapshot} receivers as the snapshots` +
        (left.length > 0 ? `; left out ${listValues(left)}` : ""),
      { code: "how-read", path: this.path },
    );
    const table = tableOf(this.path, rows, [
      ["snapshot", (row) => indices[row]!.snapshot],
      ["tx", (row) => indices[row]!.tx],
      ...columns.map((
        [name, valueOf],
      ): Column => [name, (row) => isAbsent(indices[row]!) ? NaN : valueOf(indices[row]!)]),
    ]);
    return {
      ...table,
      arrayNames: Object.fromEntries(columns.flatMap(([name, , array]) => array ? [[name, array]] : [])),
    };
  }
}
