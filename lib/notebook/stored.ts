// Results that take minutes are committed, and read back. A row is used only for exactly its scenario, and only while
// the code still gives the first trials that were recorded with it.
import type { DataFrame } from "nodejs-polars";
import type { Setup } from "../engine/scenario/plan.ts";
import { isDispersive, type Sweep } from "../engine/scenario/scenario.ts";
import { effectiveScenario, scenarioJson } from "../engine/scenario/stored_form.ts";
import { expand } from "../engine/scenario/validate.ts";
import { sha256 } from "../engine/support/digest.ts";
import type { Row } from "../engine/support/rows.ts";
import { projectPath } from "../host/files.ts";
import { Sources } from "../host/sources.ts";
import { Loader } from "../inputs/loader.ts";
import { ENGINE } from "../sweep/engine.ts";
import { labelled, type Partners, summaryRows } from "../sweep/result_rows.ts";
import { runPoints, tallyPoints } from "../sweep/run.ts";
import { type RunSettings, runSettings } from "../sweep/settings.ts";
import { loadStudy, questionOf, type QuestionOptions } from "../sweep/study.ts";
import { pairingOf } from "../sweep/versus.ts";
import { toFrame } from "../tables/frames.ts";
import { keep, stage } from "./results.ts";
import { noteRead } from "./row_counts.ts";
import { show } from "./show.ts";
import {
  committedRows,
  hasFlag,
  isSame,
  readSamples,
  type Sample,
  sampleOfCells,
  writeSamples,
} from "./stored_files.ts";

let sampler: string | undefined;

/** Names all the code that a sample rests on: the engine, and what makes statistics of its sums. */
function samplerDigest(): string {
  return sampler ??= sha256(ENGINE, new Sources(projectPath("lib/sweep/run.ts")).digest).slice(0, 16);
}

/** A row's first trials. A track, several paths or a band put the code through as much in fewer. */
function sampleOf(setup: Setup): Setup {
  const { scenario, filter } = setup;
  const isLong = scenario.slots > 1 || filter.kind === "paths" || isDispersive(scenario);
  return { ...setup, scenario: { ...scenario, trials: isLong ? 5 : 40 } };
}

/**
 * A row's first trials may hold no outage, and so would not show a change in how one is scored. These many trials have
 * every kind of outcome, and every table records them.
 */
const SCORED: Sweep = {
  ...{ rule: "1bit", finalBeam: "estimate", antennas: 16, sectors: 16, slots: 3, trials: 1000 },
  ...{ fading: "rayleigh", pathCount: 2, motion: 2, assess: true },
  ...{ pilotUs: 8.93, delayUs: 500, frameUs: 20_000 },
};
const SCORING = "scoring";
let scoring: Promise<Sample> | undefined;

function scoringSample(settings: RunSettings): Promise<Sample> {
  return scoring ??= samplesOf([new Loader().load(expand(SCORED)[0]!)], settings).then(([sample]) => sample!);
}

async function samplesOf(setups: readonly Setup[], settings: RunSettings): Promise<Sample[]> {
  const quiet = { ...settings, workers: 1, cache: undefined, progress: false, warn(): void {} };
  const rows = await runPoints(setups, quiet);
  return rows.map((row) => sampleOfCells(Object.values(statisticsOf(row))));
}

/**
 * Holds the row's results, so that a sample vouches for no other numbers; the text of a method of one's own; and the
 * point that the row is compared with.
 */
function nameOf({ scenario }: Setup, row: Row, partner?: Setup): string {
  const code = typeof scenario.method === "string" ? [] : Object.values(scenario.method).map(String);
  const versus = partner ? [scenarioJson(effectiveScenario(partner)), partner.inputs] : [];
  return sha256(JSON.stringify([row.scenario, row.inputs, code, statisticsOf(row), ...versus])).slice(0, 16);
}

/** Why a row is not served, in words that complete "2 of its rows …". */
function causeOf({ row, sample }: { row?: Row; sample?: Sample }): string {
  if (!row) return "are not stored";
  return sample ? "no longer begin as the stored ones did" : "have no record of their first trials";
}

/** The rows of these points, by their index. A point's partner is run with it. */
async function computeRows(
  setups: readonly Setup[],
  wanted: readonly number[],
  partners: Partners | undefined,
  settings: RunSettings,
): Promise<Map<number, Row>> {
  if (wanted.length === 0) return new Map();
  const points = [...new Set(wanted.flatMap((point) => [point, partners?.[point]?.point ?? point]))];
  const run = points.map((point) => setups[point]!);
  const among = partners && points.map((point) => {
    const partner = partners[point];
    return partner ? { ...partner, point: points.indexOf(partner.point) } : null;
  });
  const rows = summaryRows(run, await tallyPoints(run, settings), among);
  return new Map(points.map((point, i) => [point, rows[i]!]));
}

/** A row's measured cells, from `trials` to its provenance. */
function statisticsOf(row: Row): Row {
  const cells = Object.entries(row), from = cells.findIndex(([name]) => name === "trials");
  return Object.fromEntries(
    cells.slice(from).filter(([name]) =>
      !["told", "remedies", "seed", "scenario", "ignored", "inputs", "table_version"].includes(name)
    ),
  );
}

/**
 * A sweep whose rows are read from the project's `data/NAME.parquet` where it has exactly their scenarios.
 * Any other row is computed, as are all under `reproduce --long`.
 *
 * ```ts ignore
 * import { equal } from "node:assert/strict";
 * import { stored } from "@beam20q/beam20q/notebook";
 *
 * const table = await stored("my_loss", { snr: [0, 5, 10], trials: 100_000 });
 * equal(table.height, 3);
 * ```
 *
 * @param name The name of the table in `data/`, without `.parquet`.
 * @param scenarios A scenario in which any field may be a list, or a list of those. Angles are in degrees, and `snr` is
 *   in dB.
 * @param options The baseline to compare each row with, as `sweep` takes it.
 */
export async function stored(
  name: string,
  scenarios: Sweep | readonly Sweep[],
  options: Pick<QuestionOptions, "versus"> = {},
): Promise<DataFrame> {
  const settings = runSettings();
  const { setups, versus } = await loadStudy(scenarios, questionOf({ versus: options.versus }), settings.warn);
  const partners = versus && pairingOf(setups, versus, settings.warn);
  const partnerOf = (point: number): Setup | undefined => setups[partners?.[point]?.point ?? -1];
  const committed = hasFlag("--long") ? [] : await committedRows(name), { engine, recorded } = readSamples(name);
  const found = setups.map((setup, point) => {
    const json = scenarioJson(effectiveScenario(setup));
    const row = committed.find(({ scenario, inputs }) => scenario === json && inputs === setup.inputs);
    return { row, sample: row && recorded[nameOf(setup, row, partnerOf(point))] };
  });
  // The engine that recorded a built-in method's first trials would only repeat them. A check takes nothing on trust.
  const isTrusted = engine === samplerDigest() && !hasFlag("--check");
  const isVouched = (point: number): boolean =>
    isTrusted && typeof setups[point]!.scenario.method === "string" &&
    found[point]!.sample !== undefined;
  const fresh = await samplesOf(setups.filter((_, point) => !isVouched(point)).map(sampleOf), settings);
  const samples = found.map(({ sample }, point) => isVouched(point) ? sample! : fresh.shift()!);
  const scored = isTrusted && recorded[SCORING] ? recorded[SCORING] : await scoringSample(settings);
  const serves = (point: number): boolean =>
    isSame(found[point]!.sample, samples[point]!) && isSame(recorded[SCORING], scored);
  const serving = found.map(({ row }, point) => serves(point) ? row : undefined);
  const causes = new Set(found.filter((_, point) => !serves(point)).map(causeOf));

  // A row's differences hold only as long as its partner does.
  const results = serving.map((row, point) => serving[partners?.[point]?.point ?? point] && row);
  const missing = [...setups.keys()].filter((point) => !results[point]);
  const count = `${missing.length} of its ${setups.length} rows`;
  if (missing.length > 0 && !hasFlag("--long")) {
    const fault = `data/${name}.parquet does not serve this run: ${count} ${[...causes].join(", or ")}`;
    if (hasFlag("--check")) throw new Error(`${fault}. Run reproduce to compute them.`);
    if (!stage()) await show(`*${fault}. They are computed now, which may take minutes; you can interrupt.*`);
  }
  const computed = await computeRows(setups, missing, partners, { ...settings, progress: !stage() });
  const rows = labelled(setups, results.map((row, point) => statisticsOf(row ?? computed.get(point)!)));
  const named = rows.map((row, i) => [nameOf(setups[i]!, row, partnerOf(i)), samples[i]!] as const);
  writeSamples(name, [["engine", samplerDigest()], [SCORING, scored], ...named]);
  noteRead(name, rows.filter((_, point) => results[point]));
  return await keep(name, toFrame(rows));
}
