// A CSV of powers, before it is known which of its columns are beams.
import { span } from "../../engine/math/sequences.ts";
import { fileError, quote, type Warn } from "../../engine/support/errors.ts";
import { readText } from "../../host/text_file.ts";
import { type Csv, type CsvRow, looksNumeric, normaliseName, parseNumericCsv } from "../../io/csv.ts";
import { readNumbers } from "../../io/csv_numbers.ts";
import { familiesOf } from "./beam_names.ts";
import { withHeaderRows } from "./header_rows.ts";
import { POWER_LIMITS, type ReadOptions } from "./power_table.ts";
import { withChosenRows } from "./row_kinds.ts";

/** Stands for −∞ dB, since the reader of numbers takes only finite ones. */
const NOTHING = "-1e30";

export function withFiniteNumbers(text: string): string {
  return text.replace(/(?<![\w.])[-−]inf(inity)?\b/gi, NOTHING);
}

export function readSheet(path: string, { transpose, rows, tell, warn }: Partial<ReadOptions> = {}): Csv {
  const csv = parseNumericCsv(path, withFiniteNumbers(readText(path, POWER_LIMITS.megabytes)));
  const width = csv.titles.findLastIndex((title, i) => title || csv.rows.some(({ cells }) => cells[i])) + 1;
  const short = csv.rows.find(({ cells }) => cells.length < width);
  if (short) {
    const cause = `it has ${short.cells.length} cells where others have ${width}; leave a missing reading blank`;
    throw fileError("wrong-shape", path, cause, short.line);
  }
  const trimmed = { ...csv, titles: csv.titles.slice(0, width), names: csv.names.slice(0, width) };
  const chosen = withChosenRows(withNumberedHeader(transpose ? trimmed : withHeaderRows(trimmed, tell)), rows);
  return transpose ? withNumberedHeader(transposed(chosen, warn)) : chosen;
}

/** A column's title, with its cell in a row of units. */
export function headingOf({ titles, units }: Csv, column: number): string {
  return `${titles[column] || "power"} ${units?.[column] ?? ""}`;
}

function withHeader(csv: Csv, { line, cells }: CsvRow, rows: readonly CsvRow[]): Csv {
  // NumPy writes a number with an exponent, which would read as a second number of the name.
  const titles = cells.slice(0, csv.titles.length).map((cell) =>
    /^-?[\d.]+e[+-]\d+$/i.test(cell) ? String(Number(cell)) : cell
  );
  return { ...csv, headerLine: line, titles, names: titles.map(normaliseName), rows };
}

/** The first column, and those of the positions: all others, unless most of them have one family of names. */
function positionColumns({ path, titles, headerLine }: Csv, warn?: Warn): number[] {
  const all = span(0, titles.length), family = new Set(headerLine > 0 ? familiesOf(titles)[0] : []);
  const left = family.size > 0.75 * titles.length ? all.filter((column) => column > 0 && !family.has(column)) : [];
  const names = quote(left.map((column) => titles[column]));
  if (left.length > 0) {
    warn?.(`${quote(path)}: left out ${names}, not named like the other positions; rename to keep`, {
      code: "unread-data",
      path,
    });
  }
  return all.filter((column) => !left.includes(column));
}

/** The old header names positions, and is dropped. A first column of text becomes the header. */
function transposed(csv: Csv, warn?: Warn): Csv {
  const rows = positionColumns(csv, warn).map((column) => ({
    line: column + 1,
    cells: csv.rows.map(({ cells }) => cells[column]!),
  }));
  const bare = {
    ...csv,
    headerLine: 0,
    // A unit that the positions' titles share is that of every beam.
    units: csv.rows.map(() => headingOf(csv, csv.titles.length - 1)),
    titles: csv.rows.map(() => ""),
    names: csv.rows.map(({ line }) => `line_${line}`),
    rows,
  };
  return holdsNumbers(csv, 0) ? bare : withHeader(bare, rows[0]!, rows.slice(1));
}

/** A column of blanks is a beam that was never read. */
export function holdsNumbers({ rows }: Csv, column: number): boolean {
  const cells = rows.map(({ cells }) => cells[column]!);
  return cells.some(looksNumeric) || cells.every((cell) => /^(|-|na|#?n\/a|null|none)$/i.test(cell));
}

export function toNumber(cell: string): number {
  return Number(cell.replace("−", "-").replace(",", "."));
}

export function stepsEvenly(values: readonly number[]): boolean {
  const step = (values.at(-1)! - values[0]!) / (values.length - 1);
  return values.length > 2 && step !== 0 &&
    values.every((value, i) => Math.abs(value - values[0]! - i * step) <= Math.abs(step) / 20);
}

/** With no header: the columns of numbers, but for a first one that counts the rows or the time. */
export function unnamedBeams(csv: Csv): number[] {
  const first = csv.rows.map(({ cells }) => toNumber(cells[0]!));
  const counts = first.length > (first[0]! < 0 ? 9 : 3) && stepsEvenly(first); // a few powers may fall evenly by chance
  const others = csv.rows.flatMap(({ cells }) => cells.slice(1).map(toNumber));
  const isTime = first.length > 9 && first.every((value, i) => i === 0 || value > first[i - 1]!) &&
    !others.some((value) => value >= first[0]! && value <= first.at(-1)!);
  return span(counts || isTime ? 1 : 0, csv.titles.length).filter((column) => holdsNumbers(csv, column));
}

/** A first row is a header if it numbers the beams or gives their angles, and the rows below it do not look so. */
function withNumberedHeader(csv: Csv): Csv {
  const valuesOf = ({ cells }: CsvRow): number[] => cells.filter((cell) => /\d/.test(cell)).map(toNumber);
  const isCounts = (row: CsvRow): boolean => valuesOf(row).every((value) => Number.isInteger(value) && value >= 0);
  const isInOrder = (values: number[], way: number): boolean =>
    values.every((value, i) => i === 0 || Math.sign(value - values[i - 1]!) === way);
  const isScale = (row: CsvRow): boolean => {
    const values = valuesOf(row), way = Math.sign(values.at(-1)! - values[0]!);
    const isSymmetric = values.length > 3 && Math.abs(values[0]! + values.at(-1)!) < Math.abs(values[0]!) / 2;
    return (isSymmetric && isInOrder(values, way)) || (stepsEvenly(values) && (way > 0 || values.length > 4));
  };
  const [first, ...rows] = csv.rows;
  if (csv.headerLine > 0 || !first || !rows[0]) return csv;
  const isNumbering = isCounts(first) && new Set(valuesOf(first)).size === valuesOf(first).length &&
    (rows.every((row) => valuesOf(row).slice(1).every((value) => value < 0)) ||
      (isInOrder(valuesOf(first), 1) && !rows.some(isCounts)));
  return isNumbering || (isScale(first) && !isScale(rows[0])) ? withHeader(csv, first, rows) : csv;
}

export function readPowers(csv: Csv, columns: readonly number[]): Float64Array[] {
  return readNumbers(csv, columns).map((row) => row.map((value) => value === Number(NOTHING) ? -Infinity : value));
}
