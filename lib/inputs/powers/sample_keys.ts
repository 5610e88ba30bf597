// Which rows of a long table are one sample.
import type { Csv } from "../../io/csv.ts";
import { canonical } from "../row_choice.ts";
import { isPlaceName } from "./column_names.ts";

/** A sample is named by at most so many columns, out of so many that are tried. */
const MOST = { keys: 3, tried: 8 };
/** A column with more values than this share of the rows names rows, as a running time does, and no samples. */
const SAMPLE_SHARE = 0.75;
/** Keys still hold where a few samples in a hundred were measured twice. */
const REPEAT_SHARE = 0.05;

interface Numbering {
  /** For each row, from 0 and in the order of first appearance. */
  readonly ofRow: Int32Array;
  readonly count: number;
}

function numbered<T>(rows: number, valueAt: (row: number) => T): Numbering {
  const known = new Map<T, number>();
  const ofRow = new Int32Array(rows).map((_, row) => {
    const value = valueAt(row);
    return known.get(value) ?? known.set(value, known.size).size - 1;
  });
  return { ofRow, count: known.size };
}

/** A table's cells as labels, which are equal or not. */
export class Labels {
  readonly #columns: Numbering[] = [];

  constructor(readonly csv: Csv) {}

  /** Rows have one number if they are equal in all these columns. */
  of(columns: readonly number[]): Numbering {
    const { rows } = this.csv, [first, ...rest] = columns;
    if (first === undefined) return { ofRow: new Int32Array(rows.length), count: 1 };
    const own = this.#columns[first] ??= this.#read(first);
    if (rest.length === 0) return own;
    const others = this.of(rest).ofRow;
    return numbered(rows.length, (row) => others[row]! * own.count + own.ofRow[row]!);
  }

  #read(column: number): Numbering {
    const { rows } = this.csv, spelled: string[] = [], raw = numbered(rows.length, (row) => rows[row]!.cells[column]);
    return numbered(rows.length, (row) => spelled[raw.ofRow[row]!] ??= canonical(rows[row]!.cells[column]!));
  }

  count(columns: readonly number[]): number {
    return this.of(columns).count;
  }

  /** Whether the column is a function of the others. */
  follows(column: number, others: readonly number[]): boolean {
    const own = this.of([column]).ofRow, seen: number[] = [];
    return this.of(others).ofRow.every((other, row) => (seen[other] ??= own[row]!) === own[row]);
  }

  /** Each row's sample. Among rows with equal keys, a new one begins where a beam comes again. */
  samples(keys: readonly number[], labels: readonly number[]): Numbering & { readonly repeats: number } {
    const groups = this.of(keys), beams = this.of(labels), open: number[] = [], lastIn = new Map<number, number>();
    let count = 0;
    const ofRow = groups.ofRow.map((group, row) => {
      const pair = group * beams.count + beams.ofRow[row]!;
      if (open[group] === undefined || lastIn.get(pair) === open[group]) open[group] = count++;
      lastIn.set(pair, open[group]);
      return open[group];
    });
    return { ofRow, count, repeats: count - groups.count };
  }
}

/** The columns under which each beam comes once, and that give the fewest samples. None is a function of the beam. */
export function sampleKeys(csv: Csv, cells: Labels, labels: readonly number[], others: readonly number[]): number[] {
  const rows = csv.rows.length,
    beams = cells.count(labels),
    isPlace = (i: number): boolean => isPlaceName(csv.titles[i]!);
  const tried = others.filter((i) => cells.count([i]) <= SAMPLE_SHARE * rows && !cells.follows(i, labels))
    .sort((a, b) => Number(isPlace(b)) - Number(isPlace(a))).slice(0, MOST.tried);
  // Rows that come in whole sweeps need no key, and one that would cut those up is none.
  const fewest = Math.ceil(rows / beams), sweeps = cells.samples([], labels).count;
  const most = sweeps === fewest ? fewest : SAMPLE_SHARE * rows;
  let best = { keys: [] as number[], holds: false, cost: 2 * sweeps - 1 };
  for (let sets: number[][] = [[]]; sets[0] && sets[0].length < MOST.keys;) {
    const larger = sets.flatMap((set) => tried.slice(tried.indexOf(set.at(-1)!) + 1).map((i) => [...set, i]));
    sets = [];
    for (const keys of larger) {
      const { count, repeats } = cells.samples(keys, labels);
      const holds = repeats <= REPEAT_SHARE * count, cost = count + repeats;
      if (count > most) continue;
      if (cost === fewest) return keys;
      if (holds === best.holds ? cost < best.cost : holds) best = { keys, holds, cost };
      if (!holds) sets.push(keys);
    }
  }
  return best.keys;
}
