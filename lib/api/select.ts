// Choosing among the beams of a fixed codebook, from measured powers.
import type { DataFrame } from "nodejs-polars";
import { span, sum } from "../engine/math/sequences.ts";
import { checkValue, field, oneOf } from "../engine/scenario/field.ts";
import { calibrate, type Calibration } from "../engine/select/calibration.ts";
import { rowsAt, type Survey } from "../engine/select/readings.ts";
import { RenumberedSelector } from "../engine/select/renumbered_selector.ts";
import { followsRows, SELECT_METHODS, type SelectMethod } from "../engine/select/replay.ts";
import { scoreBeams } from "../engine/select/scores.ts";
import type { Probing, Selector } from "../engine/select/selector.ts";
import { FieldError, InputError, type Warn, warnOnConsole } from "../engine/support/errors.ts";
import { type Row, TABLE_VERSION } from "../engine/support/rows.ts";
import type { PowerSource } from "../inputs/powers/power_table.ts";
import { replayAll } from "../sweep/replays.ts";
import { runSettings } from "../sweep/settings.ts";
import { toFrame } from "../tables/frames.ts";
import { type PowerInputs, SELECT_FIELDS, type Settings, settingsOf } from "./power_inputs.ts";
import { passesOf, roundsFor, type SelectRounds } from "./select_rounds.ts";
import { splitAt, splitSurvey } from "./select_split.ts";
import { type BeamNames, checkPilots, fromPatterns, readSurvey, usableRows } from "./surveys.ts";

/** What `selectBeams` replays, and how it splits the rows into calibration and test. */
export interface SelectOptions extends PowerInputs {
  readonly measurements: PowerSource;
  /** A share of all rows, as in 0.5 or "50%", which is the default; or a number of rows for each beam. */
  readonly calibration?: number | `${number}%`;
  /** Whether the calibration takes random blocks of rows that are alike, which is the default, random rows, or the first. */
  readonly split?: "blocks" | "random" | "order";
  /** Whether any beam at the readings' ceiling counts as the best. A table with many such ties is refused otherwise. */
  readonly saturated?: boolean;
  /** The seed of a random split. */
  readonly seed?: number;
  /** The probes of one selection, or several counts to compare; 1 to 8 by default. */
  readonly pilots?: number | readonly number[];
  /** For `adaptive`, `tracking` and `vote`: the rounds that the probes are grouped into. */
  readonly rounds?: SelectRounds;
  /** The probes of each round, in place of `pilots` and `rounds`. */
  readonly roundPilots?: readonly number[];
  /** Rows of the same beams to test on. All the measurements are then the calibration. */
  readonly test?: PowerSource;
  /** All by default; but `tracking` and `neighbours`, which follow the rows, only if those follow a route and the split is by order. */
  readonly method?: SelectMethod | readonly SelectMethod[];
  /** All cores by default. */
  readonly workers?: number;
  /** Whether to show a progress bar. On by default. */
  readonly progress?: boolean;
  /** Is told how many rows are done, in place of that bar. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** What `createSelector` calibrates on, and how its selector probes. */
export interface SelectorOptions extends PowerInputs {
  /** The probes of one selection; 8, or all if there are fewer. */
  readonly pilots?: number;
  /** The rounds that `adaptive` groups them into. */
  readonly rounds?: number;
  /** The probes of each round, in place of `pilots` and `rounds`. */
  readonly roundPilots?: readonly number[];
  /** `adaptive`, the default, chooses each probe from the readings so far. `fixed` asks the same ones every time. */
  readonly method?: Probing;
}

/** The measurements, and after them the rows of `test`. */
function withTestRows<Rows extends Survey & BeamNames>(
  measured: Rows,
  options: SelectOptions,
  settings: Settings,
  warn: Warn,
): Rows {
  const { test } = options;
  if (!test) return measured;
  const other = (["calibration", "split", "seed", "patterns", "probes"] as const).find((name) =>
    options[name] !== undefined
  );
  if (other) {
    throw new FieldError(
      other,
      options[other],
      "it cannot go with test rows of their own; leave one of them out",
      "conflict",
    );
  }
  const { beams, names } = readSurvey({ ...options, measurements: test }, settings, warn),
    count = measured.beams[0]!.length;
  if (beams[0]!.length !== count || names.join() !== measured.names.join()) {
    throw new FieldError(
      "test",
      test,
      `give the measurements' ${count} beams, with the same names and in the same order`,
      "mismatched-inputs",
    );
  }
  return { ...measured, beams: [...measured.beams, ...beams] };
}

export async function selectionRows({ workers, progress, onProgress, ...options }: SelectOptions): Promise<Row[]> {
  const settings = settingsOf(options), { seed, floor, roundPilots } = settings, { patterns } = options;
  const run = runSettings({ workers, progress, onProgress, cache: false }), warn = options.onWarning ?? warnOnConsole;
  const unused = (["calibration", "split", "seed"] as const).find((name) => patterns && options[name] !== undefined);
  if (unused) {
    throw new FieldError(unused, options[unused], "the patterns are the calibration; leave this out", "conflict");
  }
  const measured = readSurvey(options, settings, warn);
  const survey = withTestRows(measured, options, settings, warn);
  const rows = patterns || options.test
    ? splitAt(survey, patterns ? 0 : measured.beams.length, settings, warn)
    : splitSurvey(survey, settings, warn);
  const test = rowsAt(survey, rows.test);
  const calibration = patterns
    ? fromPatterns(options, settings, warn, survey)[0]
    : calibrate(rowsAt(survey, rows.calibration), floor ?? undefined);
  const { width, beams } = calibration.layout;
  if (!survey.width && width < beams) {
    warn(`the beams seem to lie in ${beams / width} rows of ${width}, and the simple rules take them so`, {
      code: "assumed-layout",
    });
  }
  const pilots = [options.pilots ?? (sum(roundPilots) || span(1, Math.min(8, calibration.probes) + 1))].flat();
  const methods = [options.method ?? SELECT_METHODS.filter((method) => !followsRows(method) || rows.isInOrder)]
    .flat();
  if (methods.some((method) => ["adaptive", "fixed", "tracking"].includes(method))) checkPilots(pilots, calibration);
  const passes = passesOf(methods, pilots, { ...options, roundPilots }, warn),
    hasRounds = passes.some(({ asked }) => asked);
  const named = await replayAll(calibration, test, passes, run);
  const origin = {
    test_rows: rows.test.length,
    calibration_rows: rows.calibration.length,
    split: rows.split,
    seed,
    table_version: TABLE_VERSION,
  };
  return passes.flatMap(({ method, pilots, asked }, m) =>
    pilots.map((count, i) => ({
      method,
      pilots: count,
      ...hasRounds && { rounds: asked },
      ...scoreBeams(test.beams, named[m]![i]!, rows.blocks),
      ...origin,
    }))
  );
}

/**
 * Replays the twenty questions on measured powers. Returns a row for each method and number of probes: how often the
 * best beam is named (`top1`), and the mean and 90th percentile of the gain lost, with 95% intervals.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { selectBeams } from "@beam20q/beam20q";
 *
 * const rows = Array.from({ length: 60 }, (_, i) => [0, 1, 2].map((beam) => (beam === i % 3 ? -60 : -80) - i / 10));
 * const table = await selectBeams({ measurements: rows, pilots: 2, method: "adaptive", workers: 1 });
 * equal(table.getColumn("top1").get(0), 1);
 * ```
 *
 * @param options The powers (in dB, unless `units` says otherwise), and the methods and counts of probes to replay.
 */
export async function selectBeams(options: SelectOptions): Promise<DataFrame> {
  return toFrame(await selectionRows(options));
}

/**
 * A selector for a live radio, calibrated on all rows of `measurements`, or on `patterns`. `beams` names its beams.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { createSelector } from "@beam20q/beam20q";
 *
 * const rows = Array.from({ length: 60 }, (_, i) => [0, 1, 2].map((beam) => (beam === i % 3 ? -60 : -80) - i / 10));
 * const selector = createSelector({ measurements: rows, pilots: 2 });
 * const powersDb = [-83, -62, -82];
 * while (!selector.done) selector.observePower(powersDb[selector.nextProbe() - 1]!);
 * equal(selector.best(), 2);
 * ```
 *
 * @param options The powers to calibrate on (in dB, unless `units` says otherwise), and the probes of one selection.
 */
export function createSelector(options: SelectorOptions): Selector & { readonly beams: readonly string[] } {
  const settings = settingsOf(options), warn = options.onWarning ?? warnOnConsole, { method = "adaptive" } = options;
  const misplaced = ["calibration", "split", "seed", "test", "saturated", ...options.patterns ? ["measurements"] : []]
    .find((name) => name in options);
  if (misplaced) {
    throw new InputError(
      `Cannot use ${misplaced} here: a selector calibrates on all the measurements, or else on the patterns`,
      {
        code: misplaced === "measurements" ? "conflict" : "unsupported",
        field: misplaced,
        value: Reflect.get(options, misplaced),
      },
    );
  }
  checkValue("method", field(oneOf("adaptive", "fixed"), "", ""), method);
  const fromRows = (): [Calibration, BeamNames] => {
    const survey = readSurvey(options, settings, warn);
    const rows = usableRows(survey, warn);
    if (rows.length === 0) {
      throw new FieldError("measurements", options.measurements, "no row has a best beam; check the file", "no-data");
    }
    return [calibrate(rowsAt(survey, rows), settings.floor ?? undefined), survey];
  };
  const [calibration, { names, columns }] = options.patterns ? fromPatterns(options, settings, warn) : fromRows();
  const { pilots = sum(settings.roundPilots) || Math.min(8, calibration.probes) } = options;
  checkValue("rounds", SELECT_FIELDS.rounds, options.rounds ?? null);
  checkValue("pilots", SELECT_FIELDS.pilots, pilots);
  checkPilots([pilots], calibration);
  const rounds = roundsFor(pilots, options.rounds, settings.roundPilots);
  if (method === "fixed" && rounds && rounds.length > 1) {
    throw new FieldError("method", method, "it has one round; leave the rounds out", "conflict");
  }
  const beams = span(1, calibration.beams + 1).map(String);
  names.forEach((name, beam) => beams[columns[beam]!] = name);
  return Object.assign(new RenumberedSelector(columns, calibration, method, pilots, rounds), { beams });
}
