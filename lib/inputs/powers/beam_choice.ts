// How a user names some columns or files, and how we name them back.
import { span } from "../../engine/math/sequences.ts";
import { FieldError, fileError, quote } from "../../engine/support/errors.ts";
import { spell } from "../../engine/support/markup.ts";
import { asShellText } from "../../host/shell.ts";
import { normaliseName } from "../../io/csv.ts";
import { listValues } from "../row_choice.ts";
import { familiesAmong, globOf } from "./beam_names.ts";
import { type BeamChoice, checkShape, mayBeTurned, type PowerTable, type ReadOptions } from "./power_table.ts";

function namedBy(part: string, titles: readonly string[]): number[] {
  const glob = new RegExp(`^${part.split("*").map((piece) => RegExp.escape(piece)).join(".*")}$`, "i");
  return span(0, titles.length).filter((i) => glob.test(titles[i]!) || glob.test(normaliseName(titles[i]!)));
}

/** By name, or else by number. */
function foundBy(part: string, titles: readonly string[]): number[] {
  const named = namedBy(part, titles);
  const [, first = 0, last = first] = /^(\d+)(?::(\d+))?$/.exec(part)?.map((digits) => digits && Number(digits)) ?? [];
  return named.length > 0 || Number(last) > titles.length || !first ? named : span(Number(first) - 1, Number(last));
}

/** The indices that a choice names, in the source's order. */
export function chosenBy({ field, text }: BeamChoice, source: string, titles: readonly string[]): number[] {
  const all = span(0, titles.length);
  const chosen = text!.split(",").map((part) => part.trim()).flatMap((part) => {
    const found = foundBy(part, titles);
    if (found.length > 0) return found;
    // PowerShell hands a list over with spaces for its commas.
    const listed = part.split(/\s+/).map((word) => foundBy(word, titles));
    if (listed.every(({ length }) => length > 0)) return listed.flat();
    const known = titles.some(Boolean) ? `names from ${listValues(titles.filter(Boolean))}, or ` : "";
    throw new FieldError(
      field,
      text,
      `${quote(source)} has no ${quote(part)}; give ${known}columns from 1:${all.length}`,
      "not-in-file",
    );
  });
  return all.filter((i) => chosen.includes(i));
}

export function howToName({ field }: BeamChoice, example: string): string {
  const word = /^[\w:]+$/.test(example) ? example : asShellText(example);
  return `--${spell(field, "-")} ${word} (${field} in the library)`;
}

/** A choice that gives just these indices: by names where a few do that, and else by numbers. */
export function choiceOf(titles: readonly string[], wanted: readonly number[]): string {
  const families = familiesAmong(titles, wanted);
  const groups = [...families, ...wanted.filter((i) => !families.flat().includes(i)).map((i) => [i])];
  const parts = groups.sort((a, b) => a[0]! - b[0]!).map((group) =>
    group.length > 1 ? globOf(group.map((i) => titles[i]!)) : titles[group[0]!]!
  );
  const named = new Set(parts.flatMap((part) => namedBy(part, titles)));
  const isExact = named.size === wanted.length && wanted.every((i) => named.has(i));
  if (isExact && parts.length <= 6 && parts.every((part) => /^[^,']+$/.test(part))) return parts.join();
  const sorted = wanted.toSorted((a, b) => a - b), ends = sorted.filter((i) => !sorted.includes(i + 1));
  return sorted.filter((i) => !sorted.includes(i - 1)).map((first, run) => `${first + 1}:${ends[run]! + 1}`).join();
}

/** As in `took 4 beams ("b1" to "b4"), and left out "x", "y"`. */
export function tookAndLeft(titles: readonly string[], taken: readonly number[]): string {
  const label = (i: number): string => titles[i] ? quote(titles[i]) : `column ${i + 1}`;
  const left = span(0, titles.length).filter((i) => !taken.includes(i)).map(label);
  const more = left.length > 20 ? ` and ${left.length - 20} more` : "";
  const others = left.slice(0, 20).join(", ") || "nothing";
  return `took ${taken.length} beams (${label(taken[0]!)} to ${label(taken.at(-1)!)}), and left out ${others}${more}`;
}

/** For a source that may have a line for each beam, by the given sign. */
export function wayError(
  { source, rows }: PowerTable,
  sign: string,
  lines: string,
  kept = `1:${rows[0]!.length}`,
): Error {
  const other = howToName({ field: "beams" }, kept);
  return fileError(
    "ambiguous-layout",
    source,
    `${sign}; give --transpose if its ${lines} are the beams, or else ${other}`,
  );
}

/** Whether nothing that the user gave says which way the beams lie. The probes follow the measurements. */
export function isWayOpen(options: ReadOptions): boolean {
  return mayBeTurned(options) && options.choice.field === "beams" && options.choice.text === undefined;
}

/** Refuses more beams than positions. `lines` is what the source has for each position, and `kept` names its beams. */
export function checkedWay(table: PowerTable, options: ReadOptions, lines = "rows", kept?: string): PowerTable {
  const positions = table.rows.length, beams = table.rows[0]!.length;
  if (beams <= positions || !isWayOpen(options)) return table;
  throw wayError(table, `it has ${beams} beams and only ${positions} positions`, lines, kept);
}

/** For a source whose beams have no names. */
export function withChosenBeams(table: PowerTable, { choice, tell }: ReadOptions): PowerTable {
  if (choice.text === undefined) return table;
  const titles = Array.from(table.rows[0]!, () => ""), columns = chosenBy(choice, table.source, titles);
  checkShape(table.source, table.rows.length, columns.length);
  tell(tookAndLeft(titles, columns));
  return {
    ...table,
    width: undefined,
    rows: table.rows.map((row) => Float64Array.from(columns, (column) => row[column]!)),
  };
}
