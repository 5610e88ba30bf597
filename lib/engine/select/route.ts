// Rows that follow a route, or repeat a position, are near copies of their neighbours. They count by blocks.
import { maxBy, mean, span } from "../math/sequences.ts";
import { quantile } from "../math/statistics.ts";
import type { Readings } from "./readings.ts";
import { GOLDEN_SHARE, unevenPlaces } from "./row_samples.ts";

/** Two rows are alike if they differ by under this share of what rows far apart do. */
const ALIKE = 0.8;
/** In a table of n independent rows, that share falls short of 1 by less than this over √n. */
const CHANCE = 1.3;
/** A block is this many times as long as rows stay alike, so that few of its rows lie near another block. */
const REACHES_PER_BLOCK = 4;
/** Blocks are shortened to give this many. A table with fewer rows shows no route. */
const FEWEST_BLOCKS = 10;
/** The rows over which the median distance at one lag is taken. */
const SAMPLED_ROWS = 500;
/** Rows are far apart if the lag between them is from `least` to `least` + `spread` of the table. */
const FAR_LAG = { least: 0.2, spread: 0.6 };
/** Each lag that is tried for the reach is this many times the last. */
const LAG_GROWTH = 1.4;
/**
 * Where rows come round in turns, `matched` of them are matched to find the period. Any lag may fit, so `alike` asks
 * for a plainer likeness than `ALIKE` does.
 */
const TURNS = { matched: 12, alike: 0.6 };

/** The mean difference in dB. An offset between the two rows does not count. */
function distance(a: Float64Array, b: Float64Array): number {
  const differences = a.map((db, beam) => db - b[beam]!).filter(Number.isFinite);
  const offset = mean(differences);
  return mean(differences.map((each) => Math.abs(each - offset))) || 0;
}

/** For any lag, the median distance of rows that far apart, as a share of that of rows far apart. */
function unlikenessOf(rows: Readings): (lag: number) => number {
  const count = rows.length;
  const sample = unevenPlaces(count, SAMPLED_ROWS);
  const typical = (lagOf: (row: number) => number): number =>
    quantile(sample.map((row) => distance(rows[row]!, rows[(row + lagOf(row)) % count]!)), 0.5);
  const far = typical((row) => Math.floor(count * (FAR_LAG.least + FAR_LAG.spread * (row * GOLDEN_SHARE % 1))));
  return (lag) => typical(() => lag) / far;
}

/** The least lag at which rows are no longer alike: 1 for independent rows. It stops at `most`. */
function reachOf(rows: Readings, most: number): number {
  const unlikeness = unlikenessOf(rows);
  const limit = Math.min(ALIKE, 1 - CHANCE / Math.sqrt(rows.length));
  let reach = 1;
  while (reach < most && unlikeness(reach) < limit) reach = Math.ceil(LAG_GROWTH * reach);
  return reach;
}

/** Each row's block along one route. A block ends where two rows differ most. */
function consecutiveBlocks(rows: Readings): number[] {
  const longest = Math.max(2, Math.floor(rows.length / FEWEST_BLOCKS));
  const reach = rows.length < FEWEST_BLOCKS ? 1 : reachOf(rows, longest);
  if (reach === 1) return span(0, rows.length);
  const length = Math.min(REACHES_PER_BLOCK * reach, longest);
  const starts = span(1, Math.floor(rows.length / length)).map((block) => {
    const first = block * length - Math.floor(length / 2);
    return maxBy(span(first, first + length), (row) => distance(rows[row - 1]!, rows[row]!));
  });
  let block = 0;
  return rows.map((_, row) => {
    if (row === starts[block]) block++;
    return block;
  });
}

/** The rows after which a user or a position comes again, if any does. A row's closest match lies a multiple away. */
function periodOf(rows: Readings): number | undefined {
  const lags = span(0, TURNS.matched).map((i) => {
    const row = Math.floor(i * GOLDEN_SHARE % 1 * rows.length);
    const others = span(0, rows.length).filter((other) => other !== row);
    return Math.abs(row - maxBy(others, (other) => -distance(rows[row]!, rows[other]!)));
  });
  const unlikeness = unlikenessOf(rows);
  return lags.sort((a, b) => a - b).find((lag) => lag <= rows.length / 2 && unlikeness(lag) < TURNS.alike);
}

/** Each row's block, from 0. Independent rows each have their own. Rows that come round in turns are sorted first. */
export function blocksOf(rows: Readings): number[] {
  const blocks = consecutiveBlocks(rows);
  const period = isRoute(blocks) || rows.length < 2 * FEWEST_BLOCKS ? undefined : periodOf(rows);
  if (period === undefined) return blocks;
  const byRoute = span(0, rows.length).sort((a, b) => a % period - b % period || a - b);
  const sortedBlocks = consecutiveBlocks(byRoute.map((row) => rows[row]!));
  for (const [place, row] of byRoute.entries()) blocks[row] = sortedBlocks[place]!;
  return blocks;
}

/** Whether any block has more than one row. */
export function isRoute(blocks: readonly number[]): boolean {
  return new Set(blocks).size < blocks.length;
}

/** Whether each row follows the one before it along one route. */
export function isOneRoute(blocks: readonly number[]): boolean {
  return isRoute(blocks) && blocks.every((block, row) => block >= (blocks[row - 1] ?? 0));
}
