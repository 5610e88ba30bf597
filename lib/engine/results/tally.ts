import { addWeighted, NO_SUMS, type WeightedSums } from "../math/statistics.ts";
import type { Outcome } from "../simulate/outcome.ts";
import type { TrialRunner } from "../simulate/runner.ts";
import { gainLossDb } from "./gain_scale.ts";
import { addGroups, addToGroup, emptyGroups, type Groups } from "./groups.ts";
import { addHistograms, addLoss, emptyHistogram, type Histogram } from "./percentiles.ts";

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

/** What a tally keeps of how its trials are spread: for percentiles, and for paired differences. */
export interface Spread {
  readonly histogram: Histogram;
  readonly groups: Groups;
}

/** Sums over trials, from which every statistic follows. */
export interface Tally {
  readonly trials: number;
  /** Σs, Σs², Σl, Σl² and Σs·l, for the small and the large part of each trial's loss. */
  readonly loss: readonly [number, number, number, number, number];
  /** A figure that no trial has had may be missing. */
  readonly figures: { readonly [Name in FigureName]?: WeightedSums };
  /** Missing before the first trial, and in the sums of earlier releases. */
  readonly spread?: Spread;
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

/** The sums of one chunk, while its trials come in. */
class OpenTally {
  #trials: number;
  readonly #loss: [number, number, number, number, number];
  readonly #sums: WeightedSums[];
  readonly #spread: Spread;

  constructor(readonly start: number, done: Tally) {
    this.#trials = done.trials;
    this.#loss = [...done.loss];
    this.#sums = FIGURES.map((name): WeightedSums => [...done.figures[name] ?? NO_SUMS]);
    this.#spread = addSpreads({ histogram: emptyHistogram(), groups: emptyGroups() }, done.spread)!;
  }

  /** The number of the trial that comes next. */
  get next(): number {
    return this.start + this.#trials;
  }

  /** The sums so far, which later trials change in place. */
  get tally(): Tally {
    const figures = Object.fromEntries(FIGURES.map((name, i) => [name, this.#sums[i]]));
    return { trials: this.#trials, loss: this.#loss, figures, spread: this.#spread };
  }

  add(outcome: Outcome): void {
    const { small, large } = outcome.loss;
    this.#loss[0] += small;
    this.#loss[1] += small * small;
    this.#loss[2] += large;
    this.#loss[3] += large * large;
    this.#loss[4] += small * large;
    for (let i = 0; i < FIGURES.length; i++) {
      const name = FIGURES[i]!;
      // Recovery is a mean over spells, and not over trials.
      const count = name === "recovery" ? outcome.spells : 1;
      addWeighted(this.#sums[i]!, outcome[name] ?? NaN, outcome.weight * count);
    }
    addLoss(this.#spread.histogram, gainLossDb(outcome.gain), outcome.weight);
    addToGroup(this.#spread.groups, this.next, outcome);
    this.#trials++;
  }
}

export function runChunk(run: TrialRunner, { start, end, done }: Chunk): Tally {
  const open = new OpenTally(start, done);
  while (open.next < end) open.add(run(open.next));
  return open.tally;
}

/** Takes a point's outcomes in order, and cuts and adds them as a sweep does. */
export class RunningTally {
  #whole = EMPTY_TALLY;
  #chunk = new OpenTally(0, EMPTY_TALLY);

  get trials(): number {
    return this.#chunk.next;
  }

  get total(): Tally {
    return addTallies(this.#whole, this.#chunk.tally);
  }

  add(outcome: Outcome): void {
    this.#chunk.add(outcome);
    const { start, next } = this.#chunk;
    if (next < chunkEnd(start, Infinity)) return;
    this.#whole = this.total;
    this.#chunk = new OpenTally(next, EMPTY_TALLY);
  }
}

export function addSpreads(a: Spread | undefined, b: Spread | undefined): Spread | undefined {
  if (!a || !b) return a ?? b;
  return { histogram: addHistograms(a.histogram, b.histogram), groups: addGroups(a.groups, b.groups) };
}

export function addTallies(a: Tally, b: Tally): Tally {
  const add = <Sums extends readonly number[]>(x: Sums, y: Sums): Sums =>
    x.map((value, i) => value + y[i]!) as unknown as Sums;
  const figures = FIGURES.map((name) => [name, add(a.figures[name] ?? NO_SUMS, b.figures[name] ?? NO_SUMS)]);
  return {
    trials: a.trials + b.trials,
    loss: add(a.loss, b.loss),
    figures: Object.fromEntries(figures),
    spread: addSpreads(a.spread, b.spread),
  };
}
