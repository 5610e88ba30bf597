// Searches among the indices 0 … count − 1, where each look at one is dear.
import { maxBy } from "../../engine/math/sequences.ts";

/** A peak is flat, so it is placed only to this share of its index. */
const PEAK_TOLERANCE = 1 / 8;

/** Whether an index passes. It is taken to be false up to some index, and true from there on. */
export type Test = (index: number) => Promise<boolean>;

/** Every index up to `fails` fails, and every one from `passes` on passes. Those may be −1 and the count. */
export interface Bracket {
  readonly fails: number;
  readonly passes: number;
}

/** Walks from `start` towards the change, with a stride that doubles. */
export async function gallop(count: number, start: number, firstStride: number, test: Test): Promise<Bracket> {
  const startPasses = await test(start);
  const end = startPasses ? 0 : count - 1;
  let last = start;
  for (let stride = firstStride; last !== end; stride *= 2) {
    const next = startPasses ? Math.max(end, last - stride) : Math.min(end, last + stride);
    if (await test(next) !== startPasses) return { fails: Math.min(last, next), passes: Math.max(last, next) };
    last = next;
  }
  return startPasses ? { fails: -1, passes: 0 } : { fails: count - 1, passes: count };
}

/** Halves the bracket until it spans `width` indices or fewer. */
export async function bisect({ fails, passes }: Bracket, test: Test, width = 1): Promise<Bracket> {
  while (passes - fails > width) {
    const middle = (fails + passes) >> 1;
    if (await test(middle)) passes = middle;
    else fails = middle;
  }
  return { fails, passes };
}

/**
 * The peak of a score that rises and then falls, as a net rate does with the pilots. It begins from the best of those
 * `tried`, and halves the wider gap beside it, until both gaps are closed or the score is `enough`.
 */
export async function climb(
  tried: readonly number[],
  scoreOf: (index: number) => Promise<number>,
  enough: number,
): Promise<number> {
  const scores = new Map<number, number>();
  for (const index of tried.toSorted((a, b) => a - b)) scores.set(index, await scoreOf(index));
  let best = maxBy([...scores.keys()], (index) => scores.get(index)!);
  let left = [...scores.keys()].findLast((index) => index < best) ?? best;
  let right = [...scores.keys()].find((index) => index > best) ?? best;
  let bestScore = scores.get(best)!;
  while (bestScore < enough && Math.max(best - left, right - best) > Math.max(1, PEAK_TOLERANCE * best)) {
    const goesLeft = best - left > right - best;
    const next = (best + (goesLeft ? left : right)) >> 1;
    const score = await scoreOf(next);
    if (score > bestScore) {
      if (goesLeft) right = best;
      else left = best;
      best = next;
      bestScore = score;
    } else if (goesLeft) left = next;
    else right = next;
  }
  return best;
}

/** The neighbours among some indices between which a test turns from failing to passing, from left to right. */
export function crossingsOf(indices: readonly number[], passes: (index: number) => boolean): Bracket[] {
  const sorted = indices.toSorted((a, b) => a - b);
  const pairs = sorted.slice(1).map((index, i) => ({ fails: sorted[i]!, passes: index }));
  return pairs.filter((pair) => !passes(pair.fails) && passes(pair.passes));
}
