// Measured patterns: angle columns and a power for each beam, in one file or in a file for each beam.
import { basename, extname } from "node:path";
import { span } from "../../engine/math/sequences.ts";
import { toDegrees } from "../../engine/math/units.ts";
import { strongest } from "../../engine/select/readings.ts";
import { FieldError, fileError, quote } from "../../engine/support/errors.ts";
import { filesIn, isFolder, listFolder } from "../../host/files.ts";
import type { Csv } from "../../io/csv.ts";
import { angleUnit } from "../../io/csv_numbers.ts";
import { readMatrixFile } from "../matrices/matrix_file.ts";
import { valuesIn } from "../row_choice.ts";
import { chosenBy, howToName, tookAndLeft } from "./beam_choice.ts";
import { beamsAmong } from "./beam_columns.ts";
import { familiesOf, globOf, shownNames } from "./beam_names.ts";
import { isAngleName } from "./column_names.ts";
import { ColumnValues } from "./column_values.ts";
import { labelsOf } from "./long_shape.ts";
import { readLongTable } from "./long_table.ts";
import { readPatternArrays } from "./pattern_arrays.ts";
import { readPowerTable } from "./power_file.ts";
import { checkShape, POWER_LIMITS, type PowerTable, type ReadOptions } from "./power_table.ts";
import { Labels } from "./sample_keys.ts";
import { headingOf, holdsNumbers, readPowers, readSheet } from "./sheet.ts";

/** Beside a mean power, these columns give its range. */
const RANGE_COLUMN = /(^|_)(low|high|min|std|sd|var|count)(_|$)/;

const ARRAY_FILE = /\.(mat|np[yz]|h5|hdf5)$/i;

interface PatternFile {
  readonly names: readonly string[];
  readonly headings: readonly string[];
  readonly rows: readonly { readonly angles: number[]; readonly powers: number[] }[];
}

/** A row for each direction. `given` is a file, a list of files, or a folder with a file for each beam. */
export function readPatterns(given: string | readonly string[], options: ReadOptions): PowerTable {
  const isOne = typeof given === "string" && !isFolder(given);
  if (isOne && readMatrixFile(given, POWER_LIMITS.megabytes)) return readPowerTable("patterns", given, options);
  const paths = typeof given === "string" && !isOne ? beamFiles(given, options) : [given].flat();
  if (paths.length === 0 || paths.length > POWER_LIMITS.beams || paths.some((path) => typeof path !== "string")) {
    const remedy = typeof given === "string"
      ? `it has ${paths.length} files; keep at most`
      : "give a file, a folder, or a list of files, from 1 to";
    const code = paths.length > POWER_LIMITS.beams ? "too-large" : "invalid-value";
    throw new FieldError("patterns", given, `${remedy} ${POWER_LIMITS.beams}`, code);
  }
  const source = paths.length > 1 ? `${paths[0]} …` : paths[0]!;
  if (readMatrixFile(paths[0]!, POWER_LIMITS.megabytes)) {
    if (typeof given !== "string" && options.choice.text !== undefined) {
      throw new FieldError(
        options.choice.field,
        options.choice.text,
        "each listed file is one beam; leave this out",
        "conflict",
      );
    }
    return readPatternArrays(source, paths, options);
  }
  // In a folder, the choice was of files. Its first file then speaks for all.
  const choice = typeof given === "string" && !isOne ? { field: options.choice.field } : options.choice;
  const files = paths.map((path, i) =>
    patternsIn(path, { ...options, choice, tell: i === 0 ? options.tell : () => {} })
  );
  const beams = files.flatMap(({ names }) => names);
  const directions = [
    ...new Map(files.flatMap(({ rows }) => rows.map(({ angles }) => [angles.join(), angles]))).entries(),
  ]
    .sort(([, a], [, b]) => a[0]! - b[0]! || (a[1] ?? 0) - (b[1] ?? 0));
  const sparse = files.findIndex(({ rows }) => rows.length <= directions.length / 2);
  if (sparse >= 0) {
    const remedy = "measure or interpolate all on the same angles";
    throw fileError("mismatched-inputs", paths[sparse]!, `its angles are not those of the other files; ${remedy}`);
  }
  if (beams.length < 2 || beams.length > POWER_LIMITS.beams) {
    const code = beams.length < 2 ? "wrong-shape" : "too-large";
    throw new FieldError("patterns", given, `they hold ${beams.length} beams; give 2 to ${POWER_LIMITS.beams}`, code);
  }
  checkShape(source, directions.length, beams.length);
  const byAngle = files.map(({ rows }) => new Map(rows.map(({ angles, powers }) => [angles.join(), powers])));
  const rows = directions.map(([key]) =>
    Float64Array.from(files.flatMap(({ names }, i) => byAngle[i]!.get(key) ?? names.map(() => NaN)))
  );
  const headings = files.flatMap((file) => file.headings);
  return { source, names: beams, rows: rows.filter((row) => strongest(row) >= 0), headings };
}

/** The files that were chosen, or else the largest family of names; the first of equals. */
function beamFiles(folder: string, { choice, tell, warn }: ReadOptions): string[] {
  const filesLike = (kind: RegExp): string[] => filesIn(folder, POWER_LIMITS.megabytes, (name) => kind.test(name));
  const tables = ARRAY_FILE.test(choice.text ?? "") ? [] : filesLike(/\.csv$/i);
  const paths = tables.length > 0 ? tables : filesLike(ARRAY_FILE);
  if (paths.length === 0) {
    throw fileError(
      "missing-file",
      folder,
      "it holds no .csv, .mat, .npy, .npz or .h5 file; save each beam's pattern as one of those",
    );
  }
  const passed = tables.length > 0 && listFolder(folder).find((name) => ARRAY_FILE.test(name));
  if (passed) {
    tell(
      `${quote(folder)}: its CSV files are read; for its files of arrays, give ${
        howToName(choice, `*${extname(passed)}`)
      }`,
    );
  }
  const names = paths.map((path) => basename(path)), [family = [...names.keys()], rival] = familiesOf(names);
  const taken = choice.text === undefined ? family : chosenBy(choice, folder, names);
  if (taken.length > 0) tell(`${quote(folder)}: of its files, ${tookAndLeft(names, taken)}`);
  if (choice.text === undefined && rival) {
    const other = howToName(choice, globOf(rival.map((i) => names[i]!)));
    warn(`${quote(folder)}: it has several sets of patterns; for another, give ${other}`, {
      code: "chosen-part",
      path: folder,
      field: choice.field,
    });
  }
  return taken.map((i) => paths[i]!);
}

/** In degrees, and rounded so that files agree. */
function anglesIn(csv: Csv, columns: readonly number[]): number[][] {
  const inDegrees = (value: number, i: number): number =>
    angleUnit(csv.names[columns[i]!]!) === "radians" ? toDegrees(value) : value;
  return readPowers(csv, columns).map((row) =>
    Array.from(row, (value, i) => Math.round(100 * inDegrees(value, i)) / 100)
  );
}

function checkDirections(csv: Csv, angles: readonly number[][]): void {
  if (!angles.flat().some(Number.isNaN) && new Set(angles.map(String)).size === angles.length) return;
  const setting = csv.names.findIndex((name, i) => name.startsWith("freq") && valuesIn(csv, i).length > 1);
  const cause = setting < 0
    ? "an angle is blank or stands twice"
    : `it has several values of ${quote(csv.titles[setting])}`;
  throw fileError(
    setting < 0 ? "duplicate-entry" : "mixed-rows",
    csv.path,
    `${cause}; give one row for each direction`,
  );
}

/** A row for each direction and beam. An angle that follows the beam is where that points. */
function longPatterns(csv: Csv, cells: Labels, labels: number[], all: number[], options: ReadOptions): PatternFile {
  const keys = all.filter((i) => !cells.follows(i, labels)), ofRow = anglesIn(csv, keys), angles: number[][] = [];
  cells.samples(keys, labels).ofRow.forEach((sample, row) => angles[sample] ??= ofRow[row]!);
  checkDirections(csv, angles);
  const tell = (note: string): void => options.tell(`${quote(csv.path)}: ${note}`);
  const { names, rows, headings = [] } = readLongTable(cells, { labels, keys }, { ...options, tell });
  return { names, headings, rows: rows.map((row, i) => ({ angles: angles[i]!, powers: [...row] })) };
}

function patternsIn(path: string, options: ReadOptions): PatternFile {
  const csv = readSheet(path, { tell: (note) => options.tell(`${quote(path)}: ${note}`) }),
    { titles, names } = csv,
    all = span(0, titles.length);
  const angles = all.filter((i) => isAngleName(titles[i]!)), cells = new Labels(csv), labels = labelsOf(cells);
  if (angles.length > 0 && labels.some((label) => !cells.follows(label, angles))) {
    return longPatterns(csv, cells, labels, angles, options);
  }
  const isReading = (i: number): boolean =>
    holdsNumbers(csv, i) && !angles.includes(i) && !RANGE_COLUMN.test(names[i]!);
  const found = beamsAmong(csv, all.filter(isReading), new ColumnValues(csv), options);
  // A file of one beam may call its power "snr" or "rssi".
  const powers = found.length > 0
    ? found
    : all.filter((i) => isReading(i) && /snr|rssi|mean|total/.test(names[i]!)).slice(0, 1);
  if (angles.length === 0 || powers.length === 0) {
    const cause = csv.headerLine === 0
      ? "it has no header"
      : `its header names no ${angles.length ? "power" : "angle"}`;
    throw fileError(
      csv.headerLine === 0 ? "missing-header" : "missing-column",
      path,
      `${cause}; name the columns as in angle_deg,beam_1_db,beam_2_db`,
    );
  }
  const directions = anglesIn(csv, angles);
  checkDirections(csv, directions);
  const rows = readPowers(csv, powers).map((row, i) => ({ angles: directions[i]!, powers: [...row] }));
  options.tell(`${quote(path)}: ${rows.length} directions; ${tookAndLeft(titles, powers)}`);
  return {
    names: powers.length > 1 ? shownNames(powers.map((i) => titles[i]!)) : [basename(path).replace(/\.\w+$/, "")],
    headings: powers.map((i) => headingOf(csv, i)),
    rows,
  };
}
