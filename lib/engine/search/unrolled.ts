// Several questions at once, from a search that asks one at a time. The later ones cannot wait for the answers to the
// earlier ones, so each is prepared for every answer.
import { sum } from "../math/sequences.ts";
import { crossingQueries, likelyCells } from "./crossing.ts";
import type { Query, Search } from "./query.ts";

/**
 * The first query is the search's own. The queries so far part the likely cells into groups that would all give the
 * same answers. The next query joins what the search would ask within each group, given that the truth lies there.
 * Once each group is one cell, the queries are repeated. If the search stops splitting before that, as one that asks
 * about all likely cells at once does, the rest of the round has the queries of a Gray code.
 */
export function unrolledQueries(search: Search, mass: Float64Array, count: number): Query[] {
  const queries = [search(mass)];
  let groups = [likelyCells(mass)];
  while (queries.length < count) {
    const asked = new Set(queries.at(-1));
    groups = groups.flatMap((group) => [...Map.groupBy(group, (cell) => asked.has(cell)).values()]);
    const next = groups.flatMap((group) => askWithin(search, mass, group));
    if (next.length > 0) queries.push(next);
    else if (groups.every(({ length }) => length === 1)) break;
    else queries.push(...crossingQueries(mass, count - queries.length));
  }
  return Array.from({ length: count }, (_, i) => queries[i % queries.length]!);
}

/** The part of a group that the search asks about. It is empty if the search would not split the group. */
function askWithin(search: Search, mass: Float64Array, group: readonly number[]): number[] {
  const total = sum(group.map((cell) => mass[cell]!));
  if (group.length < 2 || total === 0) return [];
  const given = new Float64Array(mass.length);
  for (const cell of group) given[cell] = mass[cell]! / total;
  const asked = new Set(search(given));
  const inside = group.filter((cell) => asked.has(cell));
  return inside.length < group.length ? inside : [];
}
