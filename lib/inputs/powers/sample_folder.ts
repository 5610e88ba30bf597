// A folder with a file for each sample, as DeepSense 6G ships its powers.
import { basename } from "node:path";
import { filesIn } from "../../host/files.ts";
import { readText } from "../../host/text_file.ts";
import { type Csv, looksNumeric } from "../../io/csv.ts";
import { fileError, quote } from "../../io/errors.ts";
import { sizeOf } from "../../io/numeric_array.ts";
import { chooseMatrix, readMatrixFile } from "../matrices/matrix_file.ts";
import { listValues } from "../row_choice.ts";
import { familiesOf, globOf } from "./beam_names.ts";
import { powersOf } from "./matrix_powers.ts";
import { checkShape, POWER_LIMITS, type PowerTable, type ReadOptions } from "./power_table.ts";
import { readPowers, withFiniteNumbers } from "./sheet.ts";

/** One number a line, or one line of them, below any title. */
function numbersIn(path: string): Float64Array {
  const lines = readText(path, POWER_LIMITS.megabytes).split("\n").map((line) => line.trim()).filter((line) =>
    /^[^#]/.test(line)
  );
  const cellsOf = (line: string, isAlone: boolean): string[] =>
    line.split(
      /[;\t]/.test(line) ? /\s*[;\t]\s*/ : isAlone || /\d,\s|,.*,|\..*,|,-/.test(line) ? /\s*,\s*|\s+/ : /\s+/,
    );
  const body = lines.slice(Math.max(0, lines.findIndex((line) => cellsOf(line, false).every(looksNumeric))));
  const rows = body.map((line) => cellsOf(line, body.length === 1));
  if (rows.length !== 1 && !rows.every(({ length }) => length === 1)) {
    throw fileError(
      path,
      "it is no list of numbers; give each sample's file one power for each beam, and nothing else",
    );
  }
  const cells = rows.flat().map((cell, i) => ({ line: i + 1, cells: [withFiniteNumbers(cell)] }));
  const csv: Csv = { path, delimiter: "\t", headerLine: 0, names: ["power"], titles: [""], rows: cells };
  return Float64Array.from(readPowers(csv, [0]), ([value]) => value!);
}

/** The samples are the largest family of file names, in natural order. */
export function readSampleFolder(folder: string, { tell }: ReadOptions): PowerTable {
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
  let units: PowerTable["units"], beams: number | undefined;
  const rows = family.map((i) => {
    const file = readMatrixFile(paths[i]!, POWER_LIMITS.megabytes), array = file && chooseMatrix(file);
    if (array) checkShape(paths[i]!, family.length, sizeOf(array));
    const read = array ? powersOf(array) : { values: numbersIn(paths[i]!) }, count = read.values.length;
    checkShape(paths[i]!, family.length, count);
    if (count !== (beams ??= count)) {
      throw fileError(
        paths[i]!,
        `it has ${count} powers where ${quote(names[family[0]!])} has ${beams}; give the same beams`,
      );
    }
    units ??= read.units;
    return read.values;
  });
  const taken = new Set(family), left = names.filter((_, i) => !taken.has(i));
  const ends = [family[0]!, family.at(-1)!].map((i) => quote(names[i])).join(" to ");
  tell(`took ${rows.length} files (${ends}) of ${beams} beams each, and left out ${listValues(left) || "nothing"}`);
  return { source: folder, names: [], rows, units };
}
