import type { DataFrame } from "nodejs-polars";
import { checkValue, field, FILE } from "../engine/scenario/field.ts";
import type { Sweep } from "../engine/scenario/scenario.ts";
import { expand } from "../engine/scenario/validate.ts";
import type { Batches } from "../engine/support/rows.ts";
import { warnOfUnknownKeys } from "../engine/support/suggest.ts";
import { checkWritable } from "../host/files.ts";
import { Loader } from "../inputs/loader.ts";
import { bestRows } from "../sweep/best.ts";
import { type RunOptions, runSettings } from "../sweep/settings.ts";
import { loadStudy, questionOf, type QuestionOptions, runStudy } from "../sweep/study.ts";
import { trialBatches } from "../sweep/trial_rows.ts";
import { frameOf, writeBatches } from "../tables/batches.ts";
import { toFrame } from "../tables/frames.ts";

/**
 * Runs every combination of the fields given as lists, on all cores. Returns a row for each: the beamforming gain
 * loss with its percentiles, the outage, and the MSE in rad² (`mse`), each with its 95% interval. Several sweeps in a
 * list make one table.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { sweep } from "@beam20q/beam20q";
 *
 * const table = await sweep({ method: ["lws", "sweep"], snr: [0, 10], trials: 200 }, { cache: false });
 * equal(table.height, 4);
 *
 * // Is weighted better than lws, and how many pilots does it need?
 * const link = { method: "weighted", antennas: 16, trials: 200 } as const;
 * const compared = await sweep(link, { versus: "lws", cache: false });
 * equal(compared.toRecords()[1]!.gain_loss_db_diff, 0);
 * const needed = await sweep(link, { solve: "pilots", target: "gain_loss_p95_db<=1", cache: false });
 * equal(needed.toRecords()[0]!.target_met, true);
 * ```
 *
 * @param scenarios A scenario in which any field may be a list, or a list of those. Angles are in degrees, and `snr` is
 *   in dB.
 * @param options What to ask: `versus` a baseline, or `solve` a field for a `target`. And how to run: the workers, the
 *   cache, the precision to stop at, and where progress and warnings go.
 */
export async function sweep(
  scenarios: Sweep | readonly Sweep[],
  options: QuestionOptions & RunOptions = {},
): Promise<DataFrame> {
  const { versus, solve, target, ...running } = options;
  const settings = runSettings(running);
  const study = await loadStudy(scenarios, questionOf({ versus, solve, target }), settings.warn);
  return toFrame(await runStudy(study, settings));
}

/**
 * The same trials as `sweep`, with a row for each: up to a million rows, on this thread.
 *
 * ```ts
 * import { equal, ok } from "node:assert/strict";
 * import { sweepTrials } from "@beam20q/beam20q";
 *
 * const table = await sweepTrials({ antennas: 16, snr: [0, 10], trials: 20 });
 * equal(table.height, 40);
 * ok(table.columns.includes("estimate_deg"));
 * ```
 *
 * @param scenarios A scenario in which any field may be a list, or a list of those. Angles are in degrees, and `snr` is
 *   in dB.
 * @param options Whether to show a progress bar, and where progress and warnings go.
 */
export async function sweepTrials(
  scenarios: Sweep | readonly Sweep[],
  options: Pick<RunOptions, "onWarning" | "progress" | "onProgress"> = {},
): Promise<DataFrame> {
  return await frameOf(await batchesOf("sweepTrials", scenarios, options));
}

/**
 * Writes the table of `sweepTrials` as its trials run, so that it is never held in memory.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { readTable, writeTrials } from "@beam20q/beam20q";
 *
 * const path = await Deno.makeTempFile({ suffix: ".parquet" });
 * await writeTrials(path, { antennas: 16, snr: [0, 10], trials: 20 });
 * equal((await readTable(path)).height, 40);
 * await Deno.remove(path);
 * ```
 *
 * @param path A `.parquet`, `.csv` or `.json` file. One that is there is replaced.
 * @param scenarios As `sweepTrials` takes them.
 * @param options Whether to show a progress bar, and where progress and warnings go.
 */
export async function writeTrials(
  path: string,
  scenarios: Sweep | readonly Sweep[],
  options: Pick<RunOptions, "onWarning" | "progress" | "onProgress"> = {},
): Promise<void> {
  checkValue("path", field(FILE, "", ""), path);
  checkWritable("path", path);
  await writeBatches(path, await batchesOf("writeTrials", scenarios, options));
}

async function batchesOf(caller: string, scenarios: Sweep | readonly Sweep[], options: RunOptions): Promise<Batches> {
  const { onWarning } = options;
  warnOfUnknownKeys(caller, options, ["onWarning", "cache", "workers", "progress", "onProgress"], onWarning);
  return trialBatches(await new Loader(onWarning).loadAll(expand(scenarios)), options);
}

/**
 * For each method on a link, the row of `sweep` whose pilots and rounds give the best net rate. It tries 4 to 128
 * pilots, in 1 to 4 rounds or a round each, with the paper's method, ours and their fitted rivals. Lists of your own
 * replace those.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { bestNetRates } from "@beam20q/beam20q";
 *
 * const link = { antennas: 16, timing: "nr", snr: 10, trials: 100 } as const;
 * const best = await bestNetRates({ ...link, method: "weighted", pilots: 8, rounds: [1, 8] }, { cache: false });
 * equal(best.getColumn("mean_rounds").get(0), 1);
 * ```
 *
 * @param scenarios The links, as `sweep` takes them. Each needs times, from `timing` or from fields of its own in µs.
 * @param options The method to compare with, as `versus`, and how to run, as for `sweep`.
 */
export async function bestNetRates(
  scenarios: Sweep | readonly Sweep[],
  options: Pick<QuestionOptions, "versus"> & RunOptions = {},
): Promise<DataFrame> {
  const { versus, ...running } = options;
  return toFrame(await bestRows(scenarios, runSettings(running), questionOf({ versus }).versus));
}
