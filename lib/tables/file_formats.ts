// Result tables on disk: Parquet, CSV or JSON, by extension, and LaTeX, which is only written.
import { Buffer } from "node:buffer";
import { extname } from "node:path";
import { parse } from "csv-parse/sync";
import { FieldError, fileError, reason } from "../engine/support/errors.ts";
import { isRecord, parseJson } from "../engine/support/json.ts";
import { type Cell, type Row, TABLE_VERSION } from "../engine/support/rows.ts";
import { readLimited, writeAtomic } from "../host/files.ts";
import { readText } from "../host/text_file.ts";
import { delimiterOf } from "../io/csv.ts";

const LIMIT_MB = 500;
/** Columns that hold text even when it looks like a number. */
const TEXT_COLUMNS = new Set([
  "method",
  "scenario",
  "inputs",
  "range",
  "dead_elements",
  "turns",
  "link",
  "array",
  "paths",
  "weights",
  "array_rows",
  "path_rows",
  "port",
  "versus",
]);
/** A spreadsheet would run such text as a formula, so CSV puts an apostrophe before it. */
const FORMULA = /^'*[=+\-@\t\r]/;

export function tableFormat(path: string): "parquet" | "csv" | "json" | "latex" {
  const format = extname(path).slice(1).toLowerCase();
  if (format === "parquet" || format === "csv" || format === "json") return format;
  if (format === "tex") return "latex";
  throw new FieldError("out", path, "end the name in .parquet, .csv, .json or .tex");
}

export function toCsv(rows: readonly Row[]): string {
  const names = Object.keys(rows[0] ?? {});
  const encode = (cell: Cell | undefined): string => {
    if (typeof cell !== "string") return String(cell ?? "");
    const text = FORMULA.test(cell) ? `'${cell}` : cell;
    return text === "" || /[",\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return [names, ...rows.map((row) => names.map((name) => row[name]))].map((cells) =>
    `${cells.map(encode).join(",")}\n`
  ).join("");
}

export function toJson(rows: readonly Row[]): string {
  return `[\n${rows.map((row) => JSON.stringify(row)).join(",\n")}\n]\n`;
}

/** A `.tex` file gets no words of the charts here: `saveRows` of plot/paper_table.ts adds those. */
export async function writeRows(path: string, rows: readonly Row[]): Promise<void> {
  const format = tableFormat(path);
  if (format === "latex") return writeAtomic(path, (await import("./latex.ts")).latexTable(rows));
  if (format !== "parquet") return writeAtomic(path, format === "csv" ? toCsv(rows) : toJson(rows));
  const { toFrame } = await import("./frames.ts"); // polars loads only when it is needed
  writeAtomic(path, withoutArrowHint(toFrame(rows).writeParquet({ compression: "zstd" })));
}

/**
 * Polars notes in the footer that it held text as `string_view`, and pyarrow then makes columns that it cannot filter
 * or sort. Under another key of the same length the note goes unread, and Parquet's own types serve.
 */
export function withoutArrowHint(parquet: Buffer): Buffer {
  const footer = parquet.length - 8 - parquet.readUInt32LE(parquet.length - 8),
    at = parquet.lastIndexOf("ARROW:schema");
  if (at >= footer) parquet.write("polars:types", at);
  return parquet;
}

export async function readRows(path: string): Promise<Row[]> {
  const rows = await READERS[tableFormat(path)](path);
  const newer = rows.find(({ table_version }) => Number(table_version) > TABLE_VERSION);
  if (newer) {
    throw fileError(
      "unknown-version",
      path,
      `it has table version ${newer.table_version} and this release reads ${TABLE_VERSION}; upgrade`,
    );
  }
  return rows;
}

const READERS: Record<ReturnType<typeof tableFormat>, (path: string) => Row[] | Promise<Row[]>> = {
  async parquet(path: string): Promise<Row[]> {
    const bytes = Buffer.from(readLimited(path, LIMIT_MB));
    const { default: pl } = await import("nodejs-polars"), { toRows } = await import("./frames.ts");
    try {
      return toRows(pl.readParquet(bytes));
    } catch (error) {
      throw fileError("damaged-file", path, `it is not a whole Parquet file (${reason(error)}); write it again`);
    }
  },
  csv(path: string): Row[] {
    const text = readText(path, LIMIT_MB), delimiter = delimiterOf(text);
    try {
      return parse<Row>(text, {
        columns: true,
        delimiter,
        skip_records_with_empty_values: true,
        skip_empty_lines: true,
        cast: (cell, { header, column, quoting }) =>
          header ? cell : decodeCell(cell, String(column), quoting, delimiter),
      });
    } catch (error) {
      throw fileError("damaged-file", path, `${reason(error)}; give a table that this program wrote`);
    }
  },
  latex(path: string): never {
    throw fileError(
      "wrong-format",
      path,
      "a LaTeX table is rounded, and is not read back; give a .parquet, .csv or .json",
    );
  },
  json(path: string): Row[] {
    const rows = parseJson(path, readText(path, LIMIT_MB));
    if (Array.isArray(rows) && rows.every(isRecord)) return rows as Row[];
    throw fileError("wrong-format", path, "it is not a list of rows; give a table that this program wrote");
  },
};

function decodeCell(cell: string, column: string, quoted: boolean, delimiter: string): Cell {
  if (cell === "") return quoted ? "" : null;
  if (!TEXT_COLUMNS.has(column)) {
    const number = Number(delimiter === "," ? cell : cell.replace(",", "."));
    if (!Number.isNaN(number)) return number;
    if (/^(true|false)$/i.test(cell)) return cell.toLowerCase() === "true";
  }
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}
