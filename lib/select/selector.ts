import { FieldError, InputError } from "../io/errors.ts";
import { likeliest, span } from "../search/query.ts";
import type { Calibration } from "./calibration.ts";
import { PlacePosterior } from "./place_posterior.ts";
import { adaptiveProbe, fixedOrder } from "./probe_choice.ts";
import { LARGEST_DB } from "./readings.ts";

/** Names the best beam of a fixed codebook, probe by probe. Beams and probes count from 1. */
export interface Selector {
  /** True once the pilots are spent. */
  readonly done: boolean;
  readonly pilotsUsed: number;
  /** The probe to listen with. It stays the same until `observePower`. */
  nextProbe(): number;
  /** Takes that probe's reading in dB, at any offset. Null is a reading that was lost. */
  observePower(db: number | null): void;
  /** The beam that is likeliest to be the best. */
  best(): number;
  /** For each beam, the probability that it is the best. */
  chances(): number[];
  /** Starts again. */
  reset(): void;
}

/** `adaptive` chooses each probe from the readings so far, and `fixed` chooses them all beforehand. */
export type Probing = "adaptive" | "fixed";

export class BayesianSelector implements Selector {
  pilotsUsed = 0;
  readonly #posterior: PlacePosterior;
  readonly #order: readonly number[];
  #unused: number[] = [];
  #pending?: number;

  constructor(readonly calibration: Calibration, probing: Probing, readonly pilots: number) {
    this.#posterior = new PlacePosterior(calibration);
    this.#order = fixedOrder(calibration, probing === "fixed" ? pilots : 1);
    this.reset();
  }

  get done(): boolean {
    return this.pilotsUsed >= this.pilots;
  }

  reset(): void {
    this.#posterior.reset();
    this.#unused = span(0, this.calibration.probes);
    this.#pending = undefined;
    this.pilotsUsed = 0;
  }

  nextProbe(): number {
    if (this.done) throw new InputError("Cannot give another probe: the selection is done; call best() or reset()");
    return 1 + (this.#pending ??= this.#order[this.pilotsUsed] ?? adaptiveProbe(this.#posterior, this.#unused));
  }

  observePower(db: number | null): void {
    const probe = this.#pending;
    if (probe === undefined) {
      throw new InputError("Cannot observe with no probe: call nextProbe() before each observePower()");
    }
    if (db !== null && !(typeof db === "number" && (Math.abs(db) <= LARGEST_DB || db === -Infinity))) {
      throw new FieldError("db", db, "give a power in dB, or null for a reading that was lost");
    }
    this.#posterior.observe(probe, db);
    this.#unused = this.#unused.filter((other) => other !== probe);
    this.#pending = undefined;
    this.pilotsUsed++;
  }

  best(): number {
    return 1 + likeliest(this.#posterior.chances());
  }

  chances(): number[] {
    return Array.from(this.#posterior.chances());
  }
}
