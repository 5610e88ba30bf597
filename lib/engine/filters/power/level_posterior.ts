import { blur } from "../../search/grid_noise.ts";
import type { Belief } from "../../beams/questioner.ts";
import type { Space } from "../../beams/space.ts";
import type { AnglePrior } from "../../channel/angle_prior.ts";
import { quickMarcumQ } from "../../math/marcum.ts";
import { Arena } from "../../math/simd/arena.ts";
import { type BlurredGains, riceStep, scaleAndAdd } from "../../math/simd/levels.ts";
import { BORDERS, type ComplexFloats, type Floats, padded } from "../../math/simd/vectors.ts";
import { type Stretch, stretchOver } from "../../math/stretch.ts";
import { type Levels, NO_ECHOES } from "./levels.ts";
import { posteriorOver } from "../prior.ts";

/** A probability under this is dropped for good, and with it the work on its level or its end of the range. */
const LEAST_PROBABILITY = 1e-10;
/** Echoes can explain any one reading, so nothing that falls under this comes back. Nor does a whole level under the next. */
const LEAST_AMONG_ECHOES = 3e-8, LEAST_LEVEL = 1e-6;
/** No reading counts against a hypothesis by more than this in the log, so one that fits none is passed over. */
const LEAST_EXPONENT = -30;

/** No beam is taken to hold an echo more often than this, or wide ones would tell nothing. */
const MOST_HITS = 0.12;

/** Of a reading, if an echo lies in the beam: Rayleigh's law, cut off near `loudest`, which the path itself would give. */
function echoLikelihood(reading: number, loudest: number, floor: number): number {
  const variance = floor + 0.3 * loudest * loudest, excess = Math.max(0, reading - 0.8 * loudest);
  return Math.exp(-reading * reading / variance - excess * excess / (floor + 0.03 * loudest * loudest)) / variance;
}

/** A joint posterior over the angle, the level of |α| and the echoes' strength, in units of the noise's σ. Single precision. */
export class LevelPosterior {
  /** Of the angle alone. */
  readonly belief: Belief & { readonly probabilities: Floats; readonly live: Stretch };
  /** Write wᴴa(θ) here before `observe`. */
  readonly response: ComplexFloats;
  /** For each level, the probability of each angle with it; all 0 outside its stretch. */
  readonly rows: readonly { readonly values: Floats; readonly live: Stretch; mass: number }[];
  /** Counts the alignments and slots that its rule has begun. */
  starts = 0;
  /** Multiplies every level's amplitude. */
  scale = 1;
  /** The variance that is taken for the noise's. */
  floor = 1;
  readonly #prior: Float32Array;
  readonly #heard: BlurredGains;
  readonly #scratch: ComplexFloats;
  /** What each row is yet to be multiplied by. */
  readonly #factors: Float64Array;
  /** Apart from the scratch, whose padding a kernel fills: that would pass for probability. */
  readonly #start: Floats;

  /** `spare` is the number of floats that its user will take beside its vectors. */
  constructor(readonly space: Space, readonly levels: Levels, prior?: AnglePrior, spare = 0) {
    const { count, sectors } = space;
    const arena = new Arena((levels.amplitudes.length + 8) * padded(count) + BORDERS + spare);
    this.#prior = posteriorOver(space, prior).probabilities.slice();
    this.response = arena.complex(count);
    this.#heard = { gains: arena.bordered(count), blurs: arena.floats(count) };
    this.#scratch = arena.complex(count);
    this.#start = arena.floats(count);
    this.rows = levels.amplitudes.map(() => ({ values: arena.floats(count), live: stretchOver(0, count), mass: 0 }));
    this.belief = {
      space,
      mass: new Float64Array(sectors),
      probabilities: arena.floats(count),
      live: stretchOver(0, count),
      echoChance: () => this.echoChance,
    };
    this.#factors = new Float64Array(this.rows.length).fill(1);
    this.restart();
  }

  /** The probability that there are echoes to speak of. */
  get echoChance(): number {
    const { echoes } = this.levels;
    return this.rows.reduce((chance, { mass }, level) => echoes?.[level] === echoes?.[0] ? chance : chance + mass, 0);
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
   * as noise, or a sharp likelihood would reject the truth. So does what echoes leak through the side lobes. Now and
   * then an echo lies in the main lobe, as often as the beam is wide.
   */
  observe(reading: number): void {
    const { levels: { amplitudes, echoes } } = this,
      { mean, peak } = this.#takeGains();
    for (let level = 0; level < amplitudes.length; level++) {
      const row = this.rows[level]!, { values, live } = row, amplitude = this.scale * amplitudes[level]!;
      if (live.from >= live.to) {
        row.mass = 0;
        continue;
      }
      const { leak, count } = echoes?.[level] ?? NO_ECHOES, hit = Math.min(MOST_HITS, count * mean / peak || 0);
      const precision = 1 / (this.floor + amplitude * amplitude * leak * mean), unit = Math.sqrt(precision);
      const factor = this.#factors[level] = (1 - hit) * precision;
      const stray = hit > 0 ? hit * echoLikelihood(reading, amplitude * Math.sqrt(peak), this.floor) / factor : 0;
      row.mass = factor *
        riceStep(live, values, this.#heard, unit * amplitude, unit * reading, LEAST_EXPONENT, stray, this.#scratch);
    }
    this.#normalise();
  }

  /** The same for a reading that was cut off: its likelihood is the Rice law's tail, Marcum's Q. */
  observeAtLeast(reading: number): void {
    const { gains, blurs } = this.#heard, least = Math.exp(LEAST_EXPONENT), { mean } = this.#takeGains();
    this.rows.forEach((row, level) => {
      const { values, live } = row, amplitude = this.scale * this.levels.amplitudes[level]!;
      row.mass = 0;
      for (let i = live.from; i < Math.min(live.to, values.length); i++) {
        const scale = Math.sqrt(
          2 / (this.floor + amplitude * amplitude * (blurs[i]! + (this.levels.echoes?.[level]?.leak ?? 0) * mean)),
        );
        row.mass += values[i]! *= Math.max(quickMarcumQ(scale * amplitude * gains[i]!, scale * reading), least);
      }
    });
    this.#normalise();
  }

  /** |wᴴa(θ)| from `response`, and the variance that the two grids add to it. Returns the mean and the peak of |wᴴa|². */
  #takeGains(): { mean: number; peak: number } {
    const byStep = this.space.shape.onGrid ? 0 : 2 / 12; // twice: the blur lies along the signal, as half of the noise does
    blur(this.space, this.response, 2 * this.levels.blur, byStep, this.#heard);
    const { gains } = this.#heard;
    let total = 0, top = 0;
    for (let i = 0; i < gains.length; i++) {
      const gain = gains[i]!;
      total += gain * gain;
      if (gain > top) top = gain;
    }
    return { mean: total / gains.length, peak: top * top };
  }

  #normalise(): void {
    const { mass, probabilities, live } = this.belief, count = probabilities.length;
    const total = this.rows.reduce((sum, row) => sum + row.mass, 0);
    probabilities.fill(0);
    live.from = count;
    live.to = 0;
    for (let level = 0; level < this.rows.length; level++) {
      const row = this.rows[level]!, { values, live: own } = row;
      if (own.from >= own.to) continue;
      row.mass /= total;
      scaleAndAdd(
        own,
        values,
        this.#factors[level]! / total,
        this.levels.echoes ? LEAST_AMONG_ECHOES : LEAST_PROBABILITY,
        probabilities,
      );
      let from = own.from, to = row.mass > LEAST_LEVEL ? Math.min(own.to, count) : from;
      while (from < to && values[from] === 0) from++;
      while (from < to && values[to - 1] === 0) to--;
      own.from = from & ~15;
      own.to = from < to ? (to + 15) & ~15 : own.from;
      if (from === to) continue;
      live.from = Math.min(live.from, own.from);
      live.to = Math.max(live.to, own.to);
    }
    this.#factors.fill(1);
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
