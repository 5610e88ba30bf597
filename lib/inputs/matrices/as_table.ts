// Measured arrays and paths from files of arrays. Each is laid out as its CSV would be, and then read as that.
import { span } from "../../engine/math/sequences.ts";
import { fileError, quote, type Warn } from "../../engine/support/errors.ts";
import { type Csv, normaliseName } from "../../io/csv.ts";
import { axesOf, type NumericArray, sizeOf } from "../../io/numeric_array.ts";
import { chooseMatrix, describeArray, type MatrixFile } from "./matrix_file.ts";

/** As many numbers as the largest CSV of paths has. */
const MOST_NUMBERS = 2 ** 21;

type Column = readonly [name: string, valueAt: (row: number) => number];

function tableOf(path: string, rows: number, columns: readonly Column[]): Csv {
  const names = columns.map(([name]) => name),
    text = (value: number): string => String(value).replace("Infinity", "inf");
  return {
    ...{ path, delimiter: "\t", headerLine: 0, names, titles: names },
    rows: span(0, rows).map((row) => ({ line: row + 1, cells: columns.map(([, valueAt]) => text(valueAt(row))) })),
  };
}

function checkSize(path: string, arrays: readonly NumericArray[]): void {
  const count = arrays.reduce((total, array) => total + sizeOf(array), 0);
  if (count > MOST_NUMBERS) {
    throw fileError(path, `it has ${count} numbers and the limit is ${MOST_NUMBERS}; thin it out`);
  }
}

/** `anglesDeg` and `setup.anglesDeg` as `angles_deg`. */
function columnName({ name }: NumericArray): string {
  return normaliseName(name.split(".").at(-1)!.replace(/([a-z])([A-Z])/g, "$1_$2"));
}

/** The file with each two arrays such as `re` and `im`, or `A_real` and `A_imag`, as one complex array. */
function withJoinedParts(file: MatrixFile): MatrixFile {
  const partners = new Map(file.arrays.flatMap((real) => {
    const name = columnName(real).replace(/(?<=^|_)re(al)?(?=_|$)/, (_, al) => al ? "imag" : "im");
    const imaginary = file.arrays.find((other) =>
      other !== real && columnName(other) === name && name !== columnName(real) &&
      other.shape.join() === real.shape.join() && other.isColumnMajor === real.isColumnMajor
    );
    return imaginary ? [[real, imaginary] as const] : [];
  }));
  const arrays = file.arrays.filter((array) => ![...partners.values()].includes(array)).map((array) => {
    const imaginary = partners.get(array);
    return imaginary ? { ...array, read: () => ({ re: array.read().re, im: imaginary.read().re }) } : array;
  });
  return { ...file, arrays };
}

/** A complex matrix with a vector of its angles, either way round; or one whose first column is the angle. */
export function elementTable(given: MatrixFile, isAngle: (name: string) => boolean, warn: Warn): Csv {
  const file = withJoinedParts(given), { path, arrays } = file, matrix = chooseMatrix(file), axes = axesOf(matrix);
  checkSize(path, [matrix]);
  const { re, im } = matrix.read(),
    fits = (array: NumericArray): boolean =>
      axesOf(array).length === 1 && axes.some(({ length }) => length === sizeOf(array));
  const namesAngle = (name: string): boolean => isAngle(name) || /^(angs?|deg|rad)(_|$)/.test(name);
  const vectors = arrays.filter((array) => fits(array) && namesAngle(columnName(array))), [angles] = vectors;
  if (axes.length !== 2 || !im || vectors.length > 1) {
    const remedy =
      "give a complex matrix of angles by elements, or its parts as re and im, and one vector of those angles";
    throw fileError(path, `it has ${[matrix, ...vectors].map(describeArray).join(" and ")}; ${remedy}`);
  }
  const [down, across] = angles && axes[0]!.length !== sizeOf(angles) ? [axes[1]!, axes[0]!] : [axes[0]!, axes[1]!];
  // A reference element is real too, but stays the same.
  const firsts = span(0, down.length).map((row) => row * down.stride);
  if (!angles && (firsts.some((at) => im[at] !== 0) || firsts.every((at) => re[at] === re[0]))) {
    const others = arrays.filter(fits).map(describeArray).join(" or ");
    const remedy = others
      ? `if ${others} holds them, name it "angle_deg" or "angle_rad"`
      : 'save them beside the matrix as "angle_deg", or as its first column';
    throw fileError(path, `it has no angles; ${remedy}`);
  }
  if (!angles || down.length === across.length) {
    const first = angles ? "" : ", whose degrees are in the first column";
    warn(`${quote(path)}: each row of the matrix is read as one angle${first}`);
  }
  const values = angles?.read().re,
    at = (row: number, column: number): number => row * down.stride + column * across.stride;
  return tableOf(path, down.length, [
    values ? [columnName(angles), (row) => values[row]!] : ["angle_deg", (row) => re[at(row, 0)]!],
    ...span(angles ? 0 : 1, across.length).flatMap((n): Column[] => [
      [`re${n}`, (row) => re[at(row, n)]!],
      [`im${n}`, (row) => im[at(row, n)]!],
    ]),
  ]);
}

/** Arrays that are named as a CSV's columns are: lists with an entry for each path, or matrices of snapshots by paths. */
export function pathTable(
  { path, wanted, arrays: all }: MatrixFile,
  isGain: (name: string) => boolean,
  warn: Warn,
): Csv {
  const arrays = all.filter(({ name }) => !wanted || name.startsWith(`${wanted}.`));
  const gain = arrays.find((array) => isGain(columnName(array))), axes = gain ? axesOf(gain) : [];
  if (!gain || axes.length > 2) {
    const remedy =
      "save angle_deg, gain_db and phase_rad, each with a row for each snapshot and a column for each path";
    throw fileError(path, `it has ${all.map(describeArray).join(", ")}; ${remedy}`);
  }
  const lengthsOf = (array: NumericArray): string => axesOf(array).map(({ length }) => length).join();
  const taken = arrays.filter((array) => lengthsOf(array) === lengthsOf(gain)),
    others = arrays.filter((each) => !taken.includes(each));
  checkSize(path, taken);
  if (others.length > 0) {
    warn(`${quote(path)}: not read, since the gains have another shape: ${others.map(describeArray).join(", ")}`);
  }
  const paths = axes.at(-1)?.length ?? 1;
  const columns = taken.flatMap((array): Column[] => {
    const { re, im } = array.read(), [down, across] = axesOf(array), name = columnName(array);
    const at = (row: number): number =>
      across ? Math.floor(row / paths) * down!.stride + row % paths * across.stride : row;
    if (!im) return [[name, (row) => re[at(row)]!]];
    if (array !== gain) {
      throw fileError(path, `${quote(array.name)} is complex, which only the gain may be; save its real part`);
    }
    return [["gain_linear", (row) => Math.hypot(re[at(row)]!, im[at(row)]!)], [
      "phase_rad",
      (row) => Math.atan2(im[at(row)]!, re[at(row)]!),
    ]];
  });
  if (!columns.some(([name]) => name.startsWith("snapshot"))) {
    columns.push(["snapshot", (row) => Math.floor(row / paths)]);
    warn(`${quote(path)}: read as ${sizeOf(gain) / paths} snapshots of ${paths} paths`);
  }
  return tableOf(path, sizeOf(gain), columns);
}
