// A table for reading: which columns, with what units. Files keep every column.
import { span, sum } from "../engine/math/sequences.ts";
import { FIELD_NAMES, fieldOfColumn } from "../engine/scenario/fields.ts";
import { FieldError } from "../engine/support/errors.ts";
import { escapeMarkup, formatCell } from "../engine/support/markup.ts";
import type { Row } from "../engine/support/rows.ts";
import { suggest } from "../engine/support/suggest.ts";
import { baselineIn, isResultTable, mainColumns, textIn } from "./main_columns.ts";
import { columnNamed, withReceiverColumns } from "./receiver_columns.ts";
import { hasInterval, OPEN_END, roundedOf, withEnds } from "./rounding.ts";

const PROVENANCE = ["scenario", "ignored", "inputs", "table_version"];
const UNITS: readonly [RegExp, string][] = [
  [/^(mse|loss)(_floor)?$/, "rad²"],
  [/_db$/, "dB"],
  [/_deg$/, "°"],
  [/(^|_)distance(_m)?$/, "m"],
  [/_us$/, "µs"],
  [/^(net_)?rate$/, "bit/s/Hz"],
];

/** A difference, a standard error and the end of an interval have the unit of their statistic. */
export function unitOf(column: string): string {
  const stem = column.replace(/(_diff)?(_(se|low|high))?$/, "");
  const unit = fieldOfColumn(stem)?.unit ?? "";
  return UNITS.find(([pattern]) => pattern.test(stem))?.[1] ?? (unit === "degrees" ? "°" : unit);
}

/** The main columns, all of them, or those named. */
export type ColumnChoice = "main" | "all" | readonly string[];

export interface Display {
  /** The table, with a column for each field that is shown. */
  readonly rows: readonly Row[];
  readonly names: readonly string[];
  /** As printed: the names, but for a percentile beside its mean. */
  readonly headings: readonly string[];
  /** Empty where a column has none. */
  readonly units: readonly string[];
  readonly cells: readonly (readonly string[])[];
  readonly isText: readonly boolean[];
  /** How many of the first columns tell the rows apart. */
  readonly labels: number;
  /** The columns whose cells hold their intervals too. */
  readonly folded: readonly string[];
  /** What all rows share in place of a column. */
  readonly shared: readonly string[];
  /** Sentences on how to read the cells. */
  readonly key: readonly string[];
  /** What is not shown, in a sentence; or empty. */
  readonly omitted: string;
}

export const NOT_MET = "not met";

/** The rows with a column for each field that is named, in any spelling, and the names of those columns. */
export function namedColumns(table: readonly Row[], given: readonly string[]): Pick<Display, "rows" | "names"> {
  const names = given.map((name) => table.some((row) => name in row) ? name : columnNamed(name));
  const rows = withReceiverColumns(table, names);
  const unknown = given.find((_, i) => !rows.some((row) => names[i]! in row));
  if (unknown === undefined) return { rows, names };
  const all = columnsIn(rows);
  const fields = all.includes("scenario") ? FIELD_NAMES.map(columnNamed) : [];
  const remedy = `give ${fields.length > 0 ? "a field of the scenario, or " : ""}any of ${all.join(", ")}`;
  throw new FieldError("columns", unknown, suggest(unknown, [...new Set([...all, ...fields])], remedy));
}

function columnsIn(rows: readonly Row[]): string[] {
  const names = new Set<string>();
  for (const row of rows) for (const name in row) names.add(name);
  return [...names];
}

export function displayOf(table: readonly Row[], choice: ColumnChoice = "main"): Display {
  const { rows, names: named } = namedColumns(table, typeof choice === "string" ? [] : choice);
  const all = columnsIn(rows);
  const filled = all.filter((name) => !PROVENANCE.includes(name) && rows.some((row) => (row[name] ?? null) !== null));
  const main = choice === "main" && isResultTable(all) ? mainColumns(rows, all, filled) : undefined;
  const isWorthShowing = (name: string): boolean => name !== "seed" || rows.some(({ seed }) => seed !== rows[0]!.seed);
  const names = main?.names ?? (choice === "main" ? filled.filter(isWorthShowing) : choice === "all" ? filled : named);
  const folded = main?.folded.filter((name) => names.includes(name) && hasInterval(all, name)) ?? [];
  const cellOf = (row: Row, name: string): string =>
    main && isUnmet(row, name)
      ? NOT_MET
      : folded.includes(name)
      ? withEnds(roundedOf(row, name))
      : formatCell(row[name]);
  const cells = rows.map((row) => names.map((name) => cellOf(row, name)));
  const isShort = (name: string): boolean => Boolean(main) && name === "gain_loss_p95_db" && !folded.includes(name);
  const isShown = (name: string): boolean => names.includes(name) || folded.includes(name.replace(/_(low|high)$/, ""));
  const hidden = main ? filled.filter((name) => !isShown(name)).length : 0;

  return {
    rows,
    names,
    headings: names.map((name) => isShort(name) ? "p95" : name),
    units: names.map(unitOf),
    cells,
    isText: names.map((name) => rows.some((row) => typeof row[name] === "string")),
    labels: Math.max(1, main?.labels ?? 1),
    folded,
    shared: main?.shared ?? [],
    key: main
      ? [
        ...questionKey(rows, names),
        ...folded.length > 0 ? [intervalKey(cells)] : [],
        ...names.some(isShort) ? ["p95 is the gain loss that 95% of the trials stay within."] : [],
      ]
      : [],
    omitted: hidden > 0 ? `${hidden} more columns are not shown` : "",
  };
}

export function isUnmet(row: Row, column: string): boolean {
  return column === row.solved && row.target_met === false;
}

export function intervalKey(cells: Display["cells"]): string {
  const isOpen = cells.some((line) =>
    line.some((cell) => cell.includes(`[${OPEN_END}`) || cell.includes(`${OPEN_END}]`))
  );
  return `Brackets hold 95% intervals${isOpen ? `, and ${OPEN_END} is an end that the trials leave open` : ""}.`;
}

/** What was solved for, and against which method. `word` gives the reader's name of a column, a target or a method. */
export function questionKey(
  rows: readonly Row[],
  names: readonly string[],
  word: (name: string) => string = String,
): string[] {
  const [solved, target] = ["solved", "target"].map((column) => textIn(rows, column));
  const versus = baselineIn(rows);
  const draws = solved ? "" : " on the same draws";
  const ratio = names.includes("mse_ratio") ? ", and a ratio this row over it" : "";
  const isCompared = names.some((name) => /_diff$|^mse_ratio$/.test(name));
  return [
    ...solved && target ? [`Solved for ${word(solved)}, with the target ${word(target)}.`] : [],
    ...versus && isCompared ? [`A difference is this row less ${word(versus)}${draws}${ratio}.`] : [],
  ];
}

/** The sentences below a table. What its rows share is said unless the caption says it. */
export function notesOf({ shared, key }: Pick<Display, "shared" | "key">, caption: string): string[] {
  const unsaid = shared.filter((phrase) => !caption.includes(phrase));
  return [caption, unsaid.length > 0 ? `In every row: ${unsaid.join(", ")}.` : "", ...key].filter(Boolean);
}

const GAP = "  ";

/** A table that is wider than `width` is printed in blocks, each of which repeats the labels, or the first if they are wide. */
export function toText({ headings, units, cells, isText, labels }: Display, width = Infinity): string {
  const lines = [headings, ...units.some(Boolean) ? [units] : [], ...cells];
  const widths = headings.map((_, i) => lines.reduce((widest, line) => Math.max(widest, line[i]!.length), 0));
  const widthOf = (columns: readonly number[]): number => sum(columns.map((i) => widths[i]! + GAP.length)) - GAP.length;
  const repeated = widthOf(span(0, labels)) <= width / 2 ? span(0, labels) : [0];
  const blocks: number[][] = [[]];
  for (const column of headings.keys()) {
    const block = blocks.at(-1)!;
    if (block.length <= repeated.length || widthOf([...block, column]) <= width) block.push(column);
    else blocks.push([...repeated, column]);
  }
  const pad = (line: readonly string[], i: number): string =>
    isText[i] ? line[i]!.padEnd(widths[i]!) : line[i]!.padStart(widths[i]!);
  const print = (block: readonly number[]): string =>
    lines.filter((line) => line !== units || block.some((i) => units[i]))
      .map((line) => block.map((i) => pad(line, i)).join(GAP).trimEnd()).join("\n");
  return blocks.map(print).join("\n\n");
}

export function toHtml({ headings, units, cells, isText }: Display): string {
  // On each cell, since Jupyter's own style would otherwise break a number across lines.
  const cell = (tag: string, markup: string, i: number): string =>
    `<${tag} style="white-space:nowrap;text-align:${isText[i] ? "left" : "right"}">${markup}</${tag}>`;
  const header = headings.map((name, i) =>
    cell("th", escapeMarkup(name) + (units[i] && ` <small>(${units[i]})</small>`), i)
  );
  const body = cells.map((row) => `<tr>${row.map((text, i) => cell("td", escapeMarkup(text), i)).join("")}</tr>`);
  return `<div style="max-height:28em;overflow:auto"><table class="dataframe">\n` +
    `<thead><tr>${header.join("")}</tr></thead>\n<tbody>\n${body.join("\n")}\n</tbody></table></div>`;
}
