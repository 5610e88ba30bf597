// How pilots are shared out over rounds. The constant was tuned on another seed than any that is reported.
import { maxBy, span } from "../math/sequences.ts";

/** A turn's first round must search the whole range, so it has this many times the pilots of each later one. */
const FIRST_ROUND = 1.75;

/** Whole shares of the total, at least 1 each, as nearly in proportion to the weights as can be (Sainte-Laguë's rule). */
export function apportion(total: number, weights: readonly number[]): number[] {
  const shares = weights.map(() => 1);
  const places = span(0, weights.length);
  for (let left = total - shares.length; left > 0; left--) {
    const neediest = maxBy(places, (i) => weights[i]! / (shares[i]! + 0.5));
    shares[neediest]!++;
  }
  return shares;
}

/** The pilots of each round. There are no more rounds than pilots. */
export function roundSizes(pilots: number, rounds: number, firstWeight: number = FIRST_ROUND): number[] {
  const weights = span(0, Math.min(rounds, pilots)).map((round) => round === 0 ? firstWeight : 1);
  return apportion(pilots, weights);
}
