// What every source of measured powers is read into. docs/files.md describes the sources.
import { FieldError, fileError, quote, type Warn } from "../../engine/support/errors.ts";

export const POWER_LIMITS = { megabytes: 64, beams: 4096, readings: 2 ** 23 };

/** `loss` is in dB, and the smallest is then the best. */
export type PowerUnits = "db" | "linear" | "amplitude" | "loss";

/** A file or folder, or the rows themselves, with null for a missing reading. */
export type PowerSource = string | readonly (readonly (number | null)[])[];

export interface PowerTable {
  /** For messages. */
  readonly source: string;
  /** Of the beams. Empty if the source names none. */
  readonly names: readonly string[];
  /** A row for each position, with the numbers as they stand. */
  readonly rows: readonly Float64Array[];
  /** What the source says of its numbers: their headings, or the name of their array. */
  readonly headings?: readonly string[];
  /** If the numbers were stored as complex: `squared` ones are |x|² now, and `real` ones had no imaginary part. */
  readonly complex?: "squared" | "real";
  /** If the source lays its beams out in rows, the length of one. */
  readonly width?: number;
}

/** Which beams to take: names that may hold a `*`, or columns counted from 1, as in `3:66`. Commas part them. */
export interface BeamChoice {
  readonly field: string;
  readonly text?: string;
}

export interface ReadOptions {
  readonly choice: BeamChoice;
  readonly transpose?: boolean;
  /** The axis of an array that holds the beams, from 1; or the two that hold pairs of them. */
  readonly beamAxis?: readonly number[];
  /** The columns of a long table that tell each row's beam, written as a choice of beams is. */
  readonly beamColumn?: string;
  /** The rows of a table to keep, as in `dir=0`. */
  readonly rows?: string;
  /** So many first rows are no readings. */
  readonly skipRows?: number;
  /** Receives what was taken and left out. */
  readonly tell: (note: string) => void;
  readonly warn: Warn;
}

/** Whether a flag could still say which way the beams lie. None does for patterns. */
export function mayBeTurned({ choice, transpose, beamAxis }: ReadOptions): boolean {
  return !transpose && !beamAxis && choice.field !== "patternBeams";
}

/** `mayTurn` is whether `--transpose` would read the source the other way, with its `lines` as the beams. */
export function checkShape(source: string, rows: number, columns: number, mayTurn = false, lines = "rows"): void {
  const { beams, readings } = POWER_LIMITS;
  if (rows < 1 || columns < 2) {
    throw fileError(
      "wrong-shape",
      source,
      `it has ${rows} rows of ${columns}; give a row for each position, with two beams or more`,
    );
  }
  if (columns > beams) {
    const remedy = mayTurn && rows <= beams ? `if its ${lines} are the beams, give --transpose` : "keep fewer";
    throw fileError("too-large", source, `it has ${columns} beams and the limit is ${beams}; ${remedy}`);
  }
  if (rows * columns > readings) {
    throw fileError("too-large", source, `it has ${rows * columns} readings and the limit is ${readings}; thin it out`);
  }
}

/** For a source that has no named columns. */
export function checkNoTableOptions(source: string, options: ReadOptions): void {
  const name = (["rows", "beamColumn"] as const).find((each) => options[each] !== undefined);
  if (name) {
    throw new FieldError(name, options[name], `${quote(source)} has no named columns; leave this out`, "conflict");
  }
}

export function turned(rows: readonly Float64Array[]): Float64Array[] {
  return Array.from(rows[0]!, (_, column) => Float64Array.from(rows, (row) => row[column]!));
}
