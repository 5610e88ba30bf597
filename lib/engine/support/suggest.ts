import { distance } from "fastest-levenshtein";
import { quote, type Warn, warnOnConsole } from "./errors.ts";

/** `did you mean X?` for the nearest of the names, or `otherwise` if none is near. */
export function suggest(typed: string, names: readonly string[], otherwise: string): string {
  const cost = (name: string): number =>
    typed.length > 3 && name.startsWith(typed) ? 1 : distance(typed.toLowerCase(), name.toLowerCase());
  const nearest = names.toSorted((a, b) => cost(a) - cost(b))[0];
  return nearest !== undefined && cost(nearest) <= Math.max(2, typed.length / 3)
    ? `did you mean ${nearest}?`
    : otherwise;
}

/** Says that a key of an object was not read. A warning, since programs that pass one have worked so far. */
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
