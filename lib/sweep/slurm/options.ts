// The user's own options for sbatch.
import { FieldError, quote } from "../../engine/support/errors.ts";

const SET_HERE = "beam20q sets it itself", NO_JOB_ID = "sbatch would not answer with a job's id";

/** The options that would break a run: the long name, the letter, and why. */
const REFUSED = [
  ["array", "a", SET_HERE],
  ["output", "o", SET_HERE],
  ["error", "e", SET_HERE],
  ["chdir", "D", SET_HERE],
  ["wrap", null, "beam20q writes the script itself"],
  ["wait", "W", "beam20q waits itself"],
  ["quiet", "Q", NO_JOB_ID],
  ["test-only", null, NO_JOB_ID],
  ["help", "h", NO_JOB_ID],
  ["usage", null, NO_JOB_ID],
  ["version", "V", NO_JOB_ID],
] as const;

/** The variables that stand for such options. */
export const REFUSED_VARIABLES = ["SBATCH_ARRAY_INX", "SBATCH_OUTPUT", "SBATCH_ERROR", "SBATCH_WAIT"];

export function sbatchOptions(text: string): string[] {
  const words = splitWords(text);
  words.forEach((word, i) => {
    // sbatch takes any unique start of a long name, and a letter after others that have no value, as in -HW.
    const start = /^--([^=]+)/.exec(word)?.[1], letter = /^-[HOsv]*(\w)/.exec(word)?.[1];
    const refused = REFUSED.find(([name, short]) => start ? name.startsWith(start) : letter === short);
    if (refused) throw new FieldError("sbatch", text, `leave out --${refused[0]}, since ${refused[2]}`, "conflict");
    // sbatch would take a stray word for the script.
    if (!/^--?\w/.test(word) && !/^(--[^=]+|-[a-z]+)$/i.test(words[i - 1] ?? "")) {
      throw new FieldError("sbatch", text, `${quote(word)} belongs to no option; put quotes around a value's words`);
    }
  });
  return words;
}

/** Splits at spaces, and reads quotes and backslashes as a shell does. Nothing is expanded. */
function splitWords(text: string): string[] {
  const part = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|[^\s'"\\]/gs, word = new RegExp(`(?:${part.source})+`, "gs");
  if (text.replace(word, "").trim()) throw new FieldError("sbatch", text, "a quote or backslash is left open; end it");
  const unquote = (plain: string, single?: string, double?: string, escaped?: string): string =>
    single ?? double?.replace(/\\([$`"\\])/g, "$1") ?? escaped ?? plain;
  return Array.from(text.matchAll(word), ([each]) => each.replace(part, unquote));
}
