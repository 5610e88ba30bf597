import type { ArrayTable } from "../engine/channel/measured_array.ts";
import { addScaled, type ComplexVector, energy, inner, polar, power, zeros } from "../engine/math/complex.ts";
import { maxBy, mean, sum } from "../engine/math/sequences.ts";
import { toRadians, wrapAngle } from "../engine/math/units.ts";
import { fileError, quote, type Warn } from "../engine/support/errors.ts";
import { readText } from "../host/text_file.ts";
import { type Csv, type CsvRow, parseCsv } from "../io/csv.ts";
import { angleUnit } from "../io/csv_numbers.ts";
import { warnOfAngleUnit } from "./angle_units.ts";
import { ARRAY_HEADER, arrayHeaderFault, elementColumn, readElements, withElementColumns } from "./element_columns.ts";
import { elementTable } from "./matrices/element_table.ts";
import { readMatrixFile } from "./matrices/matrix_file.ts";
import { canonical, chooseRows, howToChoose, mixedRowsError, type RowChoice, valuesIn } from "./row_choice.ts";

const ARRAY_FILE_LIMIT_MB = 64;
/** Angles closer than this are one angle. */
const SAME_ANGLE = toRadians(1e-4);
const ANGLE_COLUMN = /^(pan|angle|theta|phi|az|azimuth|aoa)/;
/** Each value of such a column is another array, so its rows are never mixed. */
const SETTING_COLUMN =
  /^(tilt|elev|zenith|roll|freq|carrier|band|subcarrier|wavelength|pol|panel|port|array|beam|link)|^(el|f|fc|rx|tx|zoa)(_|$)|(^|_)[kmg]?hz$/;
const ELEVATION_COLUMN = /^(tilt|elev|zenith)|^(el|zoa)(_|$)/;
/** A turntable's readings of one elevation lie closer than this. */
const SAME_CUT = toRadians(0.2);
/** Repeats of one angle are one measurement if they share this much of their energy. */
const LEAST_AGREEMENT = 0.9;

interface MeasuredRow {
  readonly angle: number;
  readonly vector: ComplexVector;
  readonly source: CsvRow;
}

/**
 * Reads `pan,re00,im00,…` or `pan,mag0_db,phase0_deg,…`. Sorts the rows, averages repeats and skips incomplete rows.
 * `overElevation` reads a cut for each value of a column such as `tilt`.
 */
export function readArrayFile(
  path: string,
  warn: Warn,
  wantedRows: string | null = null,
  overElevation = false,
): ArrayTable {
  const choice = { field: "arrayRows", text: wantedRows };
  const file = readMatrixFile(path, ARRAY_FILE_LIMIT_MB);
  const whole = file
    ? elementTable(file, { azimuth: ANGLE_COLUMN, elevation: ELEVATION_COLUMN }, warn)
    : withElementColumns(parseCsv(path, readText(path, ARRAY_FILE_LIMIT_MB), arrayHeaderFault, ARRAY_HEADER));
  const csv = chooseRows(whole, choice);
  return overElevation ? readCuts(csv, choice, warn) : readCut(csv, choice, warn);
}

function readCuts(csv: Csv, choice: RowChoice, warn: Warn): ArrayTable {
  const { path, names } = csv,
    columns = [...names.keys()].filter((i) => ELEVATION_COLUMN.test(names[i]!) && valuesIn(csv, i).length > 1);
  if (columns.length !== 1) {
    const remedy =
      'give one column named "elevation" or "tilt" (from the horizon) or "zenith" (as a theta from the pole is), with several values';
    throw fileError(
      columns.length === 0 ? "missing-column" : "ambiguous-column",
      path,
      `both angles are searched, and ${columns.length} of its columns vary in elevation; ${remedy}`,
    );
  }
  const column = columns[0]!, name = names[column]!, unit = angleUnit(name) === "radians" ? 1 : toRadians(1);
  const placed = csv.rows.map((row) => {
    const cell = canonical(row.cells[column] ?? ""), angle = (cell === "" ? NaN : Number(cell)) * unit;
    const elevation = wrapAngle(/^z/.test(name) ? Math.PI / 2 - angle : angle);
    if (Math.abs(elevation) <= Math.PI / 2 + SAME_CUT) {
      return { elevation, row: { ...row, cells: row.cells.with(column, "") } };
    }
    throw fileError(
      "bad-cell",
      path,
      `${quote(name)} is ${quote(cell)}; give an angle within 90° of the horizon`,
      row.line,
    );
  }).sort((a, b) => a.elevation - b.elevation);
  let first = -Infinity;
  const groups = Map.groupBy(placed, ({ elevation }) => first = elevation - first < SAME_CUT ? first : elevation);
  if (groups.size < 2) {
    throw fileError(
      "ambiguous-unit",
      path,
      `${quote(name)} has one elevation; if it is in radians, end its name with "_rad"`,
    );
  }
  const cuts = Array.from(groups.values(), (group) => {
    const elevation = mean(group.map(({ elevation }) => elevation));
    return { elevation, table: readCut({ ...csv, rows: group.map(({ row }) => row) }, choice, warn, elevation) };
  });
  return { ...maxBy(cuts, ({ elevation }) => -Math.abs(elevation)).table, cuts };
}

function readCut(csv: Csv, choice: RowChoice, warn: Warn, elevation = 0): ArrayTable {
  const { path } = csv;
  const { angleColumn, unread } = sortColumns(csv, choice);
  const unit = angleUnit(csv.names[angleColumn]!) === "radians" ? 1 : toRadians(1);
  const direction = (angle: number): number => Math.abs(angle) > Math.PI + SAME_ANGLE ? wrapAngle(angle) : angle;
  const read = readElements(csv, angleColumn, elevation, warn), name = csv.names[angleColumn]!;
  warnOfAngleUnit(csv, name, angleUnit(name), read.map(({ angle }) => angle), warn);
  const rows = read
    .map(({ angle, vector }, i) => ({ angle: direction(angle * unit), vector, source: csv.rows[i]! }));
  const isComplete = ({ angle, vector }: MeasuredRow): boolean => !Number.isNaN(angle + energy(vector));
  const complete = rows.filter(isComplete), skipped = rows.length - complete.length;
  if (skipped > 0) {
    const { line } = rows.find((row) => !isComplete(row))!.source;
    warn(`${quote(path)}: skipped ${skipped} of ${rows.length} rows with blank cells, the first on line ${line}`, {
      code: "skipped-rows",
      path,
      line,
    });
  }

  const groups: MeasuredRow[][] = [];
  for (const row of complete.sort((a, b) => a.angle - b.angle)) {
    const last = groups.at(-1);
    if (last && row.angle - last[0]!.angle < SAME_ANGLE) last.push(row);
    else groups.push([row]);
  }
  if (groups.length < 2) throw fileError("no-data", path, "it has complete rows for fewer than two angles; add rows");
  checkRepeats(csv, groups.filter((group) => group.length > 1), unread, choice, warn);
  return { angles: groups.map(([first]) => first!.angle), vectors: groups.map(average) };
}

/** Finds the angle, refuses a mix of settings, and returns the other columns that vary. */
function sortColumns(csv: Csv, choice: RowChoice): { angleColumn: number; unread: number[] } {
  const { path, names, headerLine } = csv;
  const others = [...names.keys()].filter((column) => names[column] !== "" && !elementColumn(names[column]!));
  const varying = others.filter((column) => valuesIn(csv, column).length > 1);
  const named = varying.filter((column) => ANGLE_COLUMN.test(names[column]!));
  const candidates = others.length === 1 ? others : named.length > 0 ? named : varying;
  const settings = varying.filter((column) => SETTING_COLUMN.test(names[column]!) && varying.length > 1);
  if (settings.length > 0) {
    const name = names[settings[0]!]!,
      other = ELEVATION_COLUMN.test(name) ? ", or search both angles, as in --elevation=-30:30" : "";
    throw mixedRowsError(path, name, valuesIn(csv, settings[0]!), choice, other);
  }
  if (candidates.length !== 1) {
    const listed = (candidates.length > 0 ? candidates : others).map((column) => names[column]!);
    const fix = named.length > 1
      ? `, or fix the other, as in ${howToChoose(choice, listed[0]!, valuesIn(csv, named[0]!)[0]!)}`
      : "";
    throw fileError(
      "ambiguous-column",
      path,
      `cannot tell which of ${quote(listed)} is the angle; keep one, named "pan"${fix}`,
      headerLine,
    );
  }
  return { angleColumn: candidates[0]!, unread: varying.filter((column) => column !== candidates[0]) };
}

/** Each sweep of a chamber may have its own phase, so a repeat is turned to the first row's before it is added. */
function average(group: readonly MeasuredRow[]): ComplexVector {
  const first = group[0]!.vector, mean = zeros(first.re.length);
  for (const { vector } of group) {
    const { re, im } = inner(vector, first);
    addScaled(mean, vector, polar(1 / group.length, Math.atan2(im, re)));
  }
  return mean;
}

/** Refuses repeats that a column shows to be different things, and reports whatever else is averaged or not read. */
function checkRepeats(csv: Csv, repeats: MeasuredRow[][], unread: number[], choice: RowChoice, warn: Warn): void {
  const pairs = repeats.flatMap(([first, ...rest]) => rest.map(({ vector }) => [first!.vector, vector] as const));
  const agreement = sum(pairs.map(([a, b]) => Math.sqrt(power(inner(a, b))))) /
    sum(pairs.map(([a, b]) => Math.sqrt(energy(a) * energy(b))));
  const disagrees = agreement ** 2 < LEAST_AGREEMENT, file = quote(csv.path);
  for (const column of unread) {
    const name = csv.names[column]!, values = valuesIn(csv, column), example = howToChoose(choice, name, values[0]!);
    const partsThem = repeats.some((group) => valuesIn({ rows: group.map(({ source }) => source) }, column).length > 1);
    if (partsThem && disagrees) throw mixedRowsError(csv.path, name, values, choice);
    const fate = partsThem ? `rows of one angle are averaged over ${quote(name)}` : `${quote(name)} is not read`;
    warn(`${file}: ${fate}; to keep one of its values, give ${example}`, {
      code: partsThem ? "averaged-rows" : "unread-data",
      path: csv.path,
    });
  }
  if (disagrees) {
    const lines = repeats[0]!.map(({ source }) => source.line).slice(0, 2).join(" and ");
    warn(
      `${file}: rows of one angle, such as lines ${lines}, disagree and are averaged; keep one sweep if they are of different settings`,
      { code: "averaged-rows", path: csv.path },
    );
  }
}
