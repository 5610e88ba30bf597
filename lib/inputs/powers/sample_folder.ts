// A folder with a file for each sample, as DeepSense 6G ships its powers; or, transposed, for each beam.
import { basename } from "node:path";
import { FieldError, fileError, quote, type Warn } from "../../engine/support/errors.ts";
import { filesIn } from "../../host/files.ts";
import { readText } from "../../host/text_file.ts";
import { type Csv, looksNumeric } from "../../io/csv.ts";
import { sizeOf } from "../../io/numeric_array.ts";
import { chooseMatrix, readMatrixFile } from "../matrices/matrix_file.ts";
import { listValues } from "../row_choice.ts";
import { withChosenBeams } from "./beam_choice.ts";
import { familiesOf, globOf } from "./beam_names.ts";
import { powersOf } from "./complex_powers.ts";
import { checkedWay, checkShape, POWER_LIMITS, type PowerTable, type ReadOptions, turned } from "./power_table.ts";
import { readSampleTables } from "./sample_tables.ts";
import { readPowers, withFiniteNumbers } from "./sheet.ts";

/** The cells of one number a line, or of one line of them, below any title. Undefined for a table, or under a header. */
function listIn(path: string): string[] | undefined {
  const lines = readText(path, POWER_LIMITS.megabytes).split("\n").map((line) => line.trim()).filter((line) =>
    /^[^#]/.test(line)
  );
  const cellsOf = (line: string, isAlone: boolean): string[] =>
    line.split(
      /[;\t]/.test(line) ? /\s*[;\t]\s*/ : isAlone || /\d,\s|,.*,|\..*,|,-/.test(line) ? /\s*,\s*|\s+/ : /\s+/,
    );
  const start = Math.max(0, lines.findIndex((line) => cellsOf(line, false).every(looksNumeric)));
  const rows = lines.slice(start).map((line) => cellsOf(line, lines.length === start + 1));
  if (rows.every(({ length }) => length === 1)) return rows.flat();
  // A title's words are parted by spaces, and a header's names as its numbers are.
  const above = lines[start - 1], [mark = /\s+/] = /[;\t,]/.exec(lines[start]!) ?? [];
  return rows.length === 1 && above?.split(mark).length !== lines[start]!.split(mark).length ? rows[0] : undefined;
}

function numbersOf(path: string, list: readonly string[]): Float64Array {
  const cells = list.map((cell, i) => ({ line: i + 1, cells: [withFiniteNumbers(cell)] }));
  const csv: Csv = { path, delimiter: "\t", headerLine: 0, names: ["power"], titles: [""], rows: cells };
  return Float64Array.from(readPowers(csv, [0]), ([value]) => value!);
}

/** pandas heads a list with "0". Among whole numbers that are not negative, that may be a reading too. */
function hasZeroHeader(folder: string, lists: readonly string[][], warn: Warn): boolean {
  if (!lists.every((list) => list[0] === "0")) return false;
  const isHeader = lists.some((list) => list.some((cell) => !/^\d+$/.test(cell)));
  const outcome = isHeader ? "a header and no beam" : "a beam; if it is a header, remove it";
  warn(`${quote(folder)}: every file begins with "0", which is read as ${outcome}`);
  return isHeader;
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
    throw fileError(paths[i]!, `it has ${count} powers where ${first} has ${counts[0]}; ${remedy}`);
  });
}

function readLists(
  folder: string,
  paths: readonly string[],
  lists: readonly string[][],
  options: ReadOptions,
): PowerTable {
  const skipped = Number(hasZeroHeader(folder, lists, options.warn));
  const rows = paths.map((path, i) => numbersOf(path, lists[i]!).subarray(skipped));
  checkCounts(paths, rows.map(({ length }) => length), options);
  return { source: folder, names: [], rows };
}

function readArrays(folder: string, paths: readonly string[], options: ReadOptions): PowerTable {
  const arrays = paths.map((path) => {
    const file = readMatrixFile(path, POWER_LIMITS.megabytes), array = file && chooseMatrix(file);
    if (!array) throw fileError(path, `it is text where ${quote(basename(paths[0]!))} is not; save them alike`);
    checkFile(path, paths.length, sizeOf(array), options);
    return array;
  });
  checkCounts(paths, arrays.map(sizeOf), options);
  return { source: folder, names: [], ...powersOf(folder, arrays, options.warn) };
}

/** The samples are the largest family of file names, in natural order. */
export function readSampleFolder(folder: string, options: ReadOptions): PowerTable {
  const paths = filesIn(folder, POWER_LIMITS.megabytes, (name) => /\.(txt|[ct]sv|dat|np[yz]|mat)$/i.test(name));
  const names = paths.map((path) => basename(path)), [family = [...names.keys()], rival] = familiesOf(names);
  if (family.length === 0) {
    throw fileError(folder, "it holds no file of powers; give the folder that has one for each sample");
  }
  if (rival?.length === family.length) {
    throw fileError(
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
    const read = isText
      ? readLists(folder, chosen, lists.filter((list) => list !== undefined), options)
      : readArrays(folder, chosen, options);
    tellOf(` of ${read.rows[0]!.length} ${options.transpose ? "positions" : "beams"} each`);
    const rows = options.transpose ? turned(read.rows) : read.rows;
    return checkedWay(withChosenBeams({ ...read, rows }, options), options, "files");
  }
  const list = chosen.find((_, i) => lists[i]);
  if (list) {
    throw fileError(table, `it is a table where ${quote(basename(list))} is a list of numbers; save them alike`);
  }
  if (options.transpose) {
    const remedy = "leave this out, or save each beam's powers as one list";
    throw new FieldError("transpose", true, `${quote(table)} is a table, and so holds one position; ${remedy}`);
  }
  tellOf("");
  return readSampleTables(folder, chosen, options);
}
