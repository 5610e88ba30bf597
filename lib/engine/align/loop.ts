// The state of the one loop that every method runs in: the policy proposes a round, somebody measures it, and the filter
// takes the samples. It never sees the channel. A simulated trial repeats those steps until it is done, as does a radio.
import { BeamShaper } from "../beams/shaper.ts";
import type { Direction } from "../channel/direction.ts";
import { constrain } from "../channel/phase_shifters.ts";
import type { Filter, TurnStart } from "../filters/filter.ts";
import type { Receiver } from "../filters/receiver.ts";
import { isUnheard, type Probe, type Sample } from "../filters/sample.ts";
import { type Complex, type ComplexVector, copy, normalise, ONE, power, zeros } from "../math/complex.ts";
import type { Pair, Policy } from "../policies/policy.ts";
import { FieldError, InputError } from "../support/errors.ts";
import { type TraceStep, traceStep } from "./trace_step.ts";

/** Beyond this, a squared distance overflows single precision. */
export const LARGEST_MEASUREMENT = 1e10;

export function checkAlpha(alpha: Complex): Complex {
  if (power(alpha) > 0 && power(alpha) < Infinity) return alpha;
  throw new FieldError("alpha", alpha, "give { re, im } with finite parts, not both zero");
}

export function checkMeasurement(name: string, y: Complex): void {
  if (Math.abs(y?.re) + Math.abs(y?.im) < LARGEST_MEASUREMENT) return;
  throw new FieldError(name, y, "give { re, im } with finite parts, and noiseFloorDb for a scale of your own");
}

export interface LoopOptions {
  /** Whether to keep each pilot in `trace`. */
  readonly records?: boolean;
  /** Whether the history holds the last round alone. That saves memory where neither policy nor filter reads it. */
  readonly forgets?: boolean;
}

const NO_PROBES: readonly Probe[] = [];

export class AlignmentLoop {
  /** The two that run now. After the first turn, a tracker may stand for both. */
  policy: Policy;
  filter: Filter;
  /** Counted from 1. With an array at the other end, each of this end's turns is a slot. */
  slot = 1;
  /** What this turn began with, and what it has spent and heard. */
  alpha: Complex = ONE;
  pilotsUsed = 0;
  roundsUsed = 0;
  heard: Sample[] = [];
  trace: TraceStep[] = [];
  readonly #shaper: BeamShaper;
  /** The most pilots in this turn, and those of each round if the schedule sets them. */
  #pilots = 0;
  #rounds?: readonly number[];
  /** The probes of this round that have no sample yet. */
  #pending = NO_PROBES;

  constructor(readonly receiver: Receiver, readonly pair: Pair, readonly options: LoopOptions = {}) {
    this.policy = pair.policy;
    this.filter = pair.filter;
    this.#shaper = new BeamShaper(receiver.shifters, receiver.squint);
    this.reset();
  }

  /** Whether the turn is over. The sender cannot be told to stop within a round. */
  get done(): boolean {
    if (this.pilotsUsed >= this.#pilots) return true;
    if (this.#pending.length > 0) return false;
    return Boolean(this.filter.isSure?.() || this.policy.isFinished?.(this.heard));
  }

  /** When the next pilot begins, in pilot durations from the start of the turn. */
  get time(): number {
    const waits = this.roundsUsed - Number(this.#pending.length > 0);
    return this.pilotsUsed + waits * this.receiver.wait;
  }

  /** Begins an alignment. */
  reset(alpha: Complex = ONE, rounds?: readonly number[]): void {
    const turn = this.#beginTurn(alpha, this.receiver.pilots, rounds);
    this.slot = 1;
    this.policy = this.pair.policy;
    this.filter = this.pair.filter;
    this.filter.reset(turn);
    this.policy.begin?.(turn);
    if (this.options.records) this.trace = [];
  }

  /** Begins a later turn, once a slot of time has passed. It has these pilots, and no more than the receiver's. */
  advance(alpha: Complex = ONE, pilots: number = this.receiver.tracking.pilots, rounds?: readonly number[]): void {
    const { tracker } = this.pair;
    const handover = tracker && this.slot === 1 ? this.filter.aim?.() ?? this.filter.estimate() : undefined;
    const turn = this.#beginTurn(alpha, pilots, rounds);
    this.slot++;
    if (tracker && handover) {
      this.policy = tracker;
      this.filter = tracker;
      tracker.reset(turn);
      tracker.startAt(handover);
    } else this.filter.predict(turn);
    this.policy.begin?.(turn);
  }

  #beginTurn(alpha: Complex, pilots: number, rounds?: readonly number[]): TurnStart {
    this.alpha = checkAlpha(alpha);
    this.pilotsUsed = 0;
    this.roundsUsed = 0;
    this.#pilots = pilots;
    this.#rounds = rounds;
    this.#pending = NO_PROBES;
    this.#clearHistory();
    return { alpha, pilots, heard: this.heard };
  }

  #clearHistory(): void {
    this.heard = [];
    this.#shaper.release();
  }

  /** The probes of this round that are still to be measured, as the phase shifters form them. Do not change their beams. */
  nextRound(): readonly Probe[] {
    if (this.#pending.length > 0) return this.#pending;
    if (this.done) {
      const message = "Cannot give another beam: the alignment is done; call estimate(), advance() or reset()";
      throw new InputError(message, { code: "out-of-order" });
    }
    if (this.options.forgets) this.#clearHistory();
    this.#shaper.dropResponses();
    const wanted = this.policy.next({
      pilot: this.pilotsUsed,
      left: this.#pilots - this.pilotsUsed,
      count: this.#rounds?.[this.roundsUsed] ?? 1,
      heard: this.heard,
    });
    const pending = new Array<Probe>(wanted.length);
    for (let i = 0; i < wanted.length; i++) {
      const { beam, query, target, isCandidate } = wanted[i]!;
      pending[i] = { beam: this.#shaper.shape(beam), query, target, isCandidate };
    }
    this.#pending = pending;
    this.roundsUsed++;
    return this.#pending;
  }

  /** Takes the samples of the round's next pilots, or of all, in their order. */
  observe(samples: readonly Sample[]): void {
    if (!this.options.records) return this.#take(samples);
    // A trace shows the belief after each pilot, but a report tells of its whole round at once.
    const steps = samples.some(isUnheard) ? [samples] : samples.map((sample) => [sample]);
    for (const together of steps) {
      this.#take(together);
      together.forEach((sample, i) => {
        const later = together.length - 1 - i;
        this.trace.push(traceStep(this.receiver.space, this.filter, sample, later, this.trace.length + 1, this.slot));
      });
    }
  }

  #take(samples: readonly Sample[]): void {
    const pilots = samples.length;
    for (let i = 0; i < pilots; i++) {
      checkMeasurement("y", samples[i]!.reading);
      this.heard.push(samples[i]!);
    }
    this.pilotsUsed += pilots;
    this.#pending = pilots < this.#pending.length ? this.#pending.slice(pilots) : NO_PROBES;
    this.filter.update(samples);
  }

  /** Spends the turn's pilots on reading every antenna. */
  observeArray(x: ComplexVector, variance: number): void {
    this.filter.readArray!(x, variance);
    this.pilotsUsed = this.#pilots;
    this.roundsUsed = 1;
  }

  /** The beam to communicate with, at any scale and before the phase shifters. Give the estimate if it is at hand. */
  wantedBeam(out: ComplexVector, estimate?: Direction): ComplexVector {
    return this.filter.finalBeam?.(out) ?? this.receiver.space.array.steer(estimate ?? this.filter.estimate(), out);
  }

  /** The beam to communicate with, with unit norm, as the hardware forms it. */
  finalBeam(): ComplexVector {
    return this.#form(this.wantedBeam(zeros(this.receiver.space.array.size)));
  }

  /** A beam that covers the whole range, to send on before this end has listened. */
  wideBeam(): ComplexVector {
    return this.#form(copy(this.receiver.space.design.chirp(1)));
  }

  #form(beam: ComplexVector): ComplexVector {
    normalise(beam);
    return constrain(beam, this.receiver.shifters);
  }
}
