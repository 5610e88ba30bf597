import { toRadians } from "../math/units.ts";
import type { Scenario } from "../scenario/scenario.ts";
import type { TrialRunner } from "../simulate/simulator.ts";

/** An error past this share of the range is large: a lost signal, not a matter of resolution. */
const LARGE_ERROR = 0.05;

const ZERO = {
  trials: 0,
  /** Σe² and Σe⁴ over the small errors. */
  smallLoss: 0,
  smallLossSquared: 0,
  largeErrors: 0,
  largeLoss: 0,
  largeLossSquared: 0,
  misses: 0,
  pilots: 0,
  gain: 0,
  gainSquared: 0,
  /** Trials that had 1-bit answers. */
  answered: 0,
  accuracy: 0,
  accuracySquared: 0,
};

/** Sums over trials, from which every statistic follows. */
export type Tally = Readonly<typeof ZERO>;

export const EMPTY_TALLY: Tally = ZERO;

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
  return Math.min(trials, start + (start < 20_000 ? 500 : 2500));
}

export function rangeWidth({ range }: Scenario): number {
  return toRadians(range[1] - range[0]);
}

export function runChunk(run: TrialRunner, scenario: Scenario, { start, end, done }: Chunk): Tally {
  const tally = { ...done }, largeLoss = (LARGE_ERROR * rangeWidth(scenario)) ** 2;
  for (let trial = start + done.trials; trial < end; trial++) {
    const { angle, estimate, missed, pilots, gain, accuracy } = run(trial), loss = (estimate - angle) ** 2;
    tally.trials++;
    if (loss > largeLoss) {
      tally.largeErrors++;
      tally.largeLoss += loss;
      tally.largeLossSquared += loss * loss;
    } else {
      tally.smallLoss += loss;
      tally.smallLossSquared += loss * loss;
    }
    if (missed) tally.misses++;
    tally.pilots += pilots;
    tally.gain += gain;
    tally.gainSquared += gain * gain;
    if (Number.isNaN(accuracy)) continue;
    tally.answered++;
    tally.accuracy += accuracy;
    tally.accuracySquared += accuracy * accuracy;
  }
  return tally;
}

export function addTallies(a: Tally, b: Tally): Tally {
  const total = { ...a };
  for (const name of Object.keys(ZERO) as (keyof Tally)[]) total[name] += b[name];
  return total;
}
