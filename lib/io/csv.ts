import { parse } from "csv-parse/sync";
import { fileError, quote, reason } from "./errors.ts";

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
  readonly rows: readonly CsvRow[];
}

/**
 * Splits delimited text. The header is the first line that `isHeader` accepts under some delimiter; lines
 * above it, blank rows, "#" comments and repeats of the header are passed over. `expected` describes the header.
 */
export function parseCsv(path: string, text: string, isHeader: (names: string[]) => boolean, expected: string): Csv {
  const top = text.split("\n", TITLE_LINES);
  for (const [index, line] of top.entries()) {
    for (const delimiter of DELIMITERS) {
      const names = headerNames(line, delimiter);
      if (!isHeader(names)) continue;
      const bodyStart = top.slice(0, index + 1).reduce((length, each) => length + each.length + 1, 0);
      const header = { path, delimiter, headerLine: index + 1, names };
      return { ...header, rows: readRows(header, text.slice(bodyStart)) };
    }
  }
  throw fileError(path, `no header like ${expected} stands in the first ${TITLE_LINES} lines; add one`);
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

function headerNames(line: string, delimiter: string): string[] {
  let names: string[] = [];
  try {
    split(line, delimiter, (cells) => names = cells.map(normaliseName));
  } catch {
    // A title with a stray quote is no header.
  }
  return names;
}

function readRows({ path, delimiter, headerLine, names }: Omit<Csv, "rows">, body: string): CsvRow[] {
  const rows: CsvRow[] = [], width = names.findLastIndex((name) => name !== "") + 1;
  try {
    split(body.replace(/^#.*$/gm, ""), delimiter, (cells, line) => {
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
