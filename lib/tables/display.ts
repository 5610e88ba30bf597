// A table for reading: which columns, with what units. Files keep every column.
import { sum } from "../engine/math/sequences.ts";
import { fieldOfColumn } from "../engine/scenario/fields.ts";
import { FieldError } from "../engine/support/errors.ts";
import { escapeMarkup, formatCell } from "../engine/support/markup.ts";
import type { Row } from "../engine/support/rows.ts";
import { suggest } from "../engine/support/suggest.ts";
import { withReceiverColumns } from "./receiver_columns.ts";

/** The statistics that a result table shows unless it is asked for more. */
const MAIN =
  "mse mse_low mse_high rmse_deg rmse_distance_m miss_rate gain_loss_db gain_loss_db_low gain_loss_db_high lost_rate lost_rate_low lost_rate_high recovery_slots flagged_rate sure_rate right_if_sure time_us rate net_rate told"
    .split(" ");
const PROVENANCE = ["scenario", "ignored", "inputs", "table_version"];
const UNITS: readonly [RegExp, string][] = [
  [/^(mse|loss)(_(se|low|high|floor))?$/, "rad²"],
  [/_db(_(se|low|high))?$/, "dB"],
  [/_deg$/, "°"],
  [/(^|_)distance(_m)?$/, "m"],
  [/_us$/, "µs"],
  [/^(net_)?rate(_se)?$/, "bit/s/Hz"],
];

function unitOf(column: string): string {
  const unit = fieldOfColumn(column)?.unit;
  return UNITS.find(([pattern]) => pattern.test(column))?.[1] ?? (unit === "degrees" ? "°" : unit === "dB" ? unit : "");
}

/** The main columns, all of them, or those named. */
export type ColumnChoice = "main" | "all" | readonly string[];

export interface Display {
  readonly names: readonly string[];
  /** Empty where a column has none. */
  readonly units: readonly string[];
  readonly cells: readonly (readonly string[])[];
  readonly isText: readonly boolean[];
  /** What is not shown, in a sentence; or empty. */
  readonly omitted: string;
}

export function displayOf(table: readonly Row[], choice: ColumnChoice = "main"): Display {
  const rows = withReceiverColumns(table, typeof choice === "string" ? [] : choice);
  const all = [...new Set(rows.flatMap(Object.keys))];
  const varies = (name: string): boolean => rows.some((row) => row[name] !== rows[0]![name]);
  const filled = all.filter((name) => !PROVENANCE.includes(name) && rows.some((row) => (row[name] ?? null) !== null));
  const isResult = ["table_version", "trials", "mse"].every((name) => all.includes(name));
  const statistics = isResult ? all.slice(all.indexOf("trials"), all.indexOf("table_version")) : [];
  const goesByGain = rows.some(({ scenario }) => /"pathCount"|"paths":"|"peer[AP]/.test(String(scenario)));
  const isTimed = all.includes("time_us"),
    showsRounds = isTimed || rows.some(({ scenario }) => /"round(s|Pilots)"/.test(String(scenario)));
  const isMain = (name: string): boolean =>
    name === "mean_rounds"
      ? showsRounds
      : name === "mean_pilots" && isTimed && !all.includes("pilots")
      ? true
      : isTimed && isResult && /^(mse_|miss_rate)/.test(name)
      ? false
      : ["seed", "trials", "mean_pilots"].includes(name) && (isResult || name === "seed")
      ? varies(name) &&
        !(name === "mean_pilots" && rows.every((row) => [row.pilots, row.slot_pilots].includes(row.mean_pilots)))
      : !statistics.includes(name) || MAIN.includes(name) || (name === "array_gain_db" && goesByGain);
  const names = choice === "main" ? filled.filter(isMain) : choice === "all" ? filled : choice;
  const unknown = names.find((name) => !all.includes(name));
  if (unknown !== undefined) {
    throw new FieldError("columns", unknown, suggest(unknown, all, `give any of ${all.join(", ")}`));
  }
  const hidden = choice === "main" && isResult ? filled.length - names.length : 0;

  return {
    names,
    units: names.map(unitOf),
    cells: rows.map((row) => names.map((name) => formatCell(row[name]))),
    isText: names.map((name) => rows.some((row) => typeof row[name] === "string")),
    omitted: hidden > 0 ? `${hidden} more columns are not shown` : "",
  };
}

const GAP = "  ";

/** A table that is wider than `width` is printed in blocks, each of which repeats the first column. */
export function toText({ names, units, cells, isText }: Display, width = Infinity): string {
  const lines = [names, ...units.some(Boolean) ? [units] : [], ...cells];
  const widths = names.map((_, i) => lines.reduce((widest, line) => Math.max(widest, line[i]!.length), 0));
  const widthOf = (columns: readonly number[]): number => sum(columns.map((i) => widths[i]! + GAP.length)) - GAP.length;
  const blocks: number[][] = [[]];
  for (const column of names.keys()) {
    const block = blocks.at(-1)!;
    if (block.length < 2 || widthOf([...block, column]) <= width) block.push(column);
    else blocks.push([0, column]);
  }
  const pad = (line: readonly string[], i: number): string =>
    isText[i] ? line[i]!.padEnd(widths[i]!) : line[i]!.padStart(widths[i]!);
  const print = (block: readonly number[]): string =>
    lines.filter((line) => line !== units || block.some((i) => units[i]))
      .map((line) => block.map((i) => pad(line, i)).join(GAP).trimEnd()).join("\n");
  return blocks.map(print).join("\n\n");
}

export function toHtml({ names, units, cells, isText }: Display): string {
  // On each cell, since Jupyter's own style would otherwise break a number across lines.
  const cell = (tag: string, markup: string, i: number): string =>
    `<${tag} style="white-space:nowrap;text-align:${isText[i] ? "left" : "right"}">${markup}</${tag}>`;
  const header = names.map((name, i) =>
    cell("th", escapeMarkup(name) + (units[i] && ` <small>(${units[i]})</small>`), i)
  );
  const body = cells.map((row) => `<tr>${row.map((text, i) => cell("td", escapeMarkup(text), i)).join("")}</tr>`);
  return `<div style="max-height:28em;overflow:auto"><table class="dataframe">\n` +
    `<thead><tr>${header.join("")}</tr></thead>\n<tbody>\n${body.join("\n")}\n</tbody></table></div>`;
}
