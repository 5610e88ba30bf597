import type { Beam } from "../beams/questioner.ts";
import { powerPattern } from "../beams/spectrum.ts";
import type { Answer, ReceiverConfig } from "../filters/receiver.ts";
import { type Direction, inDegrees } from "../channel/direction.ts";
import { constrain, limitsBeams, realise } from "../channel/phase_shifters.ts";
import { type Complex, type ComplexVector, copy, normalise, ONE, power, zeros } from "../math/complex.ts";
import { toDegrees } from "../math/units.ts";
import type { Probe, Strategy } from "../policies/policy.ts";
import type { Query } from "../search/query.ts";
import { FieldError, InputError } from "../support/errors.ts";

/** Beyond this, a squared distance overflows single precision. */
export const LARGEST_MEASUREMENT = 1e10;

/** One pilot of an alignment. */
export interface TraceStep {
  /** Counted from 1, through all slots. */
  readonly pilot: number;
  /** Counted from 1. Given after the first slot of a track. */
  readonly slot?: number;
  /** The sectors asked about, counted from 1. Empty for a method that asks no such question. */
  readonly query: readonly number[];
  readonly beam: ComplexVector;
  /** |wᴴa(θ)|² at the subsector midpoints. */
  readonly pattern: readonly number[];
  readonly y: Complex;
  /** Under the 1-bit rule: the power threshold, and whether |y|² exceeded it. */
  readonly answer?: Answer;
  /** The probability of each sector after this pilot. Empty for a method that keeps no posterior. */
  readonly posterior: readonly number[];
  /** In degrees. On a panel it is the azimuth, and the elevation is given too. */
  readonly estimate: number;
  readonly estimateElevation?: number;
}

/** Finds a direction pilot by pilot. It never sees the true angle: the caller supplies each measurement. */
export interface Aligner {
  /** True once the pilots are spent or the stopping rule is met. */
  readonly done: boolean;
  readonly pilotsUsed: number;
  /** The pilots so far, if the aligner was asked to record them. */
  readonly trace: readonly TraceStep[];
  /** The unit beam w to listen with, copied into `out` if given. It stays the same until `observe`. */
  nextBeam(out?: ComplexVector): ComplexVector;
  /** Takes y = α·wᴴa(θ) + z for that beam. */
  observe(y: Complex): void;
  /** The angle, in degrees. On a panel it is the azimuth. */
  estimate(): number;
  /** Starts again. `alpha` is the fading coefficient, 1 by default. A receiver that estimates it takes it as a guess. */
  reset(alpha?: Complex): void;
}

export function checkAlpha(alpha: Complex): Complex {
  if (power(alpha) > 0 && power(alpha) < Infinity) return alpha;
  throw new FieldError("alpha", alpha, "give { re, im } with finite parts, not both zero");
}

export function checkMeasurement(name: string, y: Complex): void {
  if (Math.abs(y?.re) + Math.abs(y?.im) < LARGEST_MEASUREMENT) return;
  throw new FieldError(name, y, "give { re, im } with finite parts, and noiseFloorDb for a scale of your own");
}

/** The one loop that every method runs in. */
export class AlignmentLoop implements Aligner {
  /** In this slot. */
  pilotsUsed = 0;
  roundsUsed = 0;
  slot = 1;
  trace: TraceStep[] = [];
  /** What the 1-bit rule made of the last pilot. */
  answer?: Answer;
  /** What that pilot asked. */
  query: Query = [];
  readonly #formed?: Beam;
  /** What the strategy has proposed, how many of those are answered, and the one whose beam is out. */
  #proposed: readonly Probe[] = [];
  #answered = 0;
  #pending?: Probe;
  /** The most in this slot. */
  #pilots = 0;
  /** The pilots of each round, if those are set. */
  #rounds?: readonly number[];

  constructor(readonly receiver: ReceiverConfig, readonly strategy: Strategy, readonly records = false) {
    if (limitsBeams(receiver.shifters)) this.#formed = { weights: zeros(receiver.space.array.size) };
    this.reset();
  }

  get done(): boolean {
    // The sender cannot be told to stop within a round.
    return this.pilotsUsed >= this.#pilots || (this.isBetweenRounds && this.strategy.isFinished());
  }

  get isBetweenRounds(): boolean {
    return this.#answered === this.#proposed.length;
  }

  reset(alpha: Complex = ONE, rounds?: readonly number[]): void {
    this.strategy.reset(checkAlpha(alpha));
    this.#beginSlot(1, this.receiver.pilots, rounds);
    if (this.records) this.trace = [];
  }

  /** A slot of time has passed. The next has these pilots, and no more than the receiver's. */
  advance(alpha: Complex = ONE, pilots: number = this.receiver.tracking.pilots, rounds?: readonly number[]): void {
    this.strategy.predict(checkAlpha(alpha), pilots);
    this.#beginSlot(this.slot + 1, pilots, rounds);
  }

  #beginSlot(slot: number, pilots: number, rounds?: readonly number[]): void {
    this.#rounds = rounds;
    this.#pilots = pilots;
    this.slot = slot;
    this.pilotsUsed = this.roundsUsed = 0;
    this.#answered = this.#proposed.length;
    this.#pending = this.answer = undefined;
  }

  nextBeam(out?: ComplexVector): ComplexVector {
    return copy(this.lendBeam(), out);
  }

  /** The next beam itself, which must not be changed or kept. */
  lendBeam(): ComplexVector {
    if (!this.#pending) {
      this.#propose();
      const wanted = this.#proposed[this.#answered]!, beam = this.#formed;
      if (beam) realise(wanted.beam.weights, this.receiver.shifters, beam.weights);
      this.#pending = beam ? { beam, query: wanted.query } : wanted;
    }
    return this.#pending.beam.weights;
  }

  /** The rest of this round, from the next beam on. */
  nextBeams(): ComplexVector[] {
    this.lendBeam();
    return this.#proposed.slice(this.#answered).map(({ beam }) =>
      constrain(copy(beam.weights), this.receiver.shifters)
    );
  }

  #propose(): void {
    if (this.done) {
      throw new InputError("Cannot give another beam: the alignment is done; call estimate(), advance() or reset()");
    }
    if (!this.isBetweenRounds) return;
    const { strategy, pilotsUsed } = this,
      left = this.#pilots - pilotsUsed,
      count = this.#rounds?.[this.roundsUsed] ?? 1;
    this.#proposed = count > 1 && strategy.proposeRound
      ? strategy.proposeRound(pilotsUsed, count, left - count)
      : strategy.propose(pilotsUsed, left);
    this.#answered = 0;
    this.roundsUsed++;
  }

  observe(y: Complex): void {
    const probe = this.#pending;
    if (!probe) throw new InputError("Cannot observe with no beam: call nextBeam() before each observe()");
    checkMeasurement("y", y);
    this.answer = this.strategy.update(probe, y);
    this.query = probe.query;
    this.#answered++;
    this.#pending = undefined;
    this.pilotsUsed++;
    if (this.records) this.#record(probe, y);
  }

  estimate(): number {
    return toDegrees(this.strategy.estimate().azimuth);
  }

  /** Spends the turn's pilots on reading every antenna. */
  observeArray(x: ComplexVector, variance: number): void {
    this.strategy.readArray!(x, variance);
    this.pilotsUsed = this.#pilots;
    this.roundsUsed = 1;
  }

  /** The beam to communicate with, at any scale and before the phase shifters. */
  wantedBeam(out: ComplexVector, estimate?: Direction): ComplexVector {
    const { receiver, strategy } = this;
    const best = receiver.finalBeam === "best" ? strategy.finalBeam?.(out) : undefined;
    return best ?? receiver.space.array.steer(estimate ?? strategy.estimate(), out);
  }

  /** That beam with unit norm, as the hardware forms it. */
  finalBeam(): ComplexVector {
    return this.#form(this.wantedBeam(zeros(this.receiver.space.array.size)));
  }

  /** One that covers the whole range. */
  wideBeam(): ComplexVector {
    return this.#form(copy(this.receiver.space.design.chirp(1)));
  }

  #form(beam: ComplexVector): ComplexVector {
    normalise(beam);
    return constrain(beam, this.receiver.shifters);
  }

  #record({ beam: { weights }, query }: Probe, y: Complex): void {
    const { space } = this.receiver, { belief } = this.strategy;
    const { azimuth, elevation } = inDegrees(this.strategy.estimate()), kept = copy(weights);
    let pattern: number[] | undefined;
    this.trace.push({
      pilot: this.trace.length + 1,
      ...this.slot > 1 && { slot: this.slot },
      query: query.map((sector) => sector + 1).sort((a, b) => a - b),
      beam: copy(weights),
      // It costs more than the pilot itself, and is seldom read.
      get pattern(): number[] {
        return pattern ??= powerPattern(space, kept);
      },
      y: { re: y.re, im: y.im },
      answer: this.answer,
      posterior: Array.from(belief?.mass ?? []),
      estimate: azimuth,
      ...space.elevations && { estimateElevation: elevation },
    });
  }
}
