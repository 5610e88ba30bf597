// Where readings saturate, the best beam is not known.
import { mean } from "../math/sequences.ts";
import { type Readings, strongest } from "./readings.ts";

/**
 * The share of rows in which several beams have the largest value of the whole table, and that value. Rows that are
 * each given in dB under their own best beam have no ceiling.
 */
export function tiesAtSaturation(readings: Readings): { share: number; ceiling: number } {
  const ceiling = readings.reduce((top, row) => Math.max(top, row[strongest(row)] ?? -Infinity), -Infinity);
  if (ceiling === 0 && readings.every((row) => row.includes(0))) return { ceiling, share: 0 };
  const isTied = readings.map((row) => Number(row.indexOf(ceiling) !== row.lastIndexOf(ceiling)));
  return { ceiling, share: mean(isTied) };
}
