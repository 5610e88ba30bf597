import type { DataFrame } from "nodejs-polars";
import { estimateMean } from "../../engine/math/statistics.ts";
import { buildExperiment } from "../../engine/scenario/build.ts";
import { methodName, type Sweep } from "../../engine/scenario/scenario.ts";
import { scenarioJson } from "../../engine/scenario/stored_form.ts";
import { expand } from "../../engine/scenario/validate.ts";
import { Trial } from "../../engine/simulate/trial.ts";
import { breathe, interruptSignal } from "../../host/interrupt.ts";
import { startProgress } from "../../host/progress.ts";
import { Loader } from "../../inputs/loader.ts";
import { toFrame } from "../../tables/frames.ts";

const ROUNDS = 8;

/**
 * The time of one alignment on this thread, in ms, with α estimated in plain loops as each estimator is stated.
 * The scenarios take turns, in rounds after one to warm up,
 * so that a slow spell of the machine falls on all of them.
 *
 * ```ts
 * import { ok } from "node:assert/strict";
 * import { runTimes } from "@beam20q/beam20q/paper";
 *
 * const table = await runTimes({ antennas: 16, sectors: 16, pilots: [4, 8], trials: 16 });
 * ok(table.getColumn("ms").min() > 0);
 * ```
 *
 * @param scenarios A scenario in which any field may be a list. Its `trials` are shared among the rounds.
 */
export async function runTimes(scenarios: Sweep): Promise<DataFrame> {
  const points = await Promise.all(
    (await new Loader().loadAll(expand(scenarios))).map(async (setup) => {
      const filter = setup.filter.kind === "coherent" ? { ...setup.filter, usesPlainForms: true } : setup.filter;
      const simulator = await Trial.of(buildExperiment({ ...setup, filter }));
      return { scenario: setup.scenario, simulator, times: [] as number[] };
    }),
  );
  const bar = await startProgress(ROUNDS + 1, {}, "rounds of timing"), signal = interruptSignal();
  await bar.during(async () => {
    for (let round = 0; round <= ROUNDS; round++) {
      for (const { scenario, simulator, times } of points) {
        await breathe(signal);
        const count = Math.ceil(scenario.trials / ROUNDS), start = performance.now();
        for (let trial = 0; trial < count; trial++) simulator.run(round * count + trial);
        if (round > 0) times.push((performance.now() - start) / count);
      }
      bar.update(round + 1);
    }
  });
  return toFrame(points.map(({ scenario, times }) => {
    const { mean, se } = estimateMean(times), { gain, pilots } = scenario;
    return { method: methodName(scenario), gain, pilots, ms: mean, ms_se: se, scenario: scenarioJson(scenario) };
  }));
}
