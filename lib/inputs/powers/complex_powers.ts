// Complex values are amplitudes, and their powers are |x|². But powers too get stored as complex, as x·conj(x) is.
import { quote, type Warn } from "../../engine/support/errors.ts";
import type { NumericArray } from "../../io/numeric_array.ts";
import type { PowerTable } from "./power_table.ts";

/** An imaginary part under this share of the real one is the rounding of single precision. */
const ROUNDING = 1e-6;
/** The real parts of amplitudes take both signs, and are not all under this. Those of dBm are. */
const DBM_UNDER = -30;

/** The values of each of a source's arrays, as a row of powers. */
export function powersOf(
  source: string,
  arrays: readonly NumericArray[],
  warn: Warn,
): Pick<PowerTable, "rows" | "units" | "isRealInComplex"> {
  const parts = arrays.map((array) => array.read()), complex = parts.filter(({ im }) => im);
  if (!complex.some(({ re, im }) => im!.some((y, i) => Math.abs(y) > ROUNDING * Math.abs(re[i]!)))) {
    return { rows: parts.map(({ re }) => re), isRealInComplex: complex.length > 0 };
  }
  if (complex.length < parts.length) {
    warn(`${quote(source)}: its complex files are read as |x|², and its real ones as linear powers; save them alike`);
  }
  if (complex.every(({ re }) => !re.some((x) => x >= DBM_UNDER))) {
    warn(`${quote(source)}: it is read as |x|², but its real parts look like dBm; if they are, save them alone`);
  }
  return { rows: parts.map(({ re, im }) => im ? re.map((x, i) => x * x + im[i]! ** 2) : re), units: "linear" };
}
