import { distance } from "fastest-levenshtein";

/** `did you mean X?` for the nearest of the names, or `otherwise` if none is near. */
export function suggest(typed: string, names: readonly string[], otherwise: string): string {
  const cost = (name: string): number =>
    typed.length > 3 && name.startsWith(typed) ? 1 : distance(typed.toLowerCase(), name.toLowerCase());
  const nearest = names.toSorted((a, b) => cost(a) - cost(b))[0];
  return nearest !== undefined && cost(nearest) <= Math.max(2, typed.length / 3)
    ? `did you mean ${nearest}?`
    : otherwise;
}
