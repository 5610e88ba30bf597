import type { DataFrame } from "nodejs-polars";
import { toFrame, toRows } from "./frames.ts";
import type { Sweep } from "./scenario.ts";
import { readStoredSweeps } from "./scenario_file.ts";
import { readRows, writeRows } from "./table_files.ts";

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
