import { quote } from "../engine/support/errors.ts";
import type { Row } from "../engine/support/rows.ts";

/** Allows for the last digits of another processor's sines and logarithms. */
const TOLERANCE = 1e-6;

/** The first difference between stored rows and fresh ones, or undefined if they agree. */
export function rowsDifference(stored: readonly Row[], fresh: readonly Row[]): string | undefined {
  if (stored.length !== fresh.length) return `it has ${stored.length} rows, and now there are ${fresh.length}`;
  for (const [i, row] of fresh.entries()) {
    for (const name of new Set([...Object.keys(row), ...Object.keys(stored[i]!)])) {
      const was = stored[i]![name], now = row[name];
      const isClose = typeof was === "number" && typeof now === "number" &&
        Math.abs(was - now) <= TOLERANCE * Math.abs(was);
      if (!isClose && !Object.is(was, now)) {
        return `row ${i + 1} has ${name} ${quote(was)}, and now it is ${quote(now)}`;
      }
    }
  }
}
