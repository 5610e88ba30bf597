import { basename } from "node:path";
import type { PathsWanted, Scene } from "../engine/channel/paths.ts";
import { FieldError, fileError, quote, type Warn } from "../engine/support/errors.ts";
import { filesIn, isFolder } from "../host/files.ts";
import { readText } from "../host/text_file.ts";
import { type Csv, type HeaderFault, parseCsv } from "../io/csv.ts";
import { columnName } from "./matrices/as_table.ts";
import { deepMimoTable } from "./matrices/deepmimo_paths.ts";
import { type MatrixFile, readMatrixFile, warnOfObjects } from "./matrices/matrix_file.ts";
import { pathTable } from "./matrices/path_table.ts";
import { sionnaTable } from "./matrices/sionna_paths.ts";
import type { TracerTable } from "./matrices/tracer_arrays.ts";
import { hasColumnsForEachPath, isGainName, lackingColumns } from "./path_columns.ts";
import { sceneOfTable } from "./paths_csv.ts";
import { parseQd } from "./paths_qd.ts";

const LIMIT_MB = { qd: 256, csv: 16 };
const HEADER = "snapshot,angle_deg,gain_db,phase_rad";

/** What keeps a line from being the header of paths, or nothing. `given` are the columns that it need not have. */
function headerFault(names: readonly string[], given: readonly string[] = []): HeaderFault | undefined {
  if (hasColumnsForEachPath(names)) {
    return { cause: `it has columns for each path; give a row for each path, as in ${HEADER}`, likeness: Infinity };
  }
  const lacking = lackingColumns([...given, ...names]);
  if (lacking.length === 0) return undefined;
  const cause = `the header has no ${lacking.map(quote).join(" or ")}; add that, as in ${HEADER}`;
  return { cause, likeness: lackingColumns(given).length - lacking.length };
}

/** Any other source has the one port. */
function checkPort(path: string, { port }: PathsWanted): void {
  if ((port ?? "0:0") === "0:0") return;
  throw new FieldError(
    "port",
    port,
    `${quote(path)} is no trace of Sionna RT; choose its rows with --path-rows`,
    "not-in-file",
  );
}

/** Reads a NIST Q-D `qdOutput.json`, a CSV of paths, a folder of those or a file of arrays, told apart by content. */
export function readPathsFile(path: string, wanted: PathsWanted, warn: Warn): Scene {
  const limit = /\.[ct]sv$/i.test(path) ? LIMIT_MB.csv : LIMIT_MB.qd;
  const file = isFolder(path) ? undefined : readMatrixFile(path, limit);
  if (file) return sceneOfArrays(file, wanted, warn);
  checkPort(path, wanted);
  if (isFolder(path)) return sceneOfTable(folderTable(path, warn), wanted, warn);
  const text = readText(path, limit), start = /^[ \t]*(\[\s*)?\{/m.exec(text.slice(0, 10_000))?.index;
  // A title above the JSON is blanked, which keeps the line numbers.
  if (start !== undefined) {
    return parseQd(path, text.slice(0, start).replace(/.+/g, "") + text.slice(start), wanted, warn);
  }
  if (text.length > LIMIT_MB.csv * 2 ** 20) {
    throw fileError("too-large", path, `it is past the limit of ${LIMIT_MB.csv} MB for a CSV; split it`);
  }
  return sceneOfTable(parseCsv(path, text, headerFault, HEADER), wanted, warn);
}

/** Arrays with no gain among them may be another program's, which their names tell. */
function sceneOfArrays(file: MatrixFile, wanted: PathsWanted, warn: Warn): Scene {
  const names = file.arrays.map(columnName), has = (name: string): boolean => names.includes(name);
  const isPlain = names.some(isGainName);
  warnOfObjects(file, warn);
  const sceneOf = ({ table, needsDelayTerm }: TracerTable): Scene => {
    const carrier = needsDelayTerm ? wanted.carrier : null;
    return sceneOfTable(table, { ...wanted, carrier }, warn, {
      phase: needsDelayTerm ? "reflection" : "total",
      end: "tx",
    });
  };
  if (!isPlain && (has("phi_r") || has("phi_t") || (has("a") && has("tau")))) {
    return sceneOf(sionnaTable(file, wanted.port ?? null, warn));
  }
  checkPort(file.path, wanted);
  if (!isPlain && has("power") && (has("aoa_az") || has("aod_az"))) return sceneOf(deepMimoTable(file, warn));
  const table = pathTable(file, isGainName, warn);
  const lacking = lackingColumns(table.names).map(quote).join(" or ");
  if (!lacking) return sceneOfTable(table, wanted, warn);
  throw fileError(
    "missing-column",
    file.path,
    `it has ${table.names.join(", ")}, but no ${lacking}; add that, in the gains' shape`,
  );
}

/** A CSV file for each snapshot, which its name then names. */
function folderTable(folder: string, warn: Warn): Csv {
  const faultOf = (names: readonly string[]): HeaderFault | undefined => headerFault(names, ["snapshot"]);
  const tables = filesIn(folder, LIMIT_MB.csv, (name) => /\.[ct]sv$/i.test(name))
    .map((path) => parseCsv(path, readText(path, LIMIT_MB.csv), faultOf, "angle_deg,gain_db,phase_rad"));
  const [first] = tables,
    odd = tables.find(({ names }) => names.join() !== first!.names.join() || !headerFault(names));
  if (!first) {
    throw fileError(
      "missing-file",
      folder,
      "it holds no CSV file; give a CSV for each snapshot, or save a tracer's arrays together as one .npz",
    );
  }
  if (odd) {
    throw fileError(
      "mismatched-inputs",
      odd.path,
      `give each file of the folder the same columns, and none for the snapshot`,
    );
  }
  warn(`${quote(folder)}: read ${tables.length} files as snapshots, from ${quote(basename(first.path))} on`, {
    code: "how-read",
    path: folder,
  });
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
