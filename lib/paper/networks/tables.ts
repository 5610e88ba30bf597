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
 */
export function storedSweep(name: string, sweeps: Sweep | readonly Sweep[]): Promise<DataFrame> {
  const run = async (scenarios: readonly Scenario[], options: object): Promise<Row[][]> =>
    toRows(await sweep(scenarios, { ...options, onWarning() {} })).map((row) => [row]);
  return storedRows(name, scenariosOf(sweeps), {
    parameters: {},
    compute: (scenarios) => run(scenarios, { progress: !stage() }),
    sample: oneByOne(async (scenario) => {
      const quiet = { workers: 1, cache: false, progress: false };
      return (await run([{ ...scenario, trials: SAMPLE_TRIALS }], quiet)).flat();
    }),
  });
}

/** `querySizeStudy` of the paper's networks, stored as `storedSweep`'s rows are. */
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

/** The learning curves of the paper's networks for some sizes, without their run times, stored as `storedSweep`'s rows are. */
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
