// Powers from an array of two dimensions or more.
import { span } from "../../engine/math/sequences.ts";
import { FieldError, fileError, quote } from "../../engine/support/errors.ts";
import { axesOf, type Axis, type NumericArray, sizeOf, stridesOf } from "../../io/numeric_array.ts";
import { describeObject } from "../matrices/matlab_objects.ts";
import { chooseMatrix, describeArray, type MatrixFile } from "../matrices/matrix_file.ts";
import { listValues } from "../row_choice.ts";
import { powersOf } from "./complex_powers.ts";
import { checkShape, mayBeTurned, type PowerTable, type ReadOptions } from "./power_table.ts";

/** Which axes of an array make the rows and which the beams, each with its fastest last. */
interface Arrangement {
  readonly down: readonly Axis[];
  readonly across: readonly Axis[];
}

/**
 * All other axes make the rows, so that a user's times stay together in users × times × beams. Pairs of beams are
 * counted as the program that saved them counts.
 */
function alongAxes(path: string, array: NumericArray, beamAxis: readonly number[]): Arrangement {
  const axes = stridesOf(array).map((stride, axis) => ({ length: array.shape[axis]!, stride }));
  const across = axes.filter((axis, i) => beamAxis.includes(i + 1) && axis.length > 1);
  if (across.length < beamAxis.length) {
    const remedy = "count from 1, and give one axis of two beams or more, or two different ones";
    throw new FieldError(
      "beamAxis",
      beamAxis,
      `${quote(path)} holds ${describeArray(array)}; ${remedy}`,
      "not-in-file",
    );
  }
  const down = axes.filter((axis) => axis.length !== 1 && !across.includes(axis));
  return { down, across: array.isMatlab ? across.toReversed() : across };
}

/** A matrix has a row for each position. Of more axes, any may hold the beams. */
function byShape(path: string, array: NumericArray, { transpose, choice }: ReadOptions): Arrangement {
  const axes = axesOf(array);
  const isOneRow = array.shape.length === 2 && axes.length < 2;
  const [first, second, third] = isOneRow ? [{ length: 1, stride: 0 }, ...axes] : axes;
  if (first && second && !third) {
    return transpose ? { down: [second], across: [first] } : { down: [first], across: [second] };
  }
  const listed = array.shape.flatMap((length, i) => length > 1 ? [`axis ${i + 1} has ${length}`] : []).join(", ");
  const mayNameAxis = third && choice.field !== "patternBeams";
  const remedy = mayNameAxis
    ? `counted from 1, ${listed}. Give the one that holds the beams as --beam-axis (beamAxis in the library), or two for pairs of beams`
    : "give a row for each position and a column for each beam";
  throw fileError(
    mayNameAxis ? "ambiguous-layout" : "wrong-shape",
    path,
    `it holds ${describeArray(array)}; ${remedy}`,
  );
}

/** The place among the values of each combination of indices, with the last running fastest. */
function offsetsOf(axes: readonly Axis[]): number[] {
  return axes.reduce(
    (starts, { length, stride }) => starts.flatMap((start) => span(0, length).map((i) => start + i * stride)),
    [0],
  );
}

export function readMatrixPowers(file: MatrixFile, options: ReadOptions): PowerTable {
  const array = chooseMatrix(file), { path } = file, { beamAxis, tell } = options;
  const { down, across } = beamAxis ? alongAxes(path, array, beamAxis) : byShape(path, array, options);
  const countOf = (axes: readonly Axis[]): number => sizeOf({ shape: axes.map(({ length }) => length) });
  checkShape(path, countOf(down), countOf(across), mayBeTurned(options));
  const starts = offsetsOf(down), offsets = offsetsOf(across), hasPairs = across.length === 2;
  const { rows: [values], ...kind } = powersOf(path, [array]);
  const others = [
    ...file.arrays.filter((other) => other !== array).map(describeArray),
    ...file.objects.map(describeObject),
  ];
  const taken = `${array.name ? "" : "its array "}${describeArray(array)}${
    kind.complex === "squared" ? ", as |x|²," : ""
  }`;
  const beams = hasPairs
    ? `beam pairs, with the ${array.isMatlab ? "earlier" : "later"} index running fastest`
    : `beams${down.length > 1 ? ", with the rows' later index running fastest" : ""}`;
  tell(
    `took ${taken} as ${starts.length} rows of ${offsets.length} ${beams}, and left out ${
      listValues(others) || "nothing"
    }`,
  );
  const rows = starts.map((start) => new Float64Array(offsets.length).map((_, i) => values![start + offsets[i]!]!));
  return { source: path, names: [], rows, ...kind, width: hasPairs ? across[1]!.length : undefined };
}
