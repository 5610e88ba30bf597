// From any source of powers to a table of its beams.
import { FieldError, quote } from "../../engine/support/errors.ts";
import { isFolder } from "../../host/files.ts";
import { readMatrixFile } from "../matrices/matrix_file.ts";
import { checkedWay, withChosenBeams } from "./beam_choice.ts";
import { checkLeadingRows } from "./leading_rows.ts";
import { longShapeOf } from "./long_shape.ts";
import { readLongTable } from "./long_table.ts";
import { readMatrixPowers } from "./matrix_powers.ts";
import {
  checkNoTableOptions,
  checkShape,
  POWER_LIMITS,
  type PowerSource,
  type PowerTable,
  type ReadOptions,
  turned,
} from "./power_table.ts";

import { readSampleFolder } from "./sample_folder.ts";
import { Labels } from "./sample_keys.ts";
import { readSheet } from "./sheet.ts";
import { readWideTable } from "./wide_table.ts";

/** `field` names rows that come from no file. */
export function readPowerTable(field: string, given: PowerSource, asked: ReadOptions): PowerTable {
  const options = { ...asked, tell: (note: string): void => asked.tell(`${quote(given)}: ${note}`) };
  const whole = readWhole(field, given, options);
  const table = { ...whole, rows: whole.rows.slice(options.skipRows) };
  checkShape(table.source, table.rows.length, whole.rows[0]!.length);
  if (options.skipRows) options.tell(`left out the first ${options.skipRows} of those rows`);
  return table;
}

function readWhole(field: string, given: PowerSource, options: ReadOptions): PowerTable {
  const isFile = typeof given === "string" && !isFolder(given), { beamAxis } = options;
  const file = isFile && readMatrixFile(given, POWER_LIMITS.megabytes);
  const source = typeof given === "string" ? given : field;
  if (file || typeof given !== "string") checkNoTableOptions(source, options);
  if (file) return checkedWay(withChosenBeams(readMatrixPowers(file, options), options), options);
  if (beamAxis) {
    throw new FieldError(
      "beamAxis",
      beamAxis,
      `it applies to a file of arrays, which ${quote(source)} is not; leave it out`,
      "conflict",
    );
  }
  if (typeof given !== "string") return withChosenBeams(givenRows(field, given, options), options);
  if (!isFile) return readSampleFolder(given, options);
  const cells = new Labels(readSheet(given, options)), shape = longShapeOf(cells, options);
  if (shape) return readLongTable(cells, shape, options);
  const table = readWideTable(cells, options);
  if (options.skipRows === undefined) checkLeadingRows(table);
  return table;
}

function givenRows(field: string, rows: Exclude<PowerSource, string>, { transpose }: ReadOptions): PowerTable {
  const width = Array.isArray(rows) ? rows[0]?.length : undefined;
  if (width === undefined) throw new FieldError(field, rows, "give the path of a file, or rows of numbers");
  checkShape(field, transpose ? width : rows.length, transpose ? rows.length : width, !transpose);
  const checked = rows.map((row, i) => {
    if (row?.length !== width || Array.from(row).some((value) => value !== null && typeof value !== "number")) {
      throw new FieldError(
        field,
        row,
        `give ${width} numbers in row ${i + 1}, with null for a missing reading`,
        "wrong-shape",
      );
    }
    return Float64Array.from(row, (value) => value ?? NaN);
  });
  return { source: field, names: [], rows: transpose ? turned(checked) : checked };
}
