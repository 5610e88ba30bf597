import type { DataFrame } from "nodejs-polars";
import type { Sweep } from "../engine/scenario/scenario.ts";
import { warnOfUnknownKeys } from "../engine/support/suggest.ts";
import { readRows, writeRows } from "../tables/file_formats.ts";
import { toFrame, toRows } from "../tables/frames.ts";
import { inTodaysForm, readStoredSweeps } from "../tables/stored_scenarios.ts";

/** Writes a table as `.parquet`, `.csv` or `.json`, by the extension. */
export async function writeTable(path: string, table: DataFrame): Promise<void> {
  await writeRows(path, toRows(table));
}

/** Reads a table that `writeTable` or `--out` wrote. */
export async function readTable(path: string): Promise<DataFrame> {
  return toFrame(await readRows(path));
}

/**
 * Reads a scenario file, or the scenarios stored in a result table, in the form that `sweep` takes. `method` replaces
 * the stored methods. It is needed where those are your own, since opening data runs no code.
 */
export async function readScenarios(path: string, options: Pick<Sweep, "method"> = {}): Promise<Sweep[]> {
  warnOfUnknownKeys("readScenarios", options, ["method"]);
  const stored = await readStoredSweeps(path, options.method);
  return stored.flatMap((each) => inTodaysForm(each, each.sweep.method === undefined)).map(({ sweep }) => sweep);
}
