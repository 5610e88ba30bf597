// How many of a notebook's rows it computed, and how many it read from the committed tables.
import type { Datum } from "../plot/data.ts";

export interface RowCounts {
  readonly computed: number;
  readonly read: number;
}

/** The file in a notebook's stage that holds its counts. */
export const COUNTS_FILE = "rows.json";

/** By the name of each stored table, the rows that were read from it. */
const readRows = new Map<string, readonly Datum[]>();

export function noteRead(table: string, rows: readonly Datum[]): void {
  readRows.set(table, rows);
}

/** Over whole tables, given as the number of rows under each name. */
export function countTables(heights: ReadonlyMap<string, number>): RowCounts {
  let all = 0;
  let read = 0;
  for (const [name, height] of heights) {
    all += height;
    read += readRows.get(name)?.length ?? 0;
  }
  return { computed: all - read, read };
}

/** Of the rows that a figure draws. A row is known by its scenario, and a published one has none. */
export function countRows(rows: readonly Datum[]): RowCounts {
  const scenariosRead = new Set([...readRows.values()].flat().map(({ scenario }) => scenario));
  const scenarios = new Set(rows.map(({ scenario }) => scenario).filter(Boolean));
  const read = scenarios.intersection(scenariosRead).size;
  return { computed: scenarios.size - read, read };
}

export function countsSentence({ computed, read }: RowCounts): string {
  const [first, second] = [computed, read].map((count) => count.toLocaleString("en-US"));
  return `This run computed ${first} of the rows, and read ${second} from stored tables.`;
}
