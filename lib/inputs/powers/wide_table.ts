// A wide table has a row for each position and a column for each beam.
import { span } from "../../engine/math/sequences.ts";
import { fileError, quote } from "../../engine/support/errors.ts";
import { checkedWay, choiceOf, isWayOpen, tookAndLeft, wayError } from "./beam_choice.ts";
import { beamsAmong, oneColumnError } from "./beam_columns.ts";
import { shownNames } from "./beam_names.ts";
import { isBeamLabel, isPlaceName } from "./column_names.ts";
import { ColumnValues } from "./column_values.ts";
import { checkShape, mayBeTurned, type PowerTable, type ReadOptions } from "./power_table.ts";
import { checkNoIndices } from "./ranked_report.ts";
import { checkOneKind } from "./row_kinds.ts";
import type { Labels } from "./sample_keys.ts";
import { headingOf, holdsNumbers, readPowers, unnamedBeams } from "./sheet.ts";

/** `mayTurn` is whether `--transpose` would read it the other way. */
export function readWideTable(
  cells: Labels,
  options: ReadOptions,
  mayTurn: boolean = mayBeTurned(options),
): PowerTable {
  const { csv } = cells, { path, titles } = csv, { choice, tell } = options, hasHeader = csv.headerLine > 0;
  const numeric = span(0, titles.length).filter((column) => holdsNumbers(csv, column));
  const values = new ColumnValues(csv), isNamed = hasHeader || choice.text !== undefined;
  checkNoIndices(csv, numeric, values);
  const columns = isNamed ? beamsAmong(csv, numeric, values, options) : unnamedBeams(csv);
  if (!isNamed && columns[0] === 0 && values.counts(0)) {
    throw fileError(
      "missing-header",
      path,
      "its first column counts samples of several rows each; add a header such as sample,beam,rsrp",
    );
  }
  if (columns.length === 1 && titles.length > 1) throw oneColumnError(csv, columns[0]!);
  checkShape(path, csv.rows.length, columns.length, mayTurn);
  checkOneKind(cells, { taken: columns }, options.rows);
  const names = hasHeader ? shownNames(columns.map((column) => titles[column]!)) : [];
  const headings = columns.map((column) => headingOf(csv, column));
  const table = { source: path, names, rows: readPowers(csv, columns), headings };
  if (mayTurn) checkWay(table, cells, columns, options);
  tell(`${csv.rows.length} rows; ${tookAndLeft(titles, columns)}`);
  return table;
}

/** Columns that are named, and not as places, are the beams, unless another column names a new beam in every row. */
function checkWay(table: PowerTable, cells: Labels, columns: readonly number[], options: ReadOptions): void {
  if (!isWayOpen(options)) return;
  const { titles, rows } = cells.csv, kept = choiceOf(titles, columns);
  const label = titles.find((title, i) =>
    isBeamLabel(title) && !columns.includes(i) && cells.count([i]) === rows.length
  );
  if (label && rows.length > 1) throw wayError(table, `${quote(label)} names another beam in every row`, "rows", kept);
  if (isPlaceName(titles[columns[0]!]!.replace(/[\d.]+/g, ""))) checkedWay(table, options, "rows", kept);
}
