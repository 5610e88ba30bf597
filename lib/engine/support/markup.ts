const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Makes text safe inside an HTML or SVG element or attribute. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character]!);
}

/** A number smaller than this is written with an exponent, in place of its leading zeros. */
const LEAST_PLAIN = 1e-3;
/** A number this close under 1 may be 1 but for rounding, and is written as 1. */
const ROUNDING = 1e-9;
/** A double holds this many decimal digits. */
const MOST_DIGITS = 15;
/** A cell shows this many parts of a list or an object, and then an ellipsis. */
const MOST_PARTS = 24;

/** A number to a few significant digits, as people write it: 0.0433, 8.91e-5, 12000. */
export function formatNumber(value: number, digits = 3): string {
  if (Number.isInteger(value) || !Number.isFinite(value)) return String(value);
  if (Math.abs(value) < LEAST_PLAIN) return value.toExponential(digits - 1);
  let rounded = Number(value.toPrecision(digits));
  // A probability just short of 1 is not a certainty, so it takes as many digits as show that.
  const isShortOfOne = value < 1 - ROUNDING;
  while (isShortOfOne && rounded === 1 && digits < MOST_DIGITS) {
    digits++;
    rounded = Number(value.toPrecision(digits));
  }
  return String(rounded);
}

/** A cell of a table for reading. A missing value is blank. */
export function formatCell(value: unknown): string {
  if (typeof value === "number") return formatNumber(value, Math.abs(value) < 1 ? 3 : 4);
  if (typeof value !== "object" || value === null || value instanceof Date) return String(value ?? "");
  const parts = Symbol.iterator in value
    ? Array.from(value as Iterable<unknown>, formatCell)
    : Object.entries(value).map(([name, part]) => `${name}: ${formatCell(part)}`);
  const shown = parts.slice(0, MOST_PARTS).join(", ");
  return parts.length > MOST_PARTS ? `${shown}, …` : shown;
}

/** Spells a name such as `phaseBits` as `phase-bits` or `phase_bits`. */
export function spell(name: string, separator: "-" | "_"): string {
  return name.replace(/[A-Z]/g, (letter) => separator + letter.toLowerCase());
}

/** Writes rising query sizes such as 1, 2, 3, 7 as "K = 1–3, 7". */
export function listSizes(values: readonly number[]): string {
  const runs: number[][] = [];
  for (const value of values) {
    const lastRun = runs.at(-1);
    if (lastRun?.at(-1) === value - 1) lastRun.push(value);
    else runs.push([value]);
  }
  const list = runs.map((run) => run.length > 1 ? `${run[0]}–${run.at(-1)}` : run[0]).join(", ");
  return list ? `K = ${list}` : "no K";
}
