// The codes that radios write in place of a reading. `values` are a table's different finite ones, rising.
import type { Readings } from "../../engine/select/readings.ts";
import { fileError } from "../../engine/support/errors.ts";
import type { PowerTable } from "./power_table.ts";

/** A code lies this far beyond all readings, in dB. Past `any` its digits do not matter. `zero` is for a top of 0. */
const GAP_DB = { above: 30, below: 60, any: 100, zero: 15 };
/** The same among linear powers, as ratios. */
const GAP_RATIO = { above: 10, any: 1e10 };

/** Whether the least value is the only negative one, and whole, as −1 or −999 among linear powers is. */
export function hasNegativeCode(values: Float64Array): boolean {
  return values[0]! < 0 && Number.isInteger(values[0]) && values[1]! >= 0;
}

export interface Markers {
  /** These mean that there is no reading. */
  readonly missing: readonly number[];
  /** These mean that the beam was not heard. */
  readonly unheard: readonly number[];
}

/** All nines, or the end of an integer's range, with the decimal point anywhere: 99.9, 255, -3276.8. */
function looksLikeCode(value: number): boolean {
  // Seven digits undo the rounding of a float32.
  const text = String(Number.isInteger(value) ? value : Number(value.toPrecision(7)));
  const digits = Number(text.replace(/[-.]/g, "")), bits = Math.log2(digits + Number(value > 0));
  return /^9{2,}$/.test(String(digits)) || (Number.isInteger(bits) && bits >= 7);
}

/** Of values from one end inwards: the first one or two, if each is a code beside the value that follows them. */
function codesAtEnd(values: Float64Array, isCode: (value: number, next: number) => boolean): number[] {
  const count = [2, 1].find((count) =>
    values.length > count + 1 && values.slice(0, count).every((value) => isCode(value, values[count]!))
  );
  return [...values.subarray(0, count ?? 0)];
}

function topOf(values: Float64Array): Float64Array {
  return values.slice(-4).reverse();
}

/** Whether each row is given in dB under its own best beam. */
function isOverOwnPeak(rows: Readings): boolean {
  const zeros = rows.map((row) => row.filter((value) => value === 0).length);
  return !zeros.includes(0) && zeros.filter((count) => count === 1).length > rows.length / 2;
}

/**
 * `sign` is −1 for losses, whose smallest is the strongest. Any other whole number that stands far above the rest may
 * be a code or a reading, and is refused.
 */
export function markersAmongDb({ source, rows }: PowerTable, values: Float64Array, sign: 1 | -1): Markers {
  const levels = values.map((value) => sign * value).sort();
  const asInFile = (codes: readonly number[]): number[] => codes.map((level) => sign * level + 0);
  const isFarCode = (level: number, gap: number, least: number): boolean => gap > least && looksLikeCode(sign * level);
  const low = codesAtEnd(levels.slice(0, 4), (level, next) => isFarCode(level, next - level, GAP_DB.below));
  const high = codesAtEnd(
    topOf(levels),
    (level, next) => level !== 0 && (isFarCode(level, level - next, GAP_DB.above) || level - next > GAP_DB.any),
  );
  const markers = { missing: asInFile(high), unheard: asInFile(low) };
  const top = levels.at(-1 - high.length)!;
  const gap = top - (levels.at(-2 - high.length) ?? top);
  const standsApart = top === 0 ? gap > GAP_DB.zero && !isOverOwnPeak(rows) : gap > GAP_DB.above;
  if (!standsApart || !Number.isInteger(top)) return markers;
  if (top === 0 && gap > GAP_DB.above) return { ...markers, unheard: [...markers.unheard, 0] };
  const [value] = asInFile([top]), known = [...markers.missing, ...markers.unheard];
  const remedy = `give --missing=${[...known, value]} if it marks no reading, or --missing=${
    known.join() || "none"
  } if it is one`;
  throw fileError("ambiguous-marker", source, `${value} lies ${Math.round(gap)} dB from all other values; ${remedy}`);
}

/** Linear powers have long tails, so being whole is not enough. */
export function markersAmongLinear(values: Float64Array): Markers {
  const isCode = (value: number, next: number): boolean =>
    next > 0 && value / next > (value > 1 && looksLikeCode(value) ? GAP_RATIO.above : GAP_RATIO.any);
  const negative = hasNegativeCode(values) ? [values[0]!] : [];
  return { missing: [...negative, ...codesAtEnd(topOf(values), isCode)], unheard: [] };
}
