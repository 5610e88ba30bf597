// How the project's own notebooks hand in tables, figures and claims. Files are written only under `reproduce`,
// so playing with a notebook never overwrites a committed result.
import { join } from "node:path";
import type { DataFrame } from "nodejs-polars";
import { writeTable } from "../api/storage.ts";
import { InputError } from "../engine/support/errors.ts";
import { escapeMarkup } from "../engine/support/markup.ts";
import { environment, writeAtomic } from "../host/files.ts";
import { display } from "../host/jupyter.ts";
import { chartRows, type Data, isFrame } from "../plot/data.ts";
import { toPng } from "../plot/export.ts";
import { type Drawing, isChart, panelRows } from "../plot/figure.ts";
import { toSvg } from "../plot/render.ts";
import { toFrame } from "../tables/frames.ts";
import { countRows, COUNTS_FILE, countsSentence, countTables } from "./row_counts.ts";
import { showSvg } from "./show.ts";

const kept = new Map<string, DataFrame>();

/** The folder in which `reproduce` collects this notebook's files. */
export function stage(): string | undefined {
  return environment("BEAM20Q_STAGE");
}

/** Names a table for the claims alone. It is written nowhere. */
export function hold(name: string, table: DataFrame): DataFrame {
  kept.set(name, table);
  return table;
}

/** Names a result table, for the claims and for `data/`. */
export async function keep(name: string, data: Data): Promise<DataFrame> {
  const table = hold(name, isFrame(data) ? data : toFrame(data));
  if (!stage()) return table;
  await writeTable(join(stage()!, "data", `${name}.parquet`), table);
  const results = [...kept].filter(([each]) => !each.endsWith("_claims"));
  const counts = countTables(new Map(results.map(([each, { height }]) => [each, height])));
  writeAtomic(join(stage()!, COUNTS_FILE), JSON.stringify(counts));
  return table;
}

/**
 * Shows a figure with its caption below. Its name is that of its files in `figures/`, and of its table in `data/`
 * unless that has a name already. If it rests on stored rows, the caption says on how many.
 */
export async function figure(name: string, text: string, drawing: Drawing, table?: Data): Promise<void> {
  if (table && ![...kept.values()].some((each) => each === table)) await keep(name, table);
  const drawn = panelRows(drawing).flat().flatMap((panel) => isChart(panel) ? panel.rows ?? [] : []);
  const counts = countRows([...drawn, ...table ? chartRows(table) : []]);
  const caption = `${text} ${counts.read > 0 ? countsSentence(counts) : ""}`.replace(/\s+/g, " ").trim();
  const svg = toSvg(drawing, caption);
  keepFile(`${name}.svg`, svg);
  if (stage()) keepFile(`${name}.png`, await toPng(svg));
  await showSvg(() => svg);
  await display({ "text/html": `<p><i>${escapeMarkup(caption)}</i></p>`, "text/plain": caption });
}

/** The table that a cell above has named. */
export function keptTable(name: string): DataFrame {
  const table = kept.get(name);
  if (!table) {
    throw new InputError(`Cannot go on without the table ${name}: run the cells above first`, {
      code: "out-of-order",
      value: name,
    });
  }
  return table;
}

/** Names another file for `figures/`. */
export function keepFile(name: string, content: string | Uint8Array): void {
  if (stage()) writeAtomic(join(stage()!, "figures", name), content);
}
