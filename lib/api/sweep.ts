import type { DataFrame } from "nodejs-polars";
import type { Sweep } from "../engine/scenario/scenario.ts";
import { expand } from "../engine/scenario/validate.ts";
import { warnOfUnknownKeys } from "../engine/support/suggest.ts";
import { Loader } from "../inputs/loader.ts";
import { bestRows } from "../sweep/best.ts";
import { type RunOptions, runPoints, runSettings } from "../sweep/run.ts";
import { trialRows } from "../sweep/trial_rows.ts";
import { toFrame } from "../tables/frames.ts";

/**
 * Runs every combination of the fields given as lists, on all cores. Returns a row for each: the MSE in rad²
 * (`mse`), its standard error and 95% interval, the miss rate, the pilots used and the beamforming gain lost.
 * Several sweeps in a list make one table.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { sweep } from "@beam20q/beam20q";
 *
 * const table = await sweep({ method: ["lws", "sweep"], snr: [0, 10], trials: 200 }, { cache: false });
 * equal(table.height, 4);
 * ```
 *
 * @param scenarios A scenario in which any field may be a list, or a list of those. Angles are in degrees, and `snr` is
 *   in dB.
 * @param options How to run: the workers, the cache, the precision to stop at, and where progress and warnings go.
 */
export async function sweep(scenarios: Sweep | readonly Sweep[], options: RunOptions = {}): Promise<DataFrame> {
  const settings = runSettings(options), setups = await new Loader(settings.warn).loadAll(expand(scenarios));
  return toFrame(await runPoints(setups, settings));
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
  const { onWarning } = options;
  warnOfUnknownKeys("sweepTrials", options, ["onWarning", "cache", "workers", "progress", "onProgress"], onWarning);
  return toFrame(await trialRows(await new Loader(onWarning).loadAll(expand(scenarios)), options));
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
 * @param options How to run: the workers, the cache, the precision to stop at, and where progress and warnings go.
 */
export async function bestNetRates(scenarios: Sweep | readonly Sweep[], options: RunOptions = {}): Promise<DataFrame> {
  return toFrame(await bestRows(scenarios, runSettings(options)));
}
