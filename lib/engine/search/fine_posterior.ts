import type { Complex } from "../math/complex.ts";
import { Arena } from "../math/simd/arena.ts";
import { Softmax, subtractDistance } from "../math/simd/posterior.ts";
import { type ComplexFloats, type Floats, padded } from "../math/simd/vectors.ts";
import { type Stretch, stretchOver } from "../math/stretch.ts";

/** A probability under e⁻²¹, about 10⁻⁹, of the largest reads as 0. The log is kept, so the hypothesis can return. */
const LEAST_LOG = -21;
/** Hypotheses at the ends whose logs are all below this may go dormant. */
const DORMANT_LOG = -34;

/** A posterior over several hypotheses in each cell, on the SIMD kernels. Single precision, in logs. */
export class FinePosterior {
  /** The unnormalised log of each probability. Change them within `awake`, then call `refresh`. */
  readonly logs: Floats;
  readonly probabilities: Floats;
  /** The probability of each cell. */
  readonly mass: Float64Array;
  /** The noise-free answer under each hypothesis. Write it before `observeGaussian`. */
  readonly response: ComplexFloats;
  /** The hypotheses whose logs are kept up to date: all, until `narrow` is called. */
  readonly awake: Stretch = { from: 0, to: 0 };
  /** The stretch outside which every probability is 0. */
  readonly live: Stretch = { from: 0, to: 0 };
  readonly #softmax: Softmax;
  /** No dormant hypothesis has a higher log than this. */
  #dormant = -Infinity;

  /**
   * @param priorLogs Unnormalised, and equal by default.
   * @param spare The number of floats that the caller will take beside this posterior's vectors.
   */
  constructor(readonly cells: number, readonly perCell: number, readonly priorLogs?: Float64Array, spare = 0) {
    const arena = new Arena(Softmax.floats(cells, perCell) + 2 * padded(cells * perCell) + spare);
    this.#softmax = new Softmax(arena, cells, perCell, { zero: LEAST_LOG, live: DORMANT_LOG });
    this.logs = this.#softmax.logs;
    this.probabilities = this.#softmax.probabilities;
    this.mass = this.#softmax.sums;
    this.response = arena.complex(cells * perCell);
    this.reset();
  }

  /** Starts again from the prior, or from these logs. */
  reset(logs: ArrayLike<number> | undefined = this.priorLogs): void {
    const count = this.logs.length;
    const { to } = stretchOver(0, count);
    this.awake.from = 0;
    this.awake.to = to;
    this.live.from = 0;
    this.live.to = to;
    this.#dormant = -Infinity;
    if (logs) {
      this.logs.set(logs);
      return this.refresh();
    }
    this.logs.fill(0);
    this.probabilities.fill(1 / count);
    this.mass.fill(1 / this.cells);
  }

  /** Starts again from these probabilities. */
  restartFrom(probabilities: Float64Array): void {
    // Equal neighbours share one logarithm.
    let last = NaN;
    let log = 0;
    for (let i = 0; i < probabilities.length; i++) {
      if (probabilities[i] !== last) {
        last = probabilities[i]!;
        log = Math.log(last);
      }
      this.logs[i] = log;
    }
    this.reset(this.logs);
  }

  /** Brings `probabilities` and `mass` in line with `logs`. */
  refresh(): void {
    const shift = this.#softmax.run(this.awake, this.live);
    this.#dormant -= shift;
  }

  /**
   * After `refresh`, stops updating all but a stretch that holds `live`. Nothing is lost while no update raises a log
   * and `mayHaveWoken` stays false: a dormant hypothesis can then gain only what the likeliest one loses.
   */
  narrow({ from, to }: Stretch): void {
    const { awake } = this;
    this.#dormant = Math.max(this.#dormant, this.#softmax.largestOutside);
    awake.from = Math.max(awake.from, from);
    awake.to = Math.min(awake.to, to);
  }

  /** Whether a dormant hypothesis may by now have a probability that does not read as 0. */
  get mayHaveWoken(): boolean {
    return this.#dormant > LEAST_LOG;
  }

  /** Bayes' rule for y ~ CN(response[i], variance): p(y | i) ∝ exp(−|y − response[i]|² / variance). */
  observeGaussian(y: Complex, variance: number): void {
    subtractDistance(this.awake, this.logs, this.response, y, 1 / variance);
    this.refresh();
  }
}
