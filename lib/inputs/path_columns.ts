// Which column of a CSV of paths is which, and what becomes of the others.
import { OVERHEAD } from "../engine/channel/paths.ts";
import { quantile } from "../engine/math/statistics.ts";
import { toRadians } from "../engine/math/units.ts";
import { fileError, quote, type Warn } from "../engine/support/errors.ts";
import type { Csv } from "../io/csv.ts";
import { angleUnit } from "../io/csv_numbers.ts";
import { warnOfAngleUnit } from "./angle_units.ts";
import { howToChoose, mixedRowsError, type RowChoice, valuesIn } from "./row_choice.ts";

/** A departure angle is read only if the transmitter has an array. */
const DEPARTURE = /aod|zod|eod|depart|^tx_(az|el|zen|theta|phi)|_(t|tx)(_(deg|rad))?$/;
const VERTICAL = /zenith|^zen|^zoa|^eoa|elev|(^|_|aoa)el(_|$)|^theta/;
const RISES = /zod|eod|zen|theta|elev|(^|_|aod)el(_|$)/;
export const LOSS = /^((path_?)?loss|attenuation)/;
const ROLES = {
  snapshot: (name) => /^snapshot/.test(name),
  angle: (name) => /^(angle|aoa|azimuth|(az|phi_r)(_|$))/.test(name) && !VERTICAL.test(name) && !DEPARTURE.test(name),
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

/** In radians: the rounding of an angle at the end of its range. */
const ROUNDING = 1e-3;
/** No path gains this much on its way, and none of a millimetre wave loses less. */
const LEAST_LOSS_DB = 40;

export const isGainName = ROLES.gain;
export const isArrivalName = ROLES.angle;
export const isDepartureName = ROLES["departure angle"];

/** What every table of paths has, by its usual name. */
const NEEDED = {
  snapshot: ROLES.snapshot,
  angle_deg: (name: string): boolean => isArrivalName(name) || isDepartureName(name),
  gain_db: ROLES.gain,
  phase_rad: ROLES.phase,
};

/** The usual names of the columns that a header lacks. */
export function lackingColumns(names: readonly string[]): string[] {
  return Object.entries(NEEDED).filter(([, fits]) => !names.some(fits)).map(([name]) => name);
}

/** Whether a header has a set of columns for each path, as in `phase1,phase2` or `1_aoa,2_aoa`. */
export function hasColumnsForEachPath(names: readonly string[]): boolean {
  const stems = names.filter((name) => /\d/.test(name)).map((name) =>
    name.replace(/(path|ray)?_?\d+/, "").replace(/^_/, "")
  );
  return stems.filter(NEEDED.angle_deg).length > 1 && stems.filter(ROLES.phase).length > 1;
}

/** The column of a role, or −1. */
export function findColumn({ path, names, headerLine }: Csv, role: Role): number {
  const all = names.filter(ROLES[role]), gains = all.filter((name) => !LOSS.test(name));
  const matches = gains.length > 0 ? gains : all; // a loss beside a gain only repeats it
  if (matches.length <= 1) return names.indexOf(matches[0]!);
  throw fileError(
    "ambiguous-column",
    path,
    `cannot tell which of ${quote(matches)} is the ${role}; keep one`,
    headerLine,
  );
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
    warn(`${quote(csv.path)}: ${quote(name)} is not read; ${remedy}`, { code: "unread-data", path: csv.path });
  });
}

/** Whether a gain column holds losses: by its name, or refused if its values in dB say so and its name does not. */
export function holdsLosses({ path, headerLine }: Csv, name: string, db: readonly number[]): boolean {
  const isNamedLoss = LOSS.test(name), signs = new Set(db.map(Math.sign));
  if (isNamedLoss && signs.has(-1) && !signs.has(1)) {
    throw fileError(
      "wrong-unit",
      path,
      `${quote(name)} is negative, as a gain is; if it is one, name the column "gain_db"`,
      headerLine,
    );
  }
  if (isNamedLoss || db.length === 0 || quantile(db, 0.5) < LEAST_LOSS_DB) return isNamedLoss;
  const remedy = 'name the column "loss_db", or if they are gains, subtract a constant from them all';
  throw fileError(
    "wrong-unit",
    path,
    `a gain of +${db.find((value) => value >= LEAST_LOSS_DB)} dB is a path loss, by all signs; ${remedy}`,
    headerLine,
  );
}

/** The radians in one unit of a column of angles. With no unit in its name it holds degrees, unless all fit radians too. */
function radiansPerUnit(csv: Csv, name: string, cells: readonly number[], mostRadians: number, warn: Warn): number {
  const unit = angleUnit(name);
  if (!unit && cells.some(Boolean) && cells.every((cell) => Math.abs(cell) <= mostRadians + ROUNDING)) {
    const remedy = `name the column "${name}_deg" or "${name}_rad"`;
    throw fileError(
      "ambiguous-unit",
      csv.path,
      `${quote(name)} has no unit, and its values fit radians too; ${remedy}`,
      csv.headerLine,
    );
  }
  warnOfAngleUnit(csv, name, unit, cells, warn);
  return unit === "radians" ? 1 : toRadians(1);
}

/** From an azimuth column's cells to radians. */
export function azimuthReader(csv: Csv, name: string, cells: number[], warn: Warn): (cell: number) => number {
  const unit = radiansPerUnit(csv, name, cells, 2 * Math.PI, warn);
  return (cell) => cell * unit;
}

/**
 * Where some vertical angles, in radians, count from. Q-D's AOAEL and 3GPP's θ count from the zenith, and an "elevation"
 * from either, so the values must rule the other out. Undefined if they do not, or if they belie the name.
 */
function originOf(name: string, angles: readonly number[]): "zenith" | "horizon" | undefined {
  if (angles.some((angle) => angle < 0)) return "horizon";
  if (angles.some((angle) => angle > Math.PI / 2 + ROUNDING)) return "zenith";
  const wouldBeOverhead = angles.every((angle) => angle < OVERHEAD);
  if (/^(tx_)?(ao[ad]|theta)/.test(name)) return wouldBeOverhead ? undefined : "zenith";
  return wouldBeOverhead ? "horizon" : undefined;
}

/** From a vertical column's cells to angles from the zenith, in radians. Says which way an elevation was counted. */
export function zenithReader(csv: Csv, name: string, cells: number[], warn: Warn): (cell: number) => number {
  const unit = radiansPerUnit(csv, name, cells, Math.PI, warn);
  const stated = /horizon/.test(name) ? "horizon" : /zen|^zo[ad]/.test(name) ? "zenith" : undefined;
  const origin = stated ?? originOf(name, cells.map((cell) => cell * unit));
  if (!origin) {
    const prefix = DEPARTURE.test(name) ? "departure_" : "", ending = unit === 1 ? "rad" : "deg";
    const remedy = `name the column "${prefix}zenith_${ending}" or "${prefix}elevation_from_horizon_${ending}"`;
    throw fileError(
      "ambiguous-unit",
      csv.path,
      `${quote(name)} may count from the zenith or from the horizon; ${remedy}`,
      csv.headerLine,
    );
  }
  if (!stated) {
    warn(`${quote(csv.path)}: ${quote(name)} is counted from the ${origin}`, { code: "assumed-unit", path: csv.path });
  }
  return (cell) => origin === "zenith" ? cell * unit : Math.PI / 2 - cell * unit;
}

/** The seconds in one unit of a delay column. */
export function delayUnit({ path, headerLine }: Csv, name: string, cells: number[]): number {
  const prefix = /_(p|n|u|µ|μ|m|)s(ec)?$/.exec(name)?.[1];
  if (prefix !== undefined) return { p: 1e-12, n: 1e-9, m: 1e-3, "": 1 }[prefix] ?? 1e-6;
  if (cells.every((cell) => cell < 1e-3)) return 1;
  throw fileError(
    "ambiguous-unit",
    path,
    `${quote(name)} has no unit; name the column "delay_s" or "delay_ns"`,
    headerLine,
  );
}
