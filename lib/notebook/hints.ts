// Guesses a reader's mistake from the value that it gave, so that no hint has to stand in her cell.
import type { Difference } from "./difference.ts";
import { MISTAKES } from "./mistakes/table.ts";

/** A mistake's value is copied from a report, which has three digits. */
function isAbout(value: unknown, target: unknown): boolean {
  return Object.is(value, target) ||
    (typeof value === "number" && typeof target === "number" && Math.abs(value - target) <= 0.005 * Math.abs(target));
}

/** The hint of the known mistake that fails the check `what` in this way, or else one at a slip that any code may have. */
export function hintFor(what: string, { answer, expected }: Difference): string | undefined {
  const known = Object.values(MISTAKES).flat().find(({ fails: [check, value] }) =>
    check === what && isAbout(answer, value)
  );
  if (known) return known.hint;
  if (answer === undefined) return "Nothing came back. Is a `return` missing, or an index past the end of a list?";
  if (Number.isNaN(answer)) {
    return "NaN comes from 0/0, or from arithmetic on what is no number: `undefined`, a whole list, a tensor.";
  }
  if (typeof answer === "string" && typeof expected === "number") return "That is text. Return the number itself.";
  if (typeof expected !== "number" || expected === 0) return undefined;
  if (isAbout(answer, -expected)) return "Only the sign is wrong.";
  if ([180 / Math.PI, Math.PI / 180].some((factor) => isAbout(answer, expected * factor))) {
    return "It is off by the factor between degrees and radians.";
  }
}
