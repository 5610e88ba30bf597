// Choosing among the beams of a fixed codebook, from measured powers.
import type { DataFrame } from "nodejs-polars";
import { breathe, interruptSignal } from "../host/interrupt.ts";
import { readPatterns } from "../inputs/pattern_files.ts";
import { inDecibels, POWER_LIMITS, type PowerSource, type PowerUnits, readPowerTable } from "../inputs/power_table.ts";
import { FieldError, InputError, type Warn, warnOnConsole } from "../io/errors.ts";
import { type Row, TABLE_VERSION } from "../io/rows.ts";
import { Random, STREAM } from "../math/random.ts";
import { between, checkFields, checkValue, field, FILE, oneOf, real, type Shape, whole } from "../scenario/field.ts";
import { FIELDS } from "../scenario/fields.ts";
import { span } from "../search/query.ts";
import { calibrate, calibrateByPatterns, type Calibration } from "../select/calibration.ts";
import { LARGEST_DB, type Readings, rowsAt, strongest, type Survey } from "../select/readings.ts";
import { namedBeams, scoreBeams, type SelectMethod } from "../select/replay.ts";
import { BayesianSelector, type Probing, type Selector } from "../select/selector.ts";
import { splitRows } from "../select/split.ts";
import { toFrame } from "../tables/frames.ts";

/** Where the powers come from, and how to read them. */
interface PowerInputs {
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

export interface SelectOptions extends PowerInputs {
  readonly measurements: PowerSource;
  /** Rows for each beam, or under 1 a share of all rows; 20. */
  readonly calibration?: number;
  /** Whether the calibration takes random rows or the first. */
  readonly split?: "random" | "order";
  readonly seed?: number;
  /** 1 to 8 by default. */
  readonly pilots?: number | readonly number[];
  /** All three by default. */
  readonly method?: SelectMethod | readonly SelectMethod[];
}

export interface SelectorOptions extends PowerInputs {
  /** The probes of one selection; 8, or all if there are fewer. */
  readonly pilots?: number;
  readonly method?: Probing;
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

function settingsOf(options: PowerInputs & { pilots?: unknown; method?: unknown }): Settings {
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

function readSurvey({ measurements, probes }: PowerInputs, units: PowerUnits | null, warn: Warn): Survey {
  if (measurements === undefined) {
    throw new FieldError("measurements", null, "give a file of powers, with a row for each position");
  }
  const read = (name: string, source: PowerSource): Readings =>
    inDecibels(readPowerTable(name, source, warn), units, warn);
  const beams = read("measurements", measurements), asked = probes === undefined ? undefined : read("probes", probes);
  if (asked && asked.length !== beams.length) {
    throw new FieldError(
      "probes",
      probes,
      `it has ${asked.length} rows and the measurements have ${beams.length}; give the same positions`,
    );
  }
  const isSame = asked?.every((row, i) => row.join() === beams[i]!.join());
  return { beams, probes: isSame ? undefined : asked };
}

/** Each row's best beam, or −1 where no beam was heard or no probe was read. */
function bestBeams({ beams, probes = beams }: Survey, warn: Warn): number[] {
  const bests = beams.map((row, i) => {
    const best = strongest(row), isFlat = row.every((value) => Number.isNaN(value) || value === row[best]);
    return isFlat || probes[i]!.every(Number.isNaN) ? -1 : best;
  });
  const unusable = bests.filter((best) => best < 0).length;
  if (unusable > 0) {
    warn(`${unusable} of ${bests.length} rows are left out, since no beam stands out or no probe was read`);
  }
  return bests;
}

function fromPatterns(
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

function checkPilots(pilots: readonly number[], { probes }: Calibration): void {
  const excess = pilots.find((count) => count > probes);
  if (excess) {
    throw new FieldError("pilots", excess, `there are ${probes} probes, and none is asked twice; give at most that`);
  }
}

export async function selectionRows(options: SelectOptions): Promise<Row[]> {
  const settings = settingsOf(options),
    { calibration: size, split, seed, floor } = settings,
    warn = options.onWarning ?? warnOnConsole;
  const survey = readSurvey(options, settings.units, warn),
    bests = bestBeams(survey, warn),
    usable = bests.filter((best) => best >= 0).length;
  const unused = (["calibration", "split", "seed"] as const).find((name) =>
    options.patterns && options[name] !== undefined
  );
  if (unused) throw new FieldError(unused, options[unused], "the patterns are the calibration; leave this out");
  const rows = splitRows(
    bests,
    options.patterns ? 0 : size,
    split === "random" ? new Random(seed, 0, STREAM.resampling) : undefined,
  );
  if (rows.test.length === 0 || (!options.patterns && rows.calibration.length === 0)) {
    const most = Math.max(
      0,
      ...Array.from(Map.groupBy(bests.filter((best) => best >= 0), (best) => best).values(), ({ length }) => length),
    );
    throw new FieldError(
      "calibration",
      size,
      `it leaves no rows to test or none to learn from: of ${usable} rows, no beam is the best in more than ${most}; give fewer, or a share as in 50%`,
    );
  }
  const dropped = usable - rows.test.length - rows.calibration.length;
  if (dropped > 0) {
    warn(
      `${dropped} of ${usable} rows are left out, since their best beam is the best in ${size} rows or fewer; a share, as in --calibration 50%, keeps them`,
    );
  }
  const test = rowsAt(survey, rows.test);
  const calibration = options.patterns
    ? fromPatterns(options, settings, warn)[0]
    : calibrate(rowsAt(survey, rows.calibration), floor ?? undefined);
  if (calibration.beams !== test.beams[0]!.length) {
    throw new FieldError(
      "patterns",
      options.patterns,
      `they hold ${calibration.beams} beams and the measurements ${test.beams[0]!.length}; give the same beams`,
    );
  }
  const pilots = [options.pilots ?? span(1, Math.min(8, calibration.probes) + 1)].flat(),
    results: Row[] = [],
    signal = interruptSignal();
  const methods = [options.method ?? ["adaptive", "fixed", "sweep"] as const].flat();
  if (methods.some((method) => method !== "sweep")) checkPilots(pilots, calibration);
  for (const method of methods) {
    (await namedBeams(method, calibration, test, pilots, () => breathe(signal))).forEach((named, i) =>
      results.push({
        ...{ method, pilots: pilots[i]!, ...scoreBeams(test.beams, named) },
        ...{
          test_rows: rows.test.length,
          calibration_rows: rows.calibration.length,
          split,
          seed,
          table_version: TABLE_VERSION,
        },
      })
    );
  }
  return results;
}

/**
 * Replays the twenty questions on measured powers. Returns a row for each method and number of probes: how often the
 * best beam is named (`top1`), and the mean and 90th percentile of the gain lost, with 95% intervals.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 *
 * const rows = Array.from({ length: 60 }, (_, i) => [0, 1, 2].map((beam) => beam === i % 3 ? -60 : -80 - beam));
 * const table = await selectBeams({ measurements: rows, calibration: 10, pilots: 2, method: "adaptive" });
 * equal(table.getColumn("top1").get(0), 1);
 * ```
 */
export async function selectBeams(options: SelectOptions): Promise<DataFrame> {
  return toFrame(await selectionRows(options));
}

/** A selector for a live radio, calibrated on all rows of `measurements`, or on `patterns`. `beams` names its beams. */
export function createSelector(options: SelectorOptions): Selector & { readonly beams: readonly string[] } {
  const settings = settingsOf(options), warn = options.onWarning ?? warnOnConsole, { method = "adaptive" } = options;
  const misplaced = ["calibration", "split", "seed", ...options.patterns ? ["measurements"] : []].find((name) =>
    name in options
  );
  if (misplaced) {
    throw new InputError(
      `Cannot use ${misplaced} here: a selector calibrates on all the measurements, or else on the patterns`,
    );
  }
  checkValue("method", field(oneOf("adaptive", "fixed"), "", ""), method);
  const fromRows = (): Calibration => {
    const survey = readSurvey(options, settings.units, warn),
      rows = bestBeams(survey, warn).flatMap((best, row) => best < 0 ? [] : [row]);
    if (rows.length === 0) {
      throw new FieldError("measurements", options.measurements, "no row has a best beam; check the file");
    }
    return calibrate(rowsAt(survey, rows), settings.floor ?? undefined);
  };
  const [calibration, names] = options.patterns ? fromPatterns(options, settings, warn) : [fromRows(), undefined];
  const { pilots = Math.min(8, calibration.probes) } = options;
  checkValue("pilots", SELECT_FIELDS.pilots, pilots);
  checkPilots([pilots], calibration);
  return Object.assign(new BayesianSelector(calibration, method, pilots), {
    beams: names ?? span(1, calibration.beams + 1).map(String),
  });
}
