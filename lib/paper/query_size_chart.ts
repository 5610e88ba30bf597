import * as Plot from "@observablehq/plot";
import { frame } from "../plot/chart.ts";
import { chartRows, type Data } from "../plot/data.ts";
import { heldFixed } from "../plot/held_fixed.ts";
import { methodLabel, REFERENCE } from "../plot/theme.ts";
import type { QuerySizeRow } from "./studies/query_size.ts";

const NETWORKS: Readonly<Record<string, string>> = {
  gap: "Trained for the 1-bit rule",
  "nu-gap": "Trained for the full rule",
  "plain-gap": "Trained on the plain gap",
};
const QUERIES = { comb: "The comb 2, 5, 8, …", random: "Random queries: mean, and 10% to 90%" };

/** A study against K: the comb, and beside it the mean of random queries with a band from their 10% to their 90% point. */
export function querySizeChart(
  study: Data,
  { title, yLabel, marksZero = false }: { title?: string; yLabel: string; marksZero?: boolean },
): Plot.PlotOptions {
  const rows = (chartRows(study) as unknown as QuerySizeRow[]).map((row) => ({
    ...row,
    questioner: row.objective ? NETWORKS[row.objective] : methodLabel(row.method),
    queries: QUERIES[row.queries],
  }));
  const at = { x: "size", y: "value", fx: "queries" }, domain = [...new Set(rows.map(({ questioner }) => questioner))];
  return {
    title,
    caption: heldFixed(study),
    height: 320,
    grid: true,
    fx: { label: null, domain: Object.values(QUERIES) },
    x: { label: "Sectors in the query, K", inset: 8 },
    y: { label: yLabel, inset: 6 },
    color: { domain },
    symbol: { legend: true, domain },
    marks: [
      frame(),
      Plot.ruleY(marksZero ? [0] : [], { strokeDasharray: REFERENCE.dash }),
      Plot.areaY(rows, { x: "size", y1: "low", y2: "high", fx: "queries", fill: "questioner", fillOpacity: 0.14 }),
      Plot.line(rows, { ...at, stroke: "questioner" }),
      Plot.dot(rows, { ...at, fill: "questioner", symbol: "questioner", r: 3 }),
    ],
  };
}
