import * as Plot from "@observablehq/plot";
import type { Objective } from "../engine/learn/model.ts";
import { frame } from "../plot/chart.ts";
import { chartRows, type Data } from "../plot/data.ts";
import { heldFixed } from "../plot/held_fixed.ts";
import { COLOURS, methodColour, REFERENCE } from "../plot/theme.ts";
import { type ReadingName, readingOf } from "./networks/readings.ts";
import type { QuerySizeRow } from "./studies/query_size.ts";

const QUERIES = { comb: "The comb 2, 5, 8, …", random: "Random queries: mean, and 10% to 90%" };
/** A network has one colour in all these charts: the paper's by their reading, and ours by their objective. */
const NETWORK_COLOURS: Readonly<Record<ReadingName | Objective, string>> = {
  paper_1bit: COLOURS.vermilion,
  paper_full: COLOURS.indigo,
  paper_1bit_random: COLOURS.green,
  paper_1bit_seed2: COLOURS.teal,
  gap: COLOURS.orange,
  "nu-gap": COLOURS.purple,
  "plain-gap": COLOURS.grey,
};

function colourOf(row: Omit<QuerySizeRow, "queries">): string {
  const network = readingOf(row) ?? row.objective as Objective | null;
  return network ? NETWORK_COLOURS[network] : methodColour(row.method);
}

/**
 * A study against K: the comb, and beside it the mean of random queries with a band from their 10% to their 90% point.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { querySizeChart, querySizeStudy } from "@beam20q/beam20q/paper";
 *
 * const study = await querySizeStudy("gap", { antennas: 16, sectors: 16 }, { sizes: [2, 4], randomQueries: 5 });
 * equal(querySizeChart(study, { yLabel: "Gap", marksZero: true }).y?.label, "Gap");
 * ```
 *
 * @param study What `querySizeStudy` or `storedStudy` returned, or its rows.
 * @param options The `title`, the `yLabel` of the measure, and `marksZero` for a line at 0.
 */
export function querySizeChart(
  study: Data,
  { title, yLabel, marksZero = false }: { title?: string; yLabel: string; marksZero?: boolean },
): Plot.PlotOptions {
  const rows = (chartRows(study) as unknown as QuerySizeRow[]).map((row) => ({
    ...row,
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
    color: { domain, range: domain.map((name) => colourOf(rows.find(({ questioner }) => questioner === name)!)) },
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
