// From any source of powers to a table of its beams.
import { isFolder } from "../../host/files.ts";
import type { Csv } from "../../io/csv.ts";
import { FieldError, quote } from "../../io/errors.ts";
import { span } from "../../search/query.ts";
import { readMatrixFile } from "../matrices/matrix_file.ts";
import { beamsAmong, chosenBy, familiesOf, shownNames, statesDecibels, tookAndLeft } from "./beam_names.ts";
import { beamLabels, readLongTable } from "./long_table.ts";
import { readMatrixPowers } from "./matrix_powers.ts";
import { checkShape, POWER_LIMITS, type PowerSource, type PowerTable, type ReadOptions } from "./power_table.ts";
import { readSampleFolder } from "./sample_folder.ts";
import { holdsNumbers, readPowers, readSheet, unnamedBeams } from "./sheet.ts";

/** `field` names rows that come from no file. */
export function readPowerTable(field: string, given: PowerSource, asked: ReadOptions): PowerTable {
  const options = { ...asked, tell: (note: string): void => asked.tell(`${quote(given)}: ${note}`) };
  if (typeof given !== "string") return withChosenBeams(givenRows(field, given, options), options);
  if (isFolder(given)) {
    refuseTransposing(options, "a folder has a file for each position");
    return withChosenBeams(readSampleFolder(given, options), options);
  }
  const file = readMatrixFile(given, POWER_LIMITS.megabytes);
  if (file) return checkedWay(withChosenBeams(readMatrixPowers(file, options), options), options);
  const csv = readSheet(given, options.transpose), labels = beamLabels(csv);
  const isLong = options.choice.text === undefined
    ? familiesOf(csv.titles).length === 0
    : chosenBy(options.choice, given, csv.titles).length === 1;
  return labels.length > 0 && isLong
    ? readLongTable(csv, labels, options)
    : checkedWay(wideTable(csv, options), options);
}

function refuseTransposing({ transpose }: ReadOptions, cause: string): void {
  if (transpose) throw new FieldError("transpose", true, `${cause}; leave this out`);
}

function wideTable(csv: Csv, { choice, tell }: ReadOptions): PowerTable {
  const { path, titles } = csv, hasHeader = csv.headerLine > 0;
  const numeric = span(0, titles.length).filter((column) => holdsNumbers(csv, column));
  const columns = hasHeader || choice.text !== undefined
    ? beamsAmong(titles, numeric, path, choice)
    : unnamedBeams(csv);
  checkShape(path, csv.rows.length, columns.length);
  tell(`${csv.rows.length} rows; ${tookAndLeft(titles, columns)}`);
  const isNamedDb = hasHeader && columns.every((column) => statesDecibels(titles[column]!));
  const names = hasHeader ? shownNames(columns.map((column) => titles[column]!)) : [];
  return { source: path, names, rows: readPowers(csv, columns), units: isNamedDb ? "db" : undefined };
}

/** For a source whose beams have no names. */
function withChosenBeams(table: PowerTable, { choice, tell }: ReadOptions): PowerTable {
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

function checkedWay(table: PowerTable, { transpose, warn }: ReadOptions): PowerTable {
  const { source, rows } = table, beams = rows[0]!.length;
  if (beams > rows.length) {
    const remedy = transpose ? "check that it needs --transpose" : "if its rows are the beams, give --transpose";
    warn(`${quote(source)}: it has ${beams} beams and only ${rows.length} positions; ${remedy}`);
  }
  return table;
}

function givenRows(field: string, rows: Exclude<PowerSource, string>, { transpose }: ReadOptions): PowerTable {
  const width = Array.isArray(rows) ? rows[0]?.length : undefined;
  if (width === undefined) throw new FieldError(field, rows, "give the path of a file, or rows of numbers");
  checkShape(field, transpose ? width : rows.length, transpose ? rows.length : width);
  const checked = rows.map((row, i) => {
    if (row?.length !== width || Array.from(row).some((value) => value !== null && typeof value !== "number")) {
      throw new FieldError(field, row, `give ${width} numbers in row ${i + 1}, with null for a missing reading`);
    }
    return Float64Array.from(row, (value) => value ?? NaN);
  });
  const turned = (): Float64Array[] =>
    span(0, width).map((column) => Float64Array.from(checked, (row) => row[column]!));
  return { source: field, names: [], rows: transpose ? turned() : checked };
}
