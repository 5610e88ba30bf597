// Queries matched to the channel. Half of the mass is the best question only if a query's size leaves the noise alone.
import { type Query, TIE } from "./query.ts";
import { sortPM } from "./searches.ts";

/** How much asking this would tell, in any unit. */
export type AcquisitionScore = (query: Query) => number;

/** Another size must beat sortPM's own by more than single precision rounds. */
const MARGIN = 1e-4;
/** Halving stops once this many sizes in a row are no better. */
const MOST_MISSES = 2;

/**
 * sortPM's order, cut where its acquisition score is highest. The sizes tried are sortPM's own, its halves, and twice
 * it if no half is better. Each refinement then tries the sizes that lie halfway, by ratio, beside the best.
 */
export function matchedQuery(mass: Float64Array, score: AcquisitionScore, refinements = 0): Query {
  const half = sortPM(mass);
  const largest = Math.max(half.length, Math.min(mass.length >> 1, 2 * half.length + 2));
  const order = withNextHeaviest(half, mass, largest);
  const tried = [half.length];
  let best = half;
  let bestScore = score(half);
  /** Makes the query of this size the best if it is, and says whether it was. */
  const trySize = (size: number): boolean => {
    if (size < 1 || size > largest || tried.includes(size)) return false;
    tried.push(size);
    const query = order.slice(0, size);
    const value = score(query);
    if (!(value > bestScore + MARGIN * Math.abs(bestScore))) return false;
    best = query;
    bestScore = value;
    return true;
  };
  let misses = 0;
  for (let size = half.length >> 1; size >= 1 && misses < MOST_MISSES; size >>= 1) {
    const isBetter = trySize(size);
    misses = isBetter ? 0 : misses + 1;
  }
  if (best === half) trySize(2 * half.length);
  let ratio = Math.SQRT2;
  for (let round = 0; round < refinements; round++) {
    const { length } = best;
    const isSmallerBetter = trySize(Math.min(length - 1, Math.round(length / ratio)));
    if (!isSmallerBetter) trySize(Math.max(length + 1, Math.round(length * ratio)));
    ratio = Math.sqrt(ratio);
  }
  return best;
}

/** The heaviest cells, and after them the next, up to `length`. Ties go to lower cells. */
function withNextHeaviest(heaviest: Query, mass: Float64Array, length: number): number[] {
  const order = [...heaviest];
  const isTaken = new Uint8Array(mass.length);
  for (const cell of heaviest) isTaken[cell] = 1;
  for (let cell = 0; cell < mass.length; cell++) {
    if (isTaken[cell]) continue;
    // An insertion sort that drops whatever falls past `length`.
    const lighter = mass[cell]! * (1 - TIE);
    let at = order.length;
    while (at > heaviest.length && mass[order[at - 1]!]! < lighter) {
      if (at < length) order[at] = order[at - 1]!;
      at--;
    }
    if (at < length) order[at] = cell;
  }
  return order;
}
