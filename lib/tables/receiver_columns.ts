// The settings in which the receivers of a table's rows differ, though nobody listed them: each method has its own.
import { assumedFadingOf, assumedPathsOf } from "../engine/scenario/allowances.ts";
import { FIELD_NAMES, fieldOfColumn } from "../engine/scenario/fields.ts";
import { acts } from "../engine/scenario/idle_fields.ts";
import type { Plan } from "../engine/scenario/plan.ts";
import { planOfRow } from "../engine/scenario/row_scenario.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { fieldCell } from "../engine/scenario/stored_form.ts";
import { spell } from "../engine/support/markup.ts";
import type { Cell, Row } from "../engine/support/rows.ts";

/** Those whose value a method chooses, unless the scenario does. Any other gets its column by varying. */
const SETTINGS: readonly (keyof Scenario)[] = [
  "rule",
  "search",
  "estimator",
  "finalBeam",
  "threshold",
  "bitModel",
  "fallback",
];
/** Those that follow from the link, and so may differ between links. */
const ASSUMPTIONS = { assumedFading: assumedFadingOf, assumedPaths: assumedPathsOf };

/** Null if the field does not act, or is a part of a method of one's own, which a row does not record. */
export function cellOf(plan: Plan | undefined, name: keyof Scenario): Cell {
  if (!plan || !acts(plan, name)) return null;
  const { scenario } = plan;
  if (name === "assumedFading" || name === "assumedPaths") return ASSUMPTIONS[name](scenario);
  const isOwnPart = typeof scenario.method !== "string" && SETTINGS.includes(name) && scenario[name] === null;
  const isInFile = name === "antennas" && scenario.array !== null && scenario.antennas === null;
  if (isOwnPart || isInFile) return null;
  return fieldCell(plan, name);
}

/** The column of a field in any spelling: `phaseBits`, `phase-bits` or `phase_bits`. Any other name stays as it is. */
export function columnNamed(name: string): string {
  const column = spell(name, "_").replaceAll("-", "_");
  return column === "snr" ? "snr_db" : fieldOfColumn(column) ? column : name;
}

/** Each row's plan. Of a point's trials only the first holds the scenario, and the columns before `trial` name the point. */
export function plansOf(rows: readonly Row[]): (Plan | undefined)[] {
  const columns = Object.keys(rows[0] ?? {});
  if (!columns.includes("trial")) return rows.map(planOfRow);
  const labels = columns.slice(0, columns.indexOf("trial"));
  const byPoint = new Map<string, Plan | undefined>();
  return rows.map((row) => {
    const point = JSON.stringify(labels.map((name) => row[name]));
    if (typeof row.scenario === "string") byPoint.set(point, planOfRow(row));
    return byPoint.get(point);
  });
}

/** The rows with a column before `snr_db` for each such setting that differs among them, and for any field that is `wanted`. */
export function withReceiverColumns(rows: readonly Row[], wanted: readonly string[] = []): readonly Row[] {
  const hasScenario = (row: Row): boolean => "snr_db" in row && typeof row.scenario === "string";
  if (!rows.some(hasScenario)) return rows;
  const areAllKnown = rows.every(hasScenario);
  const candidates = FIELD_NAMES.filter((name) => {
    const column = columnNamed(name);
    const mayDiffer = areAllKnown && (SETTINGS.includes(name) || name in ASSUMPTIONS);
    return (wanted.includes(column) || mayDiffer) && !rows.some((row) => column in row);
  });
  if (candidates.length === 0) return rows;
  const plans = plansOf(rows);
  const added = candidates.flatMap((name) => {
    const column = columnNamed(name);
    const cells = plans.map((plan) => cellOf(plan, name));
    const differs = new Set(cells.filter((cell) => cell !== null)).size > 1;
    return differs || wanted.includes(column) ? [{ column, cells }] : [];
  });
  return rows.map((row, i) => {
    const entries = Object.entries(row);
    const at = entries.findIndex(([column]) => column === "snr_db");
    return Object.fromEntries(
      entries.toSpliced(at, 0, ...added.map(({ column, cells }): [string, Cell] => [column, cells[i]!])),
    );
  });
}
