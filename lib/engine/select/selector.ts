import { span } from "../math/sequences.ts";
import { likeliest } from "../search/query.ts";
import { FieldError, InputError } from "../support/errors.ts";
import type { Calibration } from "./calibration.ts";
import { type Carried, PlacePosterior } from "./place_posterior.ts";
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
  /** Goes on to the next position of a route, with its pilots anew. It keeps its belief, spread by the learned motion. */
  advance(): void;
}

/** `adaptive` chooses each probe from the readings so far, and `fixed` chooses them all beforehand. */
export type Probing = "adaptive" | "fixed";

/** Past this variance in dB², the level of a reading says little, and only the difference of two does. */
const UNKNOWN_OFFSET = 10;

/** The probes that are chosen beforehand. */
export function openingProbes(calibration: Calibration, probing: Probing, pilots: number): number[] {
  const { isDirect, offsetVariance } = calibration, opening = !isDirect ? 1 : offsetVariance > UNKNOWN_OFFSET ? 2 : 0;
  return probing === "adaptive" && opening === 0 ? [] : fixedOrder(calibration, probing === "fixed" ? pilots : opening);
}

export class BayesianSelector implements Selector {
  pilotsUsed = 0;
  readonly #posterior: PlacePosterior;
  #planned: readonly number[] = [];
  #unused: number[] = [];
  #pending?: number;

  constructor(
    readonly calibration: Calibration,
    readonly probing: Probing,
    readonly pilots: number,
    readonly opening: readonly number[] = openingProbes(calibration, probing, pilots),
  ) {
    this.#posterior = new PlacePosterior(calibration);
    this.reset();
  }

  get done(): boolean {
    return this.pilotsUsed >= this.pilots;
  }

  reset(): void {
    this.startFrom();
  }

  advance(): void {
    this.startFrom(this.carried());
  }

  carried(): Carried {
    return this.#posterior.carried();
  }

  startFrom(carried?: Carried): void {
    this.#posterior.reset(carried);
    this.#planned = carried && this.probing === "adaptive" ? [] : this.opening;
    this.#unused = span(0, this.calibration.probes);
    this.#pending = undefined;
    this.pilotsUsed = 0;
  }

  nextProbe(): number {
    if (this.done) {
      throw new InputError("Cannot give another probe: the selection is done; call best(), advance() or reset()");
    }
    return 1 + (this.#pending ??= this.#planned[this.pilotsUsed] ?? adaptiveProbe(this.#posterior, this.#unused));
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
