// Queries matched to the channel. Half of the mass is the best question only if a query's size leaves the noise alone.
import { type Query, TIE } from "./query.ts";
import { sortPM } from "./searches.ts";

/** How much asking this would tell, in any unit. */
export type AcquisitionScore = (query: Query) => number;

/** Another size must beat sortPM's own by more than single precision rounds. */
const MARGIN = 1e-4;

/**
 * sortPM's order, cut where its acquisition score is highest. It tries sortPM's own size, twice that, and its halves, until two
 * in a row are no better. Each refinement then tries the sizes that lie halfway, by ratio, beside the best.
 */
export function matchedQuery(mass: Float64Array, score: AcquisitionScore, refinements = 0): Query {
  const half = sortPM(mass), largest = Math.max(half.length, Math.min(mass.length >> 1, 2 * half.length + 2));
  const order = withNextHeaviest(half, mass, largest), tried = [half.length];
  let best = half, most = score(half);
  const isBetter = (size: number): boolean => {
    if (size < 1 || size > largest || tried.includes(size)) return false;
    tried.push(size);
    const query = order.slice(0, size), value = score(query);
    if (!(value > most + MARGIN * Math.abs(most))) return false;
    [best, most] = [query, value];
    return true;
  };
  for (let size = half.length >> 1, misses = 0; size >= 1 && misses < 2; size >>= 1) {
    misses = isBetter(size) ? 0 : misses + 1;
  }
  if (best === half) isBetter(2 * half.length);
  for (let round = 0, ratio = Math.SQRT2; round < refinements; round++, ratio = Math.sqrt(ratio)) {
    const { length } = best;
    if (isBetter(Math.min(length - 1, Math.round(length / ratio)))) continue;
    isBetter(Math.max(length + 1, Math.round(length * ratio)));
  }
  return best;
}

/** The heaviest cells, and after them the next, up to `length`. Ties go to lower cells. */
function withNextHeaviest(heaviest: Query, mass: Float64Array, length: number): number[] {
  const order = [...heaviest], isTaken = new Uint8Array(mass.length);
  for (const cell of heaviest) isTaken[cell] = 1;
  for (let cell = 0; cell < mass.length; cell++) {
    if (isTaken[cell]) continue;
    let at = order.length;
    for (const lighter = mass[cell]! * (1 - TIE); at > heaviest.length && mass[order[at - 1]!]! < lighter; at--) {
      if (at < length) order[at] = order[at - 1]!;
    }
    if (at < length) order[at] = cell;
  }
  return order;
}
