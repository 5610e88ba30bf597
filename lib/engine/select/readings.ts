// Measured powers, in dB: a row for each position and a column for each beam.

/** A missing reading is NaN, and one of nothing at all may be −∞. */
export type Readings = readonly Float64Array[];

/** What was read at some positions. */
export interface Survey {
  /** The readings of the beams to choose among. */
  readonly beams: Readings;
  /** The readings of the beams to ask with, if those are others. */
  readonly probes?: Readings;
  /** Each row's place in the order of measuring, if there is such an order. */
  readonly positions?: readonly number[];
  /** The length of a row of beams, if the file lays them out so. */
  readonly width?: number;
}

/** The column with the strongest reading; the first of equals, or −1 if nothing was read. */
export function strongest(row: ArrayLike<number>): number {
  let best = -1;
  let most = -Infinity;
  for (let i = 0; i < row.length; i++) {
    if (row[i]! > most) {
      best = i;
      most = row[i]!;
    }
  }
  return best;
}

export function rowsAt({ beams, probes, positions, width }: Survey, rows: readonly number[]): Survey {
  const chosen = <T>(all: readonly T[]): T[] => rows.map((row) => all[row]!);
  return { beams: chosen(beams), probes: probes && chosen(probes), positions: positions && chosen(positions), width };
}

/** A least value is the receiver's word for "not heard" if it fills this share of a table, and comes this often. */
const FLOOR = { share: 0.002, times: 3 };
/** The floor lies this far under the weakest signal, in dB, so that this signal still counts as heard. */
const FLOOR_MARGIN = 1e-6;

/** The level at or under which a reading means only "at most this"; −∞ if the readings show none. */
export function floorOf(readings: Readings): number {
  const all = new Float64Array(readings.length * readings[0]!.length);
  readings.forEach((row, i) => all.set(row, i * row.length));
  const sorted = all.filter((value) => !Number.isNaN(value)).sort();
  const unheard = sorted.lastIndexOf(sorted[0]!) + 1;
  const hasFloor = sorted[0] === -Infinity || unheard >= Math.max(FLOOR.times, FLOOR.share * sorted.length);
  // The word may lie far under the weakest signal that the receiver reports.
  return hasFloor && unheard < sorted.length ? sorted[unheard]! - FLOOR_MARGIN : -Infinity;
}

/** No power in dB is larger, or smaller unless it is −∞. */
export const LARGEST_DB = 1000;
