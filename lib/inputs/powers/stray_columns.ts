// Columns with no family of names may hold a place, an angle or a label, which would pass for a strong beam.
import { span } from "../../engine/math/sequences.ts";
import { quantile } from "../../engine/math/statistics.ts";
import { type Readings, strongest } from "../../engine/select/readings.ts";
import { evenSample } from "../../engine/select/row_samples.ts";
import { fileError } from "../../engine/support/errors.ts";
import { choiceOf } from "./beam_choice.ts";
import { familiesOf } from "./beam_names.ts";
import type { PowerTable } from "./power_table.ts";

/** Fewer rows than this may be odd by chance. */
const FEWEST_ROWS = 10;
const SAMPLED_ROWS = 200;
/** No beam is the best in this share of the rows, unless the link is static. */
const ALWAYS = 0.95;
/** A few beams do not all lie this far above the next, in dB. */
const GAP_DB = 25;
/** No beam varies by more than this, in dB, and also by this ratio more than the next. */
const WIDER = { db: 60, ratio: 2 };

function columnsOf(rows: Readings): number[][] {
  const some = evenSample(rows, SAMPLED_ROWS);
  return Array.from(rows[0]!, (_, column) => some.map((row) => row[column]!).filter(Number.isFinite));
}

/** The few columns whose figures lie beyond a gap, if there is one among the larger half. */
function beyondGap(
  columns: readonly number[],
  figureOf: (column: number) => number,
  isGap: (below: number, above: number) => boolean,
): number[] {
  const sorted = columns.map((column) => ({ column, figure: figureOf(column) })).sort((a, b) => a.figure - b.figure);
  const first = sorted.findIndex(({ figure }, i) => i > sorted.length / 2 && isGap(sorted[i - 1]!.figure, figure));
  return first < 0 ? [] : sorted.slice(first).map(({ column }) => column);
}

/** Those that always lead, lie above the rest, vary far more, or alone hold whole numbers. */
function strayColumns(raw: Readings, dbs: Readings): number[] {
  const levels = columnsOf(dbs), numbers = columnsOf(raw);
  const read = span(0, levels.length).filter((i) => levels[i]!.length >= FEWEST_ROWS);
  const rangeOf = (i: number): number => quantile(levels[i]!, 0.95) - quantile(levels[i]!, 0.05);
  const whole = read.filter((i) => numbers[i]!.every(Number.isInteger));
  const wins = Map.groupBy(dbs, (row) => strongest(row));
  const stray = [
    ...read.filter((i) => (wins.get(i)?.length ?? 0) >= ALWAYS * dbs.length),
    ...beyondGap(read, (i) => quantile(levels[i]!, 0.5), (below, above) => above - below > GAP_DB),
    ...beyondGap(read, rangeOf, (below, above) => above > Math.max(WIDER.db, WIDER.ratio * below)),
    // A beam that is never heard may hold one whole number throughout.
    ...whole.length < read.length / 2 ? whole.filter((i) => new Set(numbers[i]).size > 2) : [],
  ];
  return [...new Set(stray)];
}

/** `dbs` are the table's rows in dB. */
export function checkNoStrayColumn({ source, names, rows }: PowerTable, dbs: Readings): void {
  if (rows.length < FEWEST_ROWS || familiesOf(names)[0]?.length === names.length) return;
  const stray = strayColumns(rows, dbs);
  if (stray.length === 0) return;
  const listed = choiceOf(Array.from(rows[0]!, (_, i) => names[i] ?? ""), stray);
  const cause = `of the ${
    rows[0]!.length
  } columns that it took, ${listed} may hold no beam, since the values are unlike the others`;
  throw fileError("ambiguous-column", source, `${cause}; name all that are beams with --beams (beams in the library)`);
}
