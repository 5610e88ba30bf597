// The state of the one loop that every method runs in: the policy proposes a round, somebody measures it, and the filter
// takes the samples. It never sees the channel. A simulated trial repeats those steps until it is done, as does a radio.
import { BeamShaper } from "../beams/shaper.ts";
import type { Direction } from "../channel/direction.ts";
import { constrain } from "../channel/phase_shifters.ts";
import type { Filter, TurnStart } from "../filters/filter.ts";
import type { Receiver } from "../filters/receiver.ts";
import { isUnheard, type Probe, type Reading, type Sample, sampleOf } from "../filters/sample.ts";
import { type Complex, type ComplexVector, copy, normalise, ONE, power, zeros } from "../math/complex.ts";
import type { Pair, Policy } from "../policies/policy.ts";
import { FieldError, InputError } from "../support/errors.ts";
import { type TraceStep, traceStep } from "./trace_step.ts";
import { Whitener } from "./whitener.ts";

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
  roundsUsed = 0;
  heard: Sample[] = [];
  trace: TraceStep[] = [];
  readonly #shaper: BeamShaper;
  readonly #whitener?: Whitener;
  /** The beams that this turn has spent, with the chains that a round left idle, and the most that it may spend. */
  #spent = 0;
  #beams = 0;
  /** The pilots of each round, if the schedule sets them. */
  #rounds?: readonly number[];
  /** The probes of this round that have no sample yet. */
  #pending = NO_PROBES;
  /** The last opening round whose beams were all fixed. */
  #fixedRound?: { readonly wanted: readonly Probe[]; readonly shaped: readonly Probe[] };

  constructor(readonly receiver: Receiver, readonly pair: Pair, readonly options: LoopOptions = {}) {
    this.policy = pair.policy;
    this.filter = pair.filter;
    this.#shaper = new BeamShaper(receiver.shifters, receiver.squint);
    if (receiver.whitens) this.#whitener = new Whitener(receiver.squint);
    this.reset();
  }

  get pilotsUsed(): number {
    return Math.ceil(this.#spent / this.receiver.chains);
  }

  /** Whether the turn is over. The sender cannot be told to stop within a round. */
  get done(): boolean {
    if (this.#spent >= this.#beams) return true;
    if (this.#pending.length > 0) return false;
    return Boolean(this.filter.isSure?.() || this.policy.isFinished?.(this.heard));
  }

  /** When the next pilot begins, in pilot durations from the start of the turn. */
  get time(): number {
    const waits = this.roundsUsed - Number(this.#pending.length > 0);
    return Math.floor(this.#spent / this.receiver.chains) + waits * this.receiver.wait;
  }

  /** The samples of the round's next beams, which have these readings. The chains take the beams in turn. */
  samplesOf(readings: readonly Reading[]): Sample[] {
    const { time, receiver: { chains } } = this;
    const pending = this.#pending;
    const firstChain = this.#spent % chains;
    const samples = new Array<Sample>(readings.length);
    for (let i = 0; i < readings.length; i++) {
      const sharesPilot = (firstChain + i + 1) % chains !== 0 && i + 1 < pending.length;
      samples[i] = sampleOf(pending[i]!, readings[i]!, time + Math.floor((firstChain + i) / chains), sharesPilot);
    }
    return samples;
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
  advance(alpha: Complex = ONE, pilots?: number, rounds?: readonly number[]): void {
    const { pair: { tracker }, receiver: { chains, tracking } } = this;
    const handover = tracker && this.slot === 1 ? this.filter.aim?.() ?? this.filter.estimate() : undefined;
    const turn = this.#beginTurn(alpha, pilots === undefined ? tracking.pilots : pilots * chains, rounds);
    this.slot++;
    if (tracker && handover) {
      this.policy = tracker;
      this.filter = tracker;
      tracker.reset(turn);
      tracker.startAt(handover);
    } else this.filter.predict(turn);
    this.policy.begin?.(turn);
  }

  #beginTurn(alpha: Complex, beams: number, rounds?: readonly number[]): TurnStart {
    this.alpha = checkAlpha(alpha);
    this.#spent = 0;
    this.roundsUsed = 0;
    this.#beams = beams;
    this.#rounds = rounds;
    this.#pending = NO_PROBES;
    this.#clearHistory();
    return { alpha, pilots: beams, heard: this.heard };
  }

  #clearHistory(): void {
    this.heard = [];
    this.#shaper.release();
    this.#whitener?.beginTurn();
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
      pilot: this.#spent,
      left: this.#beams - this.#spent,
      count: (this.#rounds?.[this.roundsUsed] ?? 1) * this.receiver.chains,
      heard: this.heard,
    });
    this.#pending = this.#shaped(wanted);
    this.roundsUsed++;
    return this.#pending;
  }

  /** A policy that sends a round of fixed beams again gives the same list, which is then shaped already. */
  #shaped(wanted: readonly Probe[]): readonly Probe[] {
    if (wanted === this.#fixedRound?.wanted) return this.#fixedRound.shaped;
    const shaped = new Array<Probe>(wanted.length);
    let isFixed = wanted.length > 1;
    for (let i = 0; i < wanted.length; i++) {
      const { beam, query, target, isCandidate } = wanted[i]!;
      shaped[i] = { beam: this.#shaper.shape(beam), query, target, isCandidate };
      isFixed &&= beam.isFixed === true;
    }
    if (isFixed && this.roundsUsed === 0) this.#fixedRound = { wanted, shaped };
    return shaped;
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
    const { chains } = this.receiver;
    const count = samples.length;
    for (let i = 0; i < count; i++) checkMeasurement("y", samples[i]!.reading);
    const independent = this.#whitener?.whiten(samples) ?? samples;
    for (let i = 0; i < independent.length; i++) this.heard.push(independent[i]!);
    const endsRound = count >= this.#pending.length;
    this.#pending = endsRound ? NO_PROBES : this.#pending.slice(count);
    this.#spent += count;
    if (endsRound) this.#spent = chains * this.pilotsUsed;
    this.filter.update(independent);
    if (endsRound) this.filter.endRound?.();
  }

  /** Spends the turn's pilots on reading every antenna. */
  observeArray(x: ComplexVector, variance: number): void {
    this.filter.readArray!(x, variance);
    this.#spent = this.#beams;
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
