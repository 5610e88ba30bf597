// Paths from a file whose arrays are named as our own columns are.
import { fileError, quote, type Warn } from "../../engine/support/errors.ts";
import type { Csv } from "../../io/csv.ts";
import { axesOf, type NumericArray, sizeOf } from "../../io/numeric_array.ts";
import { checkSize, type Column, columnName, tableOf } from "./as_table.ts";
import { objectsError } from "./matlab_objects.ts";
import { describeArray, type MatrixFile } from "./matrix_file.ts";

/** Arrays that are named as a CSV's columns are: lists with an entry for each path, or matrices of snapshots by paths. */
export function pathTable(
  { path, wanted, arrays: all, objects }: MatrixFile,
  isGain: (name: string) => boolean,
  warn: Warn,
): Csv {
  const arrays = all.filter(({ name }) => !wanted || name.startsWith(`${wanted}.`));
  const gain = arrays.find((array) => isGain(columnName(array))), axes = gain ? axesOf(gain) : [];
  if (!gain && objects.length > 0) throw objectsError(path, objects);
  if (!gain || axes.length > 2) {
    const remedy =
      "save angle_deg, gain_db and phase_rad, each with a row for each snapshot and a column for each path; " +
      "or Sionna RT's a, tau, phi_t, theta_t, phi_r and theta_r; " +
      "or DeepMIMO's power, phase, aod_az, aod_el, aoa_az and aoa_el";
    throw fileError("missing-column", path, `it has ${all.map(describeArray).join(", ")}; ${remedy}`);
  }
  const lengthsOf = (array: NumericArray): string => axesOf(array).map(({ length }) => length).join();
  const taken = arrays.filter((array) => lengthsOf(array) === lengthsOf(gain)),
    others = arrays.filter((each) => !taken.includes(each));
  checkSize(path, taken);
  if (others.length > 0) {
    warn(`${quote(path)}: not read, since the gains have another shape: ${others.map(describeArray).join(", ")}`, {
      code: "unread-data",
      path,
    });
  }
  const paths = axes.at(-1)?.length ?? 1;
  const columns = taken.flatMap((array): Column[] => {
    const { re, im } = array.read(), [down, across] = axesOf(array), name = columnName(array);
    const at = (row: number): number =>
      across ? Math.floor(row / paths) * down!.stride + row % paths * across.stride : row;
    if (!im) return [[name, (row) => re[at(row)]!]];
    if (array !== gain) {
      throw fileError(
        "wrong-shape",
        path,
        `${quote(array.name)} is complex, which only the gain may be; save its real part`,
      );
    }
    return [["gain_linear", (row) => Math.hypot(re[at(row)]!, im[at(row)]!)], [
      "phase_rad",
      (row) => Math.atan2(im[at(row)]!, re[at(row)]!),
    ]];
  });
  if (!columns.some(([name]) => name.startsWith("snapshot"))) {
    columns.push(["snapshot", (row) => Math.floor(row / paths)]);
    warn(`${quote(path)}: read as ${sizeOf(gain) / paths} snapshots of ${paths} paths`, {
      code: "assumed-layout",
      path,
    });
  }
  return tableOf(path, sizeOf(gain), columns);
}
