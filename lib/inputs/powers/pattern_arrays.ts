// Patterns with a file of arrays for each beam. Each holds that beam's powers, and may hold their angles.
import { basename } from "node:path";
import { strongest } from "../../engine/select/readings.ts";
import { fileError, quote } from "../../engine/support/errors.ts";
import { axesOf, type NumericArray, sizeOf } from "../../io/numeric_array.ts";
import { columnName, withJoinedParts } from "../matrices/as_table.ts";
import { chooseMatrix, describeArray, readMatrixFile } from "../matrices/matrix_file.ts";
import { isAngleName } from "./column_names.ts";
import { powersOf } from "./complex_powers.ts";
import { checkShape, POWER_LIMITS, type PowerTable, type ReadOptions } from "./power_table.ts";

interface BeamFile {
  readonly powers: NumericArray;
  /** Equal for files that have the same directions in the same order. */
  readonly grid: string;
  readonly hasAngles: boolean;
}

function holdsAngles(array: NumericArray): boolean {
  return isAngleName(columnName(array).replace(/s(?=_|$)/, ""));
}

function readBeamFile(path: string): BeamFile {
  const read = readMatrixFile(path, POWER_LIMITS.megabytes);
  if (!read) throw fileError("mismatched-inputs", path, "it is text, among files of arrays; save them alike");
  const file = withJoinedParts(read), lists = file.arrays.filter((array) => sizeOf(array) > 1);
  const angles = lists.filter(holdsAngles), others = lists.filter((array) => !holdsAngles(array));
  if (!file.wanted && others.length !== 1) {
    const remedy = 'keep one array of powers, and name their angles as in "angle_deg"';
    throw fileError("ambiguous-column", path, `it has ${file.arrays.map(describeArray).join(", ")}; ${remedy}`);
  }
  const powers = file.wanted ? chooseMatrix(file) : others[0]!;
  const values = angles.map((array) => array.read().re.map((angle) => Number(angle.toPrecision(5))).join());
  return { powers, grid: JSON.stringify([axesOf(powers), values.sort()]), hasAngles: angles.length > 0 };
}

/** A row for each direction, in the files' own order. */
export function readPatternArrays(source: string, paths: readonly string[], { tell }: ReadOptions): PowerTable {
  const first = readBeamFile(paths[0]!), directions = sizeOf(first.powers);
  checkShape(source, directions, paths.length);
  const arrays = paths.map((path, i) => {
    const { powers, grid } = i === 0 ? first : readBeamFile(path);
    if (grid === first.grid) return powers;
    const cause = `the directions of ${describeArray(powers)} are not those of ${quote(basename(paths[0]!))}`;
    throw fileError("mismatched-inputs", path, `${cause}; measure or interpolate all on the same angles`);
  });
  const { rows: beams, ...kind } = powersOf(source, arrays);
  const order = first.hasAngles ? "" : "; with no angles, they are taken to be the same in each file";
  tell(`${quote(paths[0])}: took ${describeArray(first.powers)} as ${directions} directions${order}`);
  const rows = Array.from({ length: directions }, (_, row) => Float64Array.from(beams, (powers) => powers[row]!));
  const names = paths.map((path) => basename(path).replace(/\.\w+(:.*)?$/, ""));
  return { source, names, rows: rows.filter((row) => strongest(row) >= 0), ...kind };
}
