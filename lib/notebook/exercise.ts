import { display } from "../host/jupyter.ts";
import { quote } from "../io/errors.ts";
import { formatCell } from "../io/markup.ts";

/**
 * Tells the reader whether her answer is the expected one: numbers to within `tolerance` (a share of the expected
 * value), and lists and objects part by part. A wrong answer is no error, so that an unsolved exercise stops nothing.
 */
export async function check(
  what: string,
  answer: unknown,
  expected: unknown,
  { tolerance = 1e-4 }: { tolerance?: number } = {},
): Promise<void> {
  const fault = difference(await answer, await expected, tolerance, "it");
  await display({ "text/plain": fault ? `${WRONG} ${what}: not yet, ${fault}.` : `✓ ${what}: right.` });
}

/** Begins the report of a wrong answer, by which `reproduce` knows one. */
export const WRONG = "✗";

function difference(answer: unknown, expected: unknown, tolerance: number, where: string): string | undefined {
  const unlike = `${where} is ${formatCell(answer) || quote(answer)} and should be ${formatCell(expected)}`;
  if (typeof expected === "number") {
    const isClose = typeof answer === "number" && Math.abs(answer - expected) <= tolerance * Math.abs(expected) + 1e-7;
    return isClose ? undefined : unlike;
  }
  if (typeof expected !== "object" || expected === null) return answer === expected ? undefined : unlike;
  if (typeof answer !== "object" || answer === null) return unlike;
  if ("length" in expected && expected.length !== (answer as ArrayLike<unknown>).length) {
    return `${where} has ${(answer as ArrayLike<unknown>).length ?? "no"} items and should have ${expected.length}`;
  }
  for (const [key, part] of Object.entries(expected)) {
    const name = "length" in expected ? `item [${key}]` : key;
    const fault = difference(
      (answer as Record<string, unknown>)[key],
      part,
      tolerance,
      where === "it" ? name : `${name} of ${where}`,
    );
    if (fault) return fault;
  }
}
