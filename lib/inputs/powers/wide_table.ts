// A wide table has a row for each position and a column for each beam.
import { span } from "../../engine/math/sequences.ts";
import { fileError } from "../../engine/support/errors.ts";
import type { Csv } from "../../io/csv.ts";
import { howToName, tookAndLeft } from "./beam_choice.ts";
import { beamsAmong } from "./beam_columns.ts";
import { shownNames } from "./beam_names.ts";
import { statesDecibels } from "./column_names.ts";
import { ColumnValues } from "./column_values.ts";
import { checkShape, mayBeTurned, type PowerTable, type ReadOptions } from "./power_table.ts";
import { holdsNumbers, readPowers, unnamedBeams } from "./sheet.ts";

/** `mayTurn` is whether `--transpose` would read it the other way. */
export function readWideTable(csv: Csv, options: ReadOptions, mayTurn: boolean = mayBeTurned(options)): PowerTable {
  const { path, titles } = csv, { choice, tell } = options, hasHeader = csv.headerLine > 0;
  const numeric = span(0, titles.length).filter((column) => holdsNumbers(csv, column));
  const columns = hasHeader || choice.text !== undefined ? beamsAmong(csv, numeric, options) : unnamedBeams(csv);
  if (!hasHeader && choice.text === undefined && columns[0] === 0 && new ColumnValues(csv).counts(0)) {
    const remedy = `add a header such as sample,beam,rsrp, or give ${howToName(choice, `2:${titles.length}`)}`;
    throw fileError(path, `its first column counts samples of several rows each; ${remedy}`);
  }
  checkShape(path, csv.rows.length, columns.length, mayTurn);
  tell(`${csv.rows.length} rows; ${tookAndLeft(titles, columns)}`);
  const isNamedDb = hasHeader && columns.every((column) => statesDecibels(titles[column]!));
  const names = hasHeader ? shownNames(columns.map((column) => titles[column]!)) : [];
  return { source: path, names, rows: readPowers(csv, columns), units: isNamedDb ? "db" : undefined };
}
