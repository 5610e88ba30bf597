// Which rows calibrate, and which are tested. No row does both.
import type { Random } from "../math/random.ts";
import { clamp, span } from "../math/sequences.ts";
import type { Survey } from "./readings.ts";

export interface Split {
  readonly calibration: readonly number[];
  readonly test: readonly number[];
}

/** Some rows without those that repeat an earlier one, in the beams and in the probes. */
export function withoutRepeats({ beams, probes }: Survey, rows: readonly number[]): number[] {
  const seen = new Set<string>();
  return rows.filter((row) => {
    const key = `${beams[row]};${probes?.[row]}`;
    const isNew = !seen.has(key);
    seen.add(key);
    return isNew;
  });
}

/** About `count` rows, at random or the first. Rows of one block go together, and one block is left to test. */
function chosenAmong(blocks: readonly number[][], count: number, random?: Random): number[] {
  const rows = blocks.flat();
  if (!random) return rows.slice(0, count);
  const wanted = Math.round(count * blocks.length / rows.length);
  const taken = blocks.length < rows.length ? clamp(wanted, 1, blocks.length - 1) : wanted;
  return Array.from(random.subset(blocks.length, taken), (block) => blocks[block]!).flat();
}

/**
 * Splits the rows, given the best beam and the block of each. A `size` under 1 is a share of them all. From 1 up it is
 * a number of rows for each beam, and the rows of a beam that has no more than that, or only one block, are left out.
 * With no `random`, the calibration takes the first rows.
 */
export function splitRows(bests: readonly number[], blocks: readonly number[], size: number, random?: Random): Split {
  const all = span(0, bests.length);
  const inBlocks = (rows: readonly number[]): number[][] => [...Map.groupBy(rows, (row) => blocks[row]).values()];
  const canBeSplit = (rows: readonly number[]): boolean => rows.length > size && (!random || inBlocks(rows).length > 1);
  const groups = size < 1 ? [all] : [...Map.groupBy(all, (row) => bests[row]).values()].filter(canBeSplit);
  const countFor = (rows: readonly number[]): number => size < 1 ? Math.round(size * rows.length) : size;
  const calibration = new Set(groups.flatMap((rows) => chosenAmong(inBlocks(rows), countFor(rows), random)));
  const kept = groups.flat().sort((a, b) => a - b);
  return { calibration: kept.filter((row) => calibration.has(row)), test: kept.filter((row) => !calibration.has(row)) };
}
