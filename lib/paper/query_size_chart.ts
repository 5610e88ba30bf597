import { addRule, type Chart } from "../plot/chart.ts";
import { chartRows, type Data } from "../plot/data.ts";
import { lineChart } from "../plot/line_chart.ts";
import { REFERENCE } from "../plot/theme.ts";
import type { QuerySizeRow } from "./studies/query_size.ts";

const NETWORKS: Readonly<Record<string, string>> = {
  gap: "1-bit network",
  "nu-gap": "full-rule network",
  "plain-gap": "plain-gap network",
};

/** A study against K: the comb, and beside it the mean of random queries with a band from their 10% to their 90% point. */
export function querySizeChart(
  study: Data,
  { yLabel, prefix = "", marksZero = false }: { yLabel: string; prefix?: string; marksZero?: boolean },
): Chart[] {
  const rows = chartRows(study) as unknown as QuerySizeRow[],
    ends = rows.flatMap(({ value, low, high }) => [value, low, high]);
  const titles = { comb: `${prefix}The comb 2, 5, 8, …`, random: "Random queries: mean and 10–90%" };
  return Object.entries(titles).map(([kind, title]) => {
    const chart = lineChart(rows.filter(({ queries }) => queries === kind), {
      title,
      x: "size",
      y: "value",
      band: kind === "random" ? ["low", "high"] : undefined,
      xLabel: "Sectors in the query, K",
      yLabel,
      label: ({ method, objective }) => objective ? `${method}, ${NETWORKS[String(objective)]}` : String(method),
      include: [Math.min(...ends), Math.max(...ends)],
      height: 300,
    });
    return marksZero ? addRule(chart, "y", 0, "", REFERENCE) : chart;
  });
}
