// How pilots are shared out over rounds. The constant was tuned on another seed than any that is reported.
import { apportion, span } from "../math/sequences.ts";

/** A turn's first round must search the whole range, so it has this many times the pilots of each later one. */
const FIRST_ROUND = 1.75;

/** The pilots of each round. There are no more rounds than pilots. */
export function roundSizes(pilots: number, rounds: number, firstWeight: number = FIRST_ROUND): number[] {
  const weights = span(0, Math.min(rounds, pilots)).map((round) => round === 0 ? firstWeight : 1);
  return apportion(pilots, weights);
}
