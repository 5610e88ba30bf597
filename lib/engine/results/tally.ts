import { addWeighted, NO_SUMS, type WeightedSums } from "../math/statistics.ts";
import type { Outcome } from "../simulate/outcome.ts";
import type { TrialRunner } from "../simulate/runner.ts";

/** The figures of an outcome whose weighted means are reported. A trial whose figure is NaN is left out of that mean. */
const FIGURES = [
  "largeError",
  "miss",
  "pilots",
  "gain",
  "arrayGain",
  "accuracy",
  "lost",
  "recovery",
  "rounds",
  "rate",
  "flagged",
  "sure",
  "sureAndRight",
  "distanceError",
] as const satisfies (keyof Outcome)[];

export type FigureName = typeof FIGURES[number];

/** Sums over trials, from which every statistic follows. */
export interface Tally {
  readonly trials: number;
  /** Σs, Σs², Σl, Σl² and Σs·l, for the small and the large part of each trial's loss. */
  readonly loss: readonly [number, number, number, number, number];
  /** A figure that no trial has had may be missing. */
  readonly figures: { readonly [Name in FigureName]?: WeightedSums };
}

/** The trials of a chunk. Short chunks share a small run out among workers, and long ones spare a large run messages. */
const CHUNK = { short: 500, long: 2500, longFrom: 20_000 };

export const EMPTY_TALLY: Tally = { trials: 0, loss: [0, 0, 0, 0, 0], figures: {} };

/** The trials start … end − 1, of which `done` holds the first few already. */
export interface Chunk {
  readonly start: number;
  readonly end: number;
  readonly done: Tally;
}

/**
 * The end of the chunk that begins at `start`. Chunks are cut alike whatever the workers or the total,
 * and are added in order, so the sums round alike too.
 */
export function chunkEnd(start: number, trials: number): number {
  const length = start < CHUNK.longFrom ? CHUNK.short : CHUNK.long;
  return Math.min(trials, start + length);
}

export function runChunk(run: TrialRunner, { start, end, done }: Chunk): Tally {
  const loss: [number, number, number, number, number] = [...done.loss];
  const sums = FIGURES.map((name): WeightedSums => [...done.figures[name] ?? NO_SUMS]);
  for (let trial = start + done.trials; trial < end; trial++) {
    const outcome = run(trial);
    const { small, large } = outcome.loss;
    loss[0] += small;
    loss[1] += small * small;
    loss[2] += large;
    loss[3] += large * large;
    loss[4] += small * large;
    for (let i = 0; i < FIGURES.length; i++) {
      const name = FIGURES[i]!;
      // Recovery is a mean over spells, and not over trials.
      const count = name === "recovery" ? outcome.spells : 1;
      addWeighted(sums[i]!, outcome[name] ?? NaN, outcome.weight * count);
    }
  }
  return { trials: end - start, loss, figures: Object.fromEntries(FIGURES.map((name, i) => [name, sums[i]])) };
}

/** Takes a point's outcomes in order, and cuts and adds them as a sweep does. */
export class RunningTally {
  #whole = EMPTY_TALLY;
  #chunk = EMPTY_TALLY;

  get total(): Tally {
    return addTallies(this.#whole, this.#chunk);
  }

  add(outcome: Outcome): void {
    const start = this.#whole.trials;
    const end = start + this.#chunk.trials + 1;
    this.#chunk = runChunk(() => outcome, { start, end, done: this.#chunk });
    if (end === chunkEnd(start, Infinity)) {
      this.#whole = this.total;
      this.#chunk = EMPTY_TALLY;
    }
  }
}

export function addTallies(a: Tally, b: Tally): Tally {
  const add = <Sums extends readonly number[]>(x: Sums, y: Sums): Sums =>
    x.map((value, i) => value + y[i]!) as unknown as Sums;
  const figures = FIGURES.map((name) => [name, add(a.figures[name] ?? NO_SUMS, b.figures[name] ?? NO_SUMS)]);
  return { trials: a.trials + b.trials, loss: add(a.loss, b.loss), figures: Object.fromEntries(figures) };
}
