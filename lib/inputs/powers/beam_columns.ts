// Which columns of a table are beams. Their names decide, and their values can only rule another column out.
import { fileError, type InputError, quote } from "../../engine/support/errors.ts";
import { spell } from "../../engine/support/markup.ts";
import type { Csv } from "../../io/csv.ts";
import { choiceOf, chosenBy } from "./beam_choice.ts";
import { familiesAmong } from "./beam_names.ts";
import { isDescription, isPlaceName } from "./column_names.ts";
import type { ColumnValues } from "./column_values.ts";
import type { ReadOptions } from "./power_table.ts";

export interface Group {
  readonly columns: readonly number[];
  /** Whether their names are one family. */
  readonly isFamily: boolean;
}

/**
 * Each family of names, and the other columns in two groups: those that read as dBm, and the rest. Columns that tell
 * of a row are in none. Groups in dBm come first, and then the larger.
 */
export function groupsOf({ titles }: Csv, numeric: readonly number[], values: ColumnValues): Group[] {
  const families = familiesAmong(titles, numeric);
  const named = new Set(families.flat());
  const lone = numeric.filter((i) => !named.has(i) && !isDescription(titles[i]!) && !values.counts(i));
  const rank = ({ columns }: Group): number => Number(values.readsAsDbm(columns)) * titles.length + columns.length;
  return [
    ...families.map((columns) => ({ columns, isFamily: true })),
    ...[...Map.groupBy(lone, (i) => values.readsAsDbm([i])).values()].map((columns) => ({ columns, isFamily: false })),
  ].sort((a, b) => rank(b) - rank(a));
}

/** For a table with one column of powers and no known column of beams. */
export function oneColumnError({ path, titles }: Csv, column: number): InputError {
  const remedy = "if it has a row for each sample and beam, name the column that tells the beam with --beam-column " +
    "(beamColumn in the library); or else choose two columns or more with --beams";
  return fileError(
    "ambiguous-layout",
    path,
    `${quote(titles[column] || column + 1)} may be its one column of powers; ${remedy}`,
  );
}

/** The columns that may or may not be beams, if the first group holds those. */
function doubtedColumns({ titles }: Csv, best: Group, others: readonly Group[], values: ColumnValues): number[] {
  const { columns, isFamily } = best;
  const isOdd = (column: number): boolean => {
    const rest = columns.filter((other) => other !== column);
    const isApart = Number.isFinite(values.median(column)) && values.inRangeOf(rest, [column]).length === 0;
    return isApart || (values.areWhole(column) && !rest.every((i) => values.areWhole(i)));
  };
  const isRival = (other: Group): boolean =>
    2 * other.columns.length > columns.length && (other.isFamily || !values.readsAsDbm(columns));
  const outside = others.filter((other) => !isPlaceName(titles[other.columns[0]!]!.replace(/\d+/g, "")));
  return [
    ...isFamily || columns.length < 2 ? [] : columns.filter(isOdd),
    ...outside.flatMap((other) => isRival(other) ? other.columns : values.inRangeOf(columns, other.columns)),
  ];
}

/** The beams among columns that hold numbers: those that the user chose, or else the one group that can be. */
export function beamsAmong(
  csv: Csv,
  numeric: readonly number[],
  values: ColumnValues,
  { choice }: ReadOptions,
): readonly number[] {
  const { path, titles } = csv;
  if (choice.text !== undefined) return chosenBy(choice, path, titles);
  const [best, ...others] = groupsOf(csv, numeric, values);
  if (!best) return [];
  const doubted = doubtedColumns(csv, best, others, values);
  if (doubted.length === 0) return best.columns;
  const sure = best.columns.filter((i) => !doubted.includes(i));
  if (sure.length < 2 && doubted.length < 3) throw oneColumnError(csv, sure[0] ?? best.columns.at(-1)!);
  const listed = [sure, doubted].filter(({ length }) => length > 0).map((some) => quote(choiceOf(titles, some)));
  const flag = `--${spell(choice.field, "-")} (${choice.field} in the library)`;
  throw fileError(
    "ambiguous-column",
    path,
    `its beams may be among ${listed.join(" and ")}; name all that are beams with ${flag}`,
  );
}
