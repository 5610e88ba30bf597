// What `selectBeams` and `createSelector` both take: their options.
import * as z from "zod";
import {
  between,
  checkFields,
  checkValue,
  field,
  FILE,
  oneOf,
  real,
  type Shape,
  SWITCH,
  whole,
} from "../engine/scenario/field.ts";
import { FIELDS } from "../engine/scenario/fields.ts";
import { LARGEST_DB } from "../engine/select/readings.ts";
import { SELECT_METHODS } from "../engine/select/replay.ts";
import { FieldError, type Warn } from "../engine/support/errors.ts";
import type { BeamOrder } from "../inputs/powers/beam_order.ts";
import { POWER_LIMITS, type PowerSource } from "../inputs/powers/power_table.ts";
import { UNITS_PATTERN, type UnitsOption } from "../inputs/powers/unit_choice.ts";

/** Where the powers come from, and how to read them. */
export interface PowerInputs {
  /** The beams to choose among: a file or folder of powers, or its rows. A row is a position, and a column a beam. */
  readonly measurements?: PowerSource;
  /** Other beams to ask with, at the same positions. */
  readonly probes?: PowerSource;
  /** Measured patterns to calibrate on: a file with an angle column, or a file for each beam, or their folder. */
  readonly patterns?: string | readonly string[];
  /** Which columns of the measurements are beams, as in `rsrp_*` or `3:66`. The largest group by default. */
  readonly beams?: string;
  /** The same for the probes, and for the patterns' columns or files. */
  readonly probeBeams?: string;
  readonly patternBeams?: string;
  /** Whether the measurements and probes have a row for each beam, or their folders a file for each. */
  readonly transpose?: boolean;
  /** The axis of their arrays that holds the beams, from 1, or the two that hold pairs. All others make the rows. */
  readonly beamAxis?: number | readonly number[];
  /** The column of a long table that tells each row's beam, if its name does not; or two, for pairs. */
  readonly beamColumn?: string;
  /** Whether numbered beams lie in space as the file's columns do, or as their numbers do. Needed if those differ. */
  readonly beamOrder?: BeamOrder;
  /** The rows of their tables to use, as in `dir=0`. `dir=*` pools them. */
  readonly rows?: string;
  /** So many first rows of numbers are no readings. */
  readonly skipRows?: number;
  /** The values that mark no reading. Well-known codes by default, and `[]` for none. */
  readonly missing?: number | readonly number[];
  /** With `patterns`: the error of a reading in dB; 1.5. */
  readonly spread?: number;
  /** Needed unless a heading has the unit, or only dB is possible. Of two, as in "db,linear", the second is that of the probes or patterns. */
  readonly units?: UnitsOption;
  /** In dB: a reading at or under it means "at most this". Told from the calibration by default. */
  readonly floor?: number;
  /** Receives each warning and its code. Under `how-read`, it is also told which columns were taken for beams. */
  readonly onWarning?: Warn;
}

const ROW_COUNT_OR_SHARE: Shape = {
  kind: "number",
  schema: between(0, 1).schema.or(whole(1, 1e6).schema),
  expects: "a whole number of rows per beam, or a share of all rows, as in 50%",
  takesPercent: true,
};

const NAMES: Shape = { ...FILE, expects: "names as in rsrp_* or b1,b2, or columns as in 3:66" };

const UNITS: Shape = {
  ...FILE,
  schema: z.string().regex(UNITS_PATTERN),
  expects:
    "db, linear, amplitude, loss or auto; or two of those, as in db,linear, for the measurements and the probes or patterns",
};

const AXES: Shape = {
  kind: "numbers",
  schema: z.array(z.int().min(1).max(32)).min(1).max(2),
  expects: "an axis counted from 1, or two for pairs of beams",
};

const CODES: Shape = { kind: "numbers", schema: z.array(z.number()), expects: "numbers, or none" };

export const SELECT_FIELDS = {
  measurements: field(
    FILE,
    null,
    "powers of the beams to choose among, as CSV, .npy, .npz, .mat or a folder. FILE:NAME picks an array",
  ),
  probes: field(FILE, null, "powers of other beams to ask with, in the same rows"),
  beams: field(NAMES, null, "the columns that are beams, as in rsrp_* or 3:66; the largest group of like columns"),
  probeBeams: field(NAMES, null, "the same for the probes"),
  transpose: field(SWITCH, false, "the files have a row for each beam, or the folder a file for each"),
  beamAxis: field(AXES, null, "the axis of an array that holds the beams, or two for pairs. All others make the rows"),
  beamColumn: field(NAMES, null, "the column of a long table that tells each row's beam; the one named for it"),
  beamOrder: field(
    oneOf("file", "number"),
    null,
    "whether the beams' directions follow the columns or the numbers in their names",
  ),
  rows: {
    ...FIELDS.pathRows,
    expects: "column=value, as in dir=0",
    help: "the rows to use, as in dir=0. dir=* pools them",
  },
  skipRows: field(whole(0, 1e6), null, "leave out so many first rows of numbers, such as the beams' angles"),
  missing: field(CODES, null, "the values that mark no reading, or none; well-known codes such as 999"),
  saturated: field(SWITCH, false, "the readings saturate, and any beam at the ceiling counts as the best"),
  test: field(FILE, null, "test on these powers, and calibrate on all the measurements"),
  calibration: field(
    ROW_COUNT_OR_SHARE,
    0.5,
    "the share of all rows that calibrates, as in 50%; or a number of rows per beam",
  ),
  split: field(
    oneOf("blocks", "random", "order"),
    "blocks",
    "calibrate on random blocks of rows that are alike, on random rows, or on the first",
  ),
  pilots: field(whole(1, POWER_LIMITS.beams), null, "the numbers of probes to score; 1:1:8"),
  rounds: field(whole(1, POWER_LIMITS.beams), null, "group the probes into rounds, each chosen at once; one for each"),
  roundPilots: { ...FIELDS.roundPilots, help: "the probes of each round, as in 14,5" },
  method: field(oneOf(...SELECT_METHODS), null, "how the probes are chosen; all that apply"),
  seed: { ...FIELDS.seed, help: "keys the random split" },
  units: field(
    UNITS,
    null,
    "db, linear, amplitude or loss (dB). In a pair such as db,linear the second is for the probes or patterns; auto, as each heading says",
  ),
  floor: field(
    real(-LARGEST_DB, LARGEST_DB, "dB"),
    null,
    'a reading at or under it means "at most this"; told from the files',
  ),
  patterns: field(FILE, null, "calibrate on measured patterns, a file or a folder, and test on every row"),
  patternBeams: field(NAMES, null, "the columns or files of the patterns that are beams"),
  spread: field(real(0.01, 30, "dB"), null, "with patterns: the error of a reading in dB; 1.5"),
};

export type Settings = {
  calibration: number;
  split: "blocks" | "random" | "order";
  saturated: boolean;
  beamAxis: readonly number[] | null;
  beamOrder: BeamOrder | null;
  missing: readonly number[] | null;
  seed: number;
  units: UnitsOption | null;
  floor: number | null;
  spread: number | null;
  roundPilots: readonly number[];
};

export function settingsOf(
  options: PowerInputs & { pilots?: unknown; method?: unknown; rounds?: unknown; test?: unknown },
): Settings {
  const { measurements: _a, probes: _b, patterns: _c, onWarning: _d, test: _e, pilots, method, rounds, ...rest } =
    options;
  for (const [name, values] of [["pilots", pilots], ["method", method], ["rounds", rounds]] as const) {
    if (Array.isArray(values) && values.length === 0) throw new FieldError(name, values, "give at least one value");
    for (const value of [values ?? []].flat()) checkValue(name, SELECT_FIELDS[name], value);
  }
  const needs = {
    spread: "patterns",
    patternBeams: "patterns",
    probeBeams: "probes",
    beams: "measurements",
    transpose: "measurements",
    beamAxis: "measurements",
    beamColumn: "measurements",
    rows: "measurements",
    skipRows: "measurements",
  } as const;
  for (const [name, source] of Object.entries(needs) as [keyof typeof needs, keyof PowerInputs][]) {
    if (rest[name] && !options[source]) {
      throw new FieldError(name, rest[name], `it applies to ${source}; leave it out`, "missing-field");
    }
  }
  if (rest.beamAxis && rest.transpose) {
    throw new FieldError("transpose", true, "the axis of the beams is given already; leave this out", "conflict");
  }
  const asList = (given: unknown): unknown => typeof given === "number" ? [given] : given;
  const lists = { beamAxis: asList(rest.beamAxis), missing: asList(rest.missing) };
  return checkFields<Record<string, unknown>>(SELECT_FIELDS, { ...rest, ...lists }) as Settings;
}
