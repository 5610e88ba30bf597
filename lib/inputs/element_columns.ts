// The two columns of each element in a measured array: real and imaginary parts, or magnitude and phase.
import { type ComplexVector, polar } from "../engine/math/complex.ts";
import { fromDb, toRadians } from "../engine/math/units.ts";
import { fileError, quote, type Warn } from "../engine/support/errors.ts";
import type { Csv, CsvRow, HeaderFault } from "../io/csv.ts";
import { angleUnit, readNumbers } from "../io/csv_numbers.ts";
import { turnTooSlowly, warnOfAngleUnit, warnOfOtherUnit } from "./angle_units.ts";
import { canonical, valuesIn } from "./row_choice.ts";

type Part = "re" | "im" | "magnitude" | "phase";

const PARTS: Readonly<Record<Part, string>> = {
  re: "real|re",
  im: "imag|im",
  magnitude: "magnitude|mag|amplitude|ampl|amp|abs|gain|power",
  phase: "phase|ph|arg",
};
const UNIT = "dbm|dbi|db|linear|lin|degrees|deg|radians|rad";
/** As in `re00`, `mag3_db` or `phase_deg_3`; or with the number first, as in `ant3_mag_db`. */
const FORMS = Object.entries(PARTS).flatMap(([part, words]) =>
  [
    `^(?<word>${words})(_?(?<unit>${UNIT}))?_?(?<element>\\d+)(_?(?<after>${UNIT}))?$`,
    `^(element|elem|el|antenna|ant|ch|e|a)?_?(?<element>\\d+)_?(?<word>${words})(_?(?<unit>${UNIT}))?$`,
  ].map((form) => ({ part: part as Part, pattern: new RegExp(form) }))
);

interface ElementColumn {
  readonly part: Part;
  readonly element: number;
  readonly word: string;
  /** Empty if the name states none. */
  readonly unit: string;
}

export function elementColumn(name: string): ElementColumn | undefined {
  for (const { part, pattern } of FORMS) {
    const found = pattern.exec(name)?.groups;
    if (found) {
      return { part, element: Number(found.element), word: found.word!, unit: found.unit ?? found.after ?? "" };
    }
  }
}

/** In a long table, this column numbers the element of each row. */
const ELEMENT_NUMBER = /^(element|elem|antenna|ant)(_?(id|idx|index|no|number))?$/;

export const ARRAY_HEADER = "pan,re00,im00,… or pan,mag0_db,phase0_deg,…";

/** What keeps a line from being the header of a measured array, or nothing. */
export function arrayHeaderFault(names: readonly string[]): HeaderFault | undefined {
  const number = names.some((name) => ELEMENT_NUMBER.test(name)) ? "_0" : "";
  const parts = names.flatMap((name) => elementColumn(name + number)?.part ?? []);
  if ((parts.length > 1 || number) && (parts.includes("im") || parts.includes("phase"))) return undefined;
  const lacking = parts.length < 2 ? "columns of elements" : parts.includes("re") ? "imaginary parts" : "phases";
  return { cause: `the header has no ${lacking}; add those, as in ${ARRAY_HEADER}`, likeness: parts.length };
}

/** A long table, with a row for each angle and element, as one with columns for each element. Any other as it is. */
export function withElementColumns(csv: Csv): Csv {
  const label = csv.names.findIndex((name) => ELEMENT_NUMBER.test(name)), all = [...csv.names.keys()];
  if (label < 0) return csv;
  const parts = all.filter((i) => elementColumn(`${csv.names[i]}_0`)),
    keys = all.filter((i) => i !== label && !parts.includes(i));
  const elements = valuesIn(csv, label),
    groups = Map.groupBy(csv.rows, ({ cells }) => keys.map((i) => canonical(cells[i] ?? "")).join());
  const rows = Array.from(groups.values(), (group) => {
    const byElement = new Map(group.map(({ cells }) => [canonical(cells[label] ?? ""), cells])),
      [{ line, cells }] = group as [CsvRow];
    if (byElement.size < group.length) {
      throw fileError(
        "duplicate-entry",
        csv.path,
        "an element stands twice at this angle; add a column that tells the sweeps apart",
        line,
      );
    }
    return {
      line,
      cells: [
        ...keys.map((i) => cells[i] ?? ""),
        ...elements.flatMap((n) => parts.map((i) => byElement.get(n)?.[i] ?? "")),
      ],
    };
  });
  const names = [
    ...keys.map((i) => csv.names[i]!),
    ...elements.flatMap((n) => parts.map((i) => `${csv.names[i]}_${n.replace(/\D/g, "")}`)),
  ];
  return { ...csv, names, titles: names, rows };
}

/** Each row's angle cell and steering vector. A blank cell gives NaN. `elevation` is that of all rows. */
export function readElements(
  csv: Csv,
  angleColumn: number,
  elevation: number,
  warn: Warn,
): { angle: number; vector: ComplexVector }[] {
  const has = (part: Part): boolean => csv.names.some((name) => elementColumn(name)?.part === part);
  const isCartesian = has("im");
  const hasMagnitudes = has("magnitude");
  const parts: Part[] = isCartesian ? ["re", "im"] : hasMagnitudes ? ["magnitude", "phase"] : ["phase"];
  const columns = findColumns(csv, parts), second = columns.at(-1)!, size = second.length;
  const rows = readNumbers(csv, [angleColumn, ...columns.flat()]).map((row) => ({
    angle: row[0]!,
    vector: { re: parts.length > 1 ? row.slice(1, 1 + size) : new Float64Array(size).fill(1), im: row.slice(-size) },
  }));
  if (isCartesian) return rows;
  const vectors = rows.map(({ vector }) => vector);
  // The steps from element to element tell the unit, also where the phases are unwrapped.
  const steps = vectors.map(({ im }) => Array.from(im.subarray(1), (phase, n) => phase - im[n]!));
  const phaseName = csv.names[second[0]!]!, phaseUnit = angleUnit(elementColumn(phaseName)!.unit);
  const azimuths = rows.map(({ angle }) => angleUnit(csv.names[angleColumn]!) === "radians" ? angle : toRadians(angle));
  if (phaseUnit === "degrees" && turnTooSlowly(steps, azimuths, elevation)) {
    warnOfOtherUnit(csv, phaseName, phaseUnit, warn);
  } else warnOfAngleUnit(csv, phaseName, phaseUnit, steps.flat(), warn);
  if (!hasMagnitudes) {
    warn(`${quote(csv.path)}: it has phases alone, so every magnitude is 1`, { code: "assumed-unit", path: csv.path });
  }
  const [magnitudes, phases] = [vectors.flatMap(({ re }) => [...re]), vectors.flatMap(({ im }) => [...im])];
  const isFlat = new Set(magnitudes.filter(Number.isFinite)).size === 1 && !magnitudes.includes(0);
  const seen = { isFlat, hasNegative: magnitudes.some((value) => value < 0) };
  const isPastOneTurn = phases.some((phase) => Math.abs(phase) > 2 * Math.PI + 0.01);
  for (let n = 0; n < size; n++) {
    const amplitude = hasMagnitudes ? amplitudeReader(csv, csv.names[columns[0]![n]!]!, seen) : () => 1;
    const radians = radiansPerUnit(csv, csv.names[second[n]!]!, isPastOneTurn);
    for (const { re, im } of vectors) {
      const element = polar(amplitude(re[n]!), radians * im[n]!);
      re[n] = element.re;
      im[n] = element.im;
    }
  }
  return rows;
}

/** Phases with no unit are radians if all lie within one turn, since no array's stay within 7°. */
function radiansPerUnit({ path, headerLine }: Csv, name: string, isPastOneTurn: boolean): number {
  const { unit } = elementColumn(name)!;
  if (unit || !isPastOneTurn) return unit.startsWith("deg") ? toRadians(1) : 1;
  const remedy = 'end the phases\' names in "_deg" or "_rad"';
  throw fileError(
    "ambiguous-unit",
    path,
    `${quote(name)} may hold degrees or unwrapped radians; ${remedy}`,
    headerLine,
  );
}

/** Magnitudes that are all the same need no unit. */
function amplitudeReader(
  { path, headerLine }: Csv,
  name: string,
  { isFlat, hasNegative }: { isFlat: boolean; hasNegative: boolean },
): (cell: number) => number {
  const { unit, word } = elementColumn(name)!;
  if (unit.startsWith("db")) return (db) => Math.sqrt(fromDb(db));
  if (hasNegative || (!unit && !isFlat)) {
    const remedy = 'end the magnitudes\' names in "_db", or in "_linear" with no negative value';
    throw fileError("ambiguous-unit", path, `${quote(name)} may be in dB; ${remedy}`, headerLine);
  }
  return word === "power" ? Math.sqrt : (value) => value;
}

/** The columns of each part, in the order of the elements' numbers. */
function findColumns({ path, names, headerLine }: Csv, parts: readonly Part[]): number[][] {
  const found = parts.map(() => new Map<number, number>());
  names.forEach((name, column) => {
    const { part, element = 0 } = elementColumn(name) ?? {}, columns = part && found[parts.indexOf(part)];
    if (columns?.has(element)) {
      throw fileError("duplicate-entry", path, `${quote(name)} is there twice; remove one`, headerLine);
    }
    columns?.set(element, column);
  });
  const elements = [...new Set(found.flatMap((columns) => [...columns.keys()]))].sort((a, b) => a - b);
  return parts.map((part, i) =>
    elements.map((element) => {
      const column = found[i]!.get(element);
      if (column !== undefined) return column;
      throw fileError(
        "missing-column",
        path,
        `element ${element} has no "${part}" column; give each element both parts`,
        headerLine,
      );
    })
  );
}
