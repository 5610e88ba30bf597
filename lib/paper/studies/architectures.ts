import type { DataFrame } from "nodejs-polars";
import { beamDesigner } from "../../api/inspect.ts";
import { planTraining } from "../../api/recipe.ts";
import { curveTable, runTraining } from "../../api/train.ts";
import { separation } from "../../engine/beams/spectrum.ts";
import { type Model, parameterCount } from "../../engine/learn/model.ts";
import { testQueries } from "../../engine/learn/queries.ts";
import type { ComplexVector } from "../../engine/math/complex.ts";
import { estimateMean } from "../../engine/math/statistics.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { scenarioJson } from "../../engine/scenario/stored_form.ts";
import { FieldError } from "../../engine/support/errors.ts";
import { setupOf } from "../../inputs/loader.ts";
import { storedTraining } from "../../notebook/stored.ts";
import { toFrame } from "../../tables/frames.ts";
import { powersOf } from "./query_size.ts";

const DIRECT_STEPS = 2000;

/**
 * The gap on test queries of one size, with the weights and training time it took: for LWS, the shipped compact
 * networks, the paper's architecture (trained here, and not kept) and direct optimisation of each query. Unless it `trains`,
 * only the first three rows are made.
 */
async function compareArchitectures(
  { size, queries: count }: { size: number; queries: number },
  { trains = true }: { trains?: boolean } = {},
): Promise<DataFrame> {
  const { space, setup: { scenario } } = await beamDesigner({}),
    queries = testQueries(space.sectors, size, count, scenario.seed);
  const rows: object[] = [];
  const report = (questioner: string, beams: ComplexVector[], cost: object): void => {
    const { mean, se } = estimateMean(
      beams.map((beam, i) => separation(space, powersOf(space, beam), queries[i]!).gap),
    );
    rows.push({ questioner, size, gap: mean, gap_se: se, ...cost, trials: count, scenario: scenarioJson(scenario) });
  };
  const costOf = (model?: Model): object => ({
    parameters: model ? parameterCount(model.network) : 0,
    steps: model?.curve.at(-1)?.step ?? 0,
    seconds: model?.curve.at(-1)?.seconds ?? 0,
  });

  for (
    const given of [{ method: "lws" }, { method: "neural" }, { method: "neural", objective: "plain-gap" }] as const
  ) {
    const { ask, setup: { model } } = await beamDesigner(given);
    report(
      model ? `compact, all K, ${model.recipe.objective}` : "lws",
      queries.map((query) => ask(query).weights),
      costOf(model),
    );
  }
  if (!trains) return toFrame(rows);
  for (const objective of ["gap", "plain-gap"] as const) {
    const model = await runTraining(planTraining({ objective }, { architecture: "paper", querySize: size }));
    const { ask } = await beamDesigner({ method: "neural" }, model);
    report(`paper's, one K, ${objective}`, queries.map((query) => ask(query).weights), costOf(model));
  }
  const { optimiseDirectly } = await import("../../engine/learn/direct.ts"), start = performance.now();
  const beams = await optimiseDirectly(space, queries, DIRECT_STEPS),
    seconds = Math.round(performance.now() - start) / 1000;
  report("each query optimised directly", beams, {
    parameters: count * 2 * space.array.size,
    steps: DIRECT_STEPS,
    seconds,
  });
  return toFrame(rows);
}

/** That comparison, kept as `name`. The rows that need training are read from `data/` unless `reproduce --retrain` runs. */
export async function architectureTable(name: string, test: { size: number; queries: number }): Promise<DataFrame> {
  return await storedTraining(
    name,
    await compareArchitectures(test, { trains: false }),
    () => compareArchitectures(test),
  );
}

/** The learning curve that is stored with the weights that a scenario uses. */
export function learningCurve(scenario: Partial<Scenario>): DataFrame {
  const { model } = setupOf(scenario);
  if (!model) throw new FieldError("method", scenario.method, "it has no network; give neural or end-to-end");
  return curveTable(model);
}
