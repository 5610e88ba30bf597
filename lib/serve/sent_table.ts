// A result table that a client sends back.
import { span } from "../engine/math/sequences.ts";
import { FieldError } from "../engine/support/errors.ts";
import { isRecord } from "../engine/support/json.ts";
import type { Row } from "../engine/support/rows.ts";
import type { ColumnChoice } from "../tables/display.ts";

/** A list of rows, or an object of equally long columns, as MATLAB holds a table. There a blank text is "". */
export function rowsIn(table: unknown): Row[] {
  if (Array.isArray(table) && table.length > 0 && table.every(isRecord)) return table as Row[];
  const columns = isRecord(table) ? Object.entries(table).map(([name, cells]) => [name, [cells].flat()] as const) : [];
  const height = columns[0]?.[1].length ?? 0;
  if (height === 0 || columns.some(([, cells]) => cells.length !== height)) {
    throw new FieldError("table", table, "give a list of rows, or an object of equally long columns");
  }
  return span(0, height).map((row) =>
    Object.fromEntries(columns.map(([name, cells]) => [name, cells[row] === "" ? null : cells[row]])) as Row
  );
}

export function columnsIn(columns: unknown): ColumnChoice {
  if (columns === undefined || columns === null) return "main";
  if (columns === "main" || columns === "all") return columns;
  if (Array.isArray(columns) && columns.every((name) => typeof name === "string")) return columns;
  throw new FieldError("columns", columns, 'give "main", "all" or a list of names');
}
