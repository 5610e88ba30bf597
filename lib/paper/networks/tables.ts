// Sweeps, studies, beams and learning curves of the paper's own networks, read from the committed tables.
import type { DataFrame } from "nodejs-polars";
import { beamDesigner, designBeam } from "../../api/inspect.ts";
import { sweep } from "../../api/sweep.ts";
import type { Scenario, Sweep } from "../../engine/scenario/scenario.ts";
import { scenarioJson } from "../../engine/scenario/stored_form.ts";
import { expand } from "../../engine/scenario/validate.ts";
import { type BeamReport, reportBeam } from "../../engine/simulate/beam_report.ts";
import type { Row } from "../../engine/support/rows.ts";
import { hold, stage } from "../../notebook/results.ts";
import { toRows } from "../../tables/frames.ts";
import { learningCurve } from "../studies/learning_curve.ts";
import { beamTable } from "../studies/peaks.ts";
import { type MeasureName, querySizeStudy, type StudyOptions } from "../studies/query_size.ts";
import { storedRows } from "./stored_rows.ts";

const SAMPLE_TRIALS = 40;
const SAMPLE_QUERIES = 2;

/** The scenarios of `neural` that the sweeps give. */
function scenariosOf(sweeps: Sweep | readonly Sweep[]): Scenario[] {
  return expand([sweeps].flat().map((each) => ({ ...each, method: "neural" })));
}

/** Makes the rows of one scenario after the other. */
export function oneByOne(
  rowsOf: (scenario: Scenario) => Promise<Row[]>,
): (all: readonly Scenario[]) => Promise<Row[][]> {
  return async (scenarios) => {
    const groups: Row[][] = [];
    for (const scenario of scenarios) groups.push(await rowsOf(scenario));
    return groups;
  };
}

/**
 * A sweep of the paper's networks, whose `weights` are from `WEIGHTS`. Its rows are read from the project's
 * `data/NAME.parquet`, and `questioner` names their networks. A setting that is not stored there is computed if
 * `reproduce --retrain` has trained the networks, and is otherwise left out, with a note.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { storedSweep, WEIGHTS } from "@beam20q/beam20q/paper";
 *
 * const table = await storedSweep("fig16_paper_loss", { weights: WEIGHTS.full, fading: "rician", snr: -10 });
 * equal(table.height, 1);
 * ```
 *
 * @param name The name of the table in `data/`, without `.parquet`.
 * @param sweeps The scenarios, as `sweep` takes them, with `weights` from `WEIGHTS`. Their method is `neural`.
 */
export function storedSweep(name: string, sweeps: Sweep | readonly Sweep[]): Promise<DataFrame> {
  const run = async (scenarios: readonly Scenario[], options: object): Promise<Row[][]> =>
    toRows(await sweep(scenarios, { ...options, onWarning() {} })).map((row) => [row]);
  return storedRows(name, scenariosOf(sweeps), {
    parameters: {},
    compute: (scenarios) => run(scenarios, { progress: !stage() }),
    sample: oneByOne(async (scenario) => {
      const quiet = { workers: 1, cache: false, progress: false };
      const rows = await run([{ ...scenario, trials: SAMPLE_TRIALS }], quiet);
      return rows.flat().map(withoutPercentiles);
    }),
  });
}

/** Percentiles come from the same gains as the mean does, so in a sample they would show no further change. */
function withoutPercentiles(row: Row): Row {
  return Object.fromEntries(Object.entries(row).filter(([name]) => !/^gain_loss_p\d/.test(name)));
}

/**
 * `querySizeStudy` of the paper's networks, stored as `storedSweep`'s rows are.
 *
 * ```ts
 * import { ok } from "node:assert/strict";
 * import { steps } from "@beam20q/beam20q";
 * import { storedStudy, WEIGHTS } from "@beam20q/beam20q/paper";
 *
 * const study = { sizes: steps(1, 1, 21), randomQueries: 200 };
 * const gaps = await storedStudy("fig09_paper_gaps", "gap", { weights: WEIGHTS.oneBit }, study);
 * ok(gaps.height > 0);
 * ```
 *
 * @param name The name of the table in `data/`, without `.parquet`.
 * @param measure What is measured of each beam, as in `querySizeStudy`.
 * @param sweeps The scenarios, as `sweep` takes them, with `weights` from `WEIGHTS`. Their method is `neural`.
 * @param options The sizes K in sectors, and how many random queries of each.
 */
export function storedStudy(
  name: string,
  measure: MeasureName,
  sweeps: Sweep | readonly Sweep[],
  options: StudyOptions,
): Promise<DataFrame> {
  const { sizes, randomQueries } = options;
  const run = (own: StudyOptions) => oneByOne(async (scenario) => toRows(await querySizeStudy(measure, scenario, own)));
  return storedRows(name, scenariosOf(sweeps), {
    parameters: { measure, sizes, randomQueries },
    compute: run({ ...options, progress: !stage() }),
    sample: run({ sizes: sizes.slice(1, 3), randomQueries: SAMPLE_QUERIES, progress: false }),
  });
}

/**
 * `designBeam` with each of these `WEIGHTS`, by the name of its networks. The beams are stored as `storedSweep`'s rows
 * are, under `NAME_weights`. The claims find their `beamTable` as `name`.
 *
 * ```ts
 * import { ok } from "node:assert/strict";
 * import { steps } from "@beam20q/beam20q";
 * import { storedBeams, WEIGHTS } from "@beam20q/beam20q/paper";
 *
 * const beams = await storedBeams("fig12_paper_beams", steps(2, 3, 59), [WEIGHTS.oneBit]);
 * ok("Paper's networks, 1-bit" in beams);
 * ```
 *
 * @param name The name of their `beamTable`, which also begins that of their file in `data/`.
 * @param query The sectors that are asked about, counted from 1.
 * @param weights The sets of networks, from `WEIGHTS`.
 */
export async function storedBeams(
  name: string,
  query: readonly number[],
  weights: readonly string[],
): Promise<Record<string, BeamReport>> {
  const elements = oneByOne(async (scenario) => {
    const { re, im } = (await designBeam(query, scenario)).weights;
    return Array.from(re, (value, n) => ({ element: n + 1, re: value, im: im[n]!, scenario: scenarioJson(scenario) }));
  });
  const computation = { parameters: { query }, compute: elements, sample: elements };
  const table = await storedRows(`${name}_weights`, scenariosOf({ weights }), computation);
  const { array, space } = await beamDesigner({});
  const beams: Record<string, BeamReport> = {};
  for (const [questioner, rows] of Map.groupBy(toRows(table), (row) => String(row.questioner))) {
    const part = (column: string): Float64Array => Float64Array.from(rows, (row) => Number(row[column]));
    const ask = () => ({ weights: { re: part("re"), im: part("im") } });
    beams[questioner] = reportBeam({ method: "neural", scenario: String(rows[0]!.scenario), array, space, ask }, query);
  }
  hold(name, beamTable(beams));
  return beams;
}

/**
 * The learning curves of the paper's networks for some sizes, without their run times, stored as `storedSweep`'s rows
 * are.
 *
 * ```ts
 * import { ok } from "node:assert/strict";
 * import { storedCurves, WEIGHTS } from "@beam20q/beam20q/paper";
 *
 * const curves = await storedCurves("fig09_paper_curves", [WEIGHTS.oneBit, WEIGHTS.full], [2, 4, 8, 16]);
 * ok(curves.columns.includes("validation_loss"));
 * ```
 *
 * @param name The name of the table in `data/`, without `.parquet`.
 * @param weights The sets of networks, from `WEIGHTS`.
 * @param sizes The sizes K of the queries, in sectors. Each has a network of its own.
 */
export function storedCurves(name: string, weights: readonly string[], sizes: readonly number[]): Promise<DataFrame> {
  return storedRows(name, scenariosOf({ weights }), {
    parameters: { sizes },
    compute: oneByOne((scenario) => {
      const epochs = toRows(learningCurve(scenario).drop("seconds"));
      const wanted = epochs.filter((row) => sizes.includes(Number(row.query_size)));
      return Promise.resolve(wanted.map((row) => ({ ...row, scenario: scenarioJson(scenario) })));
    }),
    // No quick run shows whether training has changed, so a test repeats the first epoch of these curves.
    sample: (scenarios) => Promise.resolve(scenarios.map(() => [])),
  });
}
