// Which rows calibrate, and which are tested. No row does both.
import type { Random } from "../math/random.ts";
import { span } from "../math/sequences.ts";

export interface Split {
  readonly calibration: readonly number[];
  readonly test: readonly number[];
}

/**
 * `bests` is each row's best beam, or −1 for a row that cannot be used. A `size` from 1 up is a number of rows for
 * each beam that is the best in more rows than that, and the other beams' rows are left out. A smaller one is a share
 * of all rows. With no `random`, the calibration takes the first rows.
 */
export function splitRows(bests: readonly number[], size: number, random?: Random): Split {
  const usable = span(0, bests.length).filter((row) => bests[row]! >= 0), calibration = new Set<number>();
  const groups = size < 1
    ? [usable]
    : [...Map.groupBy(usable, (row) => bests[row]).values()].filter((rows) => rows.length > size);
  for (const rows of groups) {
    const count = size < 1 ? Math.round(size * rows.length) : size;
    for (const i of random?.subset(rows.length, count) ?? span(0, count)) calibration.add(rows[i]!);
  }
  const kept = groups.flat().sort((a, b) => a - b);
  return { calibration: kept.filter((row) => calibration.has(row)), test: kept.filter((row) => !calibration.has(row)) };
}
