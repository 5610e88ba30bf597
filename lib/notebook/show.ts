import type { DataFrame } from "nodejs-polars";
import { toRows } from "../experiment/frames.ts";
import { display } from "../io/jupyter.ts";
import { escapeMarkup, formatCell } from "../io/markup.ts";
import type { Figure } from "../plot/chart.ts";
import { toSvg } from "../plot/render.ts";

const MOST_ROWS = 40;
/** Long or constant columns, which a table keeps but does not show. */
const HIDDEN = new Set(["scenario", "inputs", "table_version", "seed"]);

/** Shows a table as HTML, a chart as SVG, or Markdown text below a notebook cell. Await it, or the output may be lost. */
export async function show(content: DataFrame | Figure | string): Promise<void> {
  if (typeof content === "string") return await display({ "text/markdown": content, "text/plain": content });
  if (isFrame(content)) {
    const summary = `Table of ${content.height} rows: ${content.columns.join(", ")}`;
    return await display({ "text/html": tableHtml(content), "text/plain": summary });
  }
  await showSvg(toSvg(content));
}

/** A frame is a proxy whose `in` looks for columns. */
function isFrame(content: DataFrame | Figure): content is DataFrame {
  return typeof (content as DataFrame).getColumns === "function";
}

export function showSvg(svg: string): Promise<void> {
  return display({ "image/svg+xml": svg, "text/plain": "Chart" });
}

export function tableHtml(table: DataFrame): string {
  const rows = toRows(table.head(MOST_ROWS));
  const names = table.columns.filter((name) => !HIDDEN.has(name) && table.getColumn(name).nullCount() < table.height);
  const line = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeMarkup(cell)}</${tag}>`).join("")}</tr>`;
  const body = rows.map((row) => line("td", names.map((name) => formatCell(row[name]))));
  const rest = table.height > rows.length ? `<p>The first ${rows.length} of ${table.height} rows.</p>` : "";
  return `<div style="max-height:22em;overflow:auto"><table class="dataframe" style="white-space:nowrap">\n` +
    `<thead>${line("th", names)}</thead>\n<tbody>\n${body.join("\n")}\n</tbody></table></div>${rest}`;
}
