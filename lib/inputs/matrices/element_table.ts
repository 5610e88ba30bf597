// A measured line or panel from a file of arrays.
import { span } from "../../engine/math/sequences.ts";
import { fileError, quote, type Warn } from "../../engine/support/errors.ts";
import type { Csv } from "../../io/csv.ts";
import { axesOf, type NumericArray, sizeOf } from "../../io/numeric_array.ts";
import { elementColumn } from "../element_columns.ts";
import { checkSize, type Column, columnName, tableOf, withJoinedParts } from "./as_table.ts";
import { chooseMatrix, describeArray, type MatrixFile, warnOfObjects } from "./matrix_file.ts";

/** The names of a vector of azimuths, and of one of elevations. */
interface AngleNames {
  readonly azimuth: RegExp;
  readonly elevation: RegExp;
}

/** The axes of the elements, the azimuths and the elevations. Where lengths are equal, the first that fits is taken. */
const AXIS_ORDERS = [[0, 1, 2], [2, 0, 1], [0, 2, 1], [2, 1, 0], [1, 0, 2], [1, 2, 0]] as const;

/** The numbers of each element, under the names that a CSV's columns would have. All are laid out as `matrix` is. */
interface Elements {
  readonly matrix: NumericArray;
  /** Empty for a real matrix whose name does not say that it holds phases. */
  readonly parts: readonly (readonly [name: string, values: Float64Array])[];
}

/** A complex matrix; or one of phases, with or without one of magnitudes. */
function elementsIn(file: MatrixFile): Elements {
  const named = (part: string): NumericArray | undefined =>
    file.arrays.find((array) => axesOf(array).length > 1 && elementColumn(`${columnName(array)}_0`)?.part === part);
  const phases = named("phase"), magnitudes = named("magnitude");
  const isPair = !file.wanted && phases && magnitudes &&
    JSON.stringify(axesOf(phases)) === JSON.stringify(axesOf(magnitudes));
  const matrix = isPair ? phases : chooseMatrix(file);
  checkSize(file.path, [matrix]);
  const { re, im } = matrix.read();
  if (im) return { matrix, parts: [["re", re], ["im", im]] };
  const polar = matrix !== phases ? [] : magnitudes && isPair ? [magnitudes, phases] : [phases];
  return { matrix, parts: polar.map((array) => [columnName(array), array.read().re]) };
}

/** The columns of some elements. `at` gives the place of a row's value. */
function elementColumns(
  { parts }: Elements,
  elements: readonly number[],
  at: (row: number, n: number) => number,
): Column[] {
  return elements.flatMap((n) => parts.map(([name, values]): Column => [`${name}_${n}`, (row) => values[at(row, n)]!]));
}

export function elementTable(given: MatrixFile, names: AngleNames, warn: Warn): Csv {
  const file = withJoinedParts(given), held = elementsIn(file);
  warnOfObjects(file, warn);
  return (axesOf(held.matrix).length > 2 ? panelTable : lineTable)(file, held, names, warn);
}

/** A complex array of elements by azimuths by elevations, in any order, with a vector of each angle. */
function panelTable({ path, arrays }: MatrixFile, held: Elements, names: AngleNames, warn: Warn): Csv {
  const cube = held.matrix, hasPhases = held.parts.length > 0;
  const axes = axesOf(cube), vectors = arrays.filter((array) => axesOf(array).length === 1);
  const [azimuth, elevation] = [names.azimuth, names.elevation].map((pattern) => {
    const named = vectors.filter((vector) => pattern.test(columnName(vector)));
    return named.length === 1 ? named[0] : undefined;
  });
  const orders = !azimuth || !elevation || axes.length > 3
    ? []
    : AXIS_ORDERS.filter(([, across, up]) =>
      axes[across]!.length === sizeOf(azimuth) && axes[up]!.length === sizeOf(elevation)
    );
  const [order] = orders;
  if (!azimuth || !elevation || !order || !hasPhases) {
    const remedy = !hasPhases
      ? `${quote(cube.name)} has no phases, so save it as complex, or name it "phase_rad" if it holds them`
      : axes.length > 3
      ? "keep three axes: the elements, the azimuths and the elevations"
      : azimuth && elevation
      ? "give each vector of angles the length of its axis"
      : 'name one vector of angles "azimuth_deg", and one "elevation_deg" (from the horizon) or "zenith_deg"';
    throw fileError("wrong-shape", path, `it has ${[cube, ...vectors].map(describeArray).join(", ")}; ${remedy}`);
  }
  if (orders.length > 1) {
    const roles = span(0, 3).map((axis) =>
      ["elements", "azimuths", "elevations"][order.findIndex((each) => each === axis)]
    );
    warn(
      `${quote(path)}: ${describeArray(cube)} is read as ${roles.join(" by ")}; if that is wrong, permute its axes`,
      { code: "assumed-layout", path },
    );
  }
  const elements = axes[order[0]]!, across = axes[order[1]]!, up = axes[order[2]]!;
  const azimuths = azimuth.read().re, elevations = elevation.read().re;
  const cutOf = (row: number): number => Math.floor(row / across.length);
  const at = (row: number, n: number): number =>
    n * elements.stride + row % across.length * across.stride + cutOf(row) * up.stride;
  return tableOf(path, across.length * up.length, [
    [columnName(azimuth), (row) => azimuths[row % across.length]!],
    [columnName(elevation), (row) => elevations[cutOf(row)]!],
    ...elementColumns(held, span(0, elements.length), at),
  ]);
}

/** A complex matrix with a vector of its angles, either way round; or one whose first column is the angle. */
function lineTable({ path, arrays }: MatrixFile, held: Elements, names: AngleNames, warn: Warn): Csv {
  const { matrix, parts } = held, axes = axesOf(matrix);
  const { re, im } = matrix.read(),
    fits = (array: NumericArray): boolean =>
      axesOf(array).length === 1 && axes.some(({ length }) => length === sizeOf(array));
  const namesAngle = (name: string): boolean => names.azimuth.test(name) || /^(angs?|deg|rad)(_|$)/.test(name);
  const vectors = arrays.filter((array) => fits(array) && namesAngle(columnName(array))), [angles] = vectors;
  if (axes.length !== 2 || parts.length === 0 || vectors.length > 1) {
    const remedy =
      "give a complex matrix of angles by elements, or its parts as re and im or as mag_db and phase_deg, and one vector of those angles";
    throw fileError("wrong-shape", path, `it has ${[matrix, ...vectors].map(describeArray).join(" and ")}; ${remedy}`);
  }
  const [down, across] = angles && axes[0]!.length !== sizeOf(angles) ? [axes[1]!, axes[0]!] : [axes[0]!, axes[1]!];
  // A reference element is real too, but stays the same.
  const firsts = span(0, down.length).map((row) => row * down.stride);
  if (!angles && (firsts.some((at) => im?.[at] !== 0) || firsts.every((at) => re[at] === re[0]))) {
    const others = arrays.filter(fits).map(describeArray).join(" or ");
    const remedy = others
      ? `if ${others} holds them, name it "angle_deg" or "angle_rad"`
      : 'save them beside the matrix as "angle_deg", or as its first column';
    throw fileError("missing-column", path, `it has no angles; ${remedy}`);
  }
  if (!angles || down.length === across.length) {
    const first = angles ? "" : ", whose degrees are in the first column";
    warn(`${quote(path)}: each row of the matrix is read as one angle${first}`, { code: "assumed-layout", path });
  }
  const values = angles?.read().re,
    at = (row: number, column: number): number => row * down.stride + column * across.stride;
  return tableOf(path, down.length, [
    values ? [columnName(angles), (row) => values[row]!] : ["angle_deg", (row) => re[at(row, 0)]!],
    ...elementColumns(held, span(angles ? 0 : 1, across.length), at),
  ]);
}
