// Powers from an array of two or three dimensions.
import { span } from "../../engine/math/sequences.ts";
import { fileError } from "../../engine/support/errors.ts";
import { axesOf, type NumericArray } from "../../io/numeric_array.ts";
import { chooseMatrix, describeArray, type MatrixFile } from "../matrices/matrix_file.ts";
import { listValues } from "../row_choice.ts";
import { checkShape, type PowerTable, type ReadOptions } from "./power_table.ts";

/** The values as powers: |x|² of complex ones. */
export function powersOf(array: NumericArray): { values: Float64Array; units?: "linear" } {
  const { re, im } = array.read();
  return im ? { values: re.map((x, i) => x * x + im[i]! ** 2), units: "linear" } : { values: re };
}

/**
 * A matrix has a row for each position. With three dimensions the positions lie along the first or the last, whichever
 * is longer, and the pairs of the other two are the beams, counted as the program that saved them counts.
 */
export function readMatrixPowers(file: MatrixFile, { transpose, tell }: ReadOptions): PowerTable {
  const array = chooseMatrix(file), axes = axesOf(array), { path } = file;
  if (array.shape.length === 2 && axes.length < 2) axes.unshift({ length: 1, stride: 0 }); // one row
  if (axes.length < 2 || axes.length > 3) {
    throw fileError(path, `it holds ${describeArray(array)}; give a row for each position and a column for each beam`);
  }
  const lead = axes.at(-1)!.length - axes[0]!.length, isLastLonger = lead > 0 || (lead === 0 && array.isMatlab);
  const isLast = (axes.length === 3 && isLastLonger) !== Boolean(transpose),
    down = (isLast ? axes.pop() : axes.shift())!;
  const [fast, slow = { length: 1, stride: 0 }] = array.isMatlab ? axes : axes.toReversed();
  checkShape(path, down.length, fast!.length * slow.length);
  const offsets = span(0, slow.length).flatMap((j) =>
    span(0, fast!.length).map((i) => j * slow.stride + i * fast!.stride)
  );
  const { values, units } = powersOf(array), left = file.arrays.filter((other) => other !== array).map(describeArray);
  const taken = `${array.name ? "" : "its array "}${describeArray(array)}${units ? ", as |x|²," : ""}`;
  const beams = axes.length === 2
    ? `beam pairs, with the ${array.isMatlab ? "earlier" : "later"} index running fastest`
    : "beams";
  tell(
    `took ${taken} as ${down.length} rows of ${offsets.length} ${beams}, and left out ${listValues(left) || "nothing"}`,
  );
  const rows = span(0, down.length).map((row) =>
    Float64Array.from(offsets, (offset) => values[row * down.stride + offset]!)
  );
  return { source: path, names: [], rows, units, width: axes.length === 2 ? fast!.length : undefined };
}
