// How good the named beams are, with 95% intervals that allow for rows which are alike.
import jStat from "jstat";
import { clamp, mean, span, sum } from "../math/sequences.ts";
import { type Estimate, quantile, Z95 } from "../math/statistics.ts";
import type { Row } from "../support/rows.ts";
import { type Readings, strongest } from "./readings.ts";

/** The link is lost if the named beam hears less than the best by more than this. */
const LOST_DB = 10;

/** The rows of each block. Blocks are independent, and the rows within one are not. */
type Blocks = readonly (readonly number[])[];

/** With B blocks and n rows, se² = B/(B − 1) · Σ (a block's sum of x − mean)² / n². */
function meanByBlocks(values: readonly number[], blocks: Blocks): Estimate {
  const centre = mean(values);
  const squares = sum(blocks.map((rows) => sum(rows.map((row) => values[row]! - centre)) ** 2));
  const count = blocks.length;
  return { mean: centre, se: count > 1 ? Math.sqrt(squares * count / (count - 1)) / values.length : 0 };
}

/** Student's 97.5% point for the blocks of a route, since they are few; and the normal one for independent rows. */
function criticalValue(blocks: Blocks, rows: number): number {
  return blocks.length < rows ? jStat.studentt.inv(0.975, Math.max(1, blocks.length - 1)) : Z95;
}

/** The count of independent rows whose mean would have the same variance (Kish's effective sample size). */
function effectiveRows(values: readonly number[], blocks: Blocks): number {
  const { mean: centre, se } = meanByBlocks(values, blocks);
  const variance = mean(values.map((value) => (value - centre) ** 2));
  const count = se > 0 ? variance / se ** 2 * values.length / (values.length - 1) : blocks.length;
  return clamp(count, blocks.length, values.length);
}

/** The z²/n of a share's interval. A rare event shows little of how alike the rows are, so the losses count too. */
function spreadOf(hits: readonly number[], losses: readonly number[], blocks: Blocks): number {
  const count = Math.min(effectiveRows(hits, blocks), effectiveRows(losses, blocks));
  return criticalValue(blocks, hits.length) ** 2 / count;
}

/** A share p with Wilson's interval, (p + s/2 ± √(s·p·(1 − p) + s²/4)) / (1 + s), where s = z²/n. */
function shareColumns(name: string, hits: readonly number[], losses: readonly number[], blocks: Blocks): Row {
  const share = mean(hits);
  const spread = spreadOf(hits, losses, blocks);
  const half = Math.sqrt(spread * share * (1 - share) + spread ** 2 / 4);
  const end = (side: number): number => clamp((share + spread / 2 + side * half) / (1 + spread), 0, 1);
  return { [name]: share, [`${name}_low`]: end(-1), [`${name}_high`]: end(1) };
}

/** How often the best beam is named, and the gain that is lost. `blockOf` has each row's block. */
export function scoreBeams(
  beams: Readings,
  named: readonly number[],
  blockOf: readonly number[] = span(0, beams.length),
): Row {
  const blocks = [...Map.groupBy(span(0, beams.length), (row) => blockOf[row]).values()];
  const isBest = beams.map((row, i) => Number(row[named[i]!] === row[strongest(row)]));
  const losses = beams.map((row, i) => {
    const power = row[named[i]!]!;
    // A beam with no reading counts as the weakest that has one.
    const heard = Number.isFinite(power) ? power : Math.min(...row.filter(Number.isFinite));
    return row[strongest(row)]! - heard;
  });
  const isOver = (limit: number): number[] => losses.map((db) => Number(db > limit));
  const loss = meanByBlocks(losses, blocks);
  const lossReach = criticalValue(blocks, beams.length) * loss.se;
  // The percentile's interval is that of the share above it, as order statistics (Woodruff, 1952).
  const p90 = quantile(losses, 0.9);
  const rankReach = Math.sqrt(0.9 * 0.1 * spreadOf(isOver(p90), losses, blocks));
  return {
    ...shareColumns("top1", isBest, losses, blocks),
    gain_loss_db: loss.mean,
    gain_loss_db_low: Math.max(0, loss.mean - lossReach),
    gain_loss_db_high: loss.mean + lossReach,
    gain_loss_p90_db: p90,
    gain_loss_p90_db_low: quantile(losses, Math.max(0, 0.9 - rankReach)),
    gain_loss_p90_db_high: quantile(losses, Math.min(1, 0.9 + rankReach)),
    ...shareColumns("lost_rate", isOver(LOST_DB), losses, blocks),
    lost_rate_se: meanByBlocks(isOver(LOST_DB), blocks).se,
  };
}
