// Prints and writes a table of trials as it grows.
import process from "node:process";
import { FieldError } from "../engine/support/errors.ts";
import type { Batches, Cell, Row } from "../engine/support/rows.ts";
import { TextJoiner, writeBatches } from "../tables/batches.ts";
import { choiceOf, formatRows, type Output } from "./output.ts";

/** Ends a run whose output nobody reads any more. */
class ReaderLeft extends Error {}

/** CSV and JSON come as one table. A table for reading comes in pages, each under its own heading. */
export async function emitTrials(batches: Batches, { format, columns, out }: Output): Promise<void> {
  if (format === "latex") {
    throw new FieldError("format", format, "a row for each trial is too much to typeset; give csv", "conflict");
  }
  const joiner = format === "csv" || format === "json" ? new TextJoiner(format) : undefined;
  const choice = choiceOf(columns);
  const printsScenario = typeof choice === "string" || choice.includes("scenario");
  let scenario: Cell = null;
  const print = async (rows: readonly Row[]): Promise<void> => {
    // A named column may be a field, which is read from the scenario. That stands in a point's first row only.
    const first = { ...rows[0], scenario: rows[0]!.scenario ?? scenario };
    scenario = rows.findLast((row) => row.scenario !== null)?.scenario ?? scenario;
    const text = formatRows(printsScenario ? rows : rows.with(0, first), format, columns);
    const isRead = await write(joiner ? joiner.next(`${text}\n`) : `${text}\n`);
    if (!isRead && out === null) throw new ReaderLeft();
  };
  const each: Batches["each"] = (take) =>
    batches.each(async (rows) => {
      await print(rows);
      await take(rows);
    });
  // A closed pipe is seen in the result of each write.
  process.stdout.on("error", () => {});
  try {
    await (out === null ? each(() => {}) : writeBatches(out, { ...batches, each }));
    if (joiner) await write(joiner.end);
  } catch (error) {
    if (!(error instanceof ReaderLeft)) throw error;
  }
}

/** Waits for a slow reader. Resolves to false if the reader has left, as `head` does. */
function write(text: string): Promise<boolean> {
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}
