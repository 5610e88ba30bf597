// How the best beam and its power change from one row to the next, learned from rows that follow each other.
import { mean, span, sum } from "../math/sequences.ts";
import { distanceBetween, type Layout, stepBetween } from "./layout.ts";

export interface Motion {
  /** For each beam, the chance of each beam being the best in the next row. */
  readonly moves: readonly Float64Array[];
  /** The variance of the change in the best beam's power, in dB². */
  readonly levelVariance: number;
}

/** A row's best beam and its power. */
export interface Peak {
  readonly beam: number;
  readonly db: number;
}

/** The law that all beams share counts as this many moves that were seen from one beam. */
const SHARED_MOVES = 30;
/** However smooth the route was, it may jump. */
const LEAST_JUMP = 0.01;
/** The rounds of expectation and maximisation. */
const ROUNDS = 20;

/**
 * A move is either a step, with one law for all beams, or a jump to anywhere by the beams' `shares`. Expectation and
 * maximisation find the two. Rows in no order leave only jumps.
 */
export function learnMotion(pairs: readonly (readonly [Peak, Peak])[], layout: Layout, shares: Float64Array): Motion {
  const all = span(0, layout.beams);
  const { width } = layout;
  const stepOf = (from: number, to: number): number => {
    const [rows, columns] = stepBetween(layout, from, to);
    return Math.abs(rows) * width + Math.abs(columns);
  };
  // A step and its mirror images are alike, and before any is seen, each is half as likely as the next shorter one.
  const mirrors = all.map((step) => (step >= width ? 2 : 1) * (step % width > 0 ? 2 : 1));
  const guess = all.map((step) => 0.5 ** distanceBetween(layout, 0, step));
  const moved = pairs.map(([from, to]) => ({ step: stepOf(from.beam, to.beam), share: shares[to.beam]! }));
  let steps = guess.map((count, step) => count / sum(guess) / mirrors[step]!);
  let jump = 0.5;
  for (let round = 0; round < ROUNDS; round++) {
    const counts = guess.slice();
    // Each move counts by the chance that it was a step: (1 − jump)·P(step) / ((1 − jump)·P(step) + jump·share).
    for (const { step, share } of moved) counts[step]! += 1 / (1 + jump * share / ((1 - jump) * steps[step]!));
    const total = sum(counts);
    // Half a step and half a jump are counted beside the moves that were seen.
    const stepShare = (total - sum(guess) + 0.5) / (pairs.length + 1);
    jump = Math.max(LEAST_JUMP, 1 - stepShare);
    steps = counts.map((count, step) => count / total / mirrors[step]!);
  }
  const moves = all.map((from) => {
    const stepped = all.map((to) => steps[stepOf(from, to)]!);
    const within = sum(stepped);
    return Float64Array.from(all, (to) => SHARED_MOVES * ((1 - jump) * stepped[to]! / within + jump * shares[to]!));
  });
  for (const [from, to] of pairs) moves[from.beam]![to.beam]!++;
  return {
    moves: moves.map((row) => {
      const total = sum(row);
      return row.map((count) => count / total);
    }),
    levelVariance: pairs.length > 0 ? mean(pairs.map(([from, to]) => (to.db - from.db) ** 2)) : Infinity,
  };
}
