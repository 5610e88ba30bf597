// Tables of measured powers, from CSV or .npy. docs/radios.md describes them.
import { readLimited } from "../host/files.ts";
import { readText } from "../host/text_file.ts";
import { type Csv, type CsvRow, normaliseName, parseNumericCsv } from "../io/csv.ts";
import { readNumbers } from "../io/csv_numbers.ts";
import { FieldError, fileError, quote, type Warn } from "../io/errors.ts";
import { formatNumber } from "../io/markup.ts";
import { decodeNpy, isNpy } from "../io/npy.ts";
import { toDb } from "../math/units.ts";
import { span } from "../search/query.ts";
import { LARGEST_DB, type Readings } from "../select/readings.ts";

export const POWER_LIMITS = { megabytes: 64, beams: 512, readings: 2 ** 23 };

export type PowerUnits = "db" | "linear";

/** A file, or the rows themselves, with null for a missing reading. */
export type PowerSource = string | readonly (readonly (number | null)[])[];

export interface PowerTable {
  /** For messages. */
  readonly source: string;
  /** Of the columns. Empty if the table has no header. */
  readonly names: readonly string[];
  readonly rows: readonly Float64Array[];
}

/** Columns that tell where or when a row was measured, or what came of it. */
const NO_BEAM = new RegExp(
  "^(|unnamed_\\d+|i|n|no|nr|index|idx|id|row|sample|seq|[txyz]|t_m?s|[xyz]_[cm]?m)$|" +
    "(^|_)(time(stamp)?|date|pos(ition)?|loc(ation)?|lat(itude)?|lon(gitude)?|dist(ance)?|speed|label|best|max|scene|frame)(_|$)|" +
    "_(id|index|idx|no)$",
);
export const ANGLE_COLUMN = /^(angle|azimuth|az|pan|tilt|theta|phi|elevation|el|aoa)(_?(deg(rees?)?|rad(ians?)?))?$/;

function checkShape(source: string, rows: number, columns: number): void {
  const { beams, readings } = POWER_LIMITS;
  if (rows < 1 || columns < 2) {
    throw fileError(source, `it has ${rows} rows of ${columns}; give a row for each position, with two beams or more`);
  }
  if (columns > beams) {
    throw fileError(
      source,
      `it has ${columns} columns and the limit is ${beams} beams; if its rows are the beams, transpose it`,
    );
  }
  if (rows * columns > readings) {
    throw fileError(source, `it has ${rows * columns} readings and the limit is ${readings}; thin it out`);
  }
}

/** The numbers as they stand. `field` names rows that come from no file. Columns that `keeps` accepts stay, whatever they hold. */
export function readPowerTable(field: string, given: PowerSource, warn: Warn, keeps?: RegExp): PowerTable {
  if (typeof given !== "string") return { source: field, names: [], rows: checkedRows(field, given) };
  const bytes = readLimited(given, POWER_LIMITS.megabytes);
  if (isNpy(bytes) || /\.np[yz]$/i.test(given)) {
    return {
      source: given,
      names: [],
      rows: decodeNpy(given, bytes, (rows, columns) => checkShape(given, rows, columns)),
    };
  }
  const csv = withNumberedHeader(
    parseNumericCsv(given, readText(given, POWER_LIMITS.megabytes).replace(/(?<![\w.])[-−]inf(inity)?\b/gi, "-1e30")),
  );
  const width =
    csv.names.findLastIndex((name, i) => (csv.headerLine > 0 && name) || csv.rows.some(({ cells }) => cells[i])) + 1;
  const short = csv.rows.find(({ cells }) => cells.length < width);
  if (short) {
    throw fileError(
      given,
      `it has ${short.cells.length} cells where others have ${width}; leave a missing reading blank`,
      short.line,
    );
  }
  const isText = (i: number): boolean =>
    csv.rows.every(({ cells }) =>
      /\d[:/-]\d|[a-df-z]/i.test(cells[i]!) && !/^(nan?|#?n\/a|null|none)$/i.test(cells[i]!)
    );
  const isCounter = (i: number): boolean =>
    i === 0 && csv.rows.length > 3 && stepsEvenly(csv.rows.map(({ cells }) => toNumber(cells[0]!)));
  const isNoBeam = (i: number): boolean =>
    !keeps?.test(csv.names[i]!) &&
    (NO_BEAM.test(csv.names[i]!) || ANGLE_COLUMN.test(csv.names[i]!) || isText(i) || isCounter(i));
  const left = span(0, width).filter(isNoBeam), columns = span(0, width).filter((i) => !left.includes(i));
  if (left.length > 0) {
    warn(
      `${quote(given)}: these columns are not taken for beams: ${
        left.map((i) => quote(csv.names[i] || `column_${i + 1}`)).join(", ")
      }`,
    );
  }
  checkShape(given, csv.rows.length, columns.length);
  return {
    source: given,
    names: csv.headerLine > 0 ? columns.map((i) => csv.names[i]!) : [],
    rows: readNumbers(csv, columns),
  };
}

function toNumber(cell: string): number {
  return Number(cell.replace(",", "."));
}

function stepsEvenly(values: readonly number[]): boolean {
  const step = (values.at(-1)! - values[0]!) / (values.length - 1);
  return values.length > 2 && step !== 0 &&
    values.every((value, i) => Math.abs(value - values[0]! - i * step) <= Math.abs(step) / 20);
}

/** A first row in even steps, or in order and symmetric about 0, numbers the beams or gives their angles. The next must not. */
function withNumberedHeader(csv: Csv): Csv {
  const isScale = ({ cells }: CsvRow): boolean => {
    const values = cells.filter((cell) => /\d/.test(cell)).map(toNumber), way = Math.sign(values.at(-1)! - values[0]!);
    const isSymmetric = values.length > 3 && Math.abs(values[0]! + values.at(-1)!) < Math.abs(values[0]!) / 2 &&
      values.every((value, i) => i === 0 || Math.sign(value - values[i - 1]!) === way);
    return isSymmetric || (stepsEvenly(values) && (way > 0 || values.length > 4));
  };
  const [first, ...rows] = csv.rows;
  if (csv.headerLine > 0 || !first || !rows[0] || !isScale(first) || isScale(rows[0])) return csv;
  return {
    ...csv,
    headerLine: first.line,
    names: first.cells.map((cell) => /\d/.test(cell) ? cell : normaliseName(cell)),
    rows,
  };
}

function checkedRows(field: string, rows: Exclude<PowerSource, string>): Float64Array[] {
  const width = Array.isArray(rows) ? rows[0]?.length : undefined;
  if (width === undefined) throw new FieldError(field, rows, "give the path of a file, or rows of numbers");
  checkShape(field, rows.length, width);
  return rows.map((row, i) => {
    if (row?.length !== width || Array.from(row).some((value) => value !== null && typeof value !== "number")) {
      throw new FieldError(field, row, `give ${width} numbers in row ${i + 1}, with null for a missing reading`);
    }
    return Float64Array.from(row, (value) => value ?? NaN);
  });
}

/** The powers in dB. With no `units`, they are told from the header or the values, with a warning if that is a guess. */
export function inDecibels({ source, names, rows }: PowerTable, units: PowerUnits | null, warn: Warn): Readings {
  let least = Infinity, most = -Infinity, leastAboveZero = Infinity, missing = 0;
  for (const row of rows) {
    for (const value of row) {
      if (Number.isNaN(value)) missing++;
      if (value < least) least = value;
      if (value > most) most = value;
      if (value > 0 && value < leastAboveZero) leastAboveZero = value;
    }
  }
  if (most === -Infinity || most === Infinity) {
    throw fileError(source, `it holds ${most > 0 ? "an infinite" : "no"} reading; check the file`);
  }
  if (missing > 0) warn(`${quote(source)}: ${missing} of ${rows.length * rows[0]!.length} readings are missing`);
  const isNamedDb = names.length > 0 && names.every((name) => /(^|_)db[mi]?(_|\d|$)/.test(name));
  const guess = most <= 5 || most > 200 || most > 1e4 * leastAboveZero ? "linear" : "db";
  const isLinear = (units ?? (least < 0 || isNamedDb ? "db" : guess)) === "linear";
  if (units === null && least >= 0 && !isNamedDb) {
    const span = `${formatNumber(least)} to ${formatNumber(most)}`;
    warn(
      `${quote(source)}: its values, ${span}, are read as ${
        isLinear ? "linear powers" : "dB"
      }; give --units to settle that`,
    );
  }
  if (isLinear && least < 0) {
    throw new FieldError("units", units, `${quote(source)} holds ${least}, and no linear power is negative`);
  }
  if (!isLinear && most > LARGEST_DB) {
    throw fileError(source, `${most} is no power in dB; remove any column that is no beam, or give --units linear`);
  }
  const zeroIsSilence = !isLinear && most === 0 &&
    rows.every((row) => row.every((value) => value === 0 || !(value > -15))) &&
    new Set(rows.map((row) => row.filter((value) => value === 0).length)).size > 1; // not each row over its own peak
  if (zeroIsSilence) warn(`${quote(source)}: its zeros lie far above all other powers, and are read as "not heard"`);
  const isSilent = (value: number): boolean => value < -LARGEST_DB || (zeroIsSilence && value === 0);
  return rows.map((row) => row.map((value) => isLinear ? toDb(value) : isSilent(value) ? -Infinity : value));
}
