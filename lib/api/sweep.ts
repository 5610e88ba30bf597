import type { DataFrame } from "nodejs-polars";
import type { Sweep } from "../engine/scenario/scenario.ts";
import { expand } from "../engine/scenario/validate.ts";
import { warnOfUnknownKeys } from "../engine/support/suggest.ts";
import { Loader } from "../inputs/loader.ts";
import { trialRows } from "../sweep/result_rows.ts";
import { type RunOptions, runPoints, runSettings } from "../sweep/run.ts";
import { toFrame } from "../tables/frames.ts";

/**
 * Runs every combination of the fields given as lists, on all cores. Returns a row for each: the loss in rad²
 * (`mse`), its standard error and 95% interval, the miss rate, the pilots used and the beamforming gain lost.
 * Several sweeps in a list make one table.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 *
 * const table = await sweep({ method: ["lws", "sweep"], snr: [0, 10], trials: 200 }, { cache: false });
 * equal(table.height, 4);
 * ```
 */
export async function sweep(scenarios: Sweep | readonly Sweep[], options: RunOptions = {}): Promise<DataFrame> {
  const settings = runSettings(options), setups = await new Loader(settings.warn).loadAll(expand(scenarios));
  return toFrame(await runPoints(setups, settings));
}

/** The same trials as `sweep`, with a row for each: up to a million rows, on this thread. */
export async function sweepTrials(
  scenarios: Sweep | readonly Sweep[],
  options: Pick<RunOptions, "onWarning"> = {},
): Promise<DataFrame> {
  const { onWarning } = options;
  warnOfUnknownKeys("sweepTrials", options, ["onWarning", "cache", "workers", "progress"], onWarning);
  return toFrame(await trialRows(await new Loader(onWarning).loadAll(expand(scenarios))));
}
