// What measured arrays and paths share in files of arrays. Each is laid out as its CSV would be, and then read as that.
import { span } from "../../engine/math/sequences.ts";
import { fileError } from "../../engine/support/errors.ts";
import { type Csv, normaliseName } from "../../io/csv.ts";
import { type NumericArray, sizeOf } from "../../io/numeric_array.ts";
import type { MatrixFile } from "./matrix_file.ts";

/** As many numbers as the largest CSV of paths has. */
const MOST_NUMBERS = 2 ** 21;

export type Column = readonly [name: string, valueAt: (row: number) => number];

export function tableOf(path: string, rows: number, columns: readonly Column[]): Csv {
  const names = columns.map(([name]) => name),
    text = (value: number): string => String(value).replace("Infinity", "inf");
  return {
    ...{ path, delimiter: "\t", headerLine: 0, names, titles: names },
    rows: span(0, rows).map((row) => ({ line: row + 1, cells: columns.map(([, valueAt]) => text(valueAt(row))) })),
  };
}

export function checkSize(path: string, arrays: readonly Pick<NumericArray, "shape">[]): void {
  const count = arrays.reduce((total, array) => total + sizeOf(array), 0);
  if (count > MOST_NUMBERS) {
    throw fileError("too-large", path, `it has ${count} numbers and the limit is ${MOST_NUMBERS}; thin it out`);
  }
}

/** `anglesDeg` and `setup.anglesDeg` as `angles_deg`. */
export function columnName({ name }: NumericArray): string {
  return normaliseName(name.split(".").at(-1)!.replace(/([a-z])([A-Z])/g, "$1_$2"));
}

/** The file with each two arrays such as `re` and `im`, or `A_real` and `A_imag`, as one complex array. */
export function withJoinedParts(file: MatrixFile): MatrixFile {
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
