import { Marked } from "marked";
import { span } from "../engine/math/sequences.ts";
import type { BeamReport } from "../engine/simulate/beam_report.ts";
import type { Trace } from "../engine/simulate/trace.ts";
import { toBase64 } from "../engine/support/base64.ts";
import { InputError, warnOnConsole } from "../engine/support/errors.ts";
import { isRecord } from "../engine/support/json.ts";
import { escapeMarkup, formatCell, formatNumber } from "../engine/support/markup.ts";
import type { Cell, Row } from "../engine/support/rows.ts";
import { warnOfUnknownKeys } from "../engine/support/suggest.ts";
import { breathe, interruptSignal } from "../host/interrupt.ts";
import { type Bundle, display, inNotebook } from "../host/jupyter.ts";
import { warnOfEditedLibrary } from "../host/restart.ts";
import { type Data, isFrame } from "../plot/data.ts";
import { toPng } from "../plot/export.ts";
import { isDrawing, isElement } from "../plot/figure.ts";
import { heldFixed } from "../plot/held_fixed.ts";
import { toSvg } from "../plot/render.ts";
import { spectrumChart } from "../plot/spectrum_chart.ts";
import { traceChart } from "../plot/trace_chart.ts";
import { type ColumnChoice, displayOf, notesOf, toHtml, toText } from "../tables/display.ts";
import { toRows } from "../tables/frames.ts";

const MOST_ROWS = 40;
const DISPLAY = Symbol.for("Jupyter.display");

/** HTML inside Markdown stays text. */
const markdown = new Marked({ renderer: { html: ({ text }) => escapeMarkup(text) } });

/** How `show` lays out a table. */
export interface ShowOptions {
  /** Of a table: its main columns (the default), all of them, or those named. */
  readonly columns?: ColumnChoice;
  /** The most rows of a table to show; 40 by default. */
  readonly rows?: number;
  /** Stands below a table. For a result table it is, by default, the settings that were held fixed. */
  readonly caption?: string;
}

/**
 * Shows something below a notebook cell: Markdown text, a number, a list, an object, rows, a polars frame, a chart in
 * ordinary Plot or a ready-made one, a beam or a trace. Await it, or the output may be lost. A script prints it.
 *
 * ```ts
 * import { rejects } from "node:assert/strict";
 * import { show } from "@beam20q/beam20q";
 *
 * await show([{ method: "lws", mse: 0.01 }], { caption: "One row." });
 * await rejects(show(undefined), { code: "invalid-value" });
 * ```
 *
 * @param given What to show, or a promise of it.
 * @param options For a table: its columns, the most rows, and a caption.
 */
export async function show(given: unknown, options: ShowOptions = {}): Promise<void> {
  warnOfUnknownKeys("show", options, ["columns", "rows", "caption"]);
  warnOfEditedLibrary(warnOnConsole);
  await breathe(interruptSignal());
  const content = unwrapped(given instanceof Promise ? await given : given);
  if (typeof content === "string") return await showMarkdown(content);
  if (isDrawing(content)) return await showSvg(() => toSvg(content));
  const rows = tableOf(content, (options.rows ?? MOST_ROWS) + 1);
  if (rows) {
    const all = isFrame(content) || Array.isArray(content) ? content : rows;
    return await showTable(rows, isFrame(all) ? all.height : all.length, { caption: settingsOf(all), ...options });
  }
  if (content === undefined || typeof content === "function" || typeof content === "symbol") {
    const remedy = typeof content === "function"
      ? "call it, and show what it returns"
      : "give text, numbers, a table or a chart";
    throw new InputError(`Cannot show ${content === undefined ? "undefined" : `a ${typeof content}`}: ${remedy}`, {
      code: "invalid-value",
      value: content,
    });
  }
  await display({ "text/plain": formatCell(content) || String(content ?? "null") || "(empty)" });
}

/**
 * Shows a template as Markdown, with its numbers to three digits and its lists joined.
 *
 * ```ts
 * import { say } from "@beam20q/beam20q/notebook";
 *
 * await say`The MSE is ${0.012345} at ${[0, 5]} dB.`; // The MSE is 0.0123 at 0, 5 dB.
 * ```
 *
 * @param parts The template's text.
 * @param values What stands between the parts.
 */
export function say(parts: TemplateStringsArray, ...values: unknown[]): Promise<void> {
  const word = (value: unknown): string =>
    Array.isArray(value)
      ? value.map(word).join(", ")
      : typeof value === "number"
      ? formatNumber(value).replace(/^-/, "−")
      : formatCell(value);
  return show(
    parts.map((part, i) => part.replace(/\n +/g, "\n") + (i < values.length ? word(values[i]) : "")).join(""),
  );
}

/** What stands for a thing whose own parts would say little. */
function unwrapped(content: unknown): unknown {
  const methods = content as { collectSync?(): unknown; toFrame?(): unknown } | null;
  if (isFrame(content) || isElement(content) || typeof content !== "object") return content;
  if (typeof methods?.collectSync === "function") return methods.collectSync();
  if (typeof methods?.toFrame === "function") return methods.toFrame();
  if (!isRecord(content)) return content;
  if (Array.isArray(content.spectrum) && "gap" in content) return spectrumChart(content as unknown as BeamReport);
  return Array.isArray(content.steps) && "centres" in content ? traceChart(content as unknown as Trace) : content;
}

/** The first rows of whatever reads best as a table. */
function tableOf(content: unknown, most: number): Row[] | undefined {
  if (isFrame(content)) return content.height > 0 ? toRows(content.head(most)) : [];
  if (content instanceof Map) return tableOf(Array.from(content, ([key, value]) => ({ key, value })), most);
  if (Array.isArray(content)) {
    const isTable = content.every((row) => typeof row === "object" && row !== null);
    return isTable ? content.slice(0, most).map((row) => ({ ...row })) : undefined;
  }
  if (!isRecord(content) || Symbol.iterator in content || Object.keys(content).length === 0) return undefined;
  // An object of equally long lists, such as a complex vector, has a column for each.
  const lengths = Object.values(content).map((value) =>
    typeof value === "object" ? (value as ArrayLike<Cell> | null)?.length : 0
  );
  if (!lengths[0] || lengths.some((length) => length !== lengths[0])) return [content as Row];
  const columns = Object.entries(content as Record<string, ArrayLike<Cell>>);
  return span(0, lengths[0]).map((i) => Object.fromEntries(columns.map(([name, cells]) => [name, cells[i]!])));
}

/** A large frame of her own is not read through for nothing. */
function settingsOf(table: Data): string {
  return isFrame(table) && !table.columns.includes("seed") && !table.columns.includes("scenario")
    ? ""
    : heldFixed(table);
}

async function showTable(
  rows: readonly Row[],
  height: number,
  { columns, rows: most = MOST_ROWS, caption }: ShowOptions,
): Promise<void> {
  if (rows.length === 0) return await display({ "text/plain": "(no rows)" });
  const table = displayOf(rows.slice(0, most), columns);
  const note = [
    ...notesOf(table, caption ?? ""),
    height > most && `The first ${most} of ${height} rows.`,
    table.omitted && `${table.omitted}: add { columns: "all" }.`,
  ].filter(Boolean).join(" ");
  await display({
    "text/html": toHtml(table) + (note && `<p><small>${escapeMarkup(note)}</small></p>`),
    "text/plain": [toText(table), note].join("\n").trimEnd(),
  });
}

/** Jupyter shows no Markdown or SVG output until a notebook is trusted, so they go as HTML, and with a PNG. */
export async function showMarkdown(text: string, folded?: { summary: string; text: string }): Promise<void> {
  // Notebook 6 draws no triangle before a summary, so it is underlined like a link.
  const fold = folded
    ? `<details><summary><u>${escapeMarkup(folded.summary)}</u></summary>${await markdown.parse(folded.text)}</details>`
    : "";
  await display({ "text/html": await markdown.parse(text) + fold, "text/plain": text });
}

export async function showSvg(draw: () => string): Promise<void> {
  if (!inNotebook()) return console.log('A chart cannot be shown here: save it with saveChart("chart.png", chart).');
  await display(await chartBundle(draw()));
}

async function chartBundle(svg: string): Promise<Bundle> {
  return { "image/svg+xml": svg, "image/png": toBase64(await toPng(svg, 1)), "text/plain": "Chart" };
}

// The kernel asks a cell's last value for this method. A chart may be a plain object, a list of them or a mark of Plot's,
// so all objects are given it, and only a chart answers.
if (inNotebook()) {
  Object.defineProperty(Object.prototype, DISPLAY, {
    configurable: true,
    get(): (() => Promise<Bundle>) | undefined {
      return isDrawing(this) ? () => chartBundle(toSvg(this)) : undefined;
    },
    set(value: unknown): void {
      Object.defineProperty(this, DISPLAY, {
        value,
        writable: true,
        configurable: true,
        enumerable: true,
      });
    },
  });
}
