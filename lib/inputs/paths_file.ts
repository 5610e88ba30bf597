import { readText } from "../host/text_file.ts";
import { fileError, type Warn } from "../io/errors.ts";
import type { PathsWanted, Scene } from "../radio/paths.ts";
import { parsePathsCsv } from "./paths_csv.ts";
import { parseQd } from "./paths_qd.ts";

const PATHS_FILE_LIMIT_MB = { qd: 256, csv: 16 };

/** Reads a NIST Q-D `qdOutput.json` or a CSV of paths, telling them apart by content. */
export function readPathsFile(path: string, wanted: PathsWanted, warn: Warn): Scene {
  const text = readText(path, /\.[ct]sv$/i.test(path) ? PATHS_FILE_LIMIT_MB.csv : PATHS_FILE_LIMIT_MB.qd);
  const start = /^[ \t]*(\[\s*)?\{/m.exec(text.slice(0, 10_000))?.index;
  // A title above the JSON is blanked, which keeps the line numbers.
  if (start !== undefined) {
    return parseQd(path, text.slice(0, start).replace(/.+/g, "") + text.slice(start), wanted, warn);
  }
  if (text.length > PATHS_FILE_LIMIT_MB.csv * 2 ** 20) {
    throw fileError(path, `it is past the limit of ${PATHS_FILE_LIMIT_MB.csv} MB for a CSV; split it`);
  }
  return parsePathsCsv(path, text, wanted, warn);
}
