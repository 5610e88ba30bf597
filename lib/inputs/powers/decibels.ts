// From a table's numbers to powers in dB, without the codes that radios write in place of a reading.
import { toDb } from "../../engine/math/units.ts";
import { LARGEST_DB, type Readings } from "../../engine/select/readings.ts";
import { FieldError, fileError, quote, type Warn } from "../../engine/support/errors.ts";
import { formatNumber } from "../../engine/support/markup.ts";
import { settleReal } from "./complex_powers.ts";
import { highDbCodes, highLinearCodes, LINEAR_CODES, looksLikeCode, lowDbCodes } from "./markers.ts";
import { checkDecibels, isTooNarrowForDb } from "./power_doubts.ts";
import type { BeamChoice, PowerTable } from "./power_table.ts";
import type { UnitChoice } from "./unit_choice.ts";

/** The different values, rising. They are gathered in place, since `filter` would box each of some millions. */
function valuesIn(rows: Readings): Float64Array {
  const all = new Float64Array(rows.length * rows[0]!.length);
  rows.forEach((row, i) => all.set(row, i * row.length));
  let count = 0;
  for (const value of all.sort()) if (value !== all[count - 1] && !Number.isNaN(value)) all[count++] = value;
  return all.subarray(0, count);
}

/** Of values that are not negative, rising. */
function seemLinear(values: Float64Array): boolean {
  const most = values.at(-1)!;
  return most <= 5 || most > 200 || most > 1e4 * values.find((value) => value > 0)!;
}

/** The powers in dB. With no units given, they are told from the source or the values, with a warning if that is a guess. */
export function inDecibels(
  table: PowerTable,
  given: UnitChoice,
  warn: Warn,
  choice: BeamChoice = { field: "beams" },
): Readings {
  const { source, rows, units: stated } = table.isRealInComplex
    ? settleReal(table, valuesIn(table.rows), given, warn)
    : table;
  const { units, flagFor } = given;
  const say = (text: string): void => warn(`${quote(source)}: ${text}`);
  const countOf = (holds: (value: number) => boolean): string =>
    `${rows.reduce((count, row) => count + row.filter(holds).length, 0)} of ${rows.length * rows[0]!.length} readings`;
  const all = valuesIn(rows), finite = all.subarray(Number(all[0] === -Infinity));
  if (finite.length === 0 || finite.at(-1) === Infinity) {
    throw fileError(source, `it holds ${finite.length > 0 ? "an infinite" : "no"} reading; check the file`);
  }
  if (rows.some((row) => row.some(Number.isNaN))) say(`${countOf(Number.isNaN)} are missing`);
  if (stated === "linear" && units === "db") say("its values are complex, so they are read as |x|² and not as dB");
  // Complex values were squared already. Other amplitudes have the markers of linear powers, and twice their dB.
  const isAmplitude = units === "amplitude" && stated !== "linear";
  const settled = stated === "linear" || units === "amplitude" ? "linear" : units ?? stated;
  // Markers go first, since one of them would sway the guess of the units.
  const high = { linear: highLinearCodes(finite), db: highDbCodes(finite) };
  const unmarked = all.subarray(0, all.length - Math.max(high.linear.length, high.db.filter(looksLikeCode).length));
  const hasLinearCode = settled !== "db" && LINEAR_CODES.includes(all[0]!) && all[1]! >= 0 &&
    (settled || unmarked.at(-1)! <= 5);
  const values = hasLinearCode ? all.subarray(1) : all, least = values[0]!;
  const isLinear = settled ? settled === "linear" : hasLinearCode || (least >= 0 && seemLinear(unmarked));
  const invalid = isLinear ? [...all.slice(0, hasLinearCode ? 1 : 0), ...high.linear] : high.db;
  const most = values.findLast((value) => !invalid.includes(value))!;
  if (!settled && least >= 0) {
    const span = `${formatNumber(least)} to ${formatNumber(most)}`;
    const [taken, other] = isLinear ? ["linear", "db"] as const : ["db", "linear"] as const;
    say(
      `its values, ${span}, are read as ${isLinear ? "linear powers" : "dB"}; ` +
        `give ${flagFor(taken)} if that is right, or else ${flagFor(other)}`,
    );
  }
  if (isLinear && least < 0) {
    const cause = `${quote(source)} holds ${least}, and no ${isAmplitude ? "magnitude" : "linear power"} is negative`;
    throw new FieldError("units", given.text, `${cause}; if it is in dB, give ${flagFor("db")}`);
  }
  const zeroIsSilence = !isLinear && values.at(-1) === 0 && !(values.at(-2)! > -15) &&
    new Set(rows.map((row) => row.filter((value) => value === 0).length)).size > 1; // not each row over its own peak
  if (zeroIsSilence) say('its zeros lie far above all other powers, and are read as "not heard"');
  const unheard = isLinear ? [] : lowDbCodes(finite);
  for (const code of [...invalid, ...unheard]) {
    const meaning = invalid.includes(code) ? "a marker for no reading" : '"not heard"';
    say(`${countOf((value) => value === code)} are ${code}, far from all other powers, and are read as ${meaning}`);
  }
  if (!isLinear && most > LARGEST_DB) {
    const remedy = least < 0 ? "leave it blank if it marks no reading" : `give ${flagFor("linear")}`;
    throw fileError(source, `${most} is no power in dB; remove any column that is no beam, or ${remedy}`);
  }
  const isSilent = (value: number): boolean =>
    value < -LARGEST_DB || unheard.includes(value) || (zeroIsSilence && value === 0);
  const dbOf = (value: number): number =>
    isLinear ? (isAmplitude ? 2 : 1) * toDb(value) : isSilent(value) ? -Infinity : value;
  const dbs = rows.map((row) => row.map((value) => invalid.includes(value) ? NaN : dbOf(value)));
  if (settled === "db" && isTooNarrowForDb(least, most)) {
    say(
      `its values, ${formatNumber(least)} to ${formatNumber(most)}, are read as dB, so that its beams barely differ; ` +
        `if they are linear powers, give ${flagFor("linear")}`,
    );
  }
  if (!isLinear) checkDecibels(source, dbs, Boolean(settled), choice, warn);
  return dbs;
}
