import { parse } from "csv-parse/sync";
import { fileError, quote, reason } from "../engine/support/errors.ts";

const DELIMITERS = [",", ";", "\t", "|", " "];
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
  readonly rows: readonly CsvRow[];
}

/**
 * Splits delimited text. The header is the first line that `isHeader` accepts under some delimiter; lines
 * above it, blank rows, "#" comments and repeats of the header are passed over. `expected` describes the header,
 * and `lacking` names the columns that a line lacks, if it is nearly one.
 */
export function parseCsv(
  path: string,
  text: string,
  isHeader: (names: string[]) => boolean,
  expected: string,
  lacking?: (names: string[]) => string | undefined,
): Csv {
  let nearest: { lacks: string; line: number } | undefined;
  const top = text.split("\n", TITLE_LINES);
  for (const [index, line] of top.entries()) {
    for (const delimiter of DELIMITERS) {
      const titles = rawCells(line, delimiter), names = titles.map(normaliseName);
      if (!isHeader(names)) {
        const lacks = lacking?.(names);
        if (lacks) nearest = { lacks, line: index + 1 }; // the last, since a title may use the same words
        continue;
      }
      const bodyStart = top.slice(0, index + 1).reduce((length, each) => length + each.length + 1, 0);
      const header = { path, delimiter, headerLine: index + 1, names, titles };
      return { ...header, rows: readRows(header, text.slice(bodyStart)) };
    }
  }
  if (nearest) throw fileError(path, `the header has no ${nearest.lacks}; add that, as in ${expected}`, nearest.line);
  throw fileError(path, `no header like ${expected} stands in the first ${TITLE_LINES} lines; add one`);
}

/** A line that starts with a spreadsheet's error is a row, and no comment. */
const COMMENT = /^#(?!N\/A|DIV\/0!|VALUE!|REF!|NUM!|NAME\?|NULL!).*$/gm;
const LOOKS_NUMERIC = /^[+−–-]?(\d[\d\s.,'’]*|[.,]\d+|inf(inity)?)(e[+-]?\d+)?$|^nan$/i;

export function looksNumeric(cell: string): boolean {
  return LOOKS_NUMERIC.test(cell);
}

/**
 * Splits a table of numbers that may have no header. It starts at the first line that has two numbers, or one below a
 * header, and the nearest line of as many names above is the header. Without one, `headerLine` is 0 and the titles are empty.
 */
export function parseNumericCsv(path: string, text: string): Csv {
  const top = text.split("\n", TITLE_LINES);
  for (const [index, line] of top.entries()) {
    // A comma may be a decimal mark, so the other delimiters go first.
    for (const delimiter of line.match(COMMENT) ? [] : [";", "\t", "|", ",", " "]) {
      const cells = rawCells(line, delimiter), filled = cells.filter((cell) => cell !== "");
      const numbers = filled.filter((cell) =>
        looksNumeric(cell) && (delimiter !== "," || !/\d\s+[\d-]/.test(cell))
      ).length;
      if (cells.length < 2 || numbers === 0) continue;
      const titlesIn = (each: string): string[] => rawCells(each.replace(/^#\s*/, ""), delimiter);
      const above = top.slice(0, index).findLastIndex((each) => {
        const names = titlesIn(each).map((title) => title.toLowerCase()),
          spare = Number(names.at(-1) === "" || cells.at(-1) === "");
        // A row of units repeats itself, where a header does not.
        return Math.abs(names.length - cells.length) <= spare && new Set(names.filter(Boolean)).size > cells.length / 2;
      });
      const isMostlyNumbers = numbers > (delimiter === " " ? filled.length - 1 : filled.length / 2);
      if (!isMostlyNumbers && (above < 0 || (delimiter === " " && numbers < 2))) continue;
      const titles = above >= 0 ? titlesIn(top[above]!) : cells.map(() => ""), names = titles.map(normaliseName);
      const bodyStart = top.slice(0, index).reduce((length, each) => length + each.length + 1, 0);
      const columns = above >= 0 ? names : cells.map((_, i) => `column_${i + 1}`);
      const rows = readRows({ path, delimiter, headerLine: index, names: columns, titles }, text.slice(bodyStart));
      return { path, delimiter, headerLine: above + 1, names: columns, titles, rows };
    }
  }
  throw fileError(path, `no row of two or more numbers stands in the first ${TITLE_LINES} lines; check the file`);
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

export function normaliseName(cell: string): string {
  return cell.toLowerCase().replaceAll("°", " deg").replace(/[^\p{L}\p{N}]+/gu, "_").replace(/^_|_$/g, "");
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
    throw fileError(path, `${reason(error).replace(/:.*/, "").toLowerCase()}; check the quotes from here on`, line);
  }
  for (const { cells, line } of rows) {
    const extra = cells.slice(width).find((cell) => cell !== "");
    if (extra === undefined) continue;
    const hint = delimiter === "," ? "; with decimal commas, separate the cells by semicolons" : "; remove it";
    throw fileError(path, `the cell ${quote(extra)} lies past the header's ${width} columns${hint}`, line);
  }
  return rows;
}
