import type { DataFrame } from "nodejs-polars";
import type { Sweep } from "../scenario/scenario.ts";
import { readRows, writeRows } from "../tables/file_formats.ts";
import { toFrame, toRows } from "../tables/frames.ts";
import { readStoredSweeps } from "../tables/stored_scenarios.ts";

/** Writes a table as `.parquet`, `.csv` or `.json`, by the extension. */
export async function writeTable(path: string, table: DataFrame): Promise<void> {
  await writeRows(path, toRows(table));
}

/** Reads a table that `writeTable` or `--out` wrote. */
export async function readTable(path: string): Promise<DataFrame> {
  return toFrame(await readRows(path));
}

/** Reads a scenario file, or the scenarios stored in a result table, in the form that `sweep` takes. */
export async function readScenarios(path: string): Promise<Sweep[]> {
  return (await readStoredSweeps(path)).map(({ sweep }) => sweep);
}
