import { distance } from "fastest-levenshtein";
import { quote, type Warn, warnOnConsole } from "./errors.ts";

/** A text of at least this many letters may be the start of a name, which then counts as one edit away. */
const SHORTEST_PREFIX = 4;
/** A name is near within `edits` edits, or within one edit for every `lettersAnEdit` letters typed if that is more. */
const NEAR = { edits: 2, lettersAnEdit: 3 };

/** `did you mean X?` for the nearest of the names, or `otherwise` if none is near. */
export function suggest(typed: string, names: readonly string[], otherwise: string): string {
  function editsTo(name: string): number {
    if (typed.length >= SHORTEST_PREFIX && name.startsWith(typed)) return 1;
    return distance(typed.toLowerCase(), name.toLowerCase());
  }
  const nearest = names.toSorted((a, b) => editsTo(a) - editsTo(b))[0];
  if (nearest === undefined) return otherwise;
  const mostEdits = Math.max(NEAR.edits, typed.length / NEAR.lettersAnEdit);
  return editsTo(nearest) <= mostEdits ? `did you mean ${nearest}?` : otherwise;
}

/** Warns of each key of an object that is not read. The key is not refused, since programs that pass one still work. */
export function warnOfUnknownKeys(
  owner: string,
  given: object,
  known: readonly string[],
  warn: Warn = warnOnConsole,
): void {
  for (const key of Object.keys(given).filter((key) => !known.includes(key))) {
    const remedy = suggest(key, known, `it reads ${known.join(", ")}`);
    warn(`${owner} ignores the key ${quote(key)}: ${remedy}`, { code: "unknown-key", field: key });
  }
}
