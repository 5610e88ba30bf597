// A table may hold several links, told apart by a column such as the direction. They are never pooled unasked.
import { span } from "../../engine/math/sequences.ts";
import type { Csv } from "../../io/csv.ts";
import { canonical, chooseRows, mixedRowsError, valuesIn, wantedCells } from "../row_choice.ts";
import { isPlaceName, isSettingName } from "./column_names.ts";
import type { Labels } from "./sample_keys.ts";

/** The value that keeps all rows of a column, as in `dir=*`. */
const ALL = "*";
/** A column of more values than this tells positions apart, whatever its name. */
const MOST_SETTINGS = 8;

function cellsOf(rows?: string): [name: string, value: string][] {
  return wantedCells({ field: "rows", text: rows ?? null });
}

/** The chosen rows. The columns that chose them become text, so that none passes for a beam. */
export function withChosenRows(csv: Csv, rows?: string): Csv {
  if (rows === undefined) return csv;
  const chosen = chooseRows(csv, { field: "rows", text: rows }, ALL);
  const columns = cellsOf(rows).map(([name]) => csv.names.indexOf(name));
  const asText = (cell: string, column: number): string => columns.includes(column) ? `=${canonical(cell)}` : cell;
  return { ...chosen, rows: chosen.rows.map(({ line, cells }) => ({ line, cells: cells.map(asText) })) };
}

/**
 * Refuses a column that is named as a setting and varies, or one of two values that parts a long table's samples.
 * `taken` are the columns of readings, and `labels` those that tell a long table's beams.
 */
export function checkOneKind(
  cells: Labels,
  { taken, labels = [], keys = [] }: { taken: readonly number[]; labels?: readonly number[]; keys?: readonly number[] },
  rows?: string,
): void {
  const { csv } = cells, named = cellsOf(rows).map(([name]) => name);
  const mixed = span(0, csv.titles.length).find((column) => {
    const title = csv.titles[column]!;
    const isKey = keys.length > 1 && keys.includes(column) && !isPlaceName(title);
    if (taken.includes(column) || named.includes(csv.names[column]!) || !(isKey || isSettingName(title))) return false;
    const most = isSettingName(title) ? Math.min(MOST_SETTINGS, csv.rows.length / 2) : 2;
    return cells.count([column]) <= most && !cells.follows(column, labels);
  });
  if (mixed === undefined) return;
  const name = csv.names[mixed]!;
  throw mixedRowsError(
    csv.path,
    name,
    valuesIn(csv, mixed),
    { field: "rows", text: rows ?? null },
    `, or pool them with "${name}=${ALL}"`,
  );
}
