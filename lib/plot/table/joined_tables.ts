// Several tables as one, with a column for whatever tells their rows apart.
import { FIELD_NAMES } from "../../engine/scenario/fields.ts";
import { acts } from "../../engine/scenario/idle_fields.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { InputError, quote } from "../../engine/support/errors.ts";
import type { Cell, Row } from "../../engine/support/rows.ts";
import { cellOf, columnNamed, plansOf } from "../../tables/receiver_columns.ts";
import { columnsOf, distinctIn } from "./columns.ts";

/** A method's name implies these, so they are filled in only for a method whose rows differ in them. */
const IMPLIED: readonly (keyof Scenario)[] = ["search", "estimator", "finalBeam", "threshold", "bitModel", "fallback"];
const APART: readonly (keyof Scenario)[] = ["method", "snr", "trials", "seed", "sampling"];

export interface NamedTable {
  readonly name: string;
  readonly rows: readonly Row[];
}

function kindOf({ rows }: NamedTable): string {
  const columns = columnsOf(rows);
  if (columns.includes("trial")) return "a row for each trial";
  return columns.includes("top1")
    ? "results of select"
    : columns.includes("mse")
    ? "results of simulate"
    : "other data";
}

/** Rows that no setting tells apart get their table's name, in the column `table`. */
export function joinedTables(given: readonly NamedTable[]): readonly Row[] {
  const tables = given.filter(({ rows }) => rows.length > 0);
  if (tables.length < 2) return tables[0]?.rows ?? [];
  const first = tables[0]!;
  const other = tables.find((table) => kindOf(table) !== kindOf(first));
  if (other) {
    throw new InputError(
      `Cannot draw ${quote(first.name)}, which holds ${kindOf(first)}, with ${quote(other.name)}, which holds ` +
        `${kindOf(other)}: give tables of one kind`,
      { code: "mismatched-inputs", value: other.name },
    );
  }
  const rows = tables.flatMap(({ name, rows }) => rows.map((row): Record<string, Cell> => ({ table: name, ...row })));
  const columns = mergedOrder(tables.map(({ rows }) => columnsOf(rows)));
  const labels = ["method", ...addSettings(tables, rows, columns), "snr_db"];
  const settings = [...labels, "source", "seed", "pilots", "rounds", "trial"].filter((name) =>
    name in rows[0]! || columns.includes(name)
  );
  const needsName = distinctIn(rows, "table", ...settings) > distinctIn(rows, ...settings);
  const leading = columns.includes("scenario") ? labels : [];
  const order = [...new Set([...needsName ? ["table"] : [], ...leading, ...columns])];
  return rows.map((row) => Object.fromEntries(order.map((name) => [name, row[name] ?? null])));
}

/** Fills in each field that some table has a column of, or in which the scenarios differ. Returns their columns. */
function addSettings(
  tables: readonly NamedTable[],
  rows: Record<string, Cell>[],
  columns: readonly string[],
): string[] {
  const plans = tables.flatMap(({ rows }) => plansOf(rows));
  const points = [...new Set(plans)].filter((plan) => plan !== undefined);
  const fields = FIELD_NAMES.filter((name) => !APART.includes(name));
  const added: string[] = [];
  for (const name of fields) {
    const column = columnNamed(name);
    const acting = points.filter((plan) => acts(plan, name));
    const isListed = points.length > 0 && columns.includes(column);
    if (!isListed && new Set(acting.map((plan) => cellOf(plan, name))).size < 2) continue;
    const cells = plans.map((plan) => cellOf(plan, name));
    const byMethod = Map.groupBy(rows.keys(), (i) => rows[i]!.method);
    const isParted = (members: readonly number[]): boolean => new Set(members.map((i) => cells[i])).size > 1;
    const named = [...byMethod.values()].filter((members) => !IMPLIED.includes(name) || isParted(members)).flat();
    for (const i of named) rows[i]![column] ??= column === rows[i]!.solved ? null : cells[i]!;
    if (isListed || named.length > 0) added.push(column);
  }
  return added;
}

/** Each column that an earlier table lacks goes behind the one that it follows in its own. */
function mergedOrder(lists: readonly (readonly string[])[]): string[] {
  const order: string[] = [];
  for (const list of lists) {
    list.forEach((name, i) => {
      if (!order.includes(name)) order.splice(order.indexOf(list[i - 1]!) + 1, 0, name);
    });
  }
  return order;
}
