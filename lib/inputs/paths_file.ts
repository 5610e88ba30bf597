import { basename } from "node:path";
import type { PathsWanted, Scene } from "../engine/channel/paths.ts";
import { fileError, quote, type Warn } from "../engine/support/errors.ts";
import { filesIn, isFolder } from "../host/files.ts";
import { readText } from "../host/text_file.ts";
import { type Csv, parseCsv } from "../io/csv.ts";
import { pathTable } from "./matrices/as_table.ts";
import { readMatrixFile } from "./matrices/matrix_file.ts";
import { isGainName, isPathsHeader } from "./path_columns.ts";
import { sceneOfTable } from "./paths_csv.ts";
import { parseQd } from "./paths_qd.ts";

const LIMIT_MB = { qd: 256, csv: 16 };
const HEADER = "snapshot,angle_deg,gain_db,phase_rad";

/** Reads a NIST Q-D `qdOutput.json`, a CSV of paths, a folder of those or a file of arrays, told apart by content. */
export function readPathsFile(path: string, wanted: PathsWanted, warn: Warn): Scene {
  if (isFolder(path)) return sceneOfTable(folderTable(path, warn), wanted, warn);
  const limit = /\.[ct]sv$/i.test(path) ? LIMIT_MB.csv : LIMIT_MB.qd, file = readMatrixFile(path, limit);
  if (file) {
    const table = pathTable(file, isGainName, warn);
    if (!isPathsHeader(table.names)) {
      throw fileError(path, `it has ${table.names.join(", ")}; name its arrays as in ${HEADER}`);
    }
    return sceneOfTable(table, wanted, warn);
  }
  const text = readText(path, limit), start = /^[ \t]*(\[\s*)?\{/m.exec(text.slice(0, 10_000))?.index;
  // A title above the JSON is blanked, which keeps the line numbers.
  if (start !== undefined) {
    return parseQd(path, text.slice(0, start).replace(/.+/g, "") + text.slice(start), wanted, warn);
  }
  if (text.length > LIMIT_MB.csv * 2 ** 20) {
    throw fileError(path, `it is past the limit of ${LIMIT_MB.csv} MB for a CSV; split it`);
  }
  return sceneOfTable(parseCsv(path, text, isPathsHeader, HEADER), wanted, warn);
}

/** A CSV file for each snapshot, which its name then names. */
function folderTable(folder: string, warn: Warn): Csv {
  const hasPaths = (names: string[]): boolean => isPathsHeader(["snapshot", ...names]);
  const tables = filesIn(folder, LIMIT_MB.csv, (name) => /\.[ct]sv$/i.test(name))
    .map((path) => parseCsv(path, readText(path, LIMIT_MB.csv), hasPaths, "angle_deg,gain_db,phase_rad"));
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
