// From a table's numbers to powers in dB, without the codes that radios write in place of a reading.
import { toDb } from "../../engine/math/units.ts";
import { LARGEST_DB, type Readings } from "../../engine/select/readings.ts";
import { FieldError, fileError, quote, type Warn } from "../../engine/support/errors.ts";
import { type Markers, markersAmongDb, markersAmongLinear } from "./markers.ts";
import type { PowerTable, PowerUnits } from "./power_table.ts";
import type { UnitChoice } from "./unit_choice.ts";
import { mayBeLessNoise, unitsOf } from "./units.ts";

const TO_DB: Readonly<Record<PowerUnits, (value: number) => number>> = {
  db: (db) => db < -LARGEST_DB ? -Infinity : db,
  loss: (db) => -db,
  linear: (power) => toDb(Math.max(0, power)),
  amplitude: (amplitude) => toDb(amplitude * amplitude),
};

/** The different values, rising. They are gathered in place, since `filter` would box each of some millions. */
function valuesIn(rows: Readings): Float64Array {
  const all = new Float64Array(rows.length * rows[0]!.length);
  rows.forEach((row, i) => all.set(row, i * row.length));
  let count = 0;
  for (const value of all.sort()) if (value !== all[count - 1] && !Number.isNaN(value)) all[count++] = value;
  return all.subarray(0, count);
}

/** A code matches in single precision too, as an array may store it. */
function isAmong(codes: readonly number[], value: number): boolean {
  return codes.some((code) => code === value || Math.fround(code) === value);
}

/** Refuses readings that their unit cannot have. */
function checkRange(source: string, units: PowerUnits, least: number, most: number, given: UnitChoice): void {
  if (
    (units === "linear" && least < 0 && !mayBeLessNoise(least, most)) ||
    (units === "amplitude" && least < 0 && most <= 0)
  ) {
    const kind = units === "linear" ? "linear power" : "magnitude";
    const other = most > 0 ? `, and for signed amplitudes ${given.flagFor("amplitude")}` : "";
    const remedy = `for dB give ${given.flagFor("db")}${other}`;
    throw new FieldError(
      "units",
      given.text,
      `${quote(source)} holds ${least}, and no ${kind} is negative; ${remedy}`,
      "wrong-unit",
    );
  }
  if (units === "loss" && most <= 0) {
    throw new FieldError(
      "units",
      given.text,
      `${quote(source)} holds no positive loss; give ${given.flagFor("db")}`,
      "wrong-unit",
    );
  }
  if ((units === "db" || units === "loss") && most > LARGEST_DB) {
    const remedy = `remove any column that is no beam, or give --missing=${most} if it marks no reading`;
    throw fileError("wrong-unit", source, `${most} is no power in dB; ${remedy}`);
  }
}

/** The powers in dB. `codes` are the values that mark no reading, if the user names them. */
export function inDecibels(
  table: PowerTable,
  given: UnitChoice,
  warn: Warn,
  codes?: readonly number[] | null,
): Readings {
  const { source, rows } = table;
  const say = (holds: (value: number) => boolean, what: string): void => {
    const count = rows.reduce((total, row) => total + row.filter(holds).length, 0);
    if (count > 0) {
      warn(`${quote(source)}: ${count} of ${rows.length * rows[0]!.length} readings are ${what}`, {
        code: "missing-readings",
        path: source,
      });
    }
  };
  const all = codes?.length ? valuesIn(rows).filter((value) => !isAmong(codes, value)) : valuesIn(rows);
  const finite = all.subarray(Number(all[0] === -Infinity));
  if (finite.length === 0 || finite.at(-1) === Infinity) {
    throw fileError(
      finite.length > 0 ? "bad-cell" : "no-data",
      source,
      `it holds ${finite.length > 0 ? "an infinite" : "no"} reading; check the file`,
    );
  }
  const units = unitsOf(table, all, given);
  const findMarkers = (): Markers =>
    units === "db" || units === "loss"
      ? markersAmongDb(table, finite, units === "db" ? 1 : -1)
      : markersAmongLinear(finite);
  const { missing, unheard } = codes ? { missing: codes, unheard: [] } : findMarkers();
  const isReading = (value: number): boolean => !isAmong(missing, value) && !isAmong(unheard, value);
  checkRange(source, units, all.find(isReading)!, all.findLast(isReading)!, given);
  if (units === "loss" && given.units !== "loss") {
    warn(`${quote(source)}: its headings name losses, so the smallest is the best`, {
      code: "assumed-unit",
      path: source,
    });
  }
  say(Number.isNaN, "missing");
  for (const code of missing) say((value) => isAmong([code], value), `${code}, which marks no reading`);
  for (const code of unheard) say((value) => value === code, `${code}, which is read as "not heard"`);
  const dbOf = (value: number): number =>
    isReading(value) ? TO_DB[units](value) : isAmong(missing, value) ? NaN : -Infinity;
  return rows.map((row) => row.map(missing.length + unheard.length > 0 ? dbOf : TO_DB[units]));
}
