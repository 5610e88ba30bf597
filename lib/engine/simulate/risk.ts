// The posterior risk. A beam depends only on past measurements, so for any method the true posterior of the angle
// follows from the beams and what they heard, and its mean squared error can be scored in place of one sample of it.
//
// The posterior is taken on a lattice that is laid through the true direction. Given where it lies, the truth is one of
// its points, so the risk is unbiased however coarse the lattice and however sharp the likelihood.
import type { Lattice, Space } from "../beams/space.ts";
import { type AnglePrior, logDensity } from "../channel/angle_prior.ts";
import type { AntennaArray } from "../channel/array.ts";
import { type Direction, errorOf } from "../channel/direction.ts";
import { type Complex, type ComplexVector, power, times, ZERO } from "../math/complex.ts";
import { subtractDistance } from "../math/simd/posterior.ts";
import { type Floats, floatsBeside, padded } from "../math/simd/vectors.ts";
import { FinePosterior } from "../search/fine_posterior.ts";
import { type Condition, type Energies, logChance } from "./mixtures.ts";

/** A point whose likelihood, beside the best one's, is below e to minus this adds nothing. */
const NEGLIGIBLE = 25;

/** A loss in rad², split at the size of a large error. */
export interface Loss {
  readonly small: number;
  readonly large: number;
}

/** On the grid of detection, the truth is one of the hypotheses already. */
function fixedLattice(space: Space): Lattice {
  return {
    count: space.count,
    layThrough: (direction) => space.sectorOf(direction),
    at: (point) => space.at(point),
    weightAt: () => 1,
    respond: (beam, out) => space.steering.respond(beam, out),
  };
}

export class TruePosterior {
  readonly #lattice: Lattice;
  /** Its logs are −Σ |y − α·wᴴa|²/σ², and are never normalised. */
  readonly #fit: FinePosterior;
  /** −Σ |α·wᴴa|²/σ² at each point. */
  readonly #silence: Floats;
  readonly #chances: Float64Array;
  #truth = 0;

  /** `array` is the true one. `conditions` are those that the trial's pilots may be drawn under. */
  constructor(
    array: AntennaArray,
    space: Space,
    readonly prior: AnglePrior | undefined,
    readonly conditions: readonly Condition[],
  ) {
    const { count } = this.#lattice = space.shape.onGrid
      ? fixedLattice(space.seenBy(array))
      : space.geometry.lattice(space, array);
    this.#fit = new FinePosterior(1, count, undefined, padded(count));
    this.#silence = floatsBeside(this.#fit.logs);
    this.#chances = new Float64Array(count);
  }

  begin(direction: Direction): void {
    this.#fit.logs.fill(0);
    this.#silence.fill(0);
    this.#truth = this.#lattice.layThrough(direction);
  }

  /** `y` is what the true path gave with its gain α, and the noise. */
  observe(beam: ComplexVector, y: Complex, alpha: Complex, variance: number): void {
    const { logs, awake, response } = this.#fit;
    this.#lattice.respond(beam, response);
    const size = power(alpha), scaled = times(y, { re: alpha.re / size, im: -alpha.im / size });
    subtractDistance(awake, logs, response, scaled, size / variance);
    subtractDistance(awake, this.#silence, response, ZERO, size / variance);
  }

  /**
   * Σ p(θ)·p(y | θ)·(θ − estimate)² over the density that y was drawn with. With one condition that is the
   * posterior risk; with several it holds their weight too. `energies` are those at the true angle.
   */
  risk(estimate: Direction, largeError: number, energies: Energies): Loss {
    const { logs } = this.#fit, silence = this.#silence, chances = this.#priorChances(), { pilots, heard } = energies;
    logs[this.#truth] = -energies.residual; // exact, where single precision is not at a high SNR
    let top = -Infinity, small = 0, large = 0, drawn = 0;
    for (let i = 0; i < logs.length; i++) if (chances[i]! > 0 && logs[i]! > top) top = logs[i]!;
    for (let i = 0; i < logs.length; i++) {
      if (chances[i] === 0 || logs[i]! < top - NEGLIGIBLE) continue;
      const weight = chances[i]! * Math.exp(logs[i]! - top), error = errorOf(this.#lattice.at(i), estimate);
      if (error > largeError) large += weight * error * error;
      else small += weight * error * error;
    }
    for (const condition of this.conditions) {
      const base = logChance(condition, pilots, 0, heard, 0) - top;
      const byResidual = condition.signal / condition.noise, bySignal = byResidual * (1 - condition.signal);
      for (let i = 0; i < logs.length; i++) {
        const log = base + byResidual * logs[i]! - bySignal * silence[i]!;
        if (log > -NEGLIGIBLE && chances[i]! > 0) drawn += chances[i]! * Math.exp(log) / this.conditions.length;
      }
    }
    return { small: small / drawn, large: large / drawn };
  }

  /** Each point's prior probability, up to a factor. It is 0 outside the range. */
  #priorChances(): Float64Array {
    const { prior } = this, lattice = this.#lattice, chances = this.#chances;
    const atTruth = logDensity(prior, lattice.at(this.#truth));
    for (let i = 0; i < chances.length; i++) {
      chances[i] = lattice.weightAt(i);
      if (prior && chances[i]! > 0) chances[i]! *= Math.exp(logDensity(prior, lattice.at(i)) - atTruth);
    }
    return chances;
  }
}
