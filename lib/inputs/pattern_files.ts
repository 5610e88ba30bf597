// Measured patterns: an angle column and a power for each beam, in one file or in a file for each beam.
import { basename, join } from "node:path";
import { listFolder } from "../host/files.ts";
import { angleUnit } from "../io/csv_numbers.ts";
import { FieldError, fileError, type Warn } from "../io/errors.ts";
import { toDegrees } from "../math/units.ts";
import { span } from "../search/query.ts";
import { strongest } from "../select/readings.ts";
import { ANGLE_COLUMN, POWER_LIMITS, type PowerTable, readPowerTable } from "./power_table.ts";

/** Beside a mean power, these columns give its range. */
const RANGE_COLUMN = /(^|_)(low|high|min|std|sd|var|count)(_|$)/;

/** A row for each direction. `given` is a file, a list of files, or a folder whose CSV files are taken by name. */
export function readPatterns(given: string | readonly string[], warn: Warn): PowerTable {
  const inFolder = typeof given === "string" ? listFolder(given).filter((name) => /\.csv$/i.test(name)) : [];
  const collator = new Intl.Collator("en", { numeric: true });
  const paths = inFolder.length > 0
    ? inFolder.sort(collator.compare).map((name) => join(given as string, name))
    : [given].flat();
  if (paths.length === 0 || paths.length > POWER_LIMITS.beams || paths.some((path) => typeof path !== "string")) {
    throw new FieldError("patterns", given, `give a file, a folder, or 1 to ${POWER_LIMITS.beams} files`);
  }
  const files = paths.map((path) => patternsIn(path, warn)), beams = files.flatMap(({ names }) => names);
  const directions = [
    ...new Map(files.flatMap(({ rows }) => rows.map(({ angles }) => [angles.join(), angles]))).entries(),
  ]
    .sort(([, a], [, b]) => a[0]! - b[0]! || (a[1] ?? 0) - (b[1] ?? 0));
  const sparse = files.findIndex(({ rows }) => rows.length <= directions.length / 2);
  if (sparse >= 0) {
    throw fileError(
      paths[sparse]!,
      "its angles are not those of the other files; measure or interpolate all on the same angles",
    );
  }
  if (beams.length < 2 || beams.length > POWER_LIMITS.beams) {
    throw new FieldError("patterns", given, `they hold ${beams.length} beams; give 2 to ${POWER_LIMITS.beams}`);
  }
  const byAngle = files.map(({ rows }) => new Map(rows.map(({ angles, powers }) => [angles.join(), powers])));
  const rows = directions.map(([key]) =>
    Float64Array.from(files.flatMap(({ names }, i) => byAngle[i]!.get(key) ?? names.map(() => NaN)))
  );
  return {
    source: paths.length > 1 ? `${paths[0]} …` : paths[0]!,
    names: beams,
    rows: rows.filter((row) => strongest(row) >= 0),
  };
}

function patternsIn(path: string, warn: Warn): { names: string[]; rows: { angles: number[]; powers: number[] }[] } {
  const { names, rows } = readPowerTable("patterns", path, warn, ANGLE_COLUMN), all = span(0, names.length);
  const angles = all.filter((i) => ANGLE_COLUMN.test(names[i]!));
  const powers = all.filter((i) => !angles.includes(i) && !RANGE_COLUMN.test(names[i]!));
  if (angles.length === 0 || powers.length === 0) {
    throw fileError(path, "it lacks a header with an angle and a power, as in angle_deg,beam_1,beam_2; add one");
  }
  const read = rows.map((row) => ({
    angles: angles.map((i) =>
      Math.round(100 * (angleUnit(names[i]!) === "radians" ? toDegrees(row[i]!) : row[i]!)) / 100
    ),
    powers: powers.map((i) => row[i]!),
  }));
  if (
    read.some((row) => row.angles.some(Number.isNaN)) ||
    new Set(read.map((row) => row.angles.join())).size < read.length
  ) {
    throw fileError(path, "an angle is blank or stands twice; give one row for each direction");
  }
  return {
    names: powers.length > 1 ? powers.map((i) => names[i]!) : [basename(path).replace(/\.\w+$/, "")],
    rows: read,
  };
}
