import { checkFields, field, FILE, oneOf } from "../engine/scenario/field.ts";
import type { Row } from "../engine/support/rows.ts";
import { checkWritable } from "../host/files.ts";
import { chartFormat } from "../plot/chart_format.ts";
import { heldFixed } from "../plot/held_fixed.ts";
import { displayOf, toText } from "../tables/display.ts";
import { tableFormat, toCsv, toJson, writeRows } from "../tables/file_formats.ts";
import { withReceiverColumns } from "../tables/receiver_columns.ts";
import { type Flags, valuesOf } from "./flags.ts";

export const OUTPUT_FIELDS = {
  format: field(oneOf("table", "csv", "json"), "table", "what to print"),
  columns: field(
    { ...FILE, expects: "main, all, or names as in mse,mse_se" },
    "main",
    "those that a table prints: main, all, or a list",
  ),
  out: field(FILE, null, "also write the table, as .parquet, .csv or .json"),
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

/** CSV and JSON have every column, unless `columns` lists some. */
export function formatRows(rows: readonly Row[], format: string, columns = "all"): string {
  const choice = columns === "main" || columns === "all" ? columns : columns.trim().split(/[,\s]+/);
  if (format === "table") {
    const display = displayOf(rows, choice);
    if (!Deno.stdout.isTerminal()) return toText(display);
    const text = toText(display, Deno.consoleSize().columns || Infinity);
    return display.omitted ? `${text}\n${heldFixed(rows)}\n${display.omitted}: see --columns all.` : text;
  }
  const chosen = typeof choice === "string" ? rows : onlyColumns(rows, choice);
  return (format === "csv" ? toCsv(chosen) : toJson(chosen)).trimEnd();
}

function onlyColumns(rows: readonly Row[], choice: readonly string[]): Row[] {
  const { names } = displayOf(rows.slice(0, 1), choice); // refuses a name that the rows lack
  return withReceiverColumns(rows, choice).map((row) => Object.fromEntries(names.map((name) => [name, row[name]!])));
}

/** Prints first, in case the file cannot be written, and writes the file even if `columns` names one that the rows lack. */
export async function emitTable(rows: readonly Row[], { format, columns, out }: Omit<Output, "plot">): Promise<void> {
  try {
    console.log(formatRows(rows, format, columns));
  } finally {
    if (out !== null) await writeRows(out, rows);
  }
}

export async function emitResults(rows: readonly Row[], { plot, ...output }: Output): Promise<void> {
  await emitTable(rows, output);
  if (plot === null) return;
  const { lossChart } = await import("../plot/loss_chart.ts"), { saveChart } = await import("../plot/export.ts");
  await saveChart(plot, lossChart(rows));
}
