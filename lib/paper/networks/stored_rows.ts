// Rows that need the paper's networks. Those take hours to train and are not committed, so their rows are.
import type { DataFrame } from "nodejs-polars";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { scenarioJson } from "../../engine/scenario/stored_form.ts";
import { sha256 } from "../../engine/support/digest.ts";
import type { Row } from "../../engine/support/rows.ts";
import { hold, keep } from "../../notebook/results.ts";
import { noteRead } from "../../notebook/row_counts.ts";
import { show } from "../../notebook/show.ts";
import {
  committedRows,
  hasFlag,
  isSame,
  readSamples,
  type Sample,
  sampleOfCells,
  writeSamples,
} from "../../notebook/stored_files.ts";
import { toFrame } from "../../tables/frames.ts";
import { questionerLabel, readingOf } from "./readings.ts";
import { findWeights, recipeOf } from "./weights.ts";

/** How the rows of a table are made. */
export interface Computation {
  /** All that they depend on besides their scenarios. */
  readonly parameters: object;
  /** The rows of each scenario. */
  compute(scenarios: readonly Scenario[]): Promise<Row[][]>;
  /** A quick part of the same work, for scenarios in which our compact network stands in. It shows a change of the code. */
  sample(scenarios: readonly Scenario[]): Promise<Row[][]>;
}

/**
 * The committed rows of each scenario, if they were made for exactly it, by the same recipe, and the sample still comes
 * out as it did. Otherwise all are computed, if the networks have been trained here. If not, the others are left out.
 */
export async function storedRows(
  name: string,
  scenarios: readonly Scenario[],
  computation: Computation,
): Promise<DataFrame> {
  const committed = await committedRows(name);
  const { recorded } = readSamples(name);
  const standIns = scenarios.map((scenario) => ({ ...scenario, weights: null }));
  const samples = (await computation.sample(standIns)).map(numbersIn);
  const requests = scenarios.map((scenario) => requestOf(scenario, computation.parameters));
  const found = requests.map((request, i) => {
    const rows = committed.filter((row) => row.request === request);
    return isSame(recorded[nameOf(request, rows)], samples[i]!) ? rows : undefined;
  });
  const lacking = found.filter((rows) => !rows).length;
  const fault = `data/${name}.parquet does not serve this run: ${lacking} of its ${scenarios.length} settings ` +
    "are not stored, or no longer begin as the stored ones did";
  if (lacking > 0 && hasFlag("--check")) throw new Error(`${fault}. Run reproduce --retrain to compute them.`);

  const wantsFresh = lacking > 0 || hasFlag("--retrain");
  const computed = wantsFresh ? await withWeights(scenarios, computation) : undefined;
  const groups = computed?.map((rows, i) => rows.map((row) => ({ ...row, request: requests[i]! }))) ?? found;
  const rows = groups.flatMap((group) => group ?? []);
  noteRead(name, computed ? [] : rows);
  if (lacking > 0 && !computed) {
    const remedy = "`reproduce --retrain` trains them, which takes hours";
    await show(`*${fault}. They need the paper's networks, and are left out; ${remedy}.*`);
    // What is left must not replace the committed table. With no rows, it still has that table's columns.
    return withoutRequests(hold(name, rows.length > 0 ? toFrame(rows) : toFrame(committed).head(0)));
  }
  writeSamples(name, requests.map((request, i) => [nameOf(request, groups[i]!), samples[i]!]));
  return withoutRequests(await keep(name, toFrame(rows)));
}

/** The rows, each with a `questioner` that names its networks. Undefined if any of those has not been trained here. */
async function withWeights(scenarios: readonly Scenario[], { compute }: Computation): Promise<Row[][] | undefined> {
  const paths = scenarios.map((scenario) => {
    const reading = readingOf(scenario);
    return reading ? findWeights(reading) : scenario.weights;
  });
  if (paths.includes(undefined)) return undefined;
  const groups = await compute(scenarios.map((scenario, i) => ({ ...scenario, weights: paths[i]! })));
  return groups.map((rows, i) =>
    rows.map((row) => {
      const { weights } = scenarios[i]!;
      if (!readingOf({ weights })) return row;
      // The row names the weights by their path from the project's folder, which is the same for every user.
      const scenario = JSON.stringify({ ...JSON.parse(String(row.scenario)), weights });
      return { ...row, weights, scenario, questioner: questionerLabel(scenarios[i]!) };
    })
  );
}

function requestOf(scenario: Scenario, parameters: object): string {
  const reading = readingOf(scenario);
  return sha256(JSON.stringify([scenarioJson(scenario), parameters, reading && recipeOf(reading)])).slice(0, 16);
}

/** Holds the rows' results, so that a sample vouches for no other numbers. */
function nameOf(request: string, rows: readonly Row[]): string {
  return sha256(JSON.stringify([request, numbersIn(rows)])).slice(0, 16);
}

/** By the names of their columns, so that it matters neither in which order those come, nor which others a table has. */
function numbersIn(rows: readonly Row[]): Sample {
  const cells = rows.flatMap((row) => Object.keys(row).sort().map((column) => row[column]));
  return sampleOfCells(cells.filter(Number.isFinite));
}

function withoutRequests(table: DataFrame): DataFrame {
  return table.columns.includes("request") ? table.drop("request") : table;
}
