// A bit's true probability under each hypothesis. Amplitudes are in the units of thresholds.ts.
import { quickMarcumQ } from "../math/marcum.ts";
import { padded } from "../math/simd/arena.ts";
import type { FinePosterior } from "../search/fine_posterior.ts";
import { informativeThreshold } from "./thresholds.ts";

/** No bit rules a hypothesis out: it keeps at least this likelihood. */
const LEAST_LIKELIHOOD = 1e-9;
/** The log-likelihood is tabulated against amplitude − threshold, which spares a logarithm for each hypothesis. */
const REACH = 6, DENSITY = 6, LAST = 2 * REACH * DENSITY;
/** The kernel keeps a histogram of 32 bins for each of its lanes. */
const LANES = 4, LANE_FLOATS = 64;

/** The floats that `Amplitudes` takes from its posterior's arena. */
export const AMPLITUDE_FLOATS: number = padded(2 * LAST + 2) + LANES * LANE_FLOATS + padded(2);

/** The beam's amplitude under each hypothesis, made in place from the posterior's `response`. */
export class Amplitudes {
  readonly #table: Float32Array;
  readonly #bins: Float32Array;
  readonly #moments: Float32Array;
  readonly #bytes: number;

  constructor(readonly posterior: FinePosterior) {
    this.#table = posterior.arena.floats(2 * LAST + 2);
    this.#bins = posterior.arena.floats(LANES * LANE_FLOATS);
    this.#moments = posterior.arena.floats(2);
    this.#bytes = 4 * posterior.awake.to;
  }

  /** Replaces the response by its magnitude. */
  takeMagnitudes(): void {
    const { arena, at } = this.posterior;
    arena.kernels.magnitudes(0, this.#bytes, at.re, at.im);
  }

  scale(factor: number): void {
    const { arena, at } = this.posterior;
    arena.kernels.scaleWithMoments(this.#bytes, at.re, factor, at.probabilities, this.#moments.byteOffset);
  }

  /** After `scale`: the threshold whose bit has the most mutual information with the angle. */
  bestThreshold(): number {
    const { arena, at, live } = this.posterior, mean = this.#moments[0]!, bins = this.#bins;
    const spread = Math.sqrt(Math.max(0, this.#moments[1]! - mean * mean));
    return informativeThreshold(mean, spread, (low, density, histogram) => {
      const count = histogram.length / 2;
      bins.fill(0);
      arena.kernels.histogram(
        4 * live.from,
        4 * live.to,
        at.re,
        at.probabilities,
        low,
        density,
        count - 1,
        bins.byteOffset,
      );
      for (let i = 0; i < 2 * count; i++) {
        histogram[i] = bins[i]! + bins[LANE_FLOATS + i]! + bins[2 * LANE_FLOATS + i]! + bins[3 * LANE_FLOATS + i]!;
      }
    });
  }

  /** Bayes' rule with P(yes | θ) = Q₁(amplitude at θ, threshold). */
  observe(threshold: number, yes: boolean): void {
    const { arena, at } = this.posterior, table = this.#table;
    // No amplitude is below 0, so the entries for those are never read.
    for (let i = Math.max(0, Math.floor((REACH - threshold) * DENSITY) - 1), chance = NaN, log = 0; i <= LAST; i++) {
      const q = quickMarcumQ(Math.abs(threshold + i / DENSITY - REACH), threshold),
        next = Math.max(yes ? q : 1 - q, LEAST_LIKELIHOOD);
      if (next !== chance) log = Math.log(chance = next);
      table[2 * i] = log;
      if (i > 0) table[2 * i - 1] = table[2 * i]! - table[2 * i - 2]!;
    }
    arena.kernels.addTabulated(this.#bytes, at.logs, at.re, threshold - REACH, DENSITY, LAST, table.byteOffset);
    this.posterior.refresh();
  }
}
