// Which column of a CSV of paths is which, and what becomes of the others.
import { quantile } from "../engine/math/statistics.ts";
import { toRadians } from "../engine/math/units.ts";
import { fileError, quote, type Warn } from "../engine/support/errors.ts";
import type { Csv } from "../io/csv.ts";
import { angleUnit } from "../io/csv_numbers.ts";
import { warnOfAngleUnit } from "./angle_units.ts";
import { howToChoose, mixedRowsError, type RowChoice, valuesIn } from "./row_choice.ts";

/** A departure angle belongs to the other end, and is read only if that has an array. */
const DEPARTURE = /aod|zod|eod|depart|^tx_(az|el|zen|theta|phi)|_(t|tx)(_(deg|rad))?$/;
const VERTICAL = /zenith|^zen|^zoa|^eoa|elev|(^|_|aoa)el(_|$)|^theta/;
const RISES = /zod|eod|zen|theta|elev|(^|_|aod)el(_|$)/;
export const LOSS = /^((path_?)?loss|attenuation)/;
const ROLES = {
  snapshot: (name) => /^snapshot/.test(name),
  angle: (name) => /^(angle|aoa|azimuth|az(_|$))/.test(name) && !VERTICAL.test(name) && !DEPARTURE.test(name),
  gain: (name) => /^(gain|amplitude)/.test(name) || LOSS.test(name),
  phase: (name) => /^phase/.test(name),
  vertical: (name) => VERTICAL.test(name) && !DEPARTURE.test(name),
  "departure angle": (name) => DEPARTURE.test(name) && /aod|depart|az|phi|angle/.test(name) && !RISES.test(name),
  "vertical departure angle": (name) => DEPARTURE.test(name) && RISES.test(name),
  delay: (name) => /^(delay|toa|tau)(_|$)/.test(name),
} satisfies Record<string, (name: string) => boolean>;

type Role = keyof typeof ROLES;

/** Each value of such a column is another channel, so its rows are never summed. */
const CHANNEL_COLUMN =
  /^((rx|tx|ue|bs|ap|sta|user|receiver|transmitter|node|paa|cell|panel|target)(_?(id|idx|index|no|name|rx|tx))?|f|fc)$|^(link|freq|carrier|band|subcarrier|pol|tilt)|(^|_)[kmg]?hz$/;
/** These describe a path or its time, and change nothing in a narrowband channel. */
const DESCRIPTION =
  /^((path|ray|mpc|cluster|row)(_?(id|idx|index|no|number))?|id|index|no|n|type|kind|los|is_los|order)$|^(note|comment|label|doppler|bounce|reflection|interaction)/;

/** No path gains this much on its way, and none of a millimetre wave loses less. */
const LEAST_LOSS_DB = 40;

export const isGainName = ROLES.gain;

/** The roles that every table of paths has, each with its usual name. */
const NEEDED = [["snapshot", "snapshot"], ["angle", "angle_deg"], ["gain", "gain_db"], ["phase", "phase_rad"]] as const;

export function isPathsHeader(names: readonly string[]): boolean {
  return NEEDED.every(([role]) => names.some(ROLES[role]));
}

/** What a header lacks, if it has at least `fewest` of the needed columns. */
export function lackingColumns(names: readonly string[], fewest = 2): string | undefined {
  const lacking = NEEDED.filter(([role]) => !names.some(ROLES[role])).map(([, name]) => quote(name));
  return NEEDED.length - lacking.length >= fewest ? lacking.join(" or ") : undefined;
}

/** The column of a role, or −1. */
export function findColumn({ path, names, headerLine }: Csv, role: Role): number {
  const all = names.filter(ROLES[role]), gains = all.filter((name) => !LOSS.test(name));
  const matches = gains.length > 0 ? gains : all; // a loss beside a gain only repeats it
  if (matches.length <= 1) return names.indexOf(matches[0]!);
  throw fileError(path, `cannot tell which of ${quote(matches)} is the ${role}; keep one`, headerLine);
}

/** The columns of the azimuth at the other end, and of its vertical angle or −1. */
export function departureColumns(csv: Csv): [number, number] {
  const across = findColumn(csv, "departure angle");
  if (across >= 0) return [across, findColumn(csv, "vertical departure angle")];
  const remedy = 'add a column "aod_deg", or give the other end no array';
  throw fileError(csv.path, `an array at the other end needs each path's departure angle; ${remedy}`, csv.headerLine);
}

/** Refuses a mix of channels, and names each unknown column that varies. */
export function checkOtherColumns(csv: Csv, choice: RowChoice, warn: Warn): void {
  csv.names.forEach((name, column) => {
    if (name === "" || Object.values(ROLES).some((has) => has(name)) || DESCRIPTION.test(name)) return;
    const values = valuesIn(csv, column);
    if (values.length < 2) return;
    if (CHANNEL_COLUMN.test(name)) throw mixedRowsError(csv.path, name, values, choice);
    if (DEPARTURE.test(name)) return;
    const remedy = `if it tells channels apart, choose one, as in ${howToChoose(choice, name, values[0]!)}`;
    warn(`${quote(csv.path)}: ${quote(name)} is not read; ${remedy}`);
  });
}

/** Whether a gain column holds losses: by its name, or refused if its values in dB say so and its name does not. */
export function holdsLosses({ path, headerLine }: Csv, name: string, db: readonly number[]): boolean {
  const isNamedLoss = LOSS.test(name), signs = new Set(db.map(Math.sign));
  if (isNamedLoss && signs.has(-1) && !signs.has(1)) {
    throw fileError(
      path,
      `${quote(name)} is negative, as a gain is; if it is one, name the column "gain_db"`,
      headerLine,
    );
  }
  if (isNamedLoss || db.length === 0 || quantile(db, 0.5) < LEAST_LOSS_DB) return isNamedLoss;
  const remedy = 'name the column "loss_db", or if they are gains, subtract a constant from them all';
  throw fileError(
    path,
    `a gain of +${db.find((value) => value >= LEAST_LOSS_DB)} dB is a path loss, by all signs; ${remedy}`,
    headerLine,
  );
}

/**
 * The radians in one unit of a vertical column. With no unit in its name, values that all fit radians are in doubt:
 * as degrees they put every path straight overhead, which is refused, or on the horizon.
 */
function verticalUnit(csv: Csv, name: string, cells: readonly number[], warn: Warn): number {
  const { path, headerLine } = csv;
  const unit = angleUnit(name), largest = cells.reduce((most, cell) => Math.max(most, Math.abs(cell)), 0);
  warnOfAngleUnit(csv, name, unit, cells, warn);
  if (unit || largest === 0 || largest > Math.PI + 1e-3) return unit === "radians" ? 1 : toRadians(1);
  const remedy = `name the column "${name}_rad" or "${name}_deg"`;
  if (/^(tx_|departure_)?(zen|zo[ad]|ao[ad]|theta)/.test(name)) {
    throw fileError(
      path,
      `${quote(name)} has no unit, and as degrees every path would come from overhead; ${remedy}`,
      headerLine,
    );
  }
  warn(`${quote(path)}: ${quote(name)} lies within ±π but is read as degrees; ${remedy}`);
  return toRadians(1);
}

/** From an azimuth column's cells to radians. */
export function azimuthReader(csv: Csv, name: string, cells: number[], warn: Warn): (cell: number) => number {
  if (!angleUnit(name) && cells.length > 1 && cells.every((cell) => Math.abs(cell) <= 2 * Math.PI)) {
    const [angles, better] = DEPARTURE.test(name) ? ["departure angles", "aod_rad"] : ["angles", "angle_rad"];
    warn(
      `${
        quote(csv.path)
      }: all ${angles} lie within ±2π but are read as degrees; for radians name the column "${better}"`,
    );
  }
  warnOfAngleUnit(csv, name, angleUnit(name), cells, warn);
  const unit = angleUnit(name) === "radians" ? 1 : toRadians(1);
  return (cell) => cell * unit;
}

/** From a vertical column's cells to angles from the zenith, in radians. Says which way an elevation was counted. */
export function zenithReader(csv: Csv, name: string, cells: number[], warn: Warn): (cell: number) => number {
  const unit = verticalUnit(csv, name, cells, warn), quarter = Math.PI / 2;
  const fromZenith = (cell: number): number => cell * unit,
    fromHorizon = (cell: number): number => quarter - cell * unit;
  if (/horizon/.test(name)) return fromHorizon;
  if (/zen|^zo[ad]/.test(name)) return fromZenith;
  // Q-D's AOAEL and 3GPP's θ count from the zenith; elsewhere an elevation usually counts from the horizon.
  const isZenith = !cells.some((cell) => cell < 0) &&
    (cells.some((cell) => cell * unit > quarter + 1e-6) || /^(tx_)?(ao[ad]|theta)/.test(name));
  const [taken, other] = isZenith ? ["zenith", "elevation_from_horizon_deg"] : ["horizon", "zenith_deg"];
  const remedy = `if that is wrong, name the column "${DEPARTURE.test(name) ? "departure_" : ""}${other}"`;
  warn(`${quote(csv.path)}: ${quote(name)} is counted from the ${taken}; ${remedy}`);
  return isZenith ? fromZenith : fromHorizon;
}

/** The seconds in one unit of a delay column. */
export function delayUnit({ path, headerLine }: Csv, name: string, cells: number[]): number {
  const prefix = /_(p|n|u|µ|μ|m|)s(ec)?$/.exec(name)?.[1];
  if (prefix !== undefined) return { p: 1e-12, n: 1e-9, m: 1e-3, "": 1 }[prefix] ?? 1e-6;
  if (cells.every((cell) => cell < 1e-3)) return 1;
  throw fileError(path, `${quote(name)} has no unit; name the column "delay_s" or "delay_ns"`, headerLine);
}
