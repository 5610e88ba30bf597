import type { Query } from "./query.ts";

/** No answer, and no prior, is trusted more than this, so that logs stay finite. */
const LEAST_FLIP = 1e-12;

/** A posterior over cells, for answers that tell only about inside and outside. Double precision, in logs. */
export class Posterior {
  readonly mass: Float64Array;
  readonly #logs: Float64Array;
  readonly #priorLogs: Float64Array;

  /** The prior is the mass of each cell, and uniform by default. */
  constructor(cells: number, readonly prior: Float64Array = new Float64Array(cells).fill(1 / cells)) {
    this.mass = new Float64Array(cells);
    this.#logs = new Float64Array(cells);
    const top = prior.reduce((a, b) => Math.max(a, b));
    this.#priorLogs = prior.map((mass) => Math.log(Math.max(mass / top, LEAST_FLIP)));
    this.reset();
  }

  reset(): void {
    this.#logs.set(this.#priorLogs);
    this.mass.set(this.prior);
  }

  /** Starts again from these probabilities. */
  restartFrom(mass: Float64Array): void {
    this.mass.set(mass);
    for (let cell = 0; cell < mass.length; cell++) this.#logs[cell] = Math.log(mass[cell]!);
  }

  /** Bayes' rule, given log P(answer | inside) − log P(answer | outside). */
  update(query: Query, logRatio: number): void {
    const logs = this.#logs;
    const { mass } = this;
    for (const cell of query) logs[cell]! += logRatio;
    let top = -Infinity;
    for (let cell = 0; cell < logs.length; cell++) if (logs[cell]! > top) top = logs[cell]!;
    // Neighbours have mostly heard the same answers, and share one exponential.
    let log = top;
    let weight = 1;
    let total = 0;
    for (let cell = 0; cell < logs.length; cell++) {
      if (logs[cell] !== log) {
        log = logs[cell]!;
        weight = Math.exp(log - top);
      }
      mass[cell] = weight;
      total += weight;
    }
    for (let cell = 0; cell < logs.length; cell++) mass[cell]! /= total;
  }
}

/** ln P(answer | inside) − ln P(answer | outside) = ±ln((1 − p) / p), for a yes or no flipped with probability p. */
export function flipLogRatio(yes: boolean, flip: number): number {
  const p = Math.min(Math.max(flip, LEAST_FLIP), 1 - LEAST_FLIP);
  return (yes ? 1 : -1) * Math.log((1 - p) / p);
}
