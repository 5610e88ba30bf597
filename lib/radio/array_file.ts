import { type Csv, parseCsv } from "../io/csv.ts";
import { angleUnit, readNumbers } from "../io/csv_numbers.ts";
import { fileError, quote, type Warn } from "../io/errors.ts";
import { readText } from "../io/text.ts";
import { addScaled, type ComplexVector, zeros } from "../math/complex.ts";
import { toRadians, wrapAngle } from "../math/units.ts";

const ARRAY_FILE_LIMIT_MB = 64;
/** Angles closer than this are one angle. */
const SAME_ANGLE = toRadians(1e-4);
const ELEMENT_COLUMN = /^(re|im)(?:al|ag)?_?(\d+)$/;
const ANGLE_COLUMN = /^(pan|angle|theta|phi|az|azimuth|aoa)/;

/** Steering vectors as measured: any scale, at rising angles in radians. */
export interface ArrayTable {
  readonly angles: readonly number[];
  readonly vectors: readonly ComplexVector[];
}

/** Reads `pan,re00,im00,re01,im01,…`. Sorts the rows, averages repeats and skips incomplete rows. */
export function readArrayFile(path: string, warn: Warn): ArrayTable {
  const isHeader = (names: string[]): boolean =>
    names.filter((name) => ELEMENT_COLUMN.test(name)).length >= 2 && names.some((name) => /^im/.test(name));
  const csv = parseCsv(path, readText(path, ARRAY_FILE_LIMIT_MB), isHeader, "pan,re00,im00,re01,im01");
  const angleColumn = findAngleColumn(csv), { re, im } = findElementColumns(csv), size = re.length;
  const unit = angleUnit(csv.names[angleColumn]!) === "radians" ? 1 : toRadians(1);
  const rows = readNumbers(csv, [angleColumn, ...re, ...im]);
  const isComplete = (row: Float64Array): boolean => !row.some(Number.isNaN), complete = rows.filter(isComplete);
  if (complete.length < rows.length) {
    const { line } = csv.rows[rows.findIndex((row) => !isComplete(row))]!;
    const skipped = rows.length - complete.length;
    warn(`${quote(path)}: skipped ${skipped} of ${rows.length} rows with blank cells, the first on line ${line}`);
  }

  const direction = (angle: number): number => Math.abs(angle) > Math.PI + SAME_ANGLE ? wrapAngle(angle) : angle;
  const groups: { angle: number; rows: Float64Array[] }[] = [];
  const sorted = complete.map((row) => ({ angle: direction(row[0]! * unit), row })).sort((a, b) => a.angle - b.angle);
  for (const { angle, row } of sorted) {
    const last = groups.at(-1);
    if (last && angle - last.angle < SAME_ANGLE) last.rows.push(row);
    else groups.push({ angle, rows: [row] });
  }
  if (groups.length < 2) throw fileError(path, "it has complete rows for fewer than two angles; add rows");
  return {
    angles: groups.map(({ angle }) => angle),
    vectors: groups.map(({ rows }) =>
      rows.reduce(
        (mean, row) =>
          addScaled(mean, { re: row.subarray(1, 1 + size), im: row.subarray(1 + size) }, {
            re: 1 / rows.length,
            im: 0,
          }),
        zeros(size),
      )
    ),
  };
}

function findAngleColumn({ path, names, headerLine }: Csv): number {
  const others = names.filter((name) => name !== "" && !ELEMENT_COLUMN.test(name));
  const candidates = others.length === 1 ? others : others.filter((name) => ANGLE_COLUMN.test(name));
  if (candidates.length === 1) return names.indexOf(candidates[0]!);
  throw fileError(path, `cannot tell which of ${quote(others)} is the angle; keep one, named "pan"`, headerLine);
}

/** The columns of each part, in the order of the elements' numbers. */
function findElementColumns({ path, names, headerLine }: Csv): Record<"re" | "im", number[]> {
  const found = { re: new Map<number, number>(), im: new Map<number, number>() };
  names.forEach((name, column) => {
    const [, part, element] = ELEMENT_COLUMN.exec(name) ?? [];
    if (part !== "re" && part !== "im") return;
    if (found[part].has(Number(element))) {
      throw fileError(path, `${quote(name)} is there twice; remove one`, headerLine);
    }
    found[part].set(Number(element), column);
  });
  const elements = [...new Set([...found.re.keys(), ...found.im.keys()])].sort((a, b) => a - b);
  const columnsOf = (part: "re" | "im"): number[] =>
    elements.map((element) => {
      const column = found[part].get(element);
      if (column !== undefined) return column;
      throw fileError(path, `element ${element} has no "${part}" column; give each element both parts`, headerLine);
    });
  return { re: columnsOf("re"), im: columnsOf("im") };
}
