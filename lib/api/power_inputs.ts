// What `selectBeams` and `createSelector` both take: their options, and the files that those name.
import { readPatterns } from "../inputs/pattern_files.ts";
import {
  inDecibels,
  POWER_LIMITS,
  type PowerSource,
  type PowerTable,
  type PowerUnits,
  readPowerTable,
} from "../inputs/power_table.ts";
import { FieldError, type Warn } from "../io/errors.ts";
import { between, checkFields, checkValue, field, FILE, oneOf, real, type Shape, whole } from "../scenario/field.ts";
import { FIELDS } from "../scenario/fields.ts";
import { calibrateByPatterns, type Calibration } from "../select/calibration.ts";
import { LARGEST_DB, strayColumn, strongest, type Survey } from "../select/readings.ts";

/** Where the powers come from, and how to read them. */
export interface PowerInputs {
  /** The beams to choose among: a CSV or .npy file, or its rows. A row is a position, and a column a beam. */
  readonly measurements?: PowerSource;
  /** Other beams to ask with, at the same positions. */
  readonly probes?: PowerSource;
  /** Measured patterns to calibrate on: a file with an angle column, or a file for each beam, or their folder. */
  readonly patterns?: string | readonly string[];
  /** With `patterns`: the error of a reading in dB; 1.5. */
  readonly spread?: number;
  /** Told from the files by default. */
  readonly units?: "db" | "linear";
  /** In dB: a reading at or under it means "at most this". Told from the calibration by default. */
  readonly floor?: number;
  readonly onWarning?: (message: string) => void;
}

const ROW_COUNT_OR_SHARE: Shape = {
  kind: "number",
  schema: between(0, 1).schema.or(whole(1, 1e6).schema),
  expects: "a whole number of rows for each beam, or a share as in 50%",
};

export const SELECT_FIELDS = {
  measurements: field(
    FILE,
    null,
    "powers of the beams to choose among, as CSV or .npy: a row a position, a column a beam",
  ),
  probes: field(FILE, null, "powers of other beams to ask with, in the same rows"),
  calibration: field(ROW_COUNT_OR_SHARE, 20, "the rows to learn from"),
  split: field(oneOf("random", "order"), "random", "calibrate on random rows, or on the first"),
  pilots: field(whole(1, POWER_LIMITS.beams), null, "the numbers of probes to score; 1:1:8"),
  method: field(oneOf("adaptive", "fixed", "sweep"), null, "how the probes are chosen; all three"),
  seed: { ...FIELDS.seed, help: "keys the random split" },
  units: field(oneOf("db", "linear"), null, "of the powers; told from the files"),
  floor: field(
    real(-LARGEST_DB, LARGEST_DB, "dB"),
    null,
    'a reading at or under it means "at most this"; told from the files',
  ),
  patterns: field(FILE, null, "calibrate on measured patterns, a file or a folder, and test on every row"),
  spread: field(real(0.01, 30, "dB"), null, "with patterns: the error of a reading in dB; 1.5"),
};

type Settings = {
  calibration: number;
  split: string;
  seed: number;
  units: PowerUnits | null;
  floor: number | null;
  spread: number | null;
};

export function settingsOf(options: PowerInputs & { pilots?: unknown; method?: unknown }): Settings {
  const { measurements: _a, probes: _b, patterns, onWarning: _c, pilots, method, ...rest } = options;
  for (const [name, values] of [["pilots", pilots], ["method", method]] as const) {
    if (Array.isArray(values) && values.length === 0) throw new FieldError(name, values, "give at least one value");
    for (const value of [values ?? []].flat()) checkValue(name, SELECT_FIELDS[name], value);
  }
  if (!patterns && rest.spread !== undefined) {
    throw new FieldError("spread", rest.spread, "it applies to patterns; leave it out");
  }
  return checkFields<Record<string, unknown>>(SELECT_FIELDS, rest) as Settings;
}

export function readSurvey(
  { measurements, probes }: PowerInputs,
  units: PowerUnits | null,
  warn: Warn,
): Survey & Pick<PowerTable, "names"> {
  if (measurements === undefined) {
    throw new FieldError("measurements", null, "give a file of powers, with a row for each position");
  }
  const table = readPowerTable("measurements", measurements, warn), beams = inDecibels(table, units, warn);
  const asked = probes === undefined ? undefined : inDecibels(readPowerTable("probes", probes, warn), units, warn);
  if (asked && asked.length !== beams.length) {
    throw new FieldError(
      "probes",
      probes,
      `it has ${asked.length} rows and the measurements have ${beams.length}; give the same positions`,
    );
  }
  const isSame = asked?.every((row, i) => row.join() === beams[i]!.join());
  return { beams, probes: isSame ? undefined : asked, names: table.names };
}

/** Each row's best beam, or −1 where no beam was heard or no probe was read. */
export function bestBeams({ beams, probes = beams }: Survey, warn: Warn): number[] {
  const bests = beams.map((row, i) => {
    const best = strongest(row), isFlat = row.every((value) => Number.isNaN(value) || value === row[best]);
    return isFlat || probes[i]!.every(Number.isNaN) ? -1 : best;
  });
  const stray = strayColumn(beams);
  if (stray >= 0) {
    warn(`beam ${stray + 1} is far above all others in nearly every row; if that column is no beam, remove it`);
  }
  const unusable = bests.filter((best) => best < 0).length;
  if (unusable > 0) {
    warn(`${unusable} of ${bests.length} rows are left out, since no beam stands out or no probe was read`);
  }
  return bests;
}

export function fromPatterns(
  options: PowerInputs,
  { units, spread, floor }: Settings,
  warn: Warn,
): [Calibration, readonly string[]] {
  if (options.probes !== undefined) {
    throw new FieldError("probes", options.probes, "patterns give the probes too; leave this out");
  }
  const table = readPatterns(options.patterns!, warn);
  return [
    calibrateByPatterns({ beams: inDecibels(table, units, warn) }, spread ?? 1.5, floor ?? undefined),
    table.names,
  ];
}

export function checkPilots(pilots: readonly number[], { probes }: Calibration): void {
  const excess = pilots.find((count) => count > probes);
  if (excess) {
    throw new FieldError("pilots", excess, `there are ${probes} probes, and none is asked twice; give at most that`);
  }
}
