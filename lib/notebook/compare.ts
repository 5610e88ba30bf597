import { readRows } from "../experiment/table_files.ts";
import { quote, reason } from "../io/errors.ts";

/** Allows for the last digits of another processor's sines and logarithms. */
const TOLERANCE = 1e-6;

/** The first difference between a committed table and a fresh one, or undefined if they agree. */
export async function tableDifference(committedPath: string, freshPath: string): Promise<string | undefined> {
  const fresh = await readRows(freshPath), committed = await readRows(committedPath).catch(reason);
  if (typeof committed === "string") return committed;
  if (committed.length !== fresh.length) return `it has ${committed.length} rows, and now there are ${fresh.length}`;
  for (const [i, row] of fresh.entries()) {
    for (const name of new Set([...Object.keys(row), ...Object.keys(committed[i]!)])) {
      const was = committed[i]![name], now = row[name];
      const isClose = typeof was === "number" && typeof now === "number" &&
        Math.abs(was - now) <= TOLERANCE * Math.abs(was);
      if (!isClose && !Object.is(was, now)) {
        return `row ${i + 1} has ${name} ${quote(was)}, and now it is ${quote(now)}`;
      }
    }
  }
}
