// The power rule's posterior, over the angle, the level A of |α| and the kind of echoes together. All amplitudes are in
// units of the noise's σ. Under one of its hypotheses, a reading r = |y| has, up to a factor that all share, the density
//
//   p(r) = (1 − hit) · exp(−(r² + m²)/v) · I₀(2·r·m/v) / v  +  hit · echo(r).
//
// - The first term is Rice's law about m = A·|wᴴa(θ)|. Its variance v holds the noise, what echoes leak through the
//   side lobes, and the steps of both grids, without which a sharp likelihood would reject the truth.
// - `hit` is the chance that an echo lies in the main lobe, which grows with the beam's width.
import type { Belief } from "../../beams/belief.ts";
import type { Space } from "../../beams/space.ts";
import type { AnglePrior } from "../../channel/angle_prior.ts";
import { quickMarcumQ } from "../../math/marcum.ts";
import { span } from "../../math/sequences.ts";
import { Arena } from "../../math/simd/arena.ts";
import { type BlurredGains, LevelMoments, riceStep, scaleAndAdd } from "../../math/simd/levels.ts";
import { BORDERS, type ComplexFloats, type Floats, padded } from "../../math/simd/vectors.ts";
import { type Stretch, stretchOver } from "../../math/stretch.ts";
import { blur } from "../../search/grid_noise.ts";
import { posteriorOver } from "../prior.ts";
import { type Levels, NO_ECHOES } from "./levels.ts";
import type { QuietBeams } from "./quiet_beams.ts";

/** A probability under this is dropped for good, and with it the work on its level or its end of the range. */
const LEAST_PROBABILITY = 1e-10;
/** Echoes can explain any one reading, so among them a probability that falls under this never comes back. */
const LEAST_AMONG_ECHOES = 3e-8;
/** A whole level with less probability than this is dropped, and has no say in the choice of a beam. */
const LEAST_LEVEL = 1e-6;
/** Single precision holds this with room to spare, and gets slow under about 10⁻³⁸. */
const LEAST_FLOAT = 1e-24;
/** No reading counts against a hypothesis by more than this in the log, so one that fits none is passed over. */
const LEAST_EXPONENT = -30;
/** No beam is taken to hold an echo more often than this, or wide ones would tell nothing. */
const MOST_HITS = 0.12;
/** The vectors over the hypotheses that it holds beside a row for each level. */
const OTHER_VECTORS = 11;

/** The law of a reading that an echo gives, beside the reading that the path itself would give at the beam's peak. */
const ECHO = {
  /** An echo is weaker than the path: its mean power is this share of the path's. */
  meanPower: 0.3,
  /** Past this share of the path's amplitude, the law falls off, since a louder echo would be the path. */
  fallsFrom: 0.8,
  /** The variance of that fall, as a share of the path's power. */
  fallVariance: 0.03,
};

/** echo(r) = exp(−r²/v) / v · exp(−max(0, r − fallsFrom·peak)² / fall): Rayleigh's law, cut off softly. */
function echoDensity(reading: number, peak: number, floor: number): number {
  const variance = floor + ECHO.meanPower * peak * peak;
  const excess = Math.max(0, reading - ECHO.fallsFrom * peak);
  const fall = floor + ECHO.fallVariance * peak * peak;
  return Math.exp(-reading * reading / variance - excess * excess / fall) / variance;
}

/** P(|z| ≤ r) for z ~ CN(0, variance). */
function rayleighUnder(reading: number, variance: number): number {
  return -Math.expm1(-reading * reading / variance);
}

/** One level with one kind of echoes. */
interface Row {
  /** The probability of each angle with it. They are all 0 outside `live`. */
  readonly values: Floats;
  readonly live: Stretch;
  mass: number;
}

/** It is held in single precision. */
export class LevelPosterior {
  /** The belief about the angle alone. Its `mass` is up to date after `restart` and `sumSectors`. */
  readonly belief: Belief & { readonly probabilities: Floats; readonly live: Stretch };
  /** Write wᴴa(θ) here before `observe`. */
  readonly response: ComplexFloats;
  readonly rows: readonly Row[];
  /** Multiplies every level's amplitude. */
  scale = 1;
  /** The variance that is taken for the noise's. */
  floor = 1;
  /** Whether negligible probabilities are dropped. They must not be while a report is only half heard. */
  drops = true;
  readonly #prior: Float32Array;
  /** |wᴴa(θ)| for the latest beam, and the variance that the grids add to it. */
  readonly #gains: BlurredGains;
  readonly #scratch: ComplexFloats;
  readonly #moments: LevelMoments;
  /** What each row is yet to be multiplied by. */
  readonly #factors: Float64Array;
  /** It lies apart from the scratch, whose padding a kernel fills: that would pass for probability. */
  readonly #start: Floats;

  constructor(readonly space: Space, readonly levels: Levels, prior?: AnglePrior) {
    const { count, sectors } = space;
    const arena = new Arena((levels.amplitudes.length + OTHER_VECTORS) * padded(count) + BORDERS);
    this.#prior = posteriorOver(space, prior).probabilities.slice();
    this.response = arena.complex(count);
    this.#gains = { gains: arena.bordered(count), blurs: arena.floats(count) };
    this.#scratch = arena.complex(count);
    this.#start = arena.floats(count);
    this.#moments = new LevelMoments(this.#start);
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

  /** The probability that there are echoes to speak of: of any kind but the first. */
  get echoChance(): number {
    const { echoes } = this.levels;
    return this.rows.reduce((chance, { mass }, level) => echoes?.[level] === echoes?.[0] ? chance : chance + mass, 0);
  }

  /** Starts from these probabilities of the angle, and of the levels. */
  restart(angles: ArrayLike<number> = this.#prior, levels: readonly number[] = this.levels.chances): void {
    const whole = stretchOver(0, angles.length);
    this.rows.forEach((row, level) => {
      this.#start.set(angles);
      row.values.fill(0);
      scaleAndAdd(whole, this.#start, levels[level]!, 0, row.values);
      row.live.from = 0;
      row.live.to = whole.to;
      row.mass = levels[level]!;
    });
    this.#normalise();
    this.sumSectors();
  }

  /** Bayes' rule for the reading r, with the density at the top of this file. */
  observe(reading: number): void {
    const { amplitudes, echoes } = this.levels;
    const { mean, peak } = this.#takeGains();
    for (let level = 0; level < amplitudes.length; level++) {
      const row = this.rows[level]!;
      if (row.live.from >= row.live.to) {
        row.mass = 0;
        continue;
      }
      const amplitude = this.scale * amplitudes[level]!;
      const { leak, count } = echoes?.[level] ?? NO_ECHOES;
      // mean / peak is the share of the range that the beam covers.
      const hit = Math.min(MOST_HITS, count * mean / peak || 0);
      const precision = 1 / (this.floor + amplitude * amplitude * leak * mean);
      const unit = Math.sqrt(precision);
      // The kernel works in units of √v, and leaves out this factor.
      const factor = (1 - hit) * precision;
      const stray = hit > 0 ? hit * echoDensity(reading, amplitude * Math.sqrt(peak), this.floor) / factor : 0;
      const { live, values } = row;
      const sum = riceStep(
        live,
        values,
        this.#gains,
        unit * amplitude,
        unit * reading,
        LEAST_EXPONENT,
        stray,
        this.#scratch,
      );
      this.#factors[level] = factor;
      row.mass = factor * sum;
    }
    this.#normalise();
  }

  /** Bayes' rule for a reading that is only known to be at least r. Its likelihood is the upper tail of Rice's law. */
  observeAtLeast(reading: number): void {
    const { mean } = this.#takeGains();
    const least = Math.exp(LEAST_EXPONENT);
    this.rows.forEach((_, level) => this.#weighByTail(level, reading, mean, (above) => Math.max(above, least)));
    this.#normalise();
  }

  /**
   * Bayes' rule for beams that all read at most r. The one nearest to a hypothesis has the lower tail of Rice's law: no
   * echo excuses it, since it stands for all the beams that would have heard the path. Each other has the lower tail of
   * the density at the top of this file for m = 0, which speaks against loud echoes.
   */
  observeAtMost(reading: number, { count, gains, meanGain }: QuietBeams): void {
    const { amplitudes, echoes } = this.levels;
    const { re, im } = this.response;
    for (let i = 0; i < re.length; i++) re[i] = Math.sqrt(gains[i]!);
    im.fill(0);
    const { peak } = this.#takeGains();
    // What lies under a raised floor counts as noise, so no bound there is a sharp one.
    const bound = Math.sqrt(reading * reading + this.floor - 1);
    const least = Math.exp(LEAST_EXPONENT);
    const logs = this.rows.map((row, level) => {
      const pathPower = (this.scale * amplitudes[level]!) ** 2;
      const { leak, count: echoCount } = echoes?.[level] ?? NO_ECHOES;
      const hit = Math.min(MOST_HITS, echoCount * meanGain / peak || 0);
      const ofEcho = hit * rayleighUnder(bound, this.floor + ECHO.meanPower * pathPower * peak);
      const ofOther = (1 - hit) * rayleighUnder(bound, this.floor + pathPower * leak * meanGain) + ofEcho;
      return row.mass > 0 ? (count - 1) * Math.log(Math.max(ofOther, least)) : -Infinity;
    });
    const top = Math.max(...logs);
    logs.forEach((log, level) => this.#factors[level] = Math.exp(log - top));
    // The nearest beam can only lower a row, so one that is negligible without it need not be weighed.
    const mostOf = (level: number): number => this.rows[level]!.mass * this.#factors[level]!;
    let total = 0;
    for (const level of span(0, this.rows.length).sort((a, b) => mostOf(b) - mostOf(a))) {
      const row = this.rows[level]!;
      const isNegligible = this.drops && mostOf(level) < LEAST_LEVEL * total;
      if (isNegligible) this.#factors[level] = 0;
      else this.#weighByTail(level, bound, meanGain, (above) => Math.max(1 - above, least));
      row.mass *= this.#factors[level]!;
      total += row.mass;
    }
    this.#normalise();
  }

  /** Multiplies a row by a likelihood that follows from P(|y| > r) = Q₁(m·√(2/v), r·√(2/v)), with Marcum's Q. */
  #weighByTail(level: number, reading: number, meanGain: number, likelihood: (above: number) => number): void {
    const { gains, blurs } = this.#gains;
    const row = this.rows[level]!;
    const { values, live } = row;
    const amplitude = this.scale * this.levels.amplitudes[level]!;
    const leaked = (this.levels.echoes?.[level]?.leak ?? 0) * meanGain;
    const end = Math.min(live.to, values.length);
    let mass = 0;
    for (let i = live.from; i < end; i++) {
      if (values[i] === 0) continue;
      const unit = Math.sqrt(2 / (this.floor + amplitude * amplitude * (blurs[i]! + leaked)));
      const value = values[i]! * likelihood(quickMarcumQ(unit * amplitude * gains[i]!, unit * reading));
      values[i] = value;
      mass += value;
    }
    row.mass = mass;
  }

  /** Brings the belief's `mass` in line with its probabilities. */
  sumSectors(): void {
    const { mass, probabilities, live } = this.belief;
    const { subsectors } = this.space;
    const end = Math.min(mass.length, Math.ceil(live.to / subsectors));
    mass.fill(0);
    for (let sector = Math.floor(live.from / subsectors); sector < end; sector++) {
      let sum = 0;
      for (let i = sector * subsectors; i < (sector + 1) * subsectors; i++) sum += probabilities[i]!;
      mass[sector] = sum;
    }
  }

  /**
   * For each hypothesis: Σ p, Σ p·x and Σ p·x² over the levels, where x is the level's entry in `sizes`. They last
   * until the next call. `meanPower` is E[A²].
   */
  momentsOf(sizes: readonly number[]): { moments: LevelMoments; meanPower: number } {
    const moments = this.#moments;
    let meanPower = 0;
    moments.clear();
    this.rows.forEach(({ values, live, mass }, level) => {
      if (live.from >= live.to || mass < LEAST_LEVEL) return;
      moments.add(live, values, sizes[level]!);
      meanPower += mass * this.levels.amplitudes[level]! ** 2;
    });
    return { moments, meanPower };
  }

  /** Finds |wᴴa(θ)| from `response`, and the variance that the two grids add. Returns the mean and the peak of |wᴴa|². */
  #takeGains(): { mean: number; peak: number } {
    // Both variances count twice, since they lie along the signal, as only half of the noise does.
    const byStep = this.space.shape.onGrid ? 0 : 2 / 12;
    blur(this.space, this.response, 2 * this.levels.blur, byStep, this.#gains);
    const { gains } = this.#gains;
    let total = 0;
    let top = 0;
    for (let i = 0; i < gains.length; i++) {
      const gain = gains[i]!;
      total += gain * gain;
      if (gain > top) top = gain;
    }
    return { mean: total / gains.length, peak: top * top };
  }

  /** Scales the rows to sum to 1, adds them up into the belief, and drops what has become negligible. */
  #normalise(): void {
    const { probabilities, live } = this.belief;
    const total = this.rows.reduce((sum, row) => sum + row.mass, 0);
    const negligible = this.levels.echoes ? LEAST_AMONG_ECHOES : LEAST_PROBABILITY;
    const least = this.drops ? negligible : LEAST_FLOAT;
    probabilities.fill(0);
    live.from = probabilities.length;
    live.to = 0;
    for (let level = 0; level < this.rows.length; level++) {
      const row = this.rows[level]!;
      if (row.live.from >= row.live.to) continue;
      row.mass /= total;
      scaleAndAdd(row.live, row.values, this.#factors[level]! / total, least, probabilities);
      if (!trim(row, this.drops ? LEAST_LEVEL : LEAST_FLOAT)) continue;
      live.from = Math.min(live.from, row.live.from);
      live.to = Math.max(live.to, row.live.to);
    }
    this.#factors.fill(1);
  }
}

/** Shrinks a row's stretch to the values that are not 0, and returns whether any are left. */
function trim({ values, live, mass }: Row, leastMass: number): boolean {
  let from = live.from;
  let to = mass > leastMass ? Math.min(live.to, values.length) : from;
  while (from < to && values[from] === 0) from++;
  while (from < to && values[to - 1] === 0) to--;
  const kept = stretchOver(from, to);
  live.from = kept.from;
  live.to = from < to ? kept.to : kept.from;
  return from < to;
}
