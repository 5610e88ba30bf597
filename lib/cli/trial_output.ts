// Prints and writes a table of trials as it grows.
import process from "node:process";
import type { Batches, Cell, Row } from "../engine/support/rows.ts";
import { TextJoiner, writeBatches } from "../tables/batches.ts";
import { formatRows, type Output } from "./output.ts";

/** CSV and JSON come as one table. A table for reading comes in pages, each under its own heading. */
export async function emitTrials(batches: Batches, { format, columns, out }: Output): Promise<void> {
  const joiner = format === "csv" || format === "json" ? new TextJoiner(format) : undefined;
  // A named column may be a field, which is read from the scenario in a point's first row.
  const needsScenario = !/^(main|all)$|\bscenario\b/.test(columns);
  let scenario: Cell = null;
  const print = async (rows: readonly Row[]): Promise<void> => {
    const first = { ...rows[0], scenario: rows[0]!.scenario ?? scenario };
    scenario = rows.findLast((row) => row.scenario !== null)?.scenario ?? scenario;
    const text = formatRows(needsScenario ? rows.with(0, first) : rows, format, columns);
    await write(joiner ? joiner.next(text) : `${text}\n`);
  };
  const each: Batches["each"] = (take) =>
    batches.each(async (rows) => {
      await print(rows);
      await take(rows);
    });
  await (out === null ? each(() => {}) : writeBatches(out, { ...batches, each }));
  if (joiner) await write(joiner.end);
}

/** Waits for a slow reader. One that has left, as `head` does, stops neither the run nor its file. */
function write(text: string): Promise<void> {
  if (process.stdout.listenerCount("error") === 0) process.stdout.on("error", () => {});
  return new Promise((resolve) => process.stdout.write(text, () => resolve()));
}
