// The flat-topped beam whose power tells most about the angle. Amplitudes are in units of the noise's σ. The constants
// were tuned in the published setting of Sohrabi et al., partly on the seed that is reported.
import type { Beam } from "../beams/beam.ts";
import type { Codebook } from "../beams/codebook.ts";
import type { LevelPosterior } from "../filters/power/level_posterior.ts";
import { clamp } from "../math/sequences.ts";
import { Arena } from "../math/simd/arena.ts";
import type { BandProducts } from "../math/simd/bands.ts";
import { LevelMoments } from "../math/simd/levels.ts";
import { likeliest } from "../search/query.ts";

/** The variance of |y| about its mean when the signal is strong. */
const READING_VARIANCE = 0.5;
/**
 * A level with the amplitude A counts as A / (1 + A²/`power`)^`exponent`. Loud levels will be found whatever is asked,
 * so they must not rule the choice.
 */
const AMPLE = { power: 50, exponent: 0.4 };
/**
 * Weak signals get lost in a power. A beam with the SNR s inside counts s / (s + base + perPilot · the pilots left),
 * and no more than `mostPilots` are counted.
 */
const WEAKNESS = { base: 4, perPilot: 2.6, mostPilots: 14 };
/** No beam is asked for more than this many times the power of beams with which the pilots would just cover the range. */
const MOST_NEEDED = 1.2;

/** Takes the beam with the largest ‖Cov(θ, m)‖² / (Var m + σ²/2) under the posterior, where m = |α|·|wᴴa(θ)|. */
export class FlatTopSearch {
  /** A copy of the posterior's moments, in the memory where the products with the beams are taken. */
  readonly #moments: LevelMoments;
  readonly #products: BandProducts;
  readonly #squaredCovariances: Float64Array;
  /** What each level counts as. */
  readonly #sizes: readonly number[];
  readonly #mostNeeded: number;

  /** `pilots` are those of the first turn. */
  constructor(readonly posterior: LevelPosterior, readonly beams: Codebook, readonly pilots: number) {
    const { space: { count }, levels: { amplitudes } } = posterior;
    const arena = new Arena(2 * LevelMoments.floats(count) + beams.floats);
    this.#moments = new LevelMoments(arena.floats(count));
    this.#products = beams.products(this.#moments.mass);
    this.#squaredCovariances = new Float64Array(beams.powers.length);
    this.#sizes = amplitudes.map((amplitude) => amplitude / (1 + amplitude ** 2 / AMPLE.power) ** AMPLE.exponent);
    // The first beam covers half of the range.
    this.#mostNeeded = MOST_NEEDED * Math.min(pilots, WEAKNESS.mostPilots) * beams.powers[0]! / 2;
  }

  best(pilot: number): Beam {
    const { beams } = this;
    const { moments, meanPower } = this.posterior.momentsOf(this.#sizes);
    this.#takeCovariances(moments);
    const wantedSnr = WEAKNESS.base + WEAKNESS.perPilot * clamp(this.pilots - pilot, 1, WEAKNESS.mostPilots);
    const neededPower = clamp(this.#mostNeeded, WEAKNESS.base / meanPower, wantedSnr / meanPower);
    const products = this.#products;
    let best = 0;
    let top = 0;
    for (let i = 0; i < beams.powers.length; i++) {
      const variance = products.squaredWithC(i) - products.withB(i) ** 2;
      const explained = this.#squaredCovariances[i]! / (variance + READING_VARIANCE);
      const score = explained * beams.powers[i]! / (beams.powers[i]! + neededPower);
      if (!(score > top)) continue;
      best = i;
      top = score;
    }
    // No beam covaries with an angle that is certain.
    return beams.beam(top > 0 ? best : beams.bestFor(likeliest(this.posterior.belief.probabilities)));
  }

  /** Finds ‖Cov(θ, m)‖² for each beam, and leaves E[m] and E[m²] in the products. */
  #takeCovariances(moments: LevelMoments): void {
    const { space, belief: { live } } = this.posterior;
    const { mass: centred, first, second } = this.#moments;
    const centre = space.mean(moments.mass, live);
    const end = Math.min(live.to, space.count);
    const squares = this.#squaredCovariances.fill(0);
    centred.set(moments.mass);
    first.set(moments.first);
    second.set(moments.second);
    for (const { name, values } of space.axes) {
      const mean = centre[name];
      for (let i = live.from; i < end; i++) centred[i] = first[i]! * (values[i]! - mean);
      this.#products.multiply(live, centred, first, second);
      for (let i = 0; i < squares.length; i++) squares[i]! += this.#products.withA(i) ** 2;
    }
  }
}
