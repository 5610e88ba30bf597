import type { Belief } from "../beams/questioner.ts";
import type { Space } from "../beams/space.ts";
import type { AnglePrior } from "../channel/angle_prior.ts";
import { quickMarcumQ } from "../math/marcum.ts";
import { Arena } from "../math/simd/arena.ts";
import { type BlurredGains, riceStep, scaleAndAdd } from "../math/simd/levels.ts";
import { BORDERS, type ComplexFloats, type Floats, padded } from "../math/simd/vectors.ts";
import { type Stretch, stretchOver } from "../math/stretch.ts";
import type { Levels } from "./levels.ts";
import { posteriorOver } from "./prior.ts";

/** A probability under this is dropped for good, and with it the work on its level or its end of the range. */
const LEAST_PROBABILITY = 1e-10;
/** No reading counts against a hypothesis by more than this in the log, so one that fits none is passed over. */
const LEAST_EXPONENT = -30;

/** A joint posterior over the angle and the level of |α|, in units of the noise's σ. Single precision. */
export class LevelPosterior {
  /** Of the angle alone. */
  readonly belief: Belief & { readonly probabilities: Floats; readonly live: Stretch };
  /** Write wᴴa(θ) here before `observe`. */
  readonly response: ComplexFloats;
  /** For each level, the probability of each angle with it; all 0 outside its stretch. */
  readonly rows: readonly { readonly values: Floats; readonly live: Stretch; mass: number }[];
  /** Multiplies every level's amplitude. */
  scale = 1;
  readonly #prior: Float32Array;
  readonly #heard: BlurredGains;
  readonly #scratch: Floats;
  /** Apart from the scratch, whose padding a kernel fills: that would pass for probability. */
  readonly #start: Floats;

  /** `spare` is the number of floats that its user will take beside its vectors. */
  constructor(readonly space: Space, readonly levels: Levels, prior?: AnglePrior, spare = 0) {
    const { count, sectors } = space;
    const arena = new Arena((levels.amplitudes.length + 7) * padded(count) + BORDERS + spare);
    this.#prior = posteriorOver(space, prior).probabilities.slice();
    this.response = arena.complex(count);
    this.#heard = { gains: arena.bordered(count), blurs: arena.floats(count) };
    this.#scratch = arena.floats(count);
    this.#start = arena.floats(count);
    this.rows = levels.amplitudes.map(() => ({ values: arena.floats(count), live: stretchOver(0, count), mass: 0 }));
    this.belief = {
      space,
      mass: new Float64Array(sectors),
      probabilities: arena.floats(count),
      live: stretchOver(0, count),
    };
    this.restart();
  }

  /** Starts from these probabilities of the angle, and of the levels. */
  restart(angles: ArrayLike<number> = this.#prior, levels: readonly number[] = this.levels.chances): void {
    const whole = stretchOver(0, angles.length), scratch = this.#start;
    this.rows.forEach((row, level) => {
      scratch.set(angles);
      row.values.fill(0);
      scaleAndAdd(whole, scratch, levels[level]!, 0, row.values);
      row.live.from = 0;
      row.live.to = whole.to;
      row.mass = levels[level]!;
    });
    this.#normalise();
  }

  /**
   * Bayes' rule for a reading |y|/σ, which follows the Rice law about level · |wᴴa(θ)|. The steps of both grids count
   * as noise, or a sharp likelihood would reject the truth.
   */
  observe(reading: number): void {
    const { levels: { amplitudes } } = this;
    this.#takeGains();
    for (let level = 0; level < amplitudes.length; level++) {
      const row = this.rows[level]!, { values, live } = row, amplitude = this.scale * amplitudes[level]!;
      row.mass = live.from < live.to
        ? riceStep(live, values, this.#heard, amplitude, reading, LEAST_EXPONENT, this.#scratch)
        : 0;
    }
    this.#normalise();
  }

  /** The same for a reading that was cut off: its likelihood is the Rice law's tail, Marcum's Q. */
  observeAtLeast(reading: number): void {
    const { gains, blurs } = this.#heard, least = Math.exp(LEAST_EXPONENT);
    this.#takeGains();
    this.rows.forEach((row, level) => {
      const { values, live } = row, amplitude = this.scale * this.levels.amplitudes[level]!;
      row.mass = 0;
      for (let i = live.from; i < Math.min(live.to, values.length); i++) {
        const scale = Math.sqrt(2 / (1 + amplitude * amplitude * blurs[i]!));
        row.mass += values[i]! *= Math.max(quickMarcumQ(scale * amplitude * gains[i]!, scale * reading), least);
      }
    });
    this.#normalise();
  }

  /** |wᴴa(θ)| from `response`, and the variance that the two grids add to it. */
  #takeGains(): void {
    const byStep = this.space.shape.onGrid ? 0 : 2 / 12; // twice: the blur lies along the signal, as half of the noise does
    this.space.blur(this.response, 2 * this.levels.blur, byStep, this.#heard);
  }

  #normalise(): void {
    const { mass, probabilities, live } = this.belief, count = probabilities.length;
    const total = this.rows.reduce((sum, row) => sum + row.mass, 0);
    probabilities.fill(0);
    live.from = count;
    live.to = 0;
    for (const row of this.rows) {
      const { values, live: own } = row;
      if (own.from >= own.to) continue;
      row.mass /= total;
      scaleAndAdd(own, values, 1 / total, LEAST_PROBABILITY, probabilities);
      let from = own.from, to = row.mass > LEAST_PROBABILITY ? Math.min(own.to, count) : from;
      while (from < to && values[from] === 0) from++;
      while (from < to && values[to - 1] === 0) to--;
      own.from = from & ~15;
      own.to = from < to ? (to + 15) & ~15 : own.from;
      if (from === to) continue;
      live.from = Math.min(live.from, own.from);
      live.to = Math.max(live.to, own.to);
    }
    const { subsectors } = this.space;
    mass.fill(0);
    for (
      let sector = Math.floor(live.from / subsectors);
      sector < mass.length && sector * subsectors < live.to;
      sector++
    ) {
      let sum = 0;
      for (let i = sector * subsectors; i < (sector + 1) * subsectors; i++) sum += probabilities[i]!;
      mass[sector] = sum;
    }
  }
}
