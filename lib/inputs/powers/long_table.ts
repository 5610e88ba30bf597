// A long table has a row for each sample and beam.
import { naturalOrder } from "../../host/files.ts";
import type { Csv } from "../../io/csv.ts";
import { fileError, quote } from "../../io/errors.ts";
import { span } from "../../search/query.ts";
import { canonical, valuesIn } from "../row_choice.ts";
import { chosenBy, howToName, isDescription, statesDecibels } from "./beam_names.ts";
import { checkShape, type PowerTable, type ReadOptions } from "./power_table.ts";
import { holdsNumbers, readPowers } from "./sheet.ts";

const BEAM_LABEL = /^((tx|rx|bs|ue)_?)?(beam|sector|ssb|codeword|probe)(_?(id|idx|index|no|nr|number|name))?$/;
/** These describe a row in a wide table, and are its reading in a long one. */
const READING = /^(rssi|snr|sinr)$/;

/** The columns that name a row's beam. Two of them name a pair. */
export function beamLabels(csv: Csv): number[] {
  return span(0, csv.names.length).filter((i) => BEAM_LABEL.test(csv.names[i]!) && valuesIn(csv, i).length > 1);
}

/** With no column that names the sample, a new one begins where a beam comes again. */
export function readLongTable(csv: Csv, labels: readonly number[], { choice, tell }: ReadOptions): PowerTable {
  const { path, titles, names } = csv, others = span(0, titles.length).filter((i) => !labels.includes(i));
  const describes = (i: number): boolean =>
    !holdsNumbers(csv, i) || (isDescription(titles[i]!) && !READING.test(names[i]!));
  const candidates = choice.text === undefined ? others.filter((i) => !describes(i)) : chosenBy(choice, path, titles);
  if (candidates.length !== 1) {
    const listed = (candidates.length > 0 ? candidates : others).map((i) => titles[i]!);
    const remedy = `name the one that holds the power, as in ${howToName(choice, listed[0] ?? "rsrp")}`;
    throw fileError(path, `it has a row for each sample and beam, and the columns ${quote(listed)}; ${remedy}`);
  }
  const cellsAt = (columns: readonly number[]): string[] =>
    csv.rows.map(({ cells }) => columns.map((i) => canonical(cells[i]!)).join("_"));
  const beamOf = cellsAt(labels),
    beams = [...new Set(beamOf)].sort((a, b) => Number(a) - Number(b) || naturalOrder(a, b));
  // A time that is another for each beam names no sample.
  const keys = others.filter((i) => i !== candidates[0] && describes(i))
    .filter((i) => valuesIn(csv, i).length > 1 && valuesIn(csv, i).length <= csv.rows.length / 2);
  const sampleOf = cellsAt(keys), columns = new Map(beams.map((beam, i) => [beam, i]));
  const values = readPowers(csv, candidates), rows: Float64Array[] = [];
  const open = new Map<string, { row: Float64Array; seen: Set<number> }>();
  let repeats = 0;
  beamOf.forEach((beam, i) => {
    const column = columns.get(beam)!;
    let sample = open.get(sampleOf[i]!);
    if (!sample || sample.seen.has(column)) {
      if (sample) repeats++;
      checkShape(path, rows.length + 1, beams.length);
      open.set(sampleOf[i]!, sample = { row: new Float64Array(beams.length).fill(NaN), seen: new Set() });
      rows.push(sample.row);
    }
    sample.seen.add(column);
    sample.row[column] = values[i]![0]!;
  });
  const listed = (columns: readonly number[]): string => columns.map((i) => quote(titles[i])).join(", ");
  const by = [keys.length > 0 && `by ${listed(keys)}`, repeats > 0 && "wherever a beam comes again"].filter(Boolean)
    .join(" and ");
  const left = others.filter((i) => i !== candidates[0] && !keys.includes(i));
  tell(
    `took ${listed(candidates)} of ${beams.length} beams by ${
      listed(labels)
    }, in ${rows.length} samples ${by}, and left out ${listed(left) || "nothing"}`,
  );
  const width = labels.length === 2 ? valuesIn(csv, labels[1]!).length : undefined;
  const units = statesDecibels(titles[candidates[0]!]!) ? "db" : undefined;
  return { source: path, names: beams, rows, units, width: width && beams.length % width === 0 ? width : undefined };
}
