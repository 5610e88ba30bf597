// The posterior risk. A beam depends only on past measurements, so for any method the true posterior of the angle
// follows from the beams and what they heard, and its mean squared error can be scored in place of one sample of it.
//
// The posterior is taken on a lattice that is laid through the true direction. Given where the lattice lies, the truth
// is one of its points, so the risk is unbiased however coarse the lattice and however sharp the likelihood, which is
//
//   p(y | θ) ∝ exp(−Σ |y − α·wᴴa(θ)|² / σ²).
import type { Lattice, Space } from "../beams/space.ts";
import { type AnglePrior, logDensity } from "../channel/angle_prior.ts";
import type { AntennaArray } from "../channel/array.ts";
import { type Direction, errorOf } from "../channel/direction.ts";
import { type Complex, type ComplexVector, power, times, ZERO } from "../math/complex.ts";
import { subtractDistance } from "../math/simd/posterior.ts";
import { type Floats, floatsBeside, padded } from "../math/simd/vectors.ts";
import { FinePosterior } from "../search/fine_posterior.ts";
import { type Condition, type Energies, logChance } from "./mixtures.ts";

/** A point whose log-likelihood lies this far below the best one's adds nothing: exp(−25) is about 10⁻¹¹. */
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
  /** Holds −Σ |y − α·wᴴa|²/σ² at each point as its logs, which are never normalised. */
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
    this.#lattice = space.shape.onGrid ? fixedLattice(space.seenBy(array)) : space.geometry.lattice!(space, array);
    const { count } = this.#lattice;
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
    // |y − α·c|² = |α|²·|y/α − c|²
    const size = power(alpha);
    const scaled = times(y, { re: alpha.re / size, im: -alpha.im / size });
    subtractDistance(awake, logs, response, scaled, size / variance);
    subtractDistance(awake, this.#silence, response, ZERO, size / variance);
  }

  /**
   * Σ p(θ)·p(y | θ)·(θ − estimate)² over the density that y was drawn with. With one condition that is the
   * posterior risk; with several it holds their weight too. `energies` are those at the true angle.
   */
  risk(estimate: Direction, largeError: number, energies: Energies): Loss {
    const { logs } = this.#fit;
    const chances = this.#priorChances();
    // The residual at the truth is known exactly, where single precision errs at a high SNR.
    logs[this.#truth] = -energies.residual;
    let top = -Infinity;
    for (let i = 0; i < logs.length; i++) {
      if (chances[i]! > 0 && logs[i]! > top) top = logs[i]!;
    }
    let small = 0;
    let large = 0;
    for (let i = 0; i < logs.length; i++) {
      if (chances[i] === 0 || logs[i]! < top - NEGLIGIBLE) continue;
      const weight = chances[i]! * Math.exp(logs[i]! - top);
      const error = errorOf(this.#lattice.at(i), estimate);
      if (error > largeError) large += weight * error * error;
      else small += weight * error * error;
    }
    const drawn = this.#drawnDensity(chances, top, energies);
    return { small: small / drawn, large: large / drawn };
  }

  /**
   * Σ p(θ)·p(y | θ, condition) / exp(top), averaged over the conditions. Under a condition with the factors g of the
   * signal and n of the noise, the log density is its value at logs = silence = 0, plus (g/n)·(logs − (1 − g)·silence).
   */
  #drawnDensity(chances: Float64Array, top: number, { pilots, heard }: Energies): number {
    const { logs } = this.#fit;
    const silence = this.#silence;
    let drawn = 0;
    for (const condition of this.conditions) {
      const base = logChance(condition, pilots, 0, heard, 0) - top;
      const byResidual = condition.signal / condition.noise;
      const bySignal = byResidual * (1 - condition.signal);
      for (let i = 0; i < logs.length; i++) {
        const log = base + byResidual * logs[i]! - bySignal * silence[i]!;
        if (log > -NEGLIGIBLE && chances[i]! > 0) drawn += chances[i]! * Math.exp(log) / this.conditions.length;
      }
    }
    return drawn;
  }

  /** Each point's prior probability, up to a factor. A point outside the range has 0. */
  #priorChances(): Float64Array {
    const { prior } = this;
    const lattice = this.#lattice;
    const chances = this.#chances;
    const atTruth = logDensity(prior, lattice.at(this.#truth));
    for (let i = 0; i < chances.length; i++) {
      chances[i] = lattice.weightAt(i);
      if (prior && chances[i]! > 0) chances[i]! *= Math.exp(logDensity(prior, lattice.at(i)) - atTruth);
    }
    return chances;
  }
}
