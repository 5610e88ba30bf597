// Complex values are amplitudes, and their powers are |x|². But powers too get stored as complex, as x·conj(x) is.
import { fileError } from "../../engine/support/errors.ts";
import type { NumericArray } from "../../io/numeric_array.ts";
import type { PowerTable } from "./power_table.ts";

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
): Pick<PowerTable, "rows" | "headings" | "complex"> {
  const parts = arrays.map((array) => array.read()), complex = parts.filter(({ im }) => im);
  const { filled, imaginary } = countCells(complex);
  if (imaginary === 0) {
    const headings = arrays.map(({ name }) => name.split(".").at(-1)!);
    return { rows: parts.map(({ re }) => re), headings, complex: complex.length > 0 ? "real" : undefined };
  }
  if (imaginary < FEWEST_COMPLEX * filled) {
    throw fileError(
      "ambiguous-unit",
      source,
      `only ${imaginary} of its ${filled} complex values ${imaginary > 1 ? "have" : "has"} an imaginary part, as ` +
        "the logarithm of a negative number has; save the real parts, with NaN in those cells, or if all are " +
        "amplitudes, save their |x|²",
    );
  }
  if (complex.length < parts.length) {
    throw fileError("mismatched-inputs", source, "some of its files are complex and some real; save them alike");
  }
  if (complex.every(({ re }) => !re.some((x) => x >= DBM_UNDER))) {
    throw fileError(
      "ambiguous-unit",
      source,
      "it is complex, but its real parts look like dBm; save those alone, or else save |x|²",
    );
  }
  return { rows: parts.map(({ re, im }) => re.map((x, i) => x * x + im![i]! ** 2)), complex: "squared" };
}
