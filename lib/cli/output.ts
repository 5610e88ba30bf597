import { checkWritable } from "../host/files.ts";
import { FieldError } from "../io/errors.ts";
import { formatCell } from "../io/markup.ts";
import { field, FILE, oneOf } from "../scenario/fields.ts";
import { checkFields } from "../scenario/validate.ts";
import { isWorthShowing, type Row } from "../sweep/result_rows.ts";
import { tableFormat, toCsv, toJson, writeRows } from "../tables/file_formats.ts";
import { type Flags, valuesOf } from "./flags.ts";

export const OUTPUT_FIELDS = {
  format: field(oneOf("table", "csv", "json"), "table", "what to print"),
  out: field(FILE, null, "also write the table, as .parquet, .csv or .json"),
  plot: field(FILE, null, "also draw a chart, as .svg or .png"),
};

export interface Output {
  readonly format: string;
  readonly out: string | null;
  readonly plot: string | null;
}

/** Checked before any work is done, so that none is lost to a mistyped name. */
export function outputOf(flags: Flags, outHolds: "table" | "shard" = "table"): Output {
  const output = checkFields<Output>(OUTPUT_FIELDS, valuesOf(flags, OUTPUT_FIELDS, "single")), { out, plot } = output;
  if (out !== null && outHolds === "table") tableFormat(out);
  if (plot !== null && !/\.(svg|png)$/i.test(plot)) throw new FieldError("plot", plot, "end the name in .svg or .png");
  if (out !== null) checkWritable("out", out);
  if (plot !== null) checkWritable("plot", plot);
  return output;
}

/** Left out of the table for reading. CSV and JSON have every column. */
const DETAIL = /^(mse_floor|(miss_rate|gain_loss_db|accuracy)_se)$/;

export function formatRows(rows: readonly Row[], format: string): string {
  if (format !== "table") return (format === "csv" ? toCsv(rows) : toJson(rows)).trimEnd();
  const names = Object.keys(rows[0]!)
    .filter((name) => !DETAIL.test(name) && isWorthShowing(name, rows.map((row) => row[name])));
  const columns = names.map((name) => {
    const cells = [name, ...rows.map((row) => formatCell(row[name]))];
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    return cells.map((cell) => typeof rows[0]![name] === "string" ? cell.padEnd(width) : cell.padStart(width));
  });
  return columns[0]!.map((_, line) => columns.map((cells) => cells[line]).join("  ").trimEnd()).join("\n");
}

/** Prints first, so that the result is out even if a file cannot be written. */
export async function emitResults(rows: readonly Row[], { format, out, plot }: Output): Promise<void> {
  console.log(formatRows(rows, format));
  if (out !== null) await writeRows(out, rows);
  if (plot === null) return;
  const { lossChart } = await import("../plot/loss_chart.ts"), { saveChart } = await import("../plot/export.ts");
  await saveChart(plot, lossChart(rows));
}
