// The codes that radios write in place of a reading. Each function takes a table's different values, rising.

/** A code lies this far beyond all readings, in dB. Past `any`, its digits do not matter. */
const GAP_DB = { above: 30, below: 60, any: 100 };
/** The same among linear powers, as ratios. */
const GAP_RATIO = { above: 10, any: 1e10 };

/** The negative codes that are known by sight among linear powers. */
export const LINEAR_CODES: readonly number[] = [-1, -99, -999, -9999];

/** All nines, or the end of an integer's range, with the decimal point anywhere: 99.9, 255, -3276.8. */
export function looksLikeCode(value: number): boolean {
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

function isDbCode(value: number, gap: number, least: number): boolean {
  return gap > least && (Number.isInteger(value) || looksLikeCode(value));
}

/** A top of 0 is left to the caller, since each row may stand over its own peak. */
export function highDbCodes(values: Float64Array): number[] {
  const isCode = (value: number, next: number): boolean =>
    isDbCode(value, value - next, GAP_DB.above) || value - next > GAP_DB.any;
  return values.at(-1) === 0 ? [] : codesAtEnd(values.slice(-4).reverse(), isCode);
}

export function lowDbCodes(values: Float64Array): number[] {
  return codesAtEnd(values.slice(0, 4), (value, next) => isDbCode(value, next - value, GAP_DB.below));
}

/** Linear powers have long tails, so being whole is not enough. */
export function highLinearCodes(values: Float64Array): number[] {
  const isCode = (value: number, next: number): boolean =>
    next > 0 && value / next > (value > 1 && looksLikeCode(value) ? GAP_RATIO.above : GAP_RATIO.any);
  return codesAtEnd(values.slice(-4).reverse(), isCode);
}
