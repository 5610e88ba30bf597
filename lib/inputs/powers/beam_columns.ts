// Which columns of a table are beams: the largest group that holds one quantity. docs/files.md states the rule.
import { fileError, quote } from "../../engine/support/errors.ts";
import type { Csv } from "../../io/csv.ts";
import { choiceOf, chosenBy, howToName } from "./beam_choice.ts";
import { familiesOf } from "./beam_names.ts";
import { isDescription, isPlaceName } from "./column_names.ts";
import { ColumnValues } from "./column_values.ts";
import type { ReadOptions } from "./power_table.ts";

/** Columns of no family part where their usual values leave such a gap, and one side alone reads as dBm. */
const APART_DB = 30;
/** A family of no more columns may be the coordinates of a place. */
const COORDINATES = 3;

interface Group {
  readonly columns: readonly number[];
  /** Those of them that are one family of names. Empty if there is none. */
  readonly family: readonly number[];
}

function partedByLevel(columns: readonly number[], values: ColumnValues): number[][] {
  const low = columns.filter((i) => values.readsAsDbm([i])), high = columns.filter((i) => !low.includes(i));
  const medians = (some: number[]): number[] => some.map((i) => values.median(i)).filter(Number.isFinite);
  const gap = Math.min(...medians(high)) - Math.max(...medians(low));
  return (gap > APART_DB && gap < Infinity ? [low, high] : [[...columns]]).filter(({ length }) => length > 0);
}

/** The groups among some columns of numbers, the largest first. A description belongs to none, unless by its family. */
function groupsOf({ titles }: Csv, numeric: readonly number[], values: ColumnValues): Group[] {
  const families = familiesOf(titles.map((title, i) => numeric.includes(i) ? title : "")), named = families.flat();
  const lone = numeric.filter((i) => !named.includes(i) && !isDescription(titles[i]!) && !values.counts(i));
  const isPlace = (some: number[]): boolean =>
    isPlaceName(titles[some[0]!]!.replace(/\d+/g, "")) && !values.readsAsDbm(some);
  const groups: Group[] = [];
  let rest = [...families, ...lone.map((i) => [i])];
  while (rest[0] && rest[0].length > 1) {
    const family = rest.shift()!, near = values.inRangeOf(family, rest.flat());
    const turning = isPlace(family) ? [] : values.takingTurnsWith(family, near);
    const joining = rest.filter((other) =>
      other.every((i) => near.includes(i)) && other.some((i) => turning.includes(i)) && !isPlace(other) &&
      !values.agree(family, other)
    );
    groups.push({ family, columns: [...family, ...joining.flat()].sort((a, b) => a - b) });
    rest = rest.filter((other) => !joining.includes(other));
  }
  // Beside a family in dBm, a log's other columns are so many quantities, and no group.
  const isSettled = groups.some(({ family }) => family.length > COORDINATES && values.readsAsDbm(family));
  const loose = partedByLevel(rest.flat(), values)
    .flatMap((columns) => isSettled && !values.readsAsDbm(columns) ? columns.map((i) => [i]) : [columns])
    .map((columns) => ({ columns, family: [] }));
  return [...groups, ...loose].sort((a, b) => b.columns.length - a.columns.length);
}

/** Whether another group has too good a claim for the largest to be taken unasked. */
function isRival(other: Group, best: Group, values: ColumnValues): boolean {
  const [ours, theirs] = [best.columns.length, other.columns.length];
  const isDbm = values.readsAsDbm(other.columns);
  if (theirs === 1) {
    return ours === 1 || (isDbm && best.family.length <= COORDINATES && !values.readsAsDbm(best.columns));
  }
  return theirs === ours || (isDbm === values.readsAsDbm(best.columns) ? 2 * theirs > ours : isDbm);
}

/** The largest group, or its rival if that alone reads as dBm. */
export function likeliestGroup(csv: Csv, numeric: readonly number[], values: ColumnValues): Group | undefined {
  const [best, ...others] = groupsOf(csv, numeric, values);
  if (!best || values.readsAsDbm(best.columns)) return best;
  return others.find((other) => isRival(other, best, values) && values.readsAsDbm(other.columns)) ?? best;
}

/** Says where the names and the values disagree. */
function warnOfDoubts(
  { path, titles }: Csv,
  [{ columns, family }, ...others]: readonly [Group, ...Group[]],
  numeric: readonly number[],
  values: ColumnValues,
  { choice, warn }: ReadOptions,
): void {
  const doubt = (doubted: readonly number[], text: string, instead: readonly number[]): void => {
    if (doubted.length === 0) return;
    const flag = howToName(choice, instead.length > 1 ? choiceOf(titles, instead) : choiceOf(titles, columns));
    warn(`${quote(path)}: ${quote(choiceOf(titles, doubted))} ${text}, give ${flag}`);
  };
  const without = (some: readonly number[]): number[] => columns.filter((i) => !some.includes(i));
  if (family.length > 0) {
    doubt(without(family), "is named unlike the other beams, and is taken for its values; to leave it out", family);
  } else if (columns.length > 2) {
    const odd = columns.filter((i) =>
      values.alwaysLeads(i, columns) ||
      (Number.isFinite(values.median(i)) && values.inRangeOf(without([i]), [i]).length === 0)
    );
    doubt(odd, "is taken for a beam, though its values stand apart; to leave it out", without(odd));
  }
  const grouped = others.flatMap((other) => other.columns);
  const described = numeric.filter((i) => !columns.includes(i) && !grouped.includes(i) && !values.counts(i));
  const near = [...values.inRangeOf(columns, grouped), ...values.takingTurnsWith(columns, described)];
  doubt(near, "is left out, though its values are like the beams'; to take it too", [...columns, ...near]);
  const rival = others.find((other) => other.family.length > 0 && !other.columns.some((i) => near.includes(i)));
  if (rival) doubt(rival.columns, "is left out as another quantity; if those are the beams", rival.columns);
}

/** The beams among columns that hold numbers: those that the user chose, or else the largest group. */
export function beamsAmong(csv: Csv, numeric: readonly number[], options: ReadOptions): readonly number[] {
  const { path, titles } = csv, { choice } = options, values = new ColumnValues(csv);
  if (choice.text !== undefined) return chosenBy(choice, path, titles);
  const [best, ...others] = groupsOf(csv, numeric, values);
  if (!best) return [];
  const rival = others.find((other) => isRival(other, best, values));
  if (rival) {
    const [one, other] = [best, rival].map(({ columns }) => choiceOf(titles, columns));
    const likelier = choiceOf(titles, likeliestGroup(csv, numeric, values)!.columns);
    const both = choiceOf(titles, [...best.columns, ...rival.columns]);
    throw fileError(
      path,
      `its beams may be ${quote(one)} or ${quote(other)}; choose, as in ${howToName(choice, likelier)}, ` +
        `or give ${quote(both)} for both`,
    );
  }
  warnOfDoubts(csv, [best, ...others], numeric, values, options);
  return best.columns;
}
