import { parse } from "csv-parse/sync";
import { fileError, quote, reason } from "../engine/support/errors.ts";

/** A comma may be a decimal mark, and a space part of a name, so those come last. */
const DELIMITERS = [";", "\t", "|", ",", " "];
/** The header must come within this many lines. */
const TITLE_LINES = 100;

export interface CsvRow {
  /** In the file, from 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Csv {
  readonly path: string;
  readonly delimiter: string;
  readonly headerLine: number;
  /** The header in lower case, with each run of other characters than letters and digits as one "_". */
  readonly names: readonly string[];
  /** The header as it is written. */
  readonly titles: readonly string[];
  /** A row of the header below the titles, which may hold their units. */
  readonly units?: readonly string[];
  readonly rows: readonly CsvRow[];
}

/** Why a line is not the header that is sought. */
export interface HeaderFault {
  /** With the remedy. */
  readonly cause: string;
  /** How many of the needed columns it has. */
  readonly likeness: number;
}

/** A line near the top of a file, cut at one of the delimiters. */
interface Cut {
  /** From 0. */
  readonly index: number;
  readonly delimiter: string;
  readonly cells: string[];
}

/** Each way to cut each of these lines into two cells or more. */
function* cutsOf(lines: readonly string[]): Generator<Cut> {
  for (const [index, line] of lines.entries()) {
    for (const delimiter of DELIMITERS) {
      const cells = rawCells(line, delimiter);
      if (cells.length > 1) yield { index, delimiter, cells };
    }
  }
}

/** The delimiter of a text whose first line is its header. */
export function delimiterOf(text: string): string {
  return cutsOf(text.split("\n", 1)).next().value?.delimiter ?? ",";
}

/** The text from a line on, counted from 0. */
function fromLine(text: string, top: readonly string[], index: number): string {
  return text.slice(top.slice(0, index).reduce((length, line) => length + line.length + 1, 0));
}

/**
 * Splits delimited text. The header is the first line in which `faultOf` finds none, and it sets the delimiter. Lines
 * above it, blank rows, "#" comments and repeats of the header are passed over. `expected` is an example of one.
 */
export function parseCsv(
  path: string,
  text: string,
  faultOf: (names: readonly string[]) => HeaderFault | undefined,
  expected: string,
): Csv {
  const top = text.split("\n", TITLE_LINES);
  let nearest: HeaderFault & { line: number } | undefined;
  for (const { index, delimiter, cells: titles } of cutsOf(top)) {
    const names = titles.map(normaliseName);
    const fault = faultOf(names);
    if (!fault) {
      const header = { path, delimiter, headerLine: index + 1, names, titles };
      return { ...header, rows: readRows(header, fromLine(text, top, index + 1)) };
    }
    const isWords = names.every((name) => /\p{L}{2}|^\p{L}|^$/u.test(name)) && names.some(Boolean);
    // The last of equals, since a title may use the same words.
    const isNearer = fault.likeness >= (nearest?.likeness ?? 0) && (fault.likeness > 0 || isWords);
    if (isNearer) nearest = { ...fault, line: index + 1 };
  }
  if (nearest) throw fileError("missing-column", path, nearest.cause, nearest.line);
  throw fileError(
    "missing-header",
    path,
    `no header like ${expected} stands in the first ${TITLE_LINES} lines; add one`,
  );
}

/** A line that starts with a spreadsheet's error is a row, and no comment. */
const COMMENT = /^#(?!N\/A|DIV\/0!|VALUE!|REF!|NUM!|NAME\?|NULL!).*$/gm;
const LOOKS_NUMERIC = /^[+−–-]?(\d[\d\s.,'’\uFFFD]*|[.,]\d+|inf(inity)?)(e[+-]?\d+)?$|^nan$/i;

export function looksNumeric(cell: string): boolean {
  return LOOKS_NUMERIC.test(cell);
}

/**
 * Splits a table of numbers that may have no header. It starts at the first line that has two numbers, or one below a
 * header, and the nearest line of as many names above is the header. Without one, `headerLine` is 0 and the titles are empty.
 */
export function parseNumericCsv(path: string, text: string): Csv {
  const top = text.split("\n", TITLE_LINES);
  for (const { index, delimiter, cells } of cutsOf(top)) {
    const filled = cells.filter((cell) => cell !== "");
    const numbers = filled.filter((cell) =>
      looksNumeric(cell) && (delimiter !== "," || !/\d\s+[\d-]/.test(cell))
    ).length;
    if (numbers === 0 || top[index]!.match(COMMENT)) continue;
    const titlesIn = (line: string): string[] => rawCells(line.replace(/^#\s*/, ""), delimiter);
    const above = top.slice(0, index).findLastIndex((line) => mayHead(titlesIn(line), cells));
    const isMostlyNumbers = numbers > (delimiter === " " ? filled.length - 1 : filled.length / 2);
    if (!isMostlyNumbers && (above < 0 || (delimiter === " " && numbers < 2))) continue;
    const titles = above >= 0 ? titlesIn(top[above]!) : cells.map(() => "");
    const names = titles.map((title, i) => above >= 0 ? normaliseName(title) : `column_${i + 1}`);
    const rows = readRows({ path, delimiter, headerLine: index, names, titles }, fromLine(text, top, index));
    // A row of units stands between the names and the numbers.
    const units = above >= 0 && above < index - 1 ? titlesIn(top[index - 1]!) : undefined;
    return { path, delimiter, headerLine: above + 1, names, titles, rows, units };
  }
  throw fileError(
    "no-data",
    path,
    `no row of two or more numbers stands in the first ${TITLE_LINES} lines; check the file`,
  );
}

/** Whether some titles are as many as a row's cells, and name them. A row of units repeats itself, where names do not. */
function mayHead(titles: readonly string[], cells: readonly string[]): boolean {
  const spare = Number(titles.at(-1) === "" || cells.at(-1) === "");
  const different = new Set(titles.filter(Boolean).map((title) => title.toLowerCase()));
  return Math.abs(titles.length - cells.length) <= spare && different.size > cells.length / 2;
}

function split(text: string, delimiter: string, onRow: (cells: string[], line: number) => void): void {
  parse(delimiter === " " ? text.replace(/^ +| +(?= )/gm, "") : text, {
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    on_record(cells: string[], { lines }: { lines: number }): null {
      onRow(cells.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1")), lines);
      return null;
    },
  });
}

/** Excel's plain CSV keeps ° and µ in a legacy code page, so those units arrive as the replacement character. */
const UNIT_SIGNS = { degree: /°|(?<!\p{L})\uFFFD(?!\p{L})/gu, micro: /(?<!\p{L})\uFFFD(?=[sw]\b)/gu };

export function normaliseName(cell: string): string {
  const spelled = cell.toLowerCase().replace(UNIT_SIGNS.degree, " deg").replace(UNIT_SIGNS.micro, "u");
  return spelled.replace(/[^\p{L}\p{N}]+/gu, "_").replace(/^_|_$/g, "");
}

function rawCells(line: string, delimiter: string): string[] {
  let found: string[] = [];
  try {
    split(line, delimiter, (cells) => found = cells);
  } catch {
    // A title with a stray quote is no header.
  }
  return found;
}

function readRows({ path, delimiter, headerLine, names }: Omit<Csv, "rows">, body: string): CsvRow[] {
  const rows: CsvRow[] = [], width = names.findLastIndex((name) => name !== "") + 1;
  try {
    split(body.replace(COMMENT, ""), delimiter, (cells, line) => {
      const isHeader = cells.length >= width && cells.every((cell, i) => normaliseName(cell) === (names[i] ?? ""));
      if (!isHeader && cells.some((cell) => cell !== "")) rows.push({ line: headerLine + line, cells });
    });
  } catch (error) {
    const line = (rows.at(-1)?.line ?? headerLine) + 1;
    throw fileError(
      "damaged-file",
      path,
      `${reason(error).replace(/:.*/, "").toLowerCase()}; check the quotes from here on`,
      line,
    );
  }
  for (const { cells, line } of rows) {
    const extra = cells.slice(width).find((cell) => cell !== "");
    if (extra === undefined) continue;
    const hint = delimiter === "," ? "; with decimal commas, separate the cells by semicolons" : "; remove it";
    throw fileError(
      "wrong-shape",
      path,
      `the cell ${quote(extra)} lies past the header's ${width} columns${hint}`,
      line,
    );
  }
  return rows;
}
