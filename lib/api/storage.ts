import type { DataFrame } from "nodejs-polars";
import type { Sweep } from "../engine/scenario/scenario.ts";
import { warnOfUnknownKeys } from "../engine/support/suggest.ts";
import { saveRows } from "../plot/paper_table.ts";
import { readRows } from "../tables/file_formats.ts";
import { toFrame, toRows } from "../tables/frames.ts";
import { inTodaysForm, readStoredSweeps } from "../tables/stored_scenarios.ts";

/**
 * Writes a table as `.parquet`, `.csv` or `.json`, by the extension. A `.tex` file gets a booktabs table of the main
 * columns, rounded and with a caption, which cannot be read back.
 *
 * ```ts
 * import { match } from "node:assert/strict";
 * import { sweep, writeTable } from "@beam20q/beam20q";
 *
 * const folder = await Deno.makeTempDir();
 * await writeTable(`${folder}/study.csv`, await sweep({ trials: 10 }, { cache: false, workers: 1 }));
 * match(await Deno.readTextFile(`${folder}/study.csv`), /gain_loss_db/);
 * await Deno.remove(folder, { recursive: true });
 * ```
 *
 * @param path The file to write. One that is there is replaced.
 * @param table The table, such as `sweep` or `selectBeams` returns.
 * @param options `columns` are those of a `.tex` file: "main" (the default), "all", or a list of names. The other formats
 * keep every column.
 */
export async function writeTable(
  path: string,
  table: DataFrame,
  options: { readonly columns?: "main" | "all" | readonly string[] } = {},
): Promise<void> {
  warnOfUnknownKeys("writeTable", options, ["columns"]);
  await saveRows(path, toRows(table), options.columns);
}

/**
 * Reads a table that `writeTable` or `--out` wrote.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { readTable, sweep, writeTable } from "@beam20q/beam20q";
 *
 * const path = await Deno.makeTempFile({ suffix: ".parquet" });
 * await writeTable(path, await sweep({ snr: [0, 5], trials: 10 }, { cache: false, workers: 1 }));
 * deepEqual((await readTable(path)).getColumn("snr_db").toArray(), [0, 5]);
 * await Deno.remove(path);
 * ```
 *
 * @param path A `.parquet`, `.csv` or `.json` file.
 */
export async function readTable(path: string): Promise<DataFrame> {
  return toFrame(await readRows(path));
}

/**
 * Reads a scenario file, or the scenarios stored in a result table, in the form that `sweep` takes.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { readScenarios } from "@beam20q/beam20q";
 *
 * const path = await Deno.makeTempFile({ suffix: ".json" });
 * await Deno.writeTextFile(path, JSON.stringify({ version: 2, antennas: 32, snr: [0, 5] }));
 * deepEqual(await readScenarios(path), [{ antennas: 32, snr: [0, 5] }]);
 * await Deno.remove(path);
 * ```
 *
 * @param path A scenario file (`.json`), or a table that `writeTable` or `--out` wrote.
 * @param options `method` replaces the stored methods. It is needed where those are your own, since opening data runs
 * no code.
 */
export async function readScenarios(path: string, options: Pick<Sweep, "method"> = {}): Promise<Sweep[]> {
  warnOfUnknownKeys("readScenarios", options, ["method"]);
  const stored = await readStoredSweeps(path, options.method);
  return stored.flatMap((each) => inTodaysForm(each, each.sweep.method === undefined)).map(({ sweep }) => sweep);
}
