// From the files that `selectBeams` and `createSelector` name to powers in dB.
import { span } from "../engine/math/sequences.ts";
import { calibrateByPatterns, type Calibration } from "../engine/select/calibration.ts";

import { type Readings, strongest, type Survey } from "../engine/select/readings.ts";
import { FieldError, type Warn, warnOnConsole } from "../engine/support/errors.ts";
import { matchNames } from "../inputs/powers/beam_names.ts";
import { columnsInOrder } from "../inputs/powers/beam_order.ts";
import { inDecibels } from "../inputs/powers/decibels.ts";
import { patternOrder } from "../inputs/powers/pattern_match.ts";
import { readPatterns } from "../inputs/powers/patterns.ts";
import { readPowerTable } from "../inputs/powers/power_file.ts";
import type { PowerTable, ReadOptions } from "../inputs/powers/power_table.ts";
import { checkNotSorted } from "../inputs/powers/ranked_report.ts";
import { checkNoStrayColumn } from "../inputs/powers/stray_columns.ts";
import { unitChoice } from "../inputs/powers/unit_choice.ts";
import type { PowerInputs, Settings } from "./power_inputs.ts";

/** The beams of a file, in the order of their directions. */
export interface BeamNames {
  /** Empty if the file names none. */
  readonly names: readonly string[];
  /** The place of each among the file's beams, from 0. */
  readonly columns: readonly number[];
}

/** Only the choice of beams applies to patterns. */
function readOptions(
  options: PowerInputs,
  settings: Settings,
  field: "beams" | "probeBeams" | "patternBeams",
): ReadOptions {
  const { onWarning, transpose, beamColumn, rows, skipRows } = options;
  return {
    choice: { field, text: options[field] },
    ...field !== "patternBeams" && { transpose, beamAxis: settings.beamAxis ?? undefined, beamColumn, rows, skipRows },
    tell: (note) => onWarning ? onWarning(note, { code: "how-read" }) : console.warn(`Note: ${note}`),
    warn: onWarning ?? warnOnConsole,
  };
}

function withColumns(rows: Readings, columns: readonly number[]): Readings {
  const isSame = columns.length === rows[0]!.length && columns.every((column, i) => column === i);
  return isSame ? rows : rows.map((row) => Float64Array.from(columns, (column) => row[column]!));
}

function namesInOrder(table: PowerTable, { beamOrder }: Settings): BeamNames {
  const columns = columnsInOrder(table, beamOrder);
  return { columns, names: table.names.length > 0 ? columns.map((column) => table.names[column]!) : [] };
}

export function readSurvey(options: PowerInputs, settings: Settings, warn: Warn): Survey & BeamNames {
  const { measurements, probes } = options, { units, missing } = settings;
  if (measurements === undefined) {
    throw new FieldError("measurements", null, "give a file of powers, with a row for each position", "missing-field");
  }
  const table = readPowerTable("measurements", measurements, readOptions(options, settings, "beams"));
  const place = probes === undefined && !options.patterns ? "only" : "first";
  const inFile = inDecibels(table, unitChoice(units, place), warn, missing);
  checkNotSorted(table.source, inFile);
  if (options.beams === undefined && !settings.beamAxis) checkNoStrayColumn(table, inFile);
  const named = namesInOrder(table, settings);
  const beams = withColumns(inFile, named.columns);
  const survey = { beams, ...named, width: table.width, positions: span(0, beams.length) };
  if (probes === undefined) return survey;
  const probeTable = readPowerTable("probes", probes, readOptions(options, settings, "probeBeams"));
  const asked = inDecibels(probeTable, unitChoice(units, "second"), warn, missing);
  if (asked.length !== beams.length) {
    const remedy = `it has ${asked.length} rows and the measurements have ${beams.length}; give the same positions`;
    throw new FieldError("probes", probes, remedy, "mismatched-inputs");
  }
  // The probes may be the beams themselves, in any order.
  const order = probeTable.names.length === table.names.length ? matchNames(table.names, probeTable.names) : undefined;
  const isSame = (order ? withColumns(asked, order) : asked).every((row, i) => row.join() === inFile[i]!.join());
  return isSame ? survey : { ...survey, probes: asked };
}

/** The rows that have a best beam, and a reading of some probe. */
export function usableRows({ beams, probes = beams }: Survey, warn: Warn): number[] {
  const usable = span(0, beams.length).filter((i) => {
    const row = beams[i]!, best = row[strongest(row)];
    const isFlat = row.every((value) => Number.isNaN(value) || value === best);
    return best !== undefined && !isFlat && !probes[i]!.every(Number.isNaN);
  });
  const left = beams.length - usable.length;
  if (left > 0) {
    warn(`${left} of ${beams.length} rows are left out, since no beam stands out or no probe was read`, {
      code: "skipped-rows",
    });
  }
  return usable;
}

/** With `measured`, the patterns are put in the order of those beams: by name, if both have names. */
export function fromPatterns(
  options: PowerInputs,
  settings: Settings,
  warn: Warn,
  measured?: Survey & BeamNames,
): [Calibration, BeamNames] {
  if (options.probes !== undefined) {
    throw new FieldError("probes", options.probes, "patterns give the probes too; leave this out", "conflict");
  }
  const { units, missing, spread, floor } = settings;
  const table = readPatterns(options.patterns!, readOptions(options, settings, "patternBeams"));
  const all = inDecibels(table, unitChoice(units, measured ? "second" : "only"), warn, missing);
  const named = measured ?? namesInOrder(table, settings);
  const matched = measured && patternOrder(options.patterns, table, measured.names, measured.columns.length, warn);
  const beams = withColumns(all, matched ?? named.columns).filter((row) => strongest(row) >= 0);
  return [calibrateByPatterns({ beams, width: (measured ?? table).width }, spread ?? 1.5, floor ?? undefined), named];
}

export function checkPilots(pilots: readonly number[], { probes }: Calibration): void {
  const excess = pilots.find((count) => count > probes);
  if (excess) {
    throw new FieldError(
      "pilots",
      excess,
      `there are ${probes} probes, and none is asked twice; give at most that`,
      "too-large",
    );
  }
}
