// A header of several rows, as a scanner or pandas writes it: the beams' elevations, their azimuths, and the units.
import { quote } from "../../engine/support/errors.ts";
import { type Csv, type CsvRow, looksNumeric, normaliseName } from "../../io/csv.ts";
import { isBlank } from "../../io/csv_numbers.ts";
import { bareName, isAngleName, isBeamLabel } from "./column_names.ts";
import type { ReadOptions } from "./power_table.ts";

export const MOST_HEADER_ROWS = 8;
const POWER_UNIT = /^(db[a-z]{0,2}|[munpµμ]?w|lin(ear)?)$/;

/** Whether its first cell says that the others describe the beams. */
function isLabelled({ cells: [label = ""] }: CsvRow): boolean {
  const namesAngle = !/\d/.test(label) && normaliseName(label).split("_").some(isAngleName);
  return namesAngle || isBeamLabel(label) || /^([tr]x|freq(uency)?)$/.test(bareName(label));
}

/** Whether most of its cells are words, as units are. */
function isWords({ cells }: CsvRow): boolean {
  return !cells.some(looksNumeric) && cells.filter((cell) => !isBlank(cell)).length > cells.length / 2;
}

function statesUnits({ cells }: CsvRow): boolean {
  return cells.filter((cell) => POWER_UNIT.test(normaliseName(cell))).length > cells.length / 2;
}

/** pandas names its index in a row of its own. */
function namesIndex({ cells: [name = "", ...rest] }: CsvRow): boolean {
  return /^\p{L}/u.test(name) && rest.every((cell) => cell === "");
}

/** How many of the first rows belong to the header. */
function headerRowCount({ rows, headerLine }: Csv): number {
  // A row of units ends the header. With no names yet, so do any words below one row, or below rows that have labels.
  const words = rows.slice(0, MOST_HEADER_ROWS).findIndex(isWords);
  const hasLabel = ({ cells }: CsvRow): boolean => cells.some((cell) => !isBlank(cell) && !looksNumeric(cell));
  const endsHeader = words > 0 &&
    (statesUnits(rows[words]!) || (headerLine === 0 && (words === 1 || rows.slice(0, words).every(hasLabel))));
  let count = endsHeader ? words : 0;
  const belongs = (row: CsvRow): boolean => isLabelled(row) || (count > 0 && (isWords(row) || namesIndex(row)));
  while (rows[count] && belongs(rows[count]!)) count++;
  const isData = count > MOST_HEADER_ROWS || count === rows.length || rows.slice(count).some(isLabelled);
  return isData || (headerLine === 0 && count < 2) ? 0 : count;
}

/** A column's title joins its cells, as in `el_5 az_-20 level (dB)`. A merged cell holds until the next. */
function joinedTitles(header: readonly CsvRow[], width: number): string[] {
  const isStacked = header.filter(isLabelled).length > 1;
  const layers = header.map((row) => {
    const isPrefixed = isStacked && isLabelled(row), label = normaliseName(row.cells[0]!).split("_")[0];
    let held = "";
    return row.cells.slice(0, width).map((cell, column) => {
      if (column === 0) return isPrefixed ? "" : cell;
      held = (looksNumeric(cell) ? cell.replace(",", ".") : cell) || held;
      return isPrefixed && held ? `${label}_${held}` : held;
    });
  });
  return layers[0]!.map((_, column) => layers.map((cells) => cells[column]).filter(Boolean).join(" "));
}

/** A row of names stays the header, and the rows that describe its columns are left out. */
export function withHeaderRows(csv: Csv, tell?: ReadOptions["tell"]): Csv {
  const count = headerRowCount(csv), header = csv.rows.slice(0, count), rows = csv.rows.slice(count);
  if (count === 0) return csv;
  const lines = header.map(({ line }) => line).join(", ");
  tell?.(
    `read line${count > 1 ? "s" : ""} ${lines}, from ${quote(header[0]!.cells[0])} on, as header and not as powers`,
  );
  if (csv.headerLine > 0) return { ...csv, rows, units: header.find(statesUnits)?.cells ?? csv.units };
  const titles = joinedTitles(header, csv.titles.length);
  return { ...csv, headerLine: header[0]!.line, titles, names: titles.map(normaliseName), rows };
}
