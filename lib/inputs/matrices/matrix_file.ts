// Files of named arrays, told apart by their contents. `FILE:NAME` chooses one array.
import { fileError, quote, type Warn } from "../../engine/support/errors.ts";
import { suggest } from "../../engine/support/suggest.ts";
import { exists, readLimited } from "../../host/files.ts";
import { decodeNpy, isNpy } from "../../io/npy.ts";
import { axesOf, type NumericArray, sizeOf } from "../../io/numeric_array.ts";
import { listValues } from "../row_choice.ts";
import { decodeHdf5, isHdf5 } from "./hdf5.ts";
import { decodeMat, isMat } from "./mat.ts";
import { describeObject, isTable, type MatlabObject, objectsError } from "./matlab_objects.ts";
import { decodeNpz, isZip } from "./npz.ts";
import { decodeOctaveText, isOctaveText } from "./octave_text.ts";

export interface MatrixFile {
  readonly path: string;
  /** The name that the user gave. */
  readonly wanted?: string;
  readonly arrays: readonly NumericArray[];
  /** These cannot be read. */
  readonly objects: readonly MatlabObject[];
}

/** A file that has the whole name comes first. */
export function splitName(given: string): { path: string; wanted?: string } {
  const [, path, wanted] = /^(.+\.\w+):([^:/\\]+)$/.exec(given) ?? [];
  return path && !exists(given) ? { path, wanted } : { path: given };
}

function decode(path: string, bytes: Uint8Array, wanted?: string): (NumericArray | MatlabObject)[] | undefined {
  if (isNpy(bytes) || /\.npy$/i.test(path)) return [decodeNpy(path, bytes) ?? []].flat();
  if (/\.(xlsx|ods)$/i.test(path)) {
    throw fileError("unsupported-format", path, "it is a workbook; export its sheet as CSV");
  }
  if (isZip(bytes) || /\.npz$/i.test(path)) return decodeNpz(path, bytes, wanted);
  if (isHdf5(bytes)) return decodeHdf5(path);
  if (isMat(bytes)) return decodeMat(path, bytes, wanted);
  if (isOctaveText(bytes)) return decodeOctaveText(path, bytes);
  if (/\.mat$/i.test(path) && bytes.subarray(0, 20).includes(0)) {
    throw fileError("damaged-file", path, "it is damaged, or of MATLAB's version 4; save it again with -v7");
  }
}

/** Undefined for a file of plain text. */
export function readMatrixFile(given: string, limitMb: number): MatrixFile | undefined {
  const { path, wanted } = splitName(given), held = decode(path, readLimited(path, limitMb), wanted);
  const arrays = held?.filter((each) => "shape" in each), objects = held?.filter((each) => "matlabClass" in each) ?? [];
  const named = objects.filter(({ name }) => `${wanted}.`.startsWith(`${name}.`));
  if (wanted && named.length > 0) throw objectsError(path, named);
  if (arrays?.length === 0 && objects.length > 0) throw objectsError(path, objects);
  if (arrays?.length === 0) {
    throw fileError(
      "no-data",
      path,
      "it holds no array of numbers; save a plain matrix, and not a table, cell, record or object",
    );
  }
  if (!arrays && wanted) {
    throw fileError("not-in-file", path, `it is text, and has no array ${quote(wanted)}; give the path alone`);
  }
  return arrays && { path, wanted, arrays, objects };
}

/** For a reader that does not list what it left out. */
export function warnOfObjects({ path, wanted, objects }: MatrixFile, warn: Warn): void {
  if (wanted || objects.length === 0) return;
  warn(`${quote(path)}: left out ${listValues(objects.map(describeObject))}, which only MATLAB can read`, {
    code: "unread-data",
    path,
  });
}

export function describeArray({ name, shape }: NumericArray): string {
  return `${name} (${shape.join("×")})`.trim();
}

/** Beside a matrix this many times as large, one inside a struct is taken for its settings or positions. */
const DWARFS = 4;

/** The array that the user named, or else the one matrix. */
export function chooseMatrix({ path, wanted, arrays, objects }: MatrixFile): NumericArray {
  const all = listValues(arrays.map(describeArray));
  if (wanted) {
    const named = arrays.find(({ name }) => name === wanted),
      near = suggest(wanted, arrays.map(({ name }) => name), "");
    if (named) return named;
    throw fileError("not-in-file", path, `it has no array ${quote(wanted)}; ${near || `it has ${all}`}`);
  }
  const matrices = arrays.filter((array) => axesOf(array).length > 1);
  const isInner = ({ name }: NumericArray): boolean => name.includes(".");
  const largest = Math.max(0, ...matrices.filter((array) => !isInner(array)).map(sizeOf));
  const [first, second] = matrices.filter((array) => !isInner(array) || DWARFS * sizeOf(array) > largest);
  if (second) {
    throw fileError(
      "ambiguous-column",
      path,
      `it has several matrices: ${all}; name one, as in ${path}:${first!.name}`,
    );
  }
  // A lone list beside a date is the data; beside a table, it is not.
  const isDataHidden = arrays.length > 1 || sizeOf(arrays[0]!) === 1 ? objects.length > 0 : objects.some(isTable);
  if (!first && isDataHidden) throw objectsError(path, objects);
  if (first || arrays.length === 1) return first ?? arrays[0]!;
  throw fileError("no-data", path, `it has no matrix, but only ${all}; save one`);
}
