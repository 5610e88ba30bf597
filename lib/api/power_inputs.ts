// What `selectBeams` and `createSelector` both take: their options, and the files that those name.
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
import { calibrateByPatterns, type Calibration } from "../engine/select/calibration.ts";
import { strayColumn, tiesAtSaturation } from "../engine/select/doubts.ts";
import { LARGEST_DB, type Readings, strongest, type Survey } from "../engine/select/readings.ts";
import { SELECT_METHODS } from "../engine/select/replay.ts";
import { FieldError, quote, type Warn, warnOnConsole } from "../engine/support/errors.ts";
import { isOutOfOrder, matchNames } from "../inputs/powers/beam_names.ts";
import { inDecibels } from "../inputs/powers/decibels.ts";
import { patternOrder } from "../inputs/powers/pattern_match.ts";
import { readPatterns } from "../inputs/powers/patterns.ts";
import { readPowerTable } from "../inputs/powers/power_file.ts";
import { POWER_LIMITS, type PowerSource, type PowerTable, type ReadOptions } from "../inputs/powers/power_table.ts";
import { unitChoice, UNITS_PATTERN, type UnitsOption } from "../inputs/powers/unit_choice.ts";
import { listValues } from "../inputs/row_choice.ts";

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
  /** The axis of their arrays that holds the beams, from 1. All other axes then make the rows. */
  readonly beamAxis?: number;
  /** With `patterns`: the error of a reading in dB; 1.5. */
  readonly spread?: number;
  /** Told from the files by default. Of two, as in "db,linear", the second is that of the probes or patterns. */
  readonly units?: UnitsOption;
  /** In dB: a reading at or under it means "at most this". Told from the calibration by default. */
  readonly floor?: number;
  /** Also told which columns were taken for beams, and which were left out. */
  readonly onWarning?: (message: string) => void;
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
    "db, linear, amplitude or auto; or two of those, as in db,linear, for the measurements and the probes or patterns",
};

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
  beamAxis: field(whole(1, 32), null, "the axis of an array that holds the beams. All others make the rows"),
  test: field(FILE, null, "test on these powers, and calibrate on all the measurements"),
  calibration: field(ROW_COUNT_OR_SHARE, 20, "calibration rows per beam, or a share of all rows, as in 50%"),
  split: field(oneOf("random", "order"), "random", "calibrate on random rows, or on the first"),
  pilots: field(whole(1, POWER_LIMITS.beams), null, "the numbers of probes to score; 1:1:8"),
  rounds: field(whole(1, POWER_LIMITS.beams), null, "group the probes into rounds, each chosen at once; one for each"),
  roundPilots: { ...FIELDS.roundPilots, help: "the probes of each round, as in 14,5" },
  method: field(oneOf(...SELECT_METHODS), null, "how the probes are chosen; all that apply"),
  seed: { ...FIELDS.seed, help: "keys the random split" },
  units: field(
    UNITS,
    null,
    "db, linear or amplitude. In a pair such as db,linear the second is for the probes or patterns; auto, told from each file",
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

type Settings = {
  calibration: number;
  split: string;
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
  } as const;
  for (const [name, source] of Object.entries(needs) as [keyof typeof needs, keyof PowerInputs][]) {
    if (rest[name] && !options[source]) throw new FieldError(name, rest[name], `it applies to ${source}; leave it out`);
  }
  if (rest.beamAxis && rest.transpose) {
    throw new FieldError("transpose", true, "the axis of the beams is given already; leave this out");
  }
  return checkFields<Record<string, unknown>>(SELECT_FIELDS, rest) as Settings;
}

function readOptions(options: PowerInputs, field: "beams" | "probeBeams" | "patternBeams"): ReadOptions {
  const { onWarning, transpose, beamAxis } = options;
  return {
    choice: { field, text: options[field] },
    transpose: transpose && field !== "patternBeams",
    beamAxis: field === "patternBeams" ? undefined : beamAxis,
    tell: onWarning ?? ((note) => console.warn(`Note: ${note}`)),
    warn: onWarning ?? warnOnConsole,
  };
}

function withColumns(rows: Readings, columns: readonly number[]): Readings {
  return rows.map((row) => Float64Array.from(columns, (column) => row[column]!));
}

/** The columns are not sorted here, since the numbers that a selector gives and takes count them as they stand. */
function checkOrder({ source, names }: PowerTable, warn: Warn): void {
  if (!isOutOfOrder(names)) return;
  warn(
    `${quote(source)}: its beams (${listValues(names)}) are not in the order of their numbers, and sweeps and ` +
      "tracking take beams that stand side by side for neighbours; sort the columns by their direction",
  );
}

export function readSurvey(
  options: PowerInputs,
  units: UnitsOption | null,
  warn: Warn,
): Survey & Pick<PowerTable, "names"> {
  const { measurements, probes } = options;
  if (measurements === undefined) {
    throw new FieldError("measurements", null, "give a file of powers, with a row for each position");
  }
  const reading = readOptions(options, "beams"), table = readPowerTable("measurements", measurements, reading);
  checkOrder(table, warn);
  const place = probes === undefined && !options.patterns ? "only" : "first";
  const beams = inDecibels(table, unitChoice(units, place), warn, reading.choice),
    survey = { beams, names: table.names, width: table.width, positions: [...beams.keys()] };
  if (probes === undefined) return survey;
  const probing = readOptions(options, "probeBeams"), probeTable = readPowerTable("probes", probes, probing);
  const asked = inDecibels(probeTable, unitChoice(units, "second"), warn, probing.choice);
  if (asked.length !== beams.length) {
    const remedy = `it has ${asked.length} rows and the measurements have ${beams.length}; give the same positions`;
    throw new FieldError("probes", probes, remedy);
  }
  // The probes may be the beams themselves, in any order.
  const order = probeTable.names.length === table.names.length ? matchNames(table.names, probeTable.names) : undefined;
  const isSame = (order ? withColumns(asked, order) : asked).every((row, i) => row.join() === beams[i]!.join());
  return isSame ? survey : { ...survey, probes: asked };
}

/** From this share of rows on, a tie at the table's largest value is no chance. */
const TIED_SHARE = 0.05;

/** Each row's best beam, or −1 where no beam was heard or no probe was read. */
export function bestBeams({ beams, probes = beams }: Survey, warn: Warn): number[] {
  const bests = beams.map((row, i) => {
    const best = strongest(row), isFlat = row.every((value) => Number.isNaN(value) || value === row[best]);
    return isFlat || probes[i]!.every(Number.isNaN) ? -1 : best;
  });
  const stray = strayColumn(beams), { share, ceiling } = tiesAtSaturation(beams);
  if (stray >= 0) {
    warn(
      `beam ${
        stray + 1
      } is far above all others in nearly every row; if that column is no beam, leave it out of --beams`,
    );
  }
  if (share >= TIED_SHARE) {
    warn(
      `in ${(100 * share).toFixed(0)}% of the rows the best beams tie at a ceiling of ` +
        `${Number(ceiling.toFixed(2))} dB. ` +
        "Any of them counts as the best, so the scores flatter every method; measure with less gain",
    );
  }
  const unusable = bests.filter((best) => best < 0).length;
  if (unusable > 0) {
    warn(`${unusable} of ${bests.length} rows are left out, since no beam stands out or no probe was read`);
  }
  return bests;
}

/** With `measured`, the patterns are put in the order of those beams: by name, if both have names. */
export function fromPatterns(
  options: PowerInputs,
  { units, spread, floor }: Settings,
  warn: Warn,
  measured?: Survey & Pick<PowerTable, "names">,
): [Calibration, readonly string[]] {
  if (options.probes !== undefined) {
    throw new FieldError("probes", options.probes, "patterns give the probes too; leave this out");
  }
  const reading = readOptions(options, "patternBeams"),
    table = readPatterns(options.patterns!, reading),
    all = inDecibels(table, unitChoice(units, measured ? "second" : "only"), warn, reading.choice);
  if (!measured) checkOrder(table, warn);
  const order = measured && patternOrder(options.patterns, table, measured.names, measured.beams[0]!.length, warn);
  const beams = order ? withColumns(all, order).filter((row) => strongest(row) >= 0) : all;
  return [
    calibrateByPatterns({ beams, width: (measured ?? table).width }, spread ?? 1.5, floor ?? undefined),
    table.names,
  ];
}

export function checkPilots(pilots: readonly number[], { probes }: Calibration): void {
  const excess = pilots.find((count) => count > probes);
  if (excess) {
    throw new FieldError("pilots", excess, `there are ${probes} probes, and none is asked twice; give at most that`);
  }
}
