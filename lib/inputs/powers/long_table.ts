// A long table has a row for each sample and beam.
import { span } from "../../engine/math/sequences.ts";
import { fileError, quote } from "../../engine/support/errors.ts";
import type { Csv } from "../../io/csv.ts";
import { canonical } from "../row_choice.ts";
import { choiceOf, chosenBy, howToName } from "./beam_choice.ts";
import { numberedOrder } from "./beam_names.ts";
import { bareName, isDescription, isPlaceName } from "./column_names.ts";
import type { LongShape } from "./long_shape.ts";
import { checkShape, type PowerTable, type ReadOptions } from "./power_table.ts";
import { checkOneKind } from "./row_kinds.ts";
import type { Labels } from "./sample_keys.ts";
import { headingOf, holdsNumbers, readPowers } from "./sheet.ts";

/** These describe a row in a wide table, and are its reading in a long one. */
const READING = /^(rssi|snr|sinr)$/;

/** The one column of powers. Those that only tell of the sample or of the beam count last. */
function readingOf(csv: Csv, cells: Labels, { labels, keys }: LongShape, { choice }: ReadOptions): number {
  const { path, titles } = csv;
  const numeric = span(0, titles.length).filter((i) =>
    !labels.includes(i) && !keys.includes(i) && holdsNumbers(csv, i)
  );
  const varies = (i: number): boolean => !cells.follows(i, keys) && !cells.follows(i, labels);
  const isReading = (i: number): boolean => !isDescription(titles[i]!) || READING.test(bareName(titles[i]!));
  const candidates = choice.text !== undefined ? chosenBy(choice, path, titles) : [
    numeric.filter((i) => isReading(i) && varies(i)),
    numeric.filter((i) => !isPlaceName(titles[i]!) && varies(i)),
    numeric.filter(isReading),
  ].find(({ length }) => length > 0) ?? [];
  if (candidates.length === 1) return candidates[0]!;
  const listed = (candidates.length > 0 ? candidates : numeric).map((i) => titles[i]!);
  if (listed.length === 0) {
    throw fileError(
      "missing-column",
      path,
      "it has a row for each sample and beam, but no column of numbers for the powers; add one",
    );
  }
  const remedy = `name the one that holds the power, as in ${howToName(choice, listed[0]!)}`;
  const orWide = candidates.length > 1 && keys.length === 0
    ? `; if they are all beams, give ${quote(choiceOf(titles, candidates))}`
    : "";
  throw fileError(
    "ambiguous-column",
    path,
    `it has a row for each sample and beam, and the columns ${quote(listed)}; ${remedy}${orWide}`,
  );
}

/** The beams stand in the order of the signed numbers in their labels, or else as they first come. */
export function readLongTable(cells: Labels, shape: LongShape, options: ReadOptions): PowerTable {
  const { csv } = cells,
    { path, titles } = csv,
    { labels, keys } = shape,
    reading = readingOf(csv, cells, shape, options);
  const beams = cells.of(labels), samples = cells.samples(keys, labels), found: string[] = [];
  checkShape(path, samples.count, beams.count);
  if (options.choice.field !== "patternBeams") checkOneKind(cells, { taken: [reading], labels, keys }, options.rows);
  if (samples.repeats > 0 && samples.count > Math.ceil(csv.rows.length / beams.count)) {
    const remedy = 'add a column "sample" under which each beam comes once';
    throw fileError(
      "missing-column",
      path,
      `some samples lack beams, and no column tells all samples apart; ${remedy}`,
    );
  }
  beams.ofRow.forEach((beam, row) => found[beam] ??= labels.map((i) => canonical(csv.rows[row]!.cells[i]!)).join("_"));
  const order = numberedOrder(found), columns = found.map((_, beam) => order.indexOf(beam));
  const rows = span(0, samples.count).map(() => new Float64Array(beams.count).fill(NaN));
  readPowers(csv, [reading]).forEach(([value], row) =>
    rows[samples.ofRow[row]!]![columns[beams.ofRow[row]!]!] = value!
  );
  const listed = (columns: readonly number[]): string => columns.map((i) => quote(titles[i])).join(", ");
  const by = [keys.length > 0 && `by ${listed(keys)}`, samples.repeats > 0 && "wherever a beam comes again"]
    .filter(Boolean).join(" and ");
  const left = span(0, titles.length).filter((i) => ![reading, ...labels, ...keys].includes(i));
  options.tell(
    `took ${listed([reading])} of ${beams.count} beams by ${listed(labels)}, in ${rows.length} samples ${by}, ` +
      `and left out ${listed(left) || "nothing"}`,
  );
  const width = labels.length === 2 ? cells.count([labels[1]!]) : undefined;
  return {
    source: path,
    names: order.map((beam) => found[beam]!),
    rows,
    headings: [headingOf(csv, reading)],
    width: width && beams.count % width === 0 ? width : undefined,
  };
}
