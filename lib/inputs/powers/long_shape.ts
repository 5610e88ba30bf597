// Whether a table has a row for each sample and beam, and which of its columns name those two.
import { span } from "../../engine/math/sequences.ts";
import { FieldError, fileError, quote } from "../../engine/support/errors.ts";
import { choiceOf, chosenBy, howToName } from "./beam_choice.ts";
import { groupsOf } from "./beam_columns.ts";
import { isAngleName, isBeamLabel, isPlaceName } from "./column_names.ts";
import { ColumnValues } from "./column_values.ts";
import type { ReadOptions } from "./power_table.ts";
import { type Labels, sampleKeys } from "./sample_keys.ts";
import { holdsNumbers } from "./sheet.ts";

/** A table with more columns is taken for a wide one, unless the user says otherwise. */
const MOST_COLUMNS = 64;

export interface LongShape {
  /** The columns that name a row's beam. Two of them name a pair. */
  readonly labels: readonly number[];
  /** The columns that name its sample. */
  readonly keys: readonly number[];
}

/** The columns that the user gave for the beam, or else those named for it, but for one that only says another again. */
export function labelsOf(cells: Labels, beamColumn?: string): number[] {
  const { path, titles, names, rows } = cells.csv;
  if (beamColumn !== undefined) {
    const given = chosenBy({ field: "beamColumn", text: beamColumn }, path, titles);
    if (given.length > 2) throw new FieldError("beamColumn", beamColumn, "give one column, or two for pairs of beams");
    return given;
  }
  const varying = (isNamed: (i: number) => boolean): number[] =>
    span(0, titles.length).filter((i) => isNamed(i) && cells.count([i]) > 1);
  const beams = varying((i) => isBeamLabel(titles[i]!)),
    ends = varying((i) => /^[tr]x$/.test(names[i]!) && cells.count([i]) <= rows.length / 2);
  const named = beams.length === 0 && ends.length === 2 ? ends : beams;
  return named.filter((label, i) => !cells.follows(label, named.slice(0, i)));
}

/** Undefined for a wide table: one whose readings, beside the columns that name a row, are still a group of beams. */
export function longShapeOf(cells: Labels, { choice, beamColumn }: ReadOptions): LongShape | undefined {
  const { csv } = cells, { path, titles } = csv, all = span(0, titles.length), values = new ColumnValues(csv);
  const chosen = choice.text === undefined ? undefined : chosenBy(choice, path, titles);
  const isStated = beamColumn !== undefined;
  if (!isStated && (chosen ? chosen.length > 1 : all.length > MOST_COLUMNS)) return undefined;
  const labels = labelsOf(cells, beamColumn);
  if (labels.length === 0) return undefined;
  // A reading that repeats, as a whole number does, must not pass for the name of a sample.
  const mayName = (i: number): boolean =>
    !values.readsAsDbm([i]) || isPlaceName(titles[i]!) || csv.names[i]!.split("_").some(isAngleName);
  const rest = all.filter((i) => !labels.includes(i) && !chosen?.includes(i));
  const keys = sampleKeys(csv, cells, labels, rest.filter(mayName));
  if (chosen || isStated) return { labels, keys };
  const readings = rest.filter((i) => holdsNumbers(csv, i) && !(keys.length > 0 && cells.follows(i, keys)));
  const { columns = [], isFamily } = groupsOf(csv, readings, values)[0] ?? {};
  const isGrid = keys.length > 0 && cells.samples(keys, labels).repeats === 0;
  if (isGrid && isFamily) {
    const remedy = `if it does, name one column of powers, as in ${howToName(choice, titles[columns[0]!]!)}; ` +
      `if those are the beams, give ${quote(choiceOf(titles, columns))}`;
    throw fileError("ambiguous-layout", path, `${quote(titles[labels[0]!])} may tell each row's beam; ${remedy}`);
  }
  // Beside a column that is named for the beam, two readings are likelier two quantities than two beams.
  return isGrid || (!isFamily && columns.length <= 2) ? { labels, keys } : undefined;
}
