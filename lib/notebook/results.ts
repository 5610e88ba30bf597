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

/**
 * Names a result table, for the claims and for `data/`, and returns it as a frame. Only `reproduce` writes the file.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { keep } from "@beam20q/beam20q/notebook";
 *
 * const table = await keep("squares", [{ n: 2, square: 4 }, { n: 3, square: 9 }]);
 * equal(table.height, 2);
 * ```
 *
 * @param name The name of its file in `data/`, without `.parquet`.
 * @param data A polars frame, or a list of rows.
 */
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
 *
 * ```ts ignore
 * import { lossChart, sweep } from "@beam20q/beam20q";
 * import { figure } from "@beam20q/beam20q/notebook";
 *
 * const table = await sweep({ snr: [0, 5, 10] });
 * await figure("loss", "The MSE falls as the SNR rises.", lossChart(table), table);
 * ```
 *
 * @param name The name of its files, without an ending.
 * @param text The caption.
 * @param drawing One chart, or a list of rows of them.
 * @param table The numbers behind it, which are kept as by `keep`.
 */
export async function figure(name: string, text: string, drawing: Drawing, table?: Data): Promise<void> {
  if (table && ![...kept.values()].some((each) => each === table)) await keep(name, table);
  const drawn = panelRows(drawing).flat().flatMap((panel) => isChart(panel) ? panel.rows ?? [] : []);
  const counts = countRows([...drawn, ...table ? chartRows(table) : []]);
  const caption = `${text} ${counts.read > 0 ? countsSentence(counts) : ""}`.replace(/\s+/g, " ").trim();
  const svg = toSvg(drawing, caption);
  keepFile(`${name}.svg`, svg);
  if (stage()) keepFile(`${name}.png`, await toPng(svg));
  if (stage() && environment("BEAM20Q_FLAGS")?.includes("--pdf")) {
    const { toPdf } = await import("../plot/pdf.ts");
    keepFile(`${name}.pdf`, await toPdf(drawing));
  }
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

/**
 * Names another file for `figures/`. Only `reproduce` writes it.
 *
 * ```ts ignore
 * import { replayHtml, traceTrial } from "@beam20q/beam20q";
 * import { keepFile } from "@beam20q/beam20q/notebook";
 *
 * keepFile("replay.html", replayHtml([await traceTrial({ pilots: 4 })]));
 * ```
 *
 * @param name The name of the file, with its ending.
 * @param content Its text or its bytes.
 */
export function keepFile(name: string, content: string | Uint8Array): void {
  if (stage()) writeAtomic(join(stage()!, "figures", name), content);
}
