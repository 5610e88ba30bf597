// MATLAB stores a table, a string or a date as a handle into a private workspace. The handle's numbers are no data.
import { fileError, type InputError, quote } from "../../engine/support/errors.ts";
import { listValues } from "../row_choice.ts";

export interface MatlabObject {
  /** With a dot for a field of a struct. */
  readonly name: string;
  readonly matlabClass: string;
}

/** The MATLAB function that turns each class into a plain matrix. */
const CONVERTERS: Readonly<Record<string, string>> = {
  table: "table2array",
  timetable: "table2array",
  string: "str2double",
  datetime: "posixtime",
  duration: "seconds",
  categorical: "double",
};

export function describeObject({ name, matlabClass }: MatlabObject): string {
  return `${name} (a MATLAB ${matlabClass})`;
}

export function isTable({ matlabClass }: MatlabObject): boolean {
  return matlabClass === "table" || matlabClass === "timetable";
}

/** Says how to save the one that is likeliest to hold the data. */
export function objectsError(path: string, objects: readonly MatlabObject[]): InputError {
  const table = objects.find(isTable), { name, matlabClass } = table ?? objects[0]!;
  const convert = CONVERTERS[matlabClass];
  const remedy = convert
    ? `save the matrix ${convert}(${name})`
    : `save the numbers of ${quote(name)} as a plain matrix`;
  const other = table ? `, or write a CSV with write${matlabClass}(${name}, "data.csv")` : "";
  return fileError(
    "unsupported-format",
    path,
    `only MATLAB can read ${listValues(objects.map(describeObject))}; ${remedy}${other}`,
  );
}
