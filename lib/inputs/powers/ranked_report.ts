// A report of the few best beams, such as NR's, has their indices and their powers by rank. Ranks are no beams.
import { evenSample } from "../../engine/select/row_samples.ts";
import { fileError, type InputError, quote } from "../../engine/support/errors.ts";
import type { Csv } from "../../io/csv.ts";
import { choiceOf } from "./beam_choice.ts";
import { familiesAmong } from "./beam_names.ts";
import type { ColumnValues } from "./column_values.ts";

/** Fewer rows than this may all be in order by chance. */
const FEWEST_ROWS = 10;
const SAMPLED_ROWS = 1000;
/** Padding or a fault may put the other rows out of order. */
const MOST_ROWS = 0.85;
const INDEX_NAME = /ssbri|(^|_)(cri|id|idx|index)(_|\d|$)/;

type Rows = readonly (readonly number[] | Float64Array)[];

function rankedError(source: string, sign: string): InputError {
  const remedy = "save it in the long form, with a row for each report and beam, as in report,ssb_index,rsrp_dbm, " +
    "and each power in dBm and not as a difference";
  return fileError("ranked-report", source, `${sign}, so it seems to list each row's best beams by rank; ${remedy}`);
}

function readIn(rows: Rows): number[][] {
  return evenSample(rows, SAMPLED_ROWS).map((row) => [...row].filter(Number.isFinite));
}

/** Whether nearly all rows rise, or nearly all fall. Two beams may well do that, so there it must be every row. */
function areSorted(rows: Rows): boolean {
  const telling = readIn(rows).filter((row) => row.some((value) => value !== row[0]));
  const needed = Math.max(FEWEST_ROWS, (rows[0]!.length > 2 ? MOST_ROWS : 1) * telling.length);
  const runs = (row: number[], way: number): boolean => !row.some((value, i) => way * (value - row[i - 1]!) < 0);
  return [1, -1].some((way) => telling.filter((row) => runs(row, way)).length >= needed);
}

/** Whether the rows vary, and nearly all have different whole numbers. A negative one is padding. */
function areIndices(rows: Rows): boolean {
  const listed = readIn(rows).map((row) => row.filter((value) => value >= 0));
  const fitting = listed.filter((row) =>
    row.length > 0 && new Set(row).size === row.length && row.every(Number.isInteger)
  );
  return fitting.length >= MOST_ROWS * listed.length && new Set(fitting.map(String)).size > 1;
}

/** Refuses a table with a family of beam indices, which their name shows or the ranked powers beside them. A larger family would be the beams. */
export function checkNoIndices({ path, titles, names }: Csv, numeric: readonly number[], values: ColumnValues): void {
  const families = familiesAmong(titles, numeric);
  const indices = families.find((family) =>
    family.length === families[0]!.length && family.length < numeric.length && areIndices(values.across(family)) &&
    (INDEX_NAME.test(names[family[0]!]!) ||
      families.some((other) => other !== family && areSorted(values.across(other))))
  );
  if (indices) throw rankedError(path, `${quote(choiceOf(titles, indices))} are indices of beams`);
}

export function checkNotSorted(source: string, rows: Rows): void {
  if (areSorted(rows)) throw rankedError(source, "its columns are sorted in nearly every row");
}
