import { basename } from "node:path";
import type { PathsWanted, Scene } from "../engine/channel/paths.ts";
import { fileError, quote, type Warn } from "../engine/support/errors.ts";
import { filesIn, isFolder } from "../host/files.ts";
import { readText } from "../host/text_file.ts";
import { type Csv, parseCsv } from "../io/csv.ts";
import { columnName } from "./matrices/as_table.ts";
import { deepMimoTable } from "./matrices/deepmimo_paths.ts";
import { type MatrixFile, readMatrixFile, warnOfObjects } from "./matrices/matrix_file.ts";
import { pathTable } from "./matrices/path_table.ts";
import { sionnaTable } from "./matrices/sionna_paths.ts";
import { isGainName, isPathsHeader, lackingColumns } from "./path_columns.ts";
import { sceneOfTable } from "./paths_csv.ts";
import { parseQd } from "./paths_qd.ts";

const LIMIT_MB = { qd: 256, csv: 16 };
const HEADER = "snapshot,angle_deg,gain_db,phase_rad";

/** Reads a NIST Q-D `qdOutput.json`, a CSV of paths, a folder of those or a file of arrays, told apart by content. */
export function readPathsFile(path: string, wanted: PathsWanted, warn: Warn): Scene {
  if (isFolder(path)) return sceneOfTable(folderTable(path, warn), wanted, warn);
  const limit = /\.[ct]sv$/i.test(path) ? LIMIT_MB.csv : LIMIT_MB.qd, file = readMatrixFile(path, limit);
  if (file) return sceneOfArrays(file, wanted, warn);
  const text = readText(path, limit), start = /^[ \t]*(\[\s*)?\{/m.exec(text.slice(0, 10_000))?.index;
  // A title above the JSON is blanked, which keeps the line numbers.
  if (start !== undefined) {
    return parseQd(path, text.slice(0, start).replace(/.+/g, "") + text.slice(start), wanted, warn);
  }
  if (text.length > LIMIT_MB.csv * 2 ** 20) {
    throw fileError(path, `it is past the limit of ${LIMIT_MB.csv} MB for a CSV; split it`);
  }
  return sceneOfTable(parseCsv(path, text, isPathsHeader, HEADER, lackingColumns), wanted, warn);
}

/** Arrays with no gain among them may be another program's, which their names tell. */
function sceneOfArrays(file: MatrixFile, wanted: PathsWanted, warn: Warn): Scene {
  const names = file.arrays.map(columnName), has = (name: string): boolean => names.includes(name);
  const read = names.some(isGainName)
    ? undefined
    : has("phi_r") || (has("a") && has("tau"))
    ? sionnaTable
    : has("aoa_az") && has("power")
    ? deepMimoTable
    : undefined;
  warnOfObjects(file, warn);
  if (read) {
    const { table, needsDelayTerm } = read(file, warn);
    return needsDelayTerm
      ? sceneOfTable(table, wanted, warn, "reflection")
      : sceneOfTable(table, { ...wanted, carrier: null }, warn);
  }
  const table = pathTable(file, isGainName, warn);
  if (isPathsHeader(table.names)) return sceneOfTable(table, wanted, warn);
  const lacking = lackingColumns(table.names) ?? HEADER;
  throw fileError(file.path, `it has ${table.names.join(", ")}, but no ${lacking}; add that, in the gains' shape`);
}

/** A CSV file for each snapshot, which its name then names. */
function folderTable(folder: string, warn: Warn): Csv {
  const hasPaths = (names: string[]): boolean => isPathsHeader(["snapshot", ...names]);
  const lacking = (names: string[]): string | undefined => lackingColumns(["snapshot", ...names], 3);
  const tables = filesIn(folder, LIMIT_MB.csv, (name) => /\.[ct]sv$/i.test(name))
    .map((path) => parseCsv(path, readText(path, LIMIT_MB.csv), hasPaths, "angle_deg,gain_db,phase_rad", lacking));
  const [first] = tables,
    odd = tables.find(({ names }) => names.join() !== first!.names.join() || isPathsHeader(names));
  if (!first) {
    throw fileError(folder, "it holds no CSV file; give a file of paths, or a folder with one for each snapshot");
  }
  if (odd) throw fileError(odd.path, `give each file of the folder the same columns, and none for the snapshot`);
  warn(`${quote(folder)}: read ${tables.length} files as snapshots, from ${quote(basename(first.path))} on`);
  return {
    ...first,
    ...{ path: folder, names: ["snapshot", ...first.names], titles: ["snapshot", ...first.titles] },
    rows: tables.flatMap(({ path, rows }) =>
      (rows.length > 0 ? rows : [{ line: 1, cells: [] }]).map(({ line, cells }) => ({
        line,
        cells: [basename(path), ...cells],
      }))
    ),
  };
}
