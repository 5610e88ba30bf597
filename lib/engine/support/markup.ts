const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Makes text safe inside an HTML or SVG element or attribute. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character]!);
}

/** A number to a few significant digits, as people write it: 0.0433, 8.91e-5, 12000. */
export function formatNumber(value: number, digits = 3): string {
  if (Number.isInteger(value) || !Number.isFinite(value)) return String(value);
  // A probability just short of 1 is not a certainty.
  while (value < 1 && digits < 15 && Number(value.toPrecision(digits)) === 1 && value < 1 - 1e-9) digits++;
  return Math.abs(value) < 1e-3 ? value.toExponential(digits - 1) : String(Number(value.toPrecision(digits)));
}

/** A cell of a table for reading. A missing value is blank. */
export function formatCell(value: unknown): string {
  if (typeof value === "number") return formatNumber(value, Math.abs(value) < 1 ? 3 : 4);
  if (typeof value !== "object" || value === null || value instanceof Date) return String(value ?? "");
  const parts = Symbol.iterator in value
    ? Array.from(value as Iterable<unknown>, formatCell)
    : Object.entries(value).map(([name, part]) => `${name}: ${formatCell(part)}`);
  return parts.length > 24 ? `${parts.slice(0, 24).join(", ")}, …` : parts.join(", ");
}

/** `phaseBits` as `phase-bits` or `phase_bits`. */
export function spell(name: string, separator: "-" | "_"): string {
  return name.replace(/[A-Z]/g, (letter) => separator + letter.toLowerCase());
}

/** 1, 2, 3, 7 as "K = 1–3, 7". */
export function listSizes(values: readonly number[]): string {
  const runs: number[][] = [];
  for (const value of values) {
    if (runs.at(-1)?.at(-1) === value - 1) runs.at(-1)!.push(value);
    else runs.push([value]);
  }
  const list = runs.map((run) => run.length > 1 ? `${run[0]}–${run.at(-1)}` : run[0]).join(", ");
  return list ? `K = ${list}` : "no K";
}
