import type { Complex, ComplexVector32 } from "../math/complex.ts";
import { Arena, padded } from "../math/simd/arena.ts";

/** A posterior over several hypotheses in each cell, on the SIMD kernels. Single precision, in logs. */
export class FinePosterior {
  /** Unnormalised. Change them, then call `refresh`. */
  readonly logs: Float32Array;
  readonly probabilities: Float32Array;
  /** The probability of each cell. */
  readonly mass: Float64Array;
  /** The noise-free answer under each hypothesis. Write it before `observeGaussian` or `gridVariance`. */
  readonly response: ComplexVector32;
  readonly #kernels: Arena["kernels"];
  readonly #bytes: number;
  /** Addresses in the kernels' memory. */
  readonly #at: Record<"logs" | "probabilities" | "mass" | "re" | "im", number>;

  /** `priorLogs` are unnormalised, and equal by default. */
  constructor(readonly cells: number, readonly perCell: number, readonly priorLogs?: Float64Array) {
    const count = cells * perCell, arena = new Arena(4 * padded(count) + padded(2 * cells));
    const logs = this.logs = arena.floats(padded(count)).fill(-Infinity).subarray(0, count); // padding has no weight
    const probabilities = this.probabilities = arena.floats(count), mass = this.mass = arena.doubles(cells);
    const { re, im } = this.response = arena.complex(count);
    this.#kernels = arena.kernels;
    this.#bytes = 4 * padded(count);
    this.#at = {
      logs: logs.byteOffset,
      probabilities: probabilities.byteOffset,
      mass: mass.byteOffset,
      re: re.byteOffset,
      im: im.byteOffset,
    };
    this.reset();
  }

  reset(): void {
    if (this.priorLogs) {
      this.logs.set(this.priorLogs);
      return this.refresh();
    }
    this.logs.fill(0);
    this.probabilities.fill(1 / this.logs.length);
    this.mass.fill(1 / this.cells);
  }

  /** Brings `probabilities` and `mass` in line with `logs`. */
  refresh(): void {
    const { logs, probabilities, mass } = this.#at;
    this.#kernels.softmax(this.#bytes, logs, probabilities, this.cells, this.perCell, mass);
  }

  /** Bayes' rule for y ~ CN(response[i], variance) under hypothesis i. */
  observeGaussian(y: Complex, variance: number): void {
    const { logs, re, im } = this.#at;
    this.#kernels.subtractDistance(this.#bytes, logs, re, im, y.re, y.im, 1 / variance);
    this.refresh();
  }

  /**
   * The variance that the response has because the truth lies anywhere within half a step of a hypothesis:
   * the posterior mean of |step in the response|² / 12.
   */
  gridVariance(): number {
    const { probabilities, re, im } = this.#at;
    return this.#kernels.sumSteps(this.logs.length, probabilities, re, im) / 24;
  }
}
