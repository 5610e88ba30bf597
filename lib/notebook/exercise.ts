import { display } from "../host/jupyter.ts";
import { difference } from "./difference.ts";
import { hintFor } from "./hints.ts";

/**
 * Tells the reader whether her answer is the expected one: numbers to within `tolerance` (a share of the expected
 * value), and lists and objects part by part. A mistake that it recognises gets a hint. A wrong answer is no error, so
 * that an unsolved exercise stops nothing.
 *
 * ```ts
 * import { check } from "@beam20q/beam20q/notebook";
 *
 * await check("A hundredth in dB", 10 * Math.log10(0.01), -20); // ✓ A hundredth in dB: right.
 * ```
 *
 * @param what The name of the exercise, which the report repeats.
 * @param answer The reader's value, or a promise of it.
 * @param expected The right value, or a promise of it.
 * @param options The `tolerance`, 0.0001 by default.
 */
export async function check(
  what: string,
  answer: unknown,
  expected: unknown,
  options: { tolerance?: number } = {},
): Promise<void> {
  await display({ "text/plain": await reportOn(what, answer, expected, options) });
}

/** Begins the report of a wrong answer, by which `reproduce` knows one. */
export const WRONG = "✗";

/** The text that `check` shows. */
export async function reportOn(
  ...[what, answer, expected, { tolerance = 1e-4 } = {}]: Parameters<typeof check>
): Promise<string> {
  const fault = difference(await answer, await expected, tolerance);
  if (!fault) return `✓ ${what}: right.`;
  const hint = hintFor(what, fault);
  return `${WRONG} ${what}: not yet, ${fault.text}.${hint ? `\n  Hint: ${hint}` : ""}`;
}
