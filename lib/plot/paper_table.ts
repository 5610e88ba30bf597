// A table for a paper in the words of the charts: their names of the methods, and their note of what was held fixed.
import type { Row } from "../engine/support/rows.ts";
import { writeAtomic } from "../host/files.ts";
import type { ColumnChoice } from "../tables/display.ts";
import { tableFormat, writeRows } from "../tables/file_formats.ts";
import { latexTable } from "../tables/latex.ts";
import { heldFixed } from "./held_fixed.ts";
import { labelOfRow } from "./theme.ts";

/** The rows as a LaTeX float, which needs the booktabs package alone. */
export function toLatex(rows: readonly Row[], columns: ColumnChoice = "main"): string {
  return latexTable(rows, { columns, caption: heldFixed(rows), methodOf: labelOfRow });
}

/** In the format of the path's extension. `columns` are those of a `.tex` file, and the other formats keep all. */
export async function saveRows(path: string, rows: readonly Row[], columns: ColumnChoice = "main"): Promise<void> {
  if (tableFormat(path) === "latex") writeAtomic(path, toLatex(rows, columns));
  else await writeRows(path, rows);
}
