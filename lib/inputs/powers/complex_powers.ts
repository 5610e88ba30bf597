// Complex values are amplitudes, and their powers are |x|². But powers too get stored as complex, as x·conj(x) is.
import { fileError, quote, type Warn } from "../../engine/support/errors.ts";
import type { NumericArray } from "../../io/numeric_array.ts";
import { isTooNarrowForDb } from "./power_doubts.ts";
import type { PowerTable } from "./power_table.ts";
import type { UnitChoice } from "./unit_choice.ts";

/** An imaginary part under this share of the real one is the rounding of single precision. */
const ROUNDING = 1e-6;
/** The real parts of amplitudes take both signs, and are not all under this. Those of dBm are. */
const DBM_UNDER = -30;
/** Nearly all amplitudes have an imaginary part. Under this share, those cells are faults, as log10(−1) makes. */
const FEWEST_COMPLEX = 0.25;

/** How many values are neither zero nor missing, and how many of those have an imaginary part. */
function countCells(parts: readonly ReturnType<NumericArray["read"]>[]): { filled: number; imaginary: number } {
  let filled = 0, imaginary = 0;
  for (const { re, im } of parts) {
    im?.forEach((y, i) => {
      if (re[i] || y) filled++;
      if (Math.abs(y) > ROUNDING * Math.abs(re[i]!)) imaginary++;
    });
  }
  return { filled, imaginary };
}

/** The values of each of a source's arrays, as a row of powers. */
export function powersOf(
  source: string,
  arrays: readonly NumericArray[],
  warn: Warn,
): Pick<PowerTable, "rows" | "units" | "isRealInComplex"> {
  const parts = arrays.map((array) => array.read()), complex = parts.filter(({ im }) => im);
  const { filled, imaginary } = countCells(complex);
  if (imaginary === 0) return { rows: parts.map(({ re }) => re), isRealInComplex: complex.length > 0 };
  if (imaginary < FEWEST_COMPLEX * filled) {
    throw fileError(
      source,
      `only ${imaginary} of its ${filled} complex values ${imaginary > 1 ? "have" : "has"} an imaginary part, as ` +
        "the logarithm of a negative number has; save the real parts, with NaN in those cells, or if all are " +
        "amplitudes, save their |x|²",
    );
  }
  if (complex.length < parts.length) {
    warn(`${quote(source)}: its complex files are read as |x|², and its real ones as linear powers; save them alike`);
  }
  if (complex.every(({ re }) => !re.some((x) => x >= DBM_UNDER))) {
    warn(`${quote(source)}: it is read as |x|², but its real parts look like dBm; if they are, save them alone`);
  }
  return { rows: parts.map(({ re, im }) => im ? re.map((x, i) => x * x + im[i]! ** 2) : re), units: "linear" };
}

/**
 * Real numbers that were stored as complex may be powers or amplitudes. Only their signs or the user can tell.
 * `values` are the table's different values, rising.
 */
export function settleReal(
  table: PowerTable,
  values: Float64Array,
  { units, flagFor }: UnitChoice,
  warn: Warn,
): PowerTable {
  const { source, rows } = table, [least = 0, next = 0] = values, most = values.at(-1) ?? 0;
  // One negative value may be a marker. No linear powers have more, and no dB of a codebook stay within ±1.
  const hasBothSigns = next < 0 && most > 0;
  if (hasBothSigns && (units ? units !== "db" : Math.max(-least, most) <= 1)) {
    if (units !== "amplitude") {
      warn(`${quote(source)}: its values are real, but have both signs, so they are read as amplitudes and squared`);
    }
    return { ...table, rows: rows.map((row) => row.map((x) => x * x)), units: "linear" };
  }
  const fact = "its numbers are stored as complex, but none has an imaginary part";
  const asAmplitudes = `${flagFor("amplitude")} if they are amplitudes`;
  if (!units) {
    const readings = [
      ...next >= 0 ? [`${flagFor("linear")} if they are linear powers`] : [],
      ...isTooNarrowForDb(least, most) ? [] : [`${flagFor("db")} if they are dB`],
      ...most > 0 ? [asAmplitudes] : [],
    ];
    throw fileError(source, `${fact}; give ${readings.join(", or ")}`);
  }
  if (units === "linear") {
    warn(`${quote(source)}: ${fact}, so they are read as powers and not as |x|²; give ${asAmplitudes}`);
  }
  return table;
}
