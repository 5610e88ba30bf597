import { checkFields, field, FILE, oneOf } from "../engine/scenario/field.ts";
import type { Row } from "../engine/support/rows.ts";
import { checkWritable } from "../host/files.ts";
import { chartFormat } from "../plot/chart_format.ts";
import { heldFixed } from "../plot/held_fixed.ts";
import { saveRows, toLatex } from "../plot/paper_table.ts";
import { type ColumnChoice, displayOf, namedColumns, notesOf, toText } from "../tables/display.ts";
import { tableFormat, toCsv, toJson } from "../tables/file_formats.ts";
import { type Flags, valuesOf } from "./flags.ts";

export const OUTPUT_FIELDS = {
  format: field(oneOf("table", "csv", "json", "latex"), "table", "what to print"),
  columns: field(
    { ...FILE, expects: "main, all, or names as in mse,mse_se" },
    "main",
    "those that a table prints: main, all, or a list of columns and fields",
  ),
  out: field(FILE, null, "also write the table, as .parquet, .csv, .json or .tex"),
  plot: field(FILE, null, "also draw a chart, as .svg, .png or .pdf"),
};

export interface Output {
  readonly format: string;
  readonly columns: string;
  readonly out: string | null;
  readonly plot: string | null;
}

/** Checked before any work is done, so that none is lost to a mistyped name. */
export function outputOf(flags: Flags, outHolds: "table" | "shard" = "table"): Output {
  const output = checkFields<Output>(OUTPUT_FIELDS, valuesOf(flags, OUTPUT_FIELDS, "single")), { out, plot } = output;
  if (out !== null && outHolds === "table") tableFormat(out);
  if (plot !== null) chartFormat("plot", plot);
  if (out !== null) checkWritable("out", out);
  if (plot !== null) checkWritable("plot", plot);
  return output;
}

/** In characters: the width of a result's main columns, and of the notes below them, where no terminal gives one. */
const PIPED = { table: 100, notes: 80 };

export function choiceOf(columns: string): ColumnChoice {
  return columns === "main" || columns === "all" ? columns : columns.trim().split(/[,\s]+/);
}

/** CSV and JSON have every column, unless `columns` lists some. */
export function formatRows(rows: readonly Row[], format: string, columns = "all"): string {
  const choice = choiceOf(columns);
  if (format === "table") return printedTable(rows, choice);
  if (format === "latex") return toLatex(rows, choice).trimEnd();
  const chosen = typeof choice === "string" ? rows : onlyColumns(rows, choice);
  return (format === "csv" ? toCsv(chosen) : toJson(chosen)).slice(0, -1);
}

function printedTable(rows: readonly Row[], choice: ColumnChoice): string {
  const display = displayOf(rows, choice);
  const terminal = Deno.stdout.isTerminal() && Deno.consoleSize().columns || undefined;
  if (!display.omitted) return toText(display, terminal);
  const notes = [...notesOf(display, heldFixed(rows)), `${display.omitted}: see --columns all.`];
  const lines = wrapped(notes.join(" "), terminal ?? PIPED.notes);
  return [toText(display, terminal ?? PIPED.table), "", ...lines].join("\n");
}

function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const fits = lines.length > 0 && lines.at(-1)!.length + 1 + word.length <= width;
    lines.push(fits ? `${lines.pop()} ${word}` : word);
  }
  return lines;
}

function onlyColumns(table: readonly Row[], choice: readonly string[]): Row[] {
  const { rows, names } = namedColumns(table, choice);
  return rows.map((row) => Object.fromEntries(names.map((name) => [name, row[name] ?? null])));
}

/**
 * Prints first, in case the file cannot be written, and writes the file even if `columns` names one that the rows lack.
 * A `.tex` file then has the main columns.
 */
export async function emitTable(
  rows: readonly Row[],
  { format, columns, out }: Omit<Output, "plot">,
): Promise<void> {
  let choice: ColumnChoice = "main";
  try {
    console.log(formatRows(rows, format, columns));
    choice = choiceOf(columns);
  } finally {
    if (out !== null) await saveRows(out, rows, choice);
  }
}

export async function emitResults(rows: readonly Row[], { plot, ...output }: Output): Promise<void> {
  await emitTable(rows, output);
  if (plot === null) return;
  const { tableChart } = await import("../plot/table/table_chart.ts");
  const { saveChart } = await import("../plot/export.ts");
  await saveChart(plot, tableChart(rows));
}
