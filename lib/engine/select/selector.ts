import { span } from "../math/sequences.ts";
import { likeliest } from "../search/query.ts";
import { FieldError, InputError } from "../support/errors.ts";
import type { Calibration } from "./calibration.ts";
import { type Carried, PlacePosterior } from "./place_posterior.ts";
import { adaptiveProbes, fixedOrder } from "./probe_choice.ts";
import { LARGEST_DB } from "./readings.ts";

/** Names the best beam of a fixed codebook, probe by probe. Beams and probes count from 1. */
export interface Selector {
  /** True once the pilots are spent. */
  readonly done: boolean;
  /** The readings taken since the last `reset` or `advance`. */
  readonly pilotsUsed: number;
  /** The probe to listen with. It stays the same until `observePower`. */
  nextProbe(): number;
  /** Takes the reading of `nextProbe` in dB, at any offset. Null is a reading that was lost. */
  observePower(db: number | null): void;
  /** The rest of this round, from `nextProbe` on. */
  nextProbes(): number[];
  /** Takes the readings in dB of the first few of `nextProbes`, or of all. If one is refused, none is taken. */
  observePowers(dbs: ArrayLike<number | null>): void;
  /** The beam that is likeliest to be the best. */
  best(): number;
  /** For each beam, the probability that it is the best. */
  chances(): number[];
  /** Forgets every reading, and starts again from the calibration's prior. */
  reset(): void;
  /** Goes on to the next position of a route, with new pilots. The belief is kept, spread by the learned motion. */
  advance(): void;
}

/** `adaptive` chooses each probe from the readings so far, and `fixed` chooses them all beforehand. */
export type Probing = "adaptive" | "fixed";

/** Past this variance in dB², the level of a reading says little, and only the difference of two does. */
const UNKNOWN_OFFSET = 10;

/** How many probes `adaptive` chooses beforehand. They are the first of the fixed order. */
export function openingLength({ isDirect, offsetVariance }: Calibration): number {
  if (!isDirect) return 1;
  return offsetVariance > UNKNOWN_OFFSET ? 2 : 0;
}

/** The probes that are chosen beforehand. */
export function openingProbes(calibration: Calibration, probing: Probing, pilots: number, firstRound = 1): number[] {
  const adaptiveCount = firstRound > 1 ? firstRound : openingLength(calibration);
  const count = probing === "fixed" ? pilots : adaptiveCount;
  return count === 0 ? [] : fixedOrder(calibration, count);
}

function checkReading(name: string, db: number | null): number | null {
  if (db === null || (typeof db === "number" && (Math.abs(db) <= LARGEST_DB || db === -Infinity))) return db;
  throw new FieldError(name, db, "give a power in dB, or null for a reading that was lost");
}

export class BayesianSelector implements Selector {
  pilotsUsed = 0;
  readonly #posterior: PlacePosterior;
  #planned: readonly number[] = [];
  #unused: number[] = [];
  /** The probes of this round that have no reading yet. */
  #pending: number[] = [];
  /** Whether the caller has been told the next probe, and whether all of this round's. */
  #isAsked = false;
  #isRoundAsked = false;
  #roundsUsed = 0;

  constructor(
    readonly calibration: Calibration,
    readonly probing: Probing,
    readonly pilots: number,
    /** The probes of each round; one each by default. */
    readonly rounds: readonly number[] = probing === "fixed" ? [pilots] : [],
    readonly opening: readonly number[] = openingProbes(calibration, probing, pilots, rounds[0]),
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
    this.#pending = [];
    this.#isAsked = false;
    this.pilotsUsed = 0;
    this.#roundsUsed = 0;
  }

  nextProbe(): number {
    return this.#ask()[0]! + 1;
  }

  nextProbes(): number[] {
    const probes = this.#ask().map((probe) => probe + 1);
    this.#isRoundAsked = true;
    return probes;
  }

  #ask(): readonly number[] {
    if (this.done) {
      throw new InputError("Cannot give another probe: the selection is done; call best(), advance() or reset()", {
        code: "out-of-order",
      });
    }
    this.#isAsked = true;
    if (this.#pending.length > 0) return this.#pending;
    this.#isRoundAsked = false;
    const count = this.rounds[this.#roundsUsed] ?? 1;
    this.#roundsUsed++;
    const planned = this.#planned.slice(this.pilotsUsed, this.pilotsUsed + count);
    this.#pending = planned.length === count ? planned : adaptiveProbes(this.#posterior, this.#unused, count);
    return this.#pending;
  }

  observePower(db: number | null): void {
    if (!this.#isAsked) {
      throw new InputError("Cannot observe with no probe: call nextProbe() before each observePower()", {
        code: "out-of-order",
      });
    }
    checkReading("db", db);
    this.#take(db);
  }

  observePowers(dbs: ArrayLike<number | null>): void {
    const { length } = this.#pending;
    if (length === 0) {
      throw new InputError("Cannot observe with no probes: call nextProbes() before each round", {
        code: "out-of-order",
      });
    }
    if (!(typeof dbs === "object" && dbs?.length >= 1 && dbs.length <= length)) {
      throw new FieldError("dbs", dbs, `give a list of 1 to ${length} readings, one for each probe that has none`);
    }
    const checked = Array.from(dbs, (db, i) => checkReading(`dbs[${i}]`, db));
    for (const db of checked) this.#take(db);
  }

  #take(db: number | null): void {
    const probe = this.#pending.shift()!;
    this.#posterior.observe(probe, db);
    this.#unused.splice(this.#unused.indexOf(probe), 1);
    this.#isAsked &&= this.#isRoundAsked && this.#pending.length > 0;
    this.pilotsUsed++;
  }

  best(): number {
    return 1 + likeliest(this.#posterior.chances());
  }

  chances(): number[] {
    return Array.from(this.#posterior.chances());
  }
}
