// Whether a table has a row for each sample and beam, and which of its columns name those two.
import { span } from "../../engine/math/sequences.ts";
import { fileError, quote } from "../../engine/support/errors.ts";
import type { Csv } from "../../io/csv.ts";
import { chosenBy, howToName } from "./beam_choice.ts";
import { likeliestGroup } from "./beam_columns.ts";
import { familiesOf } from "./beam_names.ts";
import { isAngleName, isBeamLabel, isPlaceName } from "./column_names.ts";
import { ColumnValues } from "./column_values.ts";
import { POWER_LIMITS, type ReadOptions } from "./power_table.ts";
import { type Labels, sampleKeys } from "./sample_keys.ts";
import { holdsNumbers } from "./sheet.ts";

/** Beams that come in rounds fill this share of them. */
const FULL_ROUNDS = 0.9;
/** A table with more columns is taken for a wide one, unless the user chose a single column. */
const MOST_COLUMNS = 64;

export interface LongShape {
  /** The columns that name a row's beam. Two of them name a pair. */
  readonly labels: readonly number[];
  /** The columns that name its sample. */
  readonly keys: readonly number[];
}

/** The columns that are named as a beam's label, but for one that only says another again. */
export function namedLabels({ titles, names, rows }: Csv, cells: Labels): number[] {
  const varying = (isNamed: (i: number) => boolean): number[] =>
    span(0, titles.length).filter((i) => isNamed(i) && cells.count([i]) > 1);
  const beams = varying((i) => isBeamLabel(titles[i]!)),
    ends = varying((i) => /^[tr]x$/.test(names[i]!) && cells.count([i]) <= rows.length / 2);
  const named = beams.length === 0 && ends.length === 2 ? ends : beams;
  return named.filter((label, i) => !cells.follows(label, named.slice(0, i)));
}

/** A column of few values that come in rounds, or that come once for each value of another column. */
function guessedLabel(csv: Csv, cells: Labels, open: readonly number[]): number | undefined {
  const rows = csv.rows.length, named = familiesOf(csv.titles).flat();
  const few = open.filter((i) => !named.includes(i) && cells.count([i]) > 1 && cells.count([i]) <= rows / 2);
  const cycles = (i: number): boolean => rows >= FULL_ROUNDS * cells.count([i]) * cells.samples([], [i]).count;
  const fitting = few.filter((i) =>
    !isPlaceName(csv.titles[i]!) && cells.count([i]) <= POWER_LIMITS.beams &&
    (cycles(i) || few.some((key) => cells.count([key, i]) === rows))
  );
  const rank = (i: number): number => 2 * Number(/beam/.test(csv.names[i]!)) + Number(cycles(i));
  return fitting.sort((a, b) => rank(b) - rank(a) || cells.count([a]) - cells.count([b]))[0];
}

/** Undefined for a wide table: one whose readings, beside the columns that name a row, are still a group of beams. */
export function longShapeOf(csv: Csv, cells: Labels, { choice, warn }: ReadOptions): LongShape | undefined {
  const { path, titles } = csv, all = span(0, titles.length), values = new ColumnValues(csv);
  const chosen = choice.text === undefined ? undefined : chosenBy(choice, path, titles);
  if (csv.headerLine === 0 && !chosen) return undefined;
  if (chosen ? chosen.length > 1 : all.length > MOST_COLUMNS) return undefined;
  const named = namedLabels(csv, cells), others = all.filter((i) => !chosen?.includes(i));
  // A reading that repeats, as a whole number does, must not pass for the name of a beam or a sample.
  const mayName = (i: number): boolean =>
    !values.readsAsDbm([i]) || isPlaceName(titles[i]!) || csv.names[i]!.split("_").some(isAngleName);
  const guess = named.length > 0 ? undefined : guessedLabel(csv, cells, others.filter(mayName));
  const labels = guess === undefined ? named : [guess];
  const remedy = 'name the column of beams "beam", or those of a pair "tx_beam" and "rx_beam"';
  if (labels.length === 0) {
    if (!chosen) return undefined;
    throw fileError(
      path,
      `${quote(choice.text)} is one column, and none tells each row's beam; choose more, or ${remedy}`,
    );
  }
  const rest = others.filter((i) => !labels.includes(i));
  const keys = sampleKeys(csv, cells, labels, rest.filter(mayName));
  if (!chosen) {
    const readings = rest.filter((i) => holdsNumbers(csv, i) && !(keys.length > 0 && cells.follows(i, keys)));
    const { columns = [], family = [] } = likeliestGroup(csv, readings, values) ?? {};
    const isNamedGrid = guess === undefined && keys.length > 0 && cells.samples(keys, labels).repeats === 0;
    if (isNamedGrid && family.length > 0) {
      warn(
        `${quote(path)}: each row is taken for a position, though ${quote(titles[labels[0]!])} may tell its beam; ` +
          `if it does, name one column of powers, as in ${howToName(choice, titles[family[0]!]!)}`,
      );
    }
    // Beside a column that is named for the beam, two readings are likelier two quantities than two beams.
    const mostReadings = guess !== undefined ? 1 : isNamedGrid ? Infinity : 2;
    if (family.length > 0 || columns.length > mostReadings || (guess !== undefined && readings.length === 0)) {
      return undefined;
    }
  }
  if (guess !== undefined) {
    if (keys.length > 1 && !keys.every((i) => isPlaceName(titles[i]!))) {
      const listed = quote([...keys, guess].map((i) => titles[i]));
      throw fileError(path, `it has a row for each value of ${listed}, and any of them may tell the beam; ${remedy}`);
    }
    warn(
      `${quote(path)}: ${quote(titles[guess])} is taken for each row's beam, by its values; if it is not, ${remedy}`,
    );
  }
  return { labels, keys };
}
