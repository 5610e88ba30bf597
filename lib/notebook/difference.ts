// Where an answer first departs from the expected one.
import { quote } from "../engine/support/errors.ts";
import { formatCell } from "../engine/support/markup.ts";

export interface Difference {
  /** In words, as "item [1] is 3 and should be 2". */
  readonly text: string;
  readonly answer: unknown;
  readonly expected: unknown;
}

/** Beside the largest number of a list, this share of it counts as 0. A lone 0 has no scale, and is given that of 1. */
const NEGLIGIBLE = 1e-7;
/** What arithmetic leaves of a true 0, as in sin π. */
const ROUNDING = 1e-14;

/** Compares numbers to within `tolerance`, a share of the expected value, and lists and objects part by part. */
export function difference(
  answer: unknown,
  expected: unknown,
  tolerance: number,
  where = "it",
  scale = expected === 0 ? 1 : 0,
): Difference | undefined {
  const unlike = (text = `is ${formatCell(answer) || quote(answer)} and should be ${formatCell(expected)}`) => (
    { text: `${where} ${text}`, answer, expected }
  );
  if (answer === expected) return undefined;
  if (typeof expected === "number") {
    const slack = tolerance * Math.abs(expected) + NEGLIGIBLE * scale + ROUNDING;
    return typeof answer === "number" && slack < Infinity && Math.abs(answer - expected) <= slack
      ? undefined
      : unlike();
  }
  if (typeof expected !== "object" || expected === null || typeof answer !== "object" || answer === null) {
    return unlike();
  }
  const isList = "length" in expected, { length } = answer as ArrayLike<unknown>;
  if (isList && expected.length !== length) {
    return unlike(`has ${length ?? "no"} items and should have ${expected.length}`);
  }
  const largest = isList ? largestOf(Object.values(expected)) : 0;
  for (const [key, part] of Object.entries(expected)) {
    const name = isList ? `item [${key}]` : key;
    const found = difference(
      (answer as Record<string, unknown>)[key],
      part,
      tolerance,
      where === "it" ? name : `${name} of ${where}`,
      largest > ROUNDING ? largest : undefined,
    );
    if (found) return found;
  }
}

function largestOf(items: readonly unknown[]): number {
  return items.reduce<number>((most, item) => Number.isFinite(item) ? Math.max(most, Math.abs(Number(item))) : most, 0);
}
