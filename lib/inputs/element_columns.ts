// The two columns of each element in a measured array: real and imaginary parts, or magnitude and phase.
import { type ComplexVector, polar } from "../engine/math/complex.ts";
import { fromDb, toRadians } from "../engine/math/units.ts";
import { fileError, quote, type Warn } from "../engine/support/errors.ts";
import type { Csv, CsvRow } from "../io/csv.ts";
import { angleUnit, readNumbers } from "../io/csv_numbers.ts";
import { otherUnitWarning, turnTooSlowly, warnOfAngleUnit } from "./angle_units.ts";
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

export function isArrayHeader(names: readonly string[]): boolean {
  const number = names.some((name) => ELEMENT_NUMBER.test(name)) ? "_0" : "";
  const parts = names.flatMap((name) => elementColumn(name + number)?.part ?? []);
  return parts.length >= 2 && (parts.includes("im") || parts.includes("phase"));
}

/** For a header that has one part of each element, the other. */
export function lackingPart(names: readonly string[]): string | undefined {
  const parts = names.flatMap((name) => elementColumn(name)?.part ?? []);
  return parts.length < 2 ? undefined : parts.includes("re") ? "imaginary parts" : "phases";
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
  const isPolar = !csv.names.some((name) => elementColumn(name)?.part === "im");
  const [first, second] = findColumns(csv, isPolar ? ["magnitude", "phase"] : ["re", "im"]), size = first.length;
  const rows = readNumbers(csv, [angleColumn, ...first, ...second]).map((row) => ({
    angle: row[0]!,
    vector: { re: row.slice(1, 1 + size), im: row.slice(1 + size) },
  }));
  if (!isPolar) return rows;
  const notes = new Set<string>(), vectors = rows.map(({ vector }) => vector);
  const largestPhase = vectors.reduce((most, { im }) => im.reduce((a, b) => Math.max(a, Math.abs(b) || 0), most), 0);
  // The steps from element to element tell the unit, also where the phases are unwrapped.
  const steps = vectors.map(({ im }) => Array.from(im.subarray(1), (phase, n) => phase - im[n]!));
  const phaseName = csv.names[second[0]!]!, phaseUnit = angleUnit(elementColumn(phaseName)!.unit);
  const azimuths = rows.map(({ angle }) => angleUnit(csv.names[angleColumn]!) === "radians" ? angle : toRadians(angle));
  if (phaseUnit === "degrees" && turnTooSlowly(steps, azimuths, elevation)) {
    warn(otherUnitWarning(csv, phaseName, phaseUnit));
  } else warnOfAngleUnit(csv, phaseName, phaseUnit, steps.flat(), warn);
  const hasNegative = vectors.some(({ re }) => re.some((value) => value < 0));
  for (let n = 0; n < size; n++) {
    const amplitude = amplitudeReader(csv, csv.names[first[n]!]!, hasNegative, notes);
    const { unit } = elementColumn(csv.names[second[n]!]!)!;
    const isDegrees = unit ? unit.startsWith("deg") : largestPhase > 2 * Math.PI + 0.01;
    if (!unit) notes.add(`phases as ${isDegrees ? "degrees" : "radians"}`);
    for (const { re, im } of vectors) {
      ({ re: re[n], im: im[n] } = polar(amplitude(re[n]!), isDegrees ? toRadians(im[n]!) : im[n]!));
    }
  }
  if (notes.size > 0) {
    const remedy = 'to state the units, end the names in "_db" or "_linear", and "_deg" or "_rad"';
    warn(`${quote(csv.path)}: read ${[...notes].join(", and ")}; ${remedy}`);
  }
  return rows;
}

function amplitudeReader(csv: Csv, name: string, hasNegative: boolean, notes: Set<string>): (cell: number) => number {
  const { unit, word } = elementColumn(name)!;
  if (unit.startsWith("db")) return (db) => Math.sqrt(fromDb(db));
  if (hasNegative || (!unit && (word === "gain" || word === "power"))) {
    const remedy = 'end the magnitudes\' names in "_db", or in "_linear" with no negative value';
    throw fileError(csv.path, `${quote(name)} may be in dB; ${remedy}`, csv.headerLine);
  }
  if (!unit) notes.add("magnitudes as linear");
  return word === "power" ? Math.sqrt : (value) => value;
}

/** The columns of each part, in the order of the elements' numbers. */
function findColumns({ path, names, headerLine }: Csv, parts: [Part, Part]): [number[], number[]] {
  const found = parts.map(() => new Map<number, number>());
  names.forEach((name, column) => {
    const { part, element = 0 } = elementColumn(name) ?? {}, columns = part && found[parts.indexOf(part)];
    if (columns?.has(element)) throw fileError(path, `${quote(name)} is there twice; remove one`, headerLine);
    columns?.set(element, column);
  });
  const elements = [...new Set(found.flatMap((columns) => [...columns.keys()]))].sort((a, b) => a - b);
  return parts.map((part, i) =>
    elements.map((element) => {
      const column = found[i]!.get(element);
      if (column !== undefined) return column;
      throw fileError(path, `element ${element} has no "${part}" column; give each element both parts`, headerLine);
    })
  ) as [number[], number[]];
}
