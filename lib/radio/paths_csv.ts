import { type Csv, parseCsv } from "../io/csv.ts";
import { angleUnit, readNumbers } from "../io/csv_numbers.ts";
import { fileError, quote, type Warn } from "../io/errors.ts";
import { toDb, toRadians } from "../math/units.ts";
import type { Ray, Scene } from "./paths.ts";

const COLUMNS = {
  snapshot: /^snapshot/,
  angle: /^(angle|aoa|azimuth)/,
  gain: /^(gain|amplitude)/,
  phase: /^phase/,
};
/** A phase with no stated unit is in radians. Past four turns it may as well be degrees. */
const LARGEST_PLAIN_PHASE = 8 * Math.PI;

/** Reads `snapshot,angle,gain,phase`: degrees, dB and radians, unless a column's name states another unit. */
export function parsePathsCsv(path: string, text: string, warn: Warn): Scene {
  const isHeader = (names: string[]): boolean =>
    Object.values(COLUMNS).every((pattern) => names.some((name) => pattern.test(name)));
  const csv = parseCsv(path, text, isHeader, "snapshot,angle_deg,gain_db,phase_rad");
  const label = findColumn(csv, "snapshot");
  const columns = [findColumn(csv, "angle"), findColumn(csv, "gain"), findColumn(csv, "phase")];
  const [angleName, gainName, phaseName] = columns.map((column) => csv.names[column]!) as [string, string, string];
  const isLinear = /^amplitude|lin/.test(gainName) && !/db/.test(gainName);
  const angleScale = angleUnit(angleName) === "radians" ? 1 : toRadians(1);
  const phaseScale = angleUnit(phaseName) === "degrees" ? toRadians(1) : 1;

  const snapshots = new Map<string, Ray[]>(), numbers = readNumbers(csv, columns);
  numbers.forEach((row, i) => {
    const { cells, line } = csv.rows[i]!, [angle, gain, phase] = [row[0]!, row[1]!, row[2]!];
    const cell = cells[label] ?? "", name = cell !== "" && Number.isFinite(Number(cell)) ? String(Number(cell)) : cell;
    if (name === "") throw fileError(path, "the snapshot is blank; name it on every row", line);
    if (!snapshots.has(name)) snapshots.set(name, []);
    if (row.every(Number.isNaN)) return; // a snapshot with no path
    if (row.some(Number.isNaN)) {
      throw fileError(path, "angle, gain or phase is blank; fill it in or remove the row", line);
    }
    if (!angleUnit(phaseName) && Math.abs(phase) > LARGEST_PLAIN_PHASE) {
      throw fileError(path, `the phase ${phase} may be degrees; name the column "phase_deg" or "phase_rad"`, line);
    }
    if (isLinear && gain < 0) {
      throw fileError(path, `the amplitude ${gain} is negative; put its sign in the phase`, line);
    }
    if (isLinear && gain === 0) return;
    const gainDb = isLinear ? toDb(gain * gain) : gain;
    snapshots.get(name)!.push({ azimuth: angle * angleScale, zenith: Math.PI / 2, gainDb, phase: phase * phaseScale });
  });
  if (snapshots.size === 0) throw fileError(path, "there are no rows below the header; add some", csv.headerLine);

  const filled = numbers.filter((row) => !Number.isNaN(row[0]));
  const unitMatters = [...snapshots.values()].some((rays) => rays.some((ray) => ray.gainDb !== rays[0]!.gainDb));
  if (!isLinear && !/db/.test(gainName) && unitMatters && filled.every((row) => row[1]! > 0 && row[1]! <= 1)) {
    const cause =
      'every gain lies between 0 and 1, so they may be amplitudes; name the column "gain_linear" or "gain_db"';
    throw fileError(path, cause, csv.headerLine);
  }
  if (!angleUnit(angleName) && filled.length > 1 && filled.every((row) => Math.abs(row[0]!) <= 2 * Math.PI)) {
    warn(`${quote(path)}: all angles lie within ±2π but are read as degrees; for radians name the column "angle_rad"`);
  }
  // In the order of their names, so that sorting the file's rows changes nothing.
  const names = [...snapshots.keys()].sort(new Intl.Collator("en", { numeric: true }).compare);
  return { snapshots: names.map((name) => snapshots.get(name)!), mayBeRelative: true };
}

function findColumn({ path, names, headerLine }: Csv, role: keyof typeof COLUMNS): number {
  const matches = names.filter((name) => COLUMNS[role].test(name));
  if (matches.length === 1) return names.indexOf(matches[0]!);
  throw fileError(path, `cannot tell which of ${quote(matches)} is the ${role}; keep one`, headerLine);
}
