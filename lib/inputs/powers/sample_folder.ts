// A folder with a file for each sample, as DeepSense 6G ships its powers; or, transposed, for each beam.
import { basename } from "node:path";
import { FieldError, fileError, quote } from "../../engine/support/errors.ts";
import { filesIn } from "../../host/files.ts";
import { readText } from "../../host/text_file.ts";
import { type Csv, looksNumeric, parseNumericCsv } from "../../io/csv.ts";
import { isBlank } from "../../io/csv_numbers.ts";
import { sizeOf } from "../../io/numeric_array.ts";
import { chooseMatrix, readMatrixFile } from "../matrices/matrix_file.ts";
import { listValues } from "../row_choice.ts";
import { checkedWay, howToName, withChosenBeams } from "./beam_choice.ts";
import { familiesOf, globOf } from "./beam_names.ts";
import { powersOf } from "./complex_powers.ts";
import {
  checkNoTableOptions,
  checkShape,
  POWER_LIMITS,
  type PowerTable,
  type ReadOptions,
  turned,
} from "./power_table.ts";
import { readSampleTables } from "./sample_tables.ts";
import { readPowers, withFiniteNumbers } from "./sheet.ts";

/** A list of one position's or one beam's powers. */
interface List {
  readonly cells: readonly string[];
  /** The line above them. */
  readonly heading: string;
}

/** One number, with a decimal point or comma, or a word for none. */
const ONE_NUMBER = /^([+−-]?(\d+[.,]?\d*|[.,]\d+|inf(inity)?)(e[+-]?\d+)?|nan)$/i;

function withoutLastBlank(cells: readonly string[]): readonly string[] {
  return cells.at(-1) === "" ? cells.slice(0, -1) : cells;
}

/** One number a line, or one line of them, below any title. Undefined for a table, or for a line under a header. */
function listIn(path: string): List | undefined {
  const text = readText(path, POWER_LIMITS.megabytes);
  const lines = text.split("\n").map((line) => line.trim()).filter((line) => /^[^#]/.test(line));
  const start = lines.findIndex((line) => ONE_NUMBER.test(line)), cells = lines.slice(start);
  const isColumn = start >= 0 && cells.length > 1 && !lines.slice(0, start).some(looksNumeric);
  if (isColumn && cells.every((line) => ONE_NUMBER.test(line) || isBlank(line))) {
    return { cells, heading: lines[start - 1] ?? "" };
  }
  const { rows, headerLine } = parseNumericCsv(path, text);
  return rows.length === 1 && headerLine === 0 ? { cells: withoutLastBlank(rows[0]!.cells), heading: "" } : undefined;
}

function numbersOf(path: string, list: readonly string[]): Float64Array {
  const cells = list.map((cell, i) => ({ line: i + 1, cells: [withFiniteNumbers(cell)] }));
  const csv: Csv = { path, delimiter: "\t", headerLine: 0, names: ["power"], titles: [""], rows: cells };
  return Float64Array.from(readPowers(csv, [0]), ([value]) => value!);
}

/** pandas heads a list with "0". Among whole numbers that are not negative, that may be a reading too. */
function hasZeroHeader(folder: string, lists: readonly List[], { choice, tell }: ReadOptions): boolean {
  if (!lists.every(({ cells }) => cells[0] === "0")) return false;
  if (lists.some(({ cells }) => cells.some((cell) => !/^\d+$/.test(cell)))) {
    tell('every file begins with "0", which is read as a header');
    return true;
  }
  if (choice.text !== undefined) return false;
  const { length } = lists[0]!.cells;
  const remedy = `give ${howToName(choice, `2:${length}`)} if that is a header, or 1:${length} if it is a beam`;
  throw fileError("ambiguous-layout", folder, `every file begins with "0"; ${remedy}`);
}

/** For one of so many files, which has `count` powers. */
function checkFile(path: string, files: number, count: number, { transpose }: ReadOptions): void {
  if (transpose) checkShape(path, count, files);
  else checkShape(path, files, count, true, "folder's files");
}

function checkCounts(paths: readonly string[], counts: readonly number[], options: ReadOptions): void {
  counts.forEach((count, i) => {
    checkFile(paths[i]!, paths.length, count, options);
    if (count === counts[0]) return;
    const first = quote(basename(paths[0]!));
    const remedy = `give the same ${options.transpose ? "positions" : "beams"}`;
    throw fileError(
      "mismatched-inputs",
      paths[i]!,
      `it has ${count} powers where ${first} has ${counts[0]}; ${remedy}`,
    );
  });
}

function readLists(
  folder: string,
  paths: readonly string[],
  lists: readonly List[],
  options: ReadOptions,
): PowerTable {
  const skipped = Number(hasZeroHeader(folder, lists, options));
  const rows = paths.map((path, i) => numbersOf(path, lists[i]!.cells).subarray(skipped));
  checkCounts(paths, rows.map(({ length }) => length), options);
  return { source: folder, names: [], rows, headings: lists.map(({ heading }) => heading) };
}

function readArrays(folder: string, paths: readonly string[], options: ReadOptions): PowerTable {
  const arrays = paths.map((path) => {
    const file = readMatrixFile(path, POWER_LIMITS.megabytes), array = file && chooseMatrix(file);
    if (!array) {
      throw fileError(
        "mismatched-inputs",
        path,
        `it is text where ${quote(basename(paths[0]!))} is not; save them alike`,
      );
    }
    checkFile(path, paths.length, sizeOf(array), options);
    return array;
  });
  checkCounts(paths, arrays.map(sizeOf), options);
  return { source: folder, names: [], ...powersOf(folder, arrays) };
}

/** The samples are the largest family of file names, in natural order. */
export function readSampleFolder(folder: string, options: ReadOptions): PowerTable {
  const paths = filesIn(folder, POWER_LIMITS.megabytes, (name) => /\.(txt|[ct]sv|dat|np[yz]|mat)$/i.test(name));
  const names = paths.map((path) => basename(path)), [family = [...names.keys()], rival] = familiesOf(names);
  if (family.length === 0) {
    throw fileError("missing-file", folder, "it holds no file of powers; give the folder that has one for each sample");
  }
  if (rival?.length === family.length) {
    throw fileError(
      "ambiguous-column",
      folder,
      `its samples may be ${quote(globOf(family.map((i) => names[i]!)))} or ${
        quote(globOf(rival.map((i) => names[i]!)))
      }; keep one kind in the folder`,
    );
  }
  const chosen = family.map((i) => paths[i]!), taken = new Set(family), left = names.filter((_, i) => !taken.has(i));
  const ends = [family[0]!, family.at(-1)!].map((i) => quote(names[i])).join(" to ");
  const tellOf = (each: string): void =>
    options.tell(`took ${chosen.length} files (${ends})${each}, and left out ${listValues(left) || "nothing"}`);
  const isText = !readMatrixFile(chosen[0]!, POWER_LIMITS.megabytes);
  const lists = chosen.map((path) => isText ? listIn(path) : undefined);
  const table = chosen.find((_, i) => isText && !lists[i]);
  if (table === undefined) {
    checkNoTableOptions(folder, options);
    const read = isText
      ? readLists(folder, chosen, lists.filter((list) => list !== undefined), options)
      : readArrays(folder, chosen, options);
    tellOf(` of ${read.rows[0]!.length} ${options.transpose ? "positions" : "beams"} each`);
    const rows = options.transpose ? turned(read.rows) : read.rows;
    return checkedWay(withChosenBeams({ ...read, rows }, options), options, "files");
  }
  const list = chosen.find((_, i) => lists[i]);
  if (list) {
    throw fileError(
      "mismatched-inputs",
      table,
      `it is a table where ${quote(basename(list))} is a list of numbers; save them alike`,
    );
  }
  if (options.transpose) {
    const remedy = "leave this out, or save each beam's powers as one list";
    throw new FieldError(
      "transpose",
      true,
      `${quote(table)} is a table, and so holds one position; ${remedy}`,
      "conflict",
    );
  }
  tellOf("");
  return readSampleTables(folder, chosen, options);
}
