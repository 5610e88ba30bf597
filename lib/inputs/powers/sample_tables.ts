// A folder whose files are tables: each has one row of named beams, or a row for each beam.
import { basename } from "node:path";
import { span } from "../../engine/math/sequences.ts";
import { fileError, quote } from "../../engine/support/errors.ts";
import type { Csv } from "../../io/csv.ts";
import { listValues } from "../row_choice.ts";
import { ColumnValues } from "./column_values.ts";
import { labelsOf } from "./long_shape.ts";
import { readLongTable } from "./long_table.ts";
import type { PowerTable, ReadOptions } from "./power_table.ts";
import { withChosenRows } from "./row_kinds.ts";
import { Labels } from "./sample_keys.ts";
import { readSheet } from "./sheet.ts";
import { readWideTable } from "./wide_table.ts";

/** The rows of all files under the first one's header, matched by name. */
function stacked(folder: string, sheets: readonly Csv[]): Csv {
  const first = sheets[0]!;
  const rows = sheets.flatMap(({ path, titles, rows }) => {
    if (titles.join("\n") === first.titles.join("\n")) return rows;
    const places = first.titles.map((title) => titles.indexOf(title));
    if (places.includes(-1) || new Set(places).size !== titles.length || places.length !== titles.length) {
      const [ours, theirs] = [titles, first.titles].map(listValues);
      const cause = `it has the columns ${ours} where ${quote(basename(first.path))} has ${theirs}`;
      throw fileError("mismatched-inputs", path, `${cause}; give every file the same`);
    }
    return rows.map(({ line, cells }) => ({ line, cells: places.map((place) => cells[place]!) }));
  });
  return { ...first, path: folder, rows };
}

/** With a last column that numbers the files. */
function withFileColumn(csv: Csv, sheets: readonly Csv[]): Csv {
  const fileOf = sheets.flatMap(({ rows }, file) => rows.map(() => String(file))), width = csv.titles.length;
  return {
    ...csv,
    titles: [...csv.titles.map((title, i) => csv.headerLine > 0 ? title : csv.names[i]!), "file"],
    names: [...csv.names, "file"],
    rows: csv.rows.map(({ line, cells }, row) => ({ line, cells: [...cells.slice(0, width), fileOf[row]!] })),
  };
}

export function readSampleTables(folder: string, paths: readonly string[], options: ReadOptions): PowerTable {
  const sheets = paths.map((path) => readSheet(path)), all = stacked(folder, sheets);
  const tall = sheets.find(({ rows }) => rows.length > 1);
  if (!tall) return readWideTable(new Labels(withChosenRows(all, options.rows)), options, false);
  const csv = withChosenRows(withFileColumn(all, sheets), options.rows),
    cells = new Labels(csv),
    keys = [all.titles.length];
  const named = labelsOf(cells, options.beamColumn), values = new ColumnValues(csv), beams = tall.rows.length;
  // Under any other name, the beam's column is the one of two that has the same values in every file.
  const label = span(0, all.titles.length).find((i) => cells.count([i]) === beams && !values.readsAsDbm([i]));
  const labels = named.length > 0 ? named : label !== undefined && all.titles.length === 2 ? [label] : [];
  if (labels.length === 0 || cells.samples(keys, labels).repeats > 0) {
    const remedy = 'give each sample\'s file one row of powers, or a row for each beam with a column "beam"';
    throw fileError(
      "wrong-shape",
      tall.path,
      `it has ${tall.rows.length} rows, and no column names each beam once; ${remedy}`,
    );
  }
  return readLongTable(cells, { labels, keys }, options);
}
