// What makes a score mean little.
import { mean } from "../math/sequences.ts";
import { quantile } from "../math/statistics.ts";
import { type Readings, strongest } from "./readings.ts";

/** A column that beats all others by 10 dB in nine rows of ten, as a time or a label would; or −1. */
export function strayColumn(readings: Readings): number {
  const leads = readings.map((row) => {
    const best = strongest(row);
    return row.every((value, i) => i === best || !(value > row[best]! - 10)) ? best : -1;
  });
  const [column = -1] = [...Map.groupBy(leads, (lead) => lead)].find(([, rows]) => rows.length >= 0.9 * leads.length) ??
    [];
  return column;
}

/** The share of rows in which several beams have the largest value of the whole table, and that value. */
export function tiesAtSaturation(readings: Readings): { share: number; ceiling: number } {
  const ceiling = readings.reduce((top, row) => Math.max(top, row[strongest(row)] ?? -Infinity), -Infinity);
  return { ceiling, share: mean(readings.map((row) => Number(row.indexOf(ceiling) !== row.lastIndexOf(ceiling)))) };
}

/** Rows that follow each other are alike if they differ by under this share of what rows far apart do. */
const ALIKE = 0.6;

/** Whether the rows follow a route, or repeat a position. An offset between two rows does not count. */
export function followsRoute(readings: Readings): boolean {
  const distance = (a: Float64Array, b: Float64Array): number => {
    const differences = a.map((db, j) => db - b[j]!).filter(Number.isFinite), offset = mean(differences);
    return mean(differences.map((each) => Math.abs(each - offset))) || 0;
  };
  const count = readings.length,
    sample = [...readings.keys()].filter((i) => i > 0 && i % Math.ceil(count / 1000) === 0);
  const typical = (other: (i: number) => number): number =>
    quantile(sample.map((i) => distance(readings[i]!, readings[other(i)]!)), 0.5);
  // The golden share of the table away, and more with each row, so that no period of the table is met again.
  return count >= 10 &&
    typical((i) => i - 1) < ALIKE * typical((i) => Math.floor(i + count * (0.2 + 0.6 * (i * 0.618034 % 1))) % count);
}
