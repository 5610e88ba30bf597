// Rows of bare numbers above the readings, as pandas writes the angles of its columns. Only their values show them.
import { quote } from "../../engine/support/errors.ts";
import { formatNumber } from "../../engine/support/markup.ts";
import type { Readings } from "../../engine/select/readings.ts";
import { MOST_HEADER_ROWS } from "./header_rows.ts";
import { sampleOf } from "./power_doubts.ts";
import type { PowerTable, ReadOptions } from "./power_table.ts";

/** Fewer rows than this do not show the range of the readings. */
const FEWEST_OTHERS = 10;

function rangeOf(rows: Readings): [least: number, most: number] {
  let least = Infinity, most = -Infinity;
  for (const row of rows) {
    for (const value of row) {
      if (!Number.isFinite(value)) continue;
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
  }
  return [least, most];
}

/** How many first rows have most of their values beyond all later rows, by the width of those rows' middle half. */
function strayRowCount(rows: Readings): number {
  const first = Math.min(MOST_HEADER_ROWS, rows.length - FEWEST_OTHERS);
  if (first < 1) return 0;
  const later = rows.slice(first), sample = sampleOf(later), ends = Float64Array.from(rangeOf(later));
  const margin = sample[Math.floor(0.75 * sample.length)]! - sample[Math.floor(0.25 * sample.length)]!;
  for (let count = first; count > 0; count--) {
    const [least, most] = rangeOf([ends, ...rows.slice(count, first)]), row = rows[count - 1]!;
    const far = row.filter((value) => Number.isFinite(value) && (value < least - margin || value > most + margin));
    // One value throughout is a marker, or a row that is left out anyway for having no best beam.
    if (far.length > row.length / 2 && new Set(far).size > 1) return count;
  }
  return 0;
}

/** They stay in the table, since a route may begin beside the transmitter. */
export function warnOfLeadingRows({ source, rows }: PowerTable, { transpose, warn }: ReadOptions): void {
  const count = strayRowCount(rows);
  if (count === 0) return;
  const [theirs, others] = [rows.slice(0, count), rows.slice(count)].map((part) =>
    rangeOf(part).map((value) => formatNumber(value)).join(" to ")
  );
  const kind = transpose ? "column" : "row", which = count > 1 ? `${count} ${kind}s` : kind;
  warn(
    `${quote(source)}: the values in its first ${which} of numbers, ${theirs}, lie far from all others, ${others}, ` +
      `but are read as powers; if they describe the beams, delete them${
        transpose ? "" : ", or put a row of units such as dBm or mW below them"
      }`,
  );
}
