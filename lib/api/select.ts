// Choosing among the beams of a fixed codebook, from measured powers.
import type { DataFrame } from "nodejs-polars";
import { breathe, interruptSignal } from "../host/interrupt.ts";
import type { PowerSource } from "../inputs/power_table.ts";
import { FieldError, InputError, warnOnConsole } from "../io/errors.ts";
import { type Row, TABLE_VERSION } from "../io/rows.ts";
import { Random, STREAM } from "../math/random.ts";
import { checkValue, field, oneOf } from "../scenario/field.ts";
import { span } from "../search/query.ts";
import { calibrate, type Calibration } from "../select/calibration.ts";
import { rowsAt } from "../select/readings.ts";
import { namedBeams, scoreBeams, type SelectMethod } from "../select/replay.ts";
import { BayesianSelector, type Probing, type Selector } from "../select/selector.ts";
import { splitRows } from "../select/split.ts";
import { toFrame } from "../tables/frames.ts";
import {
  bestBeams,
  checkPilots,
  fromPatterns,
  type PowerInputs,
  readSurvey,
  SELECT_FIELDS,
  settingsOf,
} from "./power_inputs.ts";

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
  const seen = new Set(rows.calibration.map((row) => bests[row])),
    strangers = rows.test.filter((row) => !seen.has(bests[row])).length;
  if (!options.patterns && strangers > rows.test.length / 5) {
    warn(`in ${strangers} of the ${rows.test.length} test rows, the best beam never was the best in the calibration`);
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
  const fromRows = (): [Calibration, readonly string[]] => {
    const survey = readSurvey(options, settings.units, warn),
      rows = bestBeams(survey, warn).flatMap((best, row) => best < 0 ? [] : [row]);
    if (rows.length === 0) {
      throw new FieldError("measurements", options.measurements, "no row has a best beam; check the file");
    }
    return [calibrate(rowsAt(survey, rows), settings.floor ?? undefined), survey.names];
  };
  const [calibration, names] = options.patterns ? fromPatterns(options, settings, warn) : fromRows();
  const { pilots = Math.min(8, calibration.probes) } = options;
  checkValue("pilots", SELECT_FIELDS.pilots, pilots);
  checkPilots([pilots], calibration);
  return Object.assign(new BayesianSelector(calibration, method, pilots), {
    beams: names.length > 0 ? names : span(1, calibration.beams + 1).map(String),
  });
}
