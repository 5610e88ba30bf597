// The differences of two points that met the same draws.
import type { Row } from "../support/rows.ts";
import { correlationOf, type GroupedFigure } from "./groups.ts";
import { differenceOf, mapStatistic, NO_DIFFERENCE, type Statistic, statisticCells, statisticOf } from "./statistic.ts";
import type { Tally } from "./tally.ts";

/** A point's sums, and the statistics that they give. */
export interface Measured {
  readonly tally: Tally;
  readonly statistics: Row;
}

/** Each statistic that is compared, and the figure of a trial that it rests on. */
const COMPARED: Readonly<Record<string, GroupedFigure>> = { gain_loss_db: "gain", lost_rate: "lost", net_rate: "rate" };

/** The columns of `own` less the `baseline`, and of the ratio of their MSEs. They are blank if there is no baseline. */
export function pairedColumns(own: Measured, baseline: Measured | undefined): Row {
  const cells: Row = {};
  for (const [column, figure] of Object.entries(COMPARED)) {
    if (column === "net_rate" && typeof own.statistics.net_rate !== "number") continue;
    const difference = baseline && compare(own, baseline, column, figure);
    Object.assign(cells, statisticCells(`${column}_diff`, difference));
  }
  const logRatio = baseline && compare(own, baseline, "mse", "loss", Math.log);
  return { ...cells, ...statisticCells("mse_ratio", logRatio && mapStatistic(logRatio, Math.exp)) };
}

/** The difference on a rising `scale`. Undefined if either point lacks the statistic, or it is not finite there. */
function compare(
  own: Measured,
  baseline: Measured,
  column: string,
  figure: GroupedFigure,
  scale = (value: number): number => value,
): Statistic | undefined {
  const ofOwn = statisticOf(own.statistics, column);
  const ofBaseline = statisticOf(baseline.statistics, column);
  if (!ofOwn || !ofBaseline) return undefined;
  if (own.tally === baseline.tally && ofOwn.value === ofBaseline.value) return NO_DIFFERENCE;
  const correlation = correlationOf(figure, own.tally, baseline.tally);
  const difference = differenceOf(mapStatistic(ofOwn, scale), mapStatistic(ofBaseline, scale), correlation);
  return Number.isFinite(difference.value) ? difference : undefined;
}
