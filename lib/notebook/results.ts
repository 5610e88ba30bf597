// How the project's own notebooks hand in tables, figures and claims. Files are written only under `reproduce`,
// so playing with a notebook never overwrites a committed result.
import { join } from "node:path";
import type { DataFrame } from "nodejs-polars";
import { writeTable } from "../api/storage.ts";
import { environment, writeAtomic } from "../host/files.ts";
import { claimsMarkdown, judgeFigure } from "../paper/claims/judge.ts";
import type { Figure } from "../plot/chart.ts";
import { toPng } from "../plot/export.ts";
import { toSvg } from "../plot/render.ts";
import { toFrame, toRows } from "../tables/frames.ts";
import { show, showSvg } from "./show.ts";

const kept = new Map<string, DataFrame>();

/** The folder in which `reproduce` collects this notebook's files. */
export function stage(): string | undefined {
  return environment("BEAM20Q_STAGE");
}

/** Names a result table, for the claims and for `data/`. */
export async function keep(name: string, table: DataFrame): Promise<DataFrame> {
  kept.set(name, table);
  if (stage()) await writeTable(join(stage()!, "data", `${name}.parquet`), table);
  return table;
}

/** Shows a figure, and names it for `figures/`. The gallery prints the caption. */
export async function figure(name: string, caption: string, charts: Figure): Promise<void> {
  const svg = toSvg(charts, caption);
  keepFile(`${name}.svg`, svg);
  if (stage()) keepFile(`${name}.png`, await toPng(svg));
  await showSvg(svg);
}

export function keepFile(name: string, content: string | Uint8Array): void {
  if (stage()) writeAtomic(join(stage()!, "figures", name), content);
}

/** Judges the claims about one of the paper's figures from the tables kept so far, and shows the verdicts. */
export async function claims(figureNumber: number): Promise<void> {
  const rows = judgeFigure(figureNumber, <Shape>(name: string) => {
    const table = kept.get(name);
    if (!table) throw new Error(`Cannot judge the claims without the table ${name}: run the cells above first`);
    return toRows<Shape>(table);
  });
  await keep(`fig${String(figureNumber).padStart(2, "0")}_claims`, toFrame(rows));
  await show(claimsMarkdown(rows));
}
