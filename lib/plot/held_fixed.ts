// The settings that all rows of a table share, in words: a chart shows what varies, and hides the rest.
import { isDefault } from "../engine/scenario/defaults.ts";
import { DEFAULT_ANTENNAS, FIELD_NAMES, FIELDS } from "../engine/scenario/fields.ts";
import { acts } from "../engine/scenario/idle_fields.ts";
import { planOfRow, scenarioOfRow } from "../engine/scenario/row_scenario.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { isRecord } from "../engine/support/json.ts";
import { spell } from "../engine/support/markup.ts";
import { columnNamed } from "../tables/receiver_columns.ts";
import { valueLabel } from "./column_names.ts";
import { chartRows, type Data, type Datum, isFrame } from "./data.ts";
import { FITTED_SWEEP, labelOfRun } from "./theme.ts";

type Name = keyof Scenario;

/** These are named even at their defaults. */
const OF_A_BEAM: readonly Name[] = ["method", "antennas", "sectors"];
const OF_A_RUN: readonly Name[] = [...OF_A_BEAM, "snr", "pilots", "fading"];
/** The columns that say as much in a table with no scenario: of `selectBeams` and `raceSearches`. */
const OTHER_COLUMNS = ["cells", "calibration_rows", "test_rows", "split"];

/** Where a legend's short label would not be understood alone. */
const WORDING: Partial<Record<Name, (value: string) => string>> = {
  antennas: (count) => `${count} antennas`,
  sectors: (count) => `${count} sectors`,
  subsectors: (count) => `${count} subsectors`,
  snr: (db) => `SNR ${db.replace("-", "−")} dB`,
  panel: (size) => `${size.replace("x", " × ")} panel`,
  channel: (name) => name.toUpperCase(),
  array: (path) => `the array of ${path.split(/[\\/]/).at(-1)}`,
  weights: (path) => `the weights of ${path.split(/[\\/]/).at(-1)}`,
  paths: (path) => `the paths of ${path.split(/[\\/]/).at(-1)}`,
};

/** A table of one's own may have a column of that name too. */
function hasScenario({ scenario }: Datum): boolean {
  return typeof scenario === "string" && /^\{"version":\d+,"method":.*\}$/s.test(scenario);
}

function scenarioPhrases({ scenario, measure, weights, nu, solved }: Datum): string[] {
  const asked: Partial<Scenario> = JSON.parse(String(scenario));
  const isNoisy = /accuracy/i.test(String(measure)) || nu !== undefined;
  // A beam has weights, and so has a row that names a file of them.
  const isBeam = isRecord(weights);
  const usual = new Set(measure || isBeam || isNoisy ? OF_A_BEAM : OF_A_RUN);
  if (isNoisy) usual.add("snr");
  if (asked.slots && !asked.peerAntennas && !asked.peerPanel) usual.add("slotPilots");
  if (asked.panel || asked.array) usual.delete("antennas");
  if (asked.channel || asked.paths) usual.delete("fading");
  const whole = scenarioOfRow({ scenario });
  const plan = planOfRow({ scenario });
  // A stored scenario leaves out the defaults that follow from its other fields, and these two change what a chart means.
  const following: Partial<Scenario> = {
    ...whole?.fit && { fit: true },
    ...whole?.distance && { carrier: whole.carrier },
  };
  Object.assign(asked, following);
  if (following.carrier) usual.add("carrier");
  // A panel's sectors are those of its azimuth alone.
  const silent: readonly Name[] = [
    "trials",
    "sampling",
    "seed",
    "fewestPaths",
    // What a receiver was told is said in words, so its defaults need no mention.
    ...(["gain", "snrKnown"] as const).filter((name) => whole && isDefault(whole, name)),
    ...asked.panel ? ["sectors", "subsectors"] as const : [],
  ];
  const isSaid = (name: Name): boolean =>
    usual.has(name) || (name in asked && JSON.stringify(asked[name]) !== JSON.stringify(FIELDS[name].default));
  const holds = (name: Name): boolean => (!plan || acts(plan, name)) && columnNamed(name) !== solved;
  return FIELD_NAMES.filter((name) => !silent.includes(name) && isSaid(name) && holds(name)).map((name) => {
    const value = name === "antennas"
      ? asked.antennas ?? DEFAULT_ANTENNAS
      : name in asked
      ? asked[name]
      : FIELDS[name].default;
    if (name === "method") return labelOfRun({ method: value, scenario });
    if (name === "pathCount" && asked.fewestPaths) return `${asked.fewestPaths} to ${value} paths`;
    return WORDING[name]?.(String(value)) ?? valueLabel(spell(name, "_"), value);
  });
}

function runPhrases({ told, trials, seed, measure, ...row }: Datum): string[] {
  return [
    ...row.scenario ? [] : OTHER_COLUMNS.filter((name) => name in row).map((name) => valueLabel(name, row[name])),
    ...told ? [`told ${String(told).replaceAll(", ", " and ")}`] : [],
    ...trials && !measure ? [`${Number(trials).toLocaleString("en-US")} trials`] : [],
    ...seed !== undefined && seed !== 1 ? [`seed ${seed}`] : [],
  ];
}

/** The phrases that every list has. */
export function shared(lists: readonly (readonly string[])[]): string[] {
  return (lists[0] ?? []).filter((phrase) => lists.every((list) => list.includes(phrase)));
}

/** Of a table with a row for each trial, the first of each point: the columns before `trial` tell the points apart. */
export function pointRows(table: Data): readonly Datum[] {
  const columns = isFrame(table) ? table.columns : Object.keys(table[0] ?? {});
  const labels = columns.includes("scenario") ? columns.slice(0, Math.max(0, columns.indexOf("trial"))) : [];
  if (labels.length === 0) return chartRows(table);
  if (isFrame(table)) return chartRows(table.unique(labels, "first", true));
  const points = Map.groupBy(chartRows(table), (row) => JSON.stringify(labels.map((name) => row[name])));
  return Array.from(points.values(), ([first]) => first!);
}

/** The name of a curve that stands beside the methods, and that shares few of their settings. */
function referenceOf(row: Datum): string | undefined {
  if (row.method === "published") return "published curves";
  const kind = planOfRow(row)?.filter.kind;
  return kind === "genie" || kind === "bound" ? `the ${kind}` : undefined;
}

const ALL_BUT = "for all but ";

/**
 * What holds for every row. A last phrase has what holds for all but the references, and names those. Nothing is said
 * unless every row of ours says what made it.
 */
export function heldPhrases(rows: readonly Datum[]): string[] {
  const own = rows.filter(({ method }) => method !== "published");
  const isOfOtherKind = (row: Datum): boolean => "top1" in row || "capacity_bits" in row;
  if (own.every(isOfOtherKind)) return shared(own.map(runPhrases));
  if (!own.every(hasScenario)) return [];
  const said = rows.map((row) => ({
    reference: referenceOf(row),
    phrases: row.method === "published" ? [] : [...scenarioPhrases(row), ...runPhrases(row)],
  }));
  const sharedBy = (some: typeof said): string[] => {
    const phrases = shared(some.map(({ phrases }) => phrases));
    return phrases.filter((phrase) => phrase !== valueLabel("fit", true) || !phrases.includes(FITTED_SWEEP));
  };
  const ofAll = sharedBy(said);
  const methods = said.filter(({ reference }) => !reference);
  const names = own.map(labelOfRun);
  const ofMethods = sharedBy(methods).filter((phrase) => !ofAll.includes(phrase) && !names.includes(phrase));
  if (ofMethods.length === 0) return ofAll;
  const apart = said.filter(({ phrases }) => ofMethods.some((phrase) => !phrases.includes(phrase)));
  const exceptions = [...new Set(apart.map(({ reference }) => reference))].join(" and ");
  return [...ofAll, `${ALL_BUT}${exceptions}: ${ofMethods.join(", ")}`];
}

export function heldSentence(phrases: readonly string[], opening = "Held fixed"): string {
  const ofAll = phrases.filter((phrase) => !phrase.startsWith(ALL_BUT));
  const ofMost = phrases.find((phrase) => phrase.startsWith(ALL_BUT));
  if (ofAll.length === 0) return ofMost ? `${opening} ${ofMost}.` : "";
  return `${opening}: ${ofAll.join(", ")}${ofMost ? `; and ${ofMost}` : ""}.`;
}

/**
 * The settings that all rows of some result tables share, as a sentence. Ready-made charts and whole tables show it by
 * themselves. Give it as the `caption` of a plot of your own, or of a table that has lost its `scenario` column.
 *
 * ```ts
 * import { match } from "node:assert/strict";
 * import { sweep } from "@beam20q/beam20q";
 * import { heldFixed } from "@beam20q/beam20q/notebook";
 *
 * const table = await sweep({ antennas: 16, snr: [0, 10], trials: 50 }, { cache: false });
 * match(heldFixed(table), /16 antennas/);
 * ```
 *
 * @param tables Result tables that still have their `scenario` column, or their rows.
 */
export function heldFixed(...tables: readonly Data[]): string {
  return heldSentence(heldPhrases(tables.flatMap(pointRows)));
}
