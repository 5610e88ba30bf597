// The posterior risk. A beam depends only on past measurements, so for any method the true posterior of the angle
// follows from the beams and what they heard, and its mean squared error can be scored in place of one sample of it.
//
// The posterior is taken on an even grid in sin θ that is shifted to pass through the true angle. Given that shift the
// angle is one of the grid's points, so the risk is unbiased however coarse the grid and however sharp the likelihood.
import { Space } from "../beams/space.ts";
import { LineTable } from "../beams/line/table.ts";
import type { SteeringTable } from "../beams/steering_table.ts";
import { type Complex, type ComplexVector, power, times, ZERO, zeros } from "../math/complex.ts";
import { midpoints } from "../math/sequences.ts";
import { type Floats, padded } from "../math/simd/arena.ts";
import { subtractDistance } from "../math/simd/posterior.ts";
import { type AnglePrior, logDensity } from "../radio/angle_prior.ts";
import { type AntennaArray, uniformArray } from "../radio/array.ts";
import { FinePosterior } from "../search/fine_posterior.ts";
import { type Condition, type Energies, logChance } from "./mixtures.ts";

/** Grid points for each width 1/(N·spacing) of a beam in sin θ. */
const POINTS_PER_BEAM = 4;
const MOST_POINTS = 2048;
/** A point whose likelihood, beside the best one's, is below e to minus this adds nothing. */
const NEGLIGIBLE = 25;

/** A loss in rad², split at the size of a large error. */
export interface Loss {
  readonly small: number;
  readonly large: number;
}

export class TruePosterior {
  readonly #table: SteeringTable;
  /** Each point's angle if the truth is on the grid of detection; otherwise its sine, before the shift. */
  readonly #points: Float64Array;
  readonly #step: number;
  /** Its logs are −Σ |y − α·wᴴa|²/σ², and are never normalised. */
  readonly #fit: FinePosterior;
  readonly #ramp: ComplexVector;
  readonly #shifted: ComplexVector;
  /** −Σ |α·wᴴa|²/σ² at each point. */
  readonly #silence: Floats;
  readonly #chances: Float64Array;
  #shift = 0;
  #truth = 0;

  /** `conditions` are those that the trial's pilots may be drawn under. */
  constructor(
    readonly array: AntennaArray,
    readonly spacing: number,
    readonly space: Space,
    readonly prior: AnglePrior | undefined,
    readonly conditions: readonly Condition[],
  ) {
    const width = Math.sin(space.high) - Math.sin(space.low), { size } = array;
    const count = padded(Math.min(MOST_POINTS, POINTS_PER_BEAM * size * spacing * width + 2));
    const step = this.#step = width / (count - 2);
    this.#points = space.shape.onGrid ? space.centres : midpoints(-count * step / 2, count * step / 2, count);
    // At twice the spacing, half the sine gives the same phases, and is a sine even a step past the range's ends.
    this.#table = space.shape.onGrid
      ? Space.of(array, space.shape).steering
      : new LineTable(uniformArray(size, 2 * spacing), this.#points.map((sine) => Math.asin(sine / 2)));
    this.#fit = new FinePosterior(1, this.#points.length, undefined, padded(this.#points.length));
    this.#silence = this.#fit.arena.floats(this.#points.length);
    this.#ramp = zeros(size);
    this.#shifted = zeros(size);
    this.#chances = new Float64Array(this.#points.length);
  }

  begin(angle: number): void {
    const { space } = this;
    this.#fit.logs.fill(0);
    this.#silence.fill(0);
    if (space.shape.onGrid) return void (this.#truth = space.sectorOf(angle));
    const centre = (Math.sin(space.high) + Math.sin(space.low)) / 2;
    this.#truth = Math.round((Math.sin(angle) - centre - this.#points[0]!) / this.#step);
    this.#shift = Math.sin(angle) - this.#points[this.#truth]!;
    // a(shift + u) is a(shift) · √N · a(u), element by element, and the first factor holds the elements' flaws.
    this.array.steer(Math.asin(this.#shift), this.#ramp);
  }

  /** `y` is what the true path gave with its gain α, and the noise. */
  observe(beam: ComplexVector, y: Complex, alpha: Complex, variance: number): void {
    const { arena, logs, awake, response } = this.#fit,
      { re, im } = this.#shifted,
      ramp = this.#ramp,
      root = Math.sqrt(re.length);
    for (let n = 0; n < re.length; n++) {
      re[n] = root * (beam.re[n]! * ramp.re[n]! + beam.im[n]! * ramp.im[n]!);
      im[n] = root * (beam.im[n]! * ramp.re[n]! - beam.re[n]! * ramp.im[n]!);
    }
    this.#table.respond(this.space.shape.onGrid ? beam : this.#shifted, response);
    const size = power(alpha), scaled = times(y, { re: alpha.re / size, im: -alpha.im / size });
    subtractDistance(arena, awake, logs, response, scaled, size / variance);
    subtractDistance(arena, awake, this.#silence, response, ZERO, size / variance);
  }

  /**
   * Σ p(θ)·p(y | θ)·(θ − estimate)² over the density that y was drawn with. With one condition that is the
   * posterior risk; with several it holds their weight too. `energies` are those at the true angle.
   */
  risk(estimate: number, largeError: number, energies: Energies): Loss {
    const { logs } = this.#fit, silence = this.#silence, chances = this.#priorChances(), { pilots, heard } = energies;
    logs[this.#truth] = -energies.miss; // exact, where single precision is not at a high SNR
    let top = -Infinity, small = 0, large = 0, drawn = 0;
    for (let i = 0; i < logs.length; i++) if (chances[i]! > 0 && logs[i]! > top) top = logs[i]!;
    for (let i = 0; i < logs.length; i++) {
      if (chances[i] === 0 || logs[i]! < top - NEGLIGIBLE) continue;
      const weight = chances[i]! * Math.exp(logs[i]! - top), error = Math.abs(this.#angleAt(i) - estimate);
      if (error > largeError) large += weight * error * error;
      else small += weight * error * error;
    }
    for (const condition of this.conditions) {
      const base = logChance(condition, pilots, 0, heard, 0) - top;
      const byMiss = condition.signal / condition.noise, bySignal = byMiss * (1 - condition.signal);
      for (let i = 0; i < logs.length; i++) {
        const log = base + byMiss * logs[i]! - bySignal * silence[i]!;
        if (log > -NEGLIGIBLE && chances[i]! > 0) drawn += chances[i]! * Math.exp(log) / this.conditions.length;
      }
    }
    return { small: small / drawn, large: large / drawn };
  }

  #angleAt(point: number): number {
    return this.space.shape.onGrid ? this.#points[point]! : Math.asin(this.#points[point]! + this.#shift);
  }

  /** Each point's prior probability, up to a factor. It is 0 outside the range. */
  #priorChances(): Float64Array {
    const { space, prior } = this, chances = this.#chances, low = Math.sin(space.low), high = Math.sin(space.high);
    const atTruth = logDensity(prior, this.#angleAt(this.#truth));
    for (let i = 0; i < chances.length; i++) {
      const sine = this.#points[i]! + this.#shift, isInside = (sine > low && sine < high) || i === this.#truth;
      chances[i] = space.shape.onGrid ? 1 : isInside ? 1 / Math.sqrt(1 - sine * sine) : 0; // dθ/d sin θ
      if (prior && chances[i]! > 0) chances[i]! *= Math.exp(logDensity(prior, this.#angleAt(i)) - atTruth);
    }
    return chances;
  }
}
