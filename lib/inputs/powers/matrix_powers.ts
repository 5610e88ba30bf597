// Powers from an array of two dimensions or more.
import { span } from "../../engine/math/sequences.ts";
import { FieldError, fileError, quote } from "../../engine/support/errors.ts";
import { axesOf, type Axis, type NumericArray, sizeOf, stridesOf } from "../../io/numeric_array.ts";
import { describeObject } from "../matrices/matlab_objects.ts";
import { chooseMatrix, describeArray, type MatrixFile } from "../matrices/matrix_file.ts";
import { listValues } from "../row_choice.ts";
import { powersOf } from "./complex_powers.ts";
import { checkShape, mayBeTurned, POWER_LIMITS, type PowerTable, type ReadOptions } from "./power_table.ts";

/** Which axes of an array make the rows and which the beams, each with its fastest last. */
interface Arrangement {
  readonly down: readonly Axis[];
  readonly across: readonly Axis[];
}

/** All other axes make the rows, so that a user's times stay together in users × times × beams. */
function alongAxis(path: string, array: NumericArray, beamAxis: number): Arrangement {
  const axes = stridesOf(array).map((stride, axis) => ({ length: array.shape[axis]!, stride }));
  const across = axes.splice(beamAxis - 1, 1);
  if (across[0] && across[0].length > 1) return { down: axes.filter(({ length }) => length !== 1), across };
  const remedy = "count from 1, and give an axis of two beams or more";
  throw new FieldError("beamAxis", beamAxis, `${quote(path)} holds ${describeArray(array)}; ${remedy}`);
}

/**
 * A matrix has a row for each position. With three dimensions the positions lie along the first or the last, whichever
 * is longer, and the pairs of the other two are the beams, counted as the program that saved them counts.
 */
function byShape(path: string, array: NumericArray, { transpose, choice }: ReadOptions): Arrangement {
  const axes = axesOf(array);
  if (array.shape.length === 2 && axes.length < 2) axes.unshift({ length: 1, stride: 0 }); // one row
  if (axes.length < 2 || axes.length > 3) {
    const remedy = axes.length > 3 && choice.field !== "patternBeams"
      ? `say which axis holds the beams, as in ${howToNameAxis(array)}`
      : "give a row for each position and a column for each beam";
    throw fileError(path, `it holds ${describeArray(array)}; ${remedy}`);
  }
  const lead = axes.at(-1)!.length - axes[0]!.length, isLastLonger = lead > 0 || (lead === 0 && array.isMatlab);
  const isLast = (axes.length === 3 && isLastLonger) !== Boolean(transpose),
    down = (isLast ? axes.pop() : axes.shift())!;
  return { down: [down], across: array.isMatlab ? axes.toReversed() : axes };
}

function howToNameAxis({ shape }: NumericArray): string {
  return `--beam-axis ${shape.findLastIndex((length) => length > 1) + 1} (beamAxis in the library)`;
}

/** The place among the values of each combination of indices, with the last running fastest. */
function offsetsOf(axes: readonly Axis[]): number[] {
  return axes.reduce(
    (starts, { length, stride }) => starts.flatMap((start) => span(0, length).map((i) => start + i * stride)),
    [0],
  );
}

export function readMatrixPowers(file: MatrixFile, options: ReadOptions): PowerTable {
  const array = chooseMatrix(file), { path } = file, { beamAxis, choice, tell, warn } = options;
  const { down, across } = beamAxis ? alongAxis(path, array, beamAxis) : byShape(path, array, options);
  const countOf = (axes: readonly Axis[]): number => sizeOf({ shape: axes.map(({ length }) => length) });
  const hasPairs = across.length === 2, mayNameAxis = hasPairs && choice.field !== "patternBeams";
  const otherWay = mayNameAxis ? `; if one axis alone holds the beams, give it, as in ${howToNameAxis(array)}` : "";
  if (hasPairs && countOf(across) > POWER_LIMITS.beams) {
    const cause = `${describeArray(array)} has ${countOf(across)} beam pairs and the limit is ${POWER_LIMITS.beams}`;
    throw fileError(path, cause + (otherWay || "; keep fewer"));
  }
  checkShape(path, countOf(down), countOf(across), mayBeTurned(options));
  const starts = offsetsOf(down),
    offsets = offsetsOf(across),
    { rows: [values], ...kind } = powersOf(path, [array], warn);
  const left = [
    ...file.arrays.filter((other) => other !== array).map(describeArray),
    ...file.objects.map(describeObject),
  ];
  const taken = `${array.name ? "" : "its array "}${describeArray(array)}${kind.units ? ", as |x|²," : ""}`;
  const beams = hasPairs
    ? `beam pairs, with the ${array.isMatlab ? "earlier" : "later"} index running fastest`
    : `beams${down.length > 1 ? ", with the rows' later index running fastest" : ""}`;
  tell(
    `took ${taken} as ${starts.length} rows of ${offsets.length} ${beams}, and left out ${
      listValues(left) || "nothing"
    }${otherWay}`,
  );
  const rows = starts.map((start) => new Float64Array(offsets.length).map((_, i) => values![start + offsets[i]!]!));
  return { source: path, names: [], rows, ...kind, width: hasPairs ? across[1]!.length : undefined };
}
