import { atCarrier } from "../engine/channel/path_phases.ts";
import type { Bearing, PathsWanted, Ray, Scene } from "../engine/channel/paths.ts";
import { toDb, toRadians } from "../engine/math/units.ts";
import { FieldError, fileError, quote, type Warn } from "../engine/support/errors.ts";
import { naturalOrder } from "../host/files.ts";
import type { Csv } from "../io/csv.ts";
import { angleUnit, readNumbers } from "../io/csv_numbers.ts";
import { warnOfAngleUnit } from "./angle_units.ts";
import {
  azimuthReader,
  checkOtherColumns,
  delayUnit,
  findColumn,
  holdsLosses,
  LOSS,
  zenithReader,
} from "./path_columns.ts";
import { chooseEnd, type End } from "./path_ends.ts";
import { chooseRows } from "./row_choice.ts";

/** A phase with no stated unit is in radians. Past four turns it may as well be degrees. */
const LARGEST_PLAIN_PHASE = 8 * Math.PI;

/** What a format does where its user and its numbers do not say. */
export interface Habits {
  /** What its phases hold. */
  readonly phase: "reflection" | "total";
  /** The end that is the base station. */
  readonly end: End;
}

/**
 * Reads `snapshot,angle,gain,phase`, a zenith angle and a delay if there are such columns, and the other end's angles
 * if they are wanted. Degrees, dB and radians, unless a column's name states another unit.
 */
export function sceneOfTable(
  whole: Csv,
  wanted: PathsWanted,
  warn: Warn,
  usual: Habits = { phase: "total", end: "rx" },
): Scene {
  const choice = { field: "pathRows", text: wanted.pathRows }, { path } = whole;
  const csv = chooseRows(chooseLink(whole, wanted.link), choice), label = findColumn(csv, "snapshot");
  checkOtherColumns(csv, choice, warn);
  const { ours: [angle, vertical], theirs: [peerAngle, peerVertical], note } = chooseEnd(csv, wanted, usual.end);
  if (note) warn(note, { code: "array-end", path });
  const delay = findColumn(csv, "delay");
  const needed = [angle, findColumn(csv, "gain"), findColumn(csv, "phase")];
  const columns = [...needed, vertical, peerAngle, peerVertical, delay].filter((column) => column >= 0);
  const gainName = csv.names[needed[1]!]!, phaseName = csv.names[needed[2]!]!;
  const isLinear = /^amplitude|^gain.*lin/.test(gainName) && !/db/.test(gainName);
  const phaseScale = angleUnit(phaseName) === "degrees" ? toRadians(1) : 1;

  const snapshots = new Map<string, Ray[]>(),
    numbers = readNumbers(withoutPadding(csv, columns, isLinear), columns);
  const filled = numbers.filter((row) => !row.some(Number.isNaN));
  const cellsOf = (column: number): number[] => filled.map((row) => row[columns.indexOf(column)]!);
  const bearingReader = (across: number, up: number): (row: ArrayLike<number>) => Bearing => {
    const toAzimuth = azimuthReader(csv, csv.names[across]!, cellsOf(across), warn);
    const toZenith = up < 0 ? () => Math.PI / 2 : zenithReader(csv, csv.names[up]!, cellsOf(up), warn);
    return (row) => ({
      azimuth: toAzimuth(row[columns.indexOf(across)]!),
      zenith: toZenith(row[columns.indexOf(up)]!),
    });
  };
  const ours = bearingReader(angle, vertical), theirs = peerAngle >= 0 && bearingReader(peerAngle, peerVertical);
  const sign = !isLinear && holdsLosses(csv, gainName, cellsOf(columns[1]!)) ? -1 : 1;
  if (sign < 0 && /lin/.test(gainName)) {
    throw fileError("wrong-unit", path, `${quote(gainName)} is linear; give it in dB`, csv.headerLine);
  }
  warnOfAngleUnit(csv, phaseName, angleUnit(phaseName), cellsOf(needed[2]!), warn);
  const seconds = delay < 0 ? undefined : delayUnit(csv, csv.names[delay]!, cellsOf(delay));
  numbers.forEach((row, i) => {
    const { cells, line } = csv.rows[i]!, [gain, phase] = [row[1]!, row[2]!];
    const cell = cells[label] ?? "", name = cell !== "" && Number.isFinite(Number(cell)) ? String(Number(cell)) : cell;
    if (name === "") throw fileError("bad-cell", path, "the snapshot is blank; name it on every row", line);
    if (!snapshots.has(name)) snapshots.set(name, []);
    if (row.every(Number.isNaN)) return; // a snapshot with no path
    if (row.some(Number.isNaN)) {
      const blank = csv.names[columns[row.findIndex(Number.isNaN)]!];
      throw fileError("bad-cell", path, `${quote(blank)} is blank; fill it in or remove the row`, line);
    }
    if (!angleUnit(phaseName) && Math.abs(phase) > LARGEST_PLAIN_PHASE) {
      throw fileError(
        "ambiguous-unit",
        path,
        `the phase ${phase} may be degrees; name the column "phase_deg" or "phase_rad"`,
        line,
      );
    }
    if (isLinear && gain < 0) {
      throw fileError("bad-cell", path, `the amplitude ${gain} is negative; put its sign in the phase`, line);
    }
    const gainDb = isLinear ? toDb(gain * gain) : sign * gain;
    snapshots.get(name)!.push({
      ...ours(row),
      gainDb,
      phase: phase * phaseScale,
      ...seconds && { delay: seconds * row.at(-1)! },
      ...theirs && { peer: theirs(row) },
    });
  });
  if (snapshots.size === 0) {
    throw fileError("no-data", path, "there are no rows below the header; add some", csv.headerLine);
  }

  const unitMatters = [...snapshots.values()].some((rays) => rays.some((ray) => ray.gainDb !== rays[0]!.gainDb));
  if (!isLinear && sign > 0 && !/db/.test(gainName) && unitMatters && filled.every((row) => row[1]! > 0)) {
    const cause = 'every gain is positive, so they may be amplitudes; name the column "gain_linear" or "gain_db"';
    throw fileError("ambiguous-unit", path, cause, csv.headerLine);
  }
  // In the order of their names, so that sorting the file's rows changes nothing.
  const names = [...snapshots.keys()].sort(naturalOrder);
  const phased = atCarrier(names.map((name) => snapshots.get(name)!), wanted.carrier, usual.phase);
  if (phased.note) warn(`${quote(path)}: ${phased.note}`, { code: "path-phases", path });
  return { snapshots: phased.snapshots, mayBeRelative: true };
}

/** Arrays of a fixed size are padded with paths of no power or of NaN, whose other cells mean nothing. Those rows are blanked. */
function withoutPadding(csv: Csv, columns: readonly number[], isLinear: boolean): Csv {
  const gain = columns[1]!, isLoss = LOSS.test(csv.names[gain]!);
  const nothing = isLinear ? /^0*[.,]?0+(e[+-]?\d+)?$/i : isLoss ? /^\+?(inf(inity)?|∞)$/i : /^[-−](inf(inity)?|∞)$/i;
  const isZero = (cell = ""): boolean => /^0*[.,]?0+$/.test(cell);
  // Among gains or losses that are all far from 0 dB, a row of zeros is no path either.
  const isFar = csv.rows.every(({ cells }) => isZero(cells[gain]) || !(Math.abs(parseFloat(cells[gain]!)) < 40)) &&
    csv.rows.some(({ cells }) => Math.abs(parseFloat(cells[gain]!)) >= 40);
  const isPadding = (cells: readonly string[]): boolean =>
    nothing.test(cells[gain] ?? "") || /^nan$/i.test(cells[gain] ?? "") ||
    (isFar && columns.every((column) => isZero(cells[column])));
  const rows = csv.rows.map((row) =>
    isPadding(row.cells)
      ? { ...row, cells: row.cells.map((cell, column) => columns.includes(column) ? "" : cell) }
      : row
  );
  return { ...csv, rows };
}

function chooseLink(csv: Csv, link: string | null): Csv {
  if (link === null) return csv;
  if (!csv.names.includes("tx") || !csv.names.includes("rx")) {
    throw new FieldError(
      "link",
      link,
      `${quote(csv.path)} has no "tx" and "rx" columns; choose its rows with --path-rows`,
      "not-in-file",
    );
  }
  const text = link.split(":").map((id, i) => `${["tx", "rx", "paa_tx", "paa_rx"][i]}=${id}`).join();
  return chooseRows(csv, { field: "link", text });
}
