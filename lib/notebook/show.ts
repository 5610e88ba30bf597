import { Buffer } from "node:buffer";
import { Marked } from "marked";
import type { DataFrame } from "nodejs-polars";
import { breathe, interruptSignal } from "../host/interrupt.ts";
import { type Bundle, display, inNotebook } from "../host/jupyter.ts";
import { warnOnConsole } from "../io/errors.ts";
import { escapeMarkup, formatCell } from "../io/markup.ts";
import type { Figure } from "../plot/chart.ts";
import { toPng } from "../plot/export.ts";
import { toSvg } from "../plot/render.ts";
import { warnOfEditedLibrary } from "../sweep/engine.ts";
import { isWorthShowing } from "../sweep/result_rows.ts";
import { toRows } from "../tables/frames.ts";

const MOST_ROWS = 40;

/** HTML inside Markdown stays text. */
const markdown = new Marked({ renderer: { html: ({ text }) => escapeMarkup(text) } });

/**
 * Shows a table, a chart or Markdown text below a notebook cell. Await it, or the output may be lost.
 * In a script it prints tables and text.
 */
export async function show(content: DataFrame | Figure | string): Promise<void> {
  await breathe(interruptSignal());
  warnOfEditedLibrary(warnOnConsole);
  // Jupyter shows no Markdown or SVG output until a notebook is trusted, so they go as HTML, and with a PNG.
  if (typeof content === "string") {
    return await display({ "text/html": await markdown.parse(content), "text/plain": content });
  }
  if (!isFrame(content)) return await showSvg(toSvg(content));
  const plain = inNotebook() ? `Table of ${content.height} rows: ${content.columns.join(", ")}` : content.toString();
  await display({ "text/html": tableHtml(content), "text/plain": plain });
}

export async function showSvg(svg: string): Promise<void> {
  await display(await chartBundle(svg));
}

export async function chartBundle(svg: string): Promise<Bundle> {
  return {
    "image/svg+xml": svg,
    "image/png": Buffer.from(await toPng(svg, 1)).toString("base64"),
    "text/plain": "Chart",
  };
}

/** A frame is a proxy whose `in` looks for columns. */
function isFrame(content: DataFrame | Figure): content is DataFrame {
  return typeof (content as DataFrame).getColumns === "function";
}

export function tableHtml(table: DataFrame): string {
  const rows = toRows(table.head(MOST_ROWS));
  // Two distinct values settle it, however long the table.
  const names = table.columns.filter((name) => isWorthShowing(name, table.getColumn(name).unique().head(2).toArray()));
  const line = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeMarkup(cell)}</${tag}>`).join("")}</tr>`;
  const body = rows.map((row) => line("td", names.map((name) => formatCell(row[name]))));
  const rest = table.height > rows.length ? `<p>The first ${rows.length} of ${table.height} rows.</p>` : "";
  return `<div style="max-height:22em;overflow:auto"><table class="dataframe" style="white-space:nowrap">\n` +
    `<thead>${line("th", names)}</thead>\n<tbody>\n${body.join("\n")}\n</tbody></table></div>${rest}`;
}
