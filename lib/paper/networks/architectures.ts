// Every questioner on the same unseen queries of one size, with what its training cost.
import type { DataFrame } from "nodejs-polars";
import { beamDesigner } from "../../api/inspect.ts";
import type { Space } from "../../engine/beams/space.ts";
import { separation } from "../../engine/beams/spectrum.ts";
import { type Model, parameterCount } from "../../engine/learn/model.ts";
import { testQueries } from "../../engine/learn/queries.ts";
import type { ComplexVector } from "../../engine/math/complex.ts";
import { sum } from "../../engine/math/sequences.ts";
import { estimateMean } from "../../engine/math/statistics.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { scenarioJson } from "../../engine/scenario/stored_form.ts";
import { expand } from "../../engine/scenario/validate.ts";
import type { Query } from "../../engine/search/query.ts";
import type { Row } from "../../engine/support/rows.ts";
import { toFrame, toRows } from "../../tables/frames.ts";
import { powersOf } from "../studies/query_size.ts";
import { questionerLabel, WEIGHTS } from "./readings.ts";
import { storedRows } from "./stored_rows.ts";
import { oneByOne } from "./tables.ts";

const DIRECT_STEPS = 2000;

interface Test {
  readonly size: number;
  readonly queries: number;
}

function meanGap(space: Space, queries: readonly Query[], beams: readonly ComplexVector[]): Row {
  const { mean, se } = estimateMean(beams.map((beam, i) => separation(space, powersOf(space, beam), queries[i]!).gap));
  return { size: queries[0]!.length, gap: mean, gap_se: se, trials: queries.length };
}

/** Of the network that answers this size. One of the paper's is counted as it was trained, and not as it is stored. */
function costOf(model: Model | undefined, space: Space, size: number): Row {
  if (!model) return { parameters: 0, steps: 0, seconds: 0 };
  const { step, seconds } = model.curve.findLast(({ querySize = size }) => querySize === size)!;
  const outputs = 2 * space.array.size;
  const widths = [size * space.subsectors * outputs, ...model.recipe.hiddenWidths, outputs];
  const dense = sum(widths.slice(1).map((width, layer) => (widths[layer]! + 1) * width));
  return {
    parameters: model.recipe.architecture === "paper" ? dense : parameterCount(model.network),
    steps: step,
    seconds,
  };
}

async function questionerRow(scenario: Scenario, { size, queries: count }: Test): Promise<Row> {
  const { space, ask, setup: { model } } = await beamDesigner(scenario);
  const queries = testQueries(space.sectors, size, count, scenario.seed);
  return {
    questioner: questionerLabel(scenario, model?.recipe.objective),
    ...meanGap(space, queries, queries.map((query) => ask(query).weights)),
    ...costOf(model, space, size),
    scenario: scenarioJson(scenario),
  };
}

async function directRow(scenario: Scenario, { size, queries: count }: Test): Promise<Row> {
  const { space } = await beamDesigner(scenario);
  const queries = testQueries(space.sectors, size, count, scenario.seed);
  const { optimiseDirectly } = await import("../../engine/learn/direct.ts");
  const start = performance.now();
  const beams = await optimiseDirectly(space, queries, DIRECT_STEPS);
  return {
    questioner: "Each query optimised directly",
    ...meanGap(space, queries, beams),
    parameters: count * 2 * space.array.size,
    steps: DIRECT_STEPS,
    seconds: Math.round((performance.now() - start) / 100) / 10,
    scenario: scenarioJson(scenario),
  };
}

/**
 * The gap on test queries of one size, with the weights and the training time that it took: for LWS, the paper's
 * networks, our compact ones, and direct optimisation of each query. The rows of the paper's networks are stored as
 * `storedSweep`'s are, under `NAME_paper`. The last takes half a minute, and is stored under `NAME_direct`.
 *
 * ```ts ignore
 * import { ok } from "node:assert/strict";
 * import { architectureTable } from "@beam20q/beam20q/paper";
 *
 * const table = await architectureTable("fig09_architectures", { size: 3, queries: 200 });
 * ok(table.columns.includes("gap"));
 * ```
 *
 * @param name What the names of its tables in `data/` begin with.
 * @param test The `size` of a query in sectors, and the number of `queries`.
 */
export async function architectureTable(name: string, test: Test): Promise<DataFrame> {
  const byQuestioner = oneByOne(async (scenario) => [await questionerRow(scenario, test)]);
  // Run times are left out of a sample, since a retraining changes them.
  const sample = oneByOne(async (scenario) => [{ gap: (await questionerRow(scenario, test)).gap! }]);
  const stored = async (suffix: string, scenarios: Scenario[], compute = byQuestioner): Promise<Row[]> =>
    toRows(await storedRows(`${name}_${suffix}`, scenarios, { parameters: test, compute, sample }));
  const rows = [
    await byQuestioner(expand({ method: "lws" })),
    await stored("paper", expand({ method: "neural", weights: [WEIGHTS.oneBit, WEIGHTS.oneBitRandom] })),
    await byQuestioner(expand({ method: "neural", objective: ["gap", "plain-gap"] })),
    await stored("direct", expand({ method: "centred" }), oneByOne(async (start) => [await directRow(start, test)])),
  ];
  return toFrame(rows.flat(2));
}
