// What the tests of this folder share.
import { join } from "node:path";
import type { Warning } from "../../engine/support/errors.ts";
import { warningLog } from "../test_support.ts";
import { inDecibels } from "./decibels.ts";
import { readPowerTable } from "./power_file.ts";
import type { PowerSource, PowerUnits, ReadOptions } from "./power_table.ts";
import { unitChoice } from "./unit_choice.ts";

export const quiet = { onWarning(): void {} };
export const CLEAN = [[-60.5, -72, -81.25], [-75, -66, -61.5], [-70, -62.5, -90], [-66, -64.5, -71]];

/** Twelve positions of four beams, each the best in turn. */
export const TURNS: number[][] = Array.from(
  { length: 12 },
  (_, row) => [0, 1, 2, 3].map((beam) => -60 - 8 * Math.abs(beam - row % 4) - (row * 7 + beam * 3) % 11 / 4),
);

export function read(
  path: PowerSource,
  { beams, units, missing, ...others }: Partial<ReadOptions> & {
    beams?: string;
    units?: PowerUnits;
    missing?: number[];
  } = {},
): { rows: number[][]; names: readonly string[]; said: string; warnings: Warning[] } {
  const { warnings, warn } = warningLog(), tell = (note: string): void => warn(note, { code: "how-read" });
  const choice = { field: "beams", text: beams };
  const table = readPowerTable("measurements", path, { choice, ...others, tell, warn });
  const rows = inDecibels(table, unitChoice(units ?? null), warn, missing).map((row) =>
    Array.from(row, (db) => Math.round(100 * db) / 100)
  );
  return { rows, names: table.names, said: warnings.map(({ message }) => message).join("\n"), warnings };
}

export function written(folder: string, name: string, lines: readonly unknown[]): string {
  Deno.mkdirSync(join(folder, name, ".."), { recursive: true });
  Deno.writeTextFileSync(join(folder, name), lines.map((cells) => [cells].flat().join()).join("\n"));
  return join(folder, name);
}
