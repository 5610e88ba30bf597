// The one loop as a radio drives it: in the radio's own units, and with a watch on what it is given.
import { inDegrees } from "../channel/direction.ts";
import { type Complex, type ComplexVector, copy, ONE, power, times } from "../math/complex.ts";
import { span } from "../math/sequences.ts";
import { fromDb, toDb } from "../math/units.ts";
import { FieldError, InputError, type Warn } from "../support/errors.ts";
import { isRecord } from "../support/json.ts";
import { warnOfUnknownKeys } from "../support/suggest.ts";
import { assess, type Assessment, type Checks, diagnoseLoop, USUAL_TOLERANCE } from "./assessment.ts";
import { type Cause, CAUSES, type Diagnosis, type Heard, type Misfit } from "./diagnosis.ts";
import {
  type Aligner,
  type AlignmentLoop,
  checkAlpha,
  checkMeasurement,
  LARGEST_MEASUREMENT,
  type TraceStep,
} from "./loop.ts";
import { Saturation } from "./saturation.ts";
import { StuckReading } from "./stuck_reading.ts";
import type { Schedule, Side, Turn } from "./schedule.ts";

/** An aligner for measurements of your own. */
export interface RadioAligner extends Aligner {
  /** Takes 10·log₁₀|y|² for the beam, in place of y. For methods that need no phase. */
  observePower(db: number): void;
  /** The beams of the rest of this round, from `nextBeam` on. None of them waits for another's measurement. */
  nextBeams(): ComplexVector[];
  /** Takes y for the first of those beams, or for all, in their order. If one is refused, none is taken. */
  observeAll(ys: readonly Complex[]): void;
  /** The same for powers in dB. */
  observePowers(dbs: ArrayLike<number>): void;
  /** Both angles of the estimate, in degrees. A line's elevation is 0. */
  direction(): { azimuth: number; elevation: number };
  /** `within` is the tolerance of `confidence`, in degrees; 2. */
  assess(options?: { within?: number }): Assessment;
  /**
   * Tells it that time has passed: one slot, or `slots`. It spreads its posterior by the scenario's `motion`, and has
   * `slotPilots` pilots again. `alpha` is as for `reset`, and stays what it was by default.
   */
  advance(options?: { slots?: number; alpha?: Complex }): void;
  /**
   * The unit beam to communicate with: a pencil, or a combination of the paths that were found. Among echoes it may
   * point at another path than `estimate` names, so use it in place of a beam steered at that angle.
   */
  finalBeam(): ComplexVector;
  /** With an array at the other end too: whether the next pilot is one to send on `nextBeam`, and not to observe. */
  readonly isSending: boolean;
  /** Counts that pilot as sent, or this many of those that `nextBeams` gave. */
  sent(count?: number): void;
}

export const MOST_SLOTS = 10_000;

export interface Radio extends Checks {
  /** Turns the radio's amplitudes into the receiver's. */
  readonly scale: number;

  readonly takesPowers: boolean;

  /** The largest |y|² that the radio reports, in the receiver's units, if the user gave it. */
  readonly saturation?: number;
  /** Whether the receiver takes a reading there as "at least this". */
  readonly allowsForSaturation: boolean;
  readonly warn: Warn;
  readonly schedule: Schedule;
  /** Which end of the link it is. */
  readonly side: Side;
}

export class DrivenAligner implements RadioAligner {
  pilotsUsed = 0;
  readonly #loop: AlignmentLoop;
  readonly #radio: Radio;
  readonly #warned = new Set<Cause>();
  readonly #saturation: Saturation;
  readonly #stuck = new StuckReading();
  #heard: Heard[] = [];
  /** Of the alignments that ended before this one, and of those with this one once it has ended. */
  #earlier: readonly Misfit[] = [];
  #ended: readonly Misfit[] = [];
  #beam?: ComplexVector;
  #alpha = ONE;
  /** As `reset` or `advance` was last given it, before the other end's beam. */
  #givenAlpha = ONE;
  /** The turns left in this slot, the pilots left in the first of those, and the beam to send them on. */
  #turns: readonly Turn[] = [];
  #left = 0;
  #held?: ComplexVector;
  /** How many of the beams that `nextBeams` gave have no measurement yet. */
  #awaited = 0;
  /** The slots since this end last listened. Undefined if it has not yet. */
  #elapsed?: number;

  constructor(loop: AlignmentLoop, radio: Radio) {
    this.#loop = loop;
    this.#radio = radio;
    this.#saturation = new Saturation(loop.receiver.space, loop.receiver.noiseVariance, radio.saturation);
    this.reset();
  }

  get done(): boolean {
    return this.#hasPeer ? this.#turns.length === 0 : this.#loop.done;
  }

  get isSending(): boolean {
    return this.#turns[0]?.listener === 1 - this.#radio.side;
  }

  get #hasPeer(): boolean {
    return this.#loop.receiver.peer !== undefined;
  }

  get trace(): readonly TraceStep[] {
    return this.#loop.trace;
  }

  reset(alpha?: Complex): void {
    const scaled = alpha === undefined
      ? { re: this.#loop.receiver.usualAlpha, im: 0 }
      : this.#scaled(checkAlpha(alpha));
    this.#begin(this.#givenAlpha = checkAlpha(scaled));
    if (this.#hasPeer) this.#loop.reset(scaled); // it may have to send first
    this.#elapsed = undefined;
    this.pilotsUsed = 0;
    this.#enter(this.#radio.schedule.first);
  }

  advance(options: { slots?: number; alpha?: Complex } = {}): void {
    const { slots = 1, alpha } = options;
    if (!isRecord(options)) throw new FieldError("options", options, "give { slots, alpha }, or nothing for one slot");
    warnOfUnknownKeys("advance", options, ["slots", "alpha"], this.#radio.warn);
    if (!Number.isInteger(slots) || slots < 1 || slots > MOST_SLOTS) {
      throw new FieldError("slots", slots, `give a whole number from 1 to ${MOST_SLOTS}, or call reset()`);
    }
    const { later } = this.#radio.schedule;
    if (later.length === 0) {
      throw new InputError("Cannot advance: this link has one slot; give both ends a motion, or call reset()");
    }
    if (this.#hasPeer && !this.done) throw new InputError("Cannot advance yet: both ends must finish their turns");
    if (alpha !== undefined) this.#givenAlpha = checkAlpha(this.#scaled(checkAlpha(alpha)));
    this.#elapsed = slots;
    this.pilotsUsed = 0;
    this.#enter(later);
  }

  #enter(turns: readonly Turn[]): void {
    const loop = this.#loop, elapsed = this.#elapsed, [turn] = this.#turns = turns;
    this.#left = turn?.pilots ?? 0;
    this.#awaited = 0;
    this.#held = !this.isSending ? undefined : elapsed === undefined ? loop.wideBeam() : loop.finalBeam();
    if (!turn || this.isSending) return;
    const alpha = times(this.#givenAlpha, { re: turn.reach, im: 0 });
    if (elapsed === undefined) loop.reset(alpha, turn.rounds);
    else for (let slot = 0; slot < elapsed; slot++) loop.advance(alpha, turn.pilots, turn.rounds);
    this.#elapsed = 1;
    this.#begin(alpha);
  }

  #count(): void {
    this.pilotsUsed++;
    this.#awaited = Math.max(0, this.#awaited - 1);
    if (--this.#left === 0) this.#enter(this.#turns.slice(1));
  }

  sent(count = 1): void {
    if (this.isSending) {
      if (!Number.isInteger(count) || count < 1 || count > this.#left) {
        throw new FieldError("count", count, `give 1 to the ${this.#left} pilots left in this turn`);
      }
      return span(0, count).forEach(() => this.#count());
    }
    const cause = this.#hasPeer
      ? "this end is not sending; see isSending"
      : "this aligner only listens; give the scenario peerAntennas";
    throw new InputError(`Cannot count a pilot as sent: ${cause}`);
  }

  #begin(alpha: Complex): void {
    this.#alpha = alpha;
    this.#heard = [];
    this.#earlier = this.#ended;
  }

  finalBeam(): ComplexVector {
    return this.#loop.finalBeam();
  }

  /** A method that needs fewer pilots than its turn has sits the rest out. */
  get #sitsOut(): boolean {
    return this.#loop.done && !this.done;
  }

  nextBeam(out?: ComplexVector): ComplexVector {
    return copy(this.#held ?? (this.#beam = this.#sitsOut ? this.finalBeam() : this.#loop.nextBeam()), out);
  }

  observe(y: Complex): void {
    if (this.isSending) throw new InputError("Cannot observe now: it is this end's turn to send; call sent()");
    if (this.#awaited > 0) this.nextBeam();
    if (!this.#sitsOut) this.#take(y);
    this.#count();
  }

  nextBeams(): ComplexVector[] {
    const next = this.nextBeam();
    const beams = this.#held || this.#sitsOut ? span(0, this.#left).map(() => copy(next)) : this.#loop.nextBeams();
    this.#awaited = beams.length;
    return beams;
  }

  observeAll(ys: readonly Complex[]): void {
    this.#checkCount("ys", ys);
    if (this.isSending) this.observe(ys[0]!); // which refuses
    Array.from(ys).forEach((y, i) => this.#checkMeasurement(`ys[${i}]`, y));
    for (const y of ys) this.observe(y);
  }

  observePowers(dbs: ArrayLike<number>): void {
    this.#checkCount("dbs", dbs);
    this.observeAll(Array.from(dbs, (db, i) => this.#fromPower(`dbs[${i}]`, db)));
  }

  #checkCount(name: string, list: ArrayLike<unknown>): void {
    if (this.#awaited === 0) throw new InputError("Cannot observe with no beams: call nextBeams() before each round");
    if (typeof list === "object" && list?.length >= 1 && list.length <= this.#awaited) return;
    throw new FieldError(
      name,
      list,
      `give a list of 1 to ${this.#awaited} measurements, one for each beam that has none`,
    );
  }

  /** A refusal shows the value as it was given, and not as it is scaled. */
  #checkMeasurement(name: string, y: Complex): void {
    const { scale } = this.#radio;
    if (scale === 1) return checkMeasurement(name, y);
    if (scale * (Math.abs(y?.re) + Math.abs(y?.im)) < LARGEST_MEASUREMENT) return;
    throw new FieldError(
      name,
      y,
      `give { re, im } with parts under ${(LARGEST_MEASUREMENT / scale / 2).toExponential(0)}`,
    );
  }

  #take(y: Complex): void {
    this.#checkMeasurement("y", y);
    const { re, im } = this.#scaled(y),
      reading = { re, im, isClipped: this.#saturation.clips(re * re + im * im) };
    this.#loop.observe(reading);
    this.#heard.push({ beam: this.#beam!, y: reading });
    this.#stuck.take(this.#heard.at(-1)!);
    this.#saturation.learnFrom(this.#heard);
    if (!this.#loop.done) return;
    const { fault, misfits } = this.#diagnose();
    this.#ended = misfits;
    if (!fault || this.#warned.has(fault.cause)) return;
    this.#warned.add(fault.cause);
    this.#radio.warn(`the estimate is not to be trusted: ${CAUSES[fault.cause]}`);
  }

  observePower(db: number): void {
    this.observe(this.#fromPower("db", db));
  }

  #fromPower(name: string, db: number): Complex {
    if (!this.#radio.takesPowers) {
      throw new InputError(
        'Cannot observe a power: this method needs the phase of y. Use the method "noncoherent", or the rule "power"',
      );
    }
    const { scale } = this.#radio, amplitude = typeof db === "number" ? Math.sqrt(fromDb(db)) : NaN;
    if (scale * amplitude < LARGEST_MEASUREMENT) return { re: amplitude, im: 0 };
    const limit = Number.isFinite(db) ? ` under ${Math.floor(2 * toDb(LARGEST_MEASUREMENT / scale))}` : "";
    throw new FieldError(name, db, `give a power in dB${limit}; if the reading was lost, measure the same beam again`);
  }

  estimate(): number {
    return this.#loop.estimate();
  }

  direction(): { azimuth: number; elevation: number } {
    return inDegrees(this.#loop.strategy.estimate());
  }

  assess({ within = USUAL_TOLERANCE }: { within?: number } = {}): Assessment {
    if (!(within > 0)) throw new FieldError("within", within, "give a tolerance in degrees, above 0");
    return assess(this.#loop, this.#diagnose(), within);
  }

  #scaled(z: Complex): Complex {
    const { scale } = this.#radio;
    return scale === 1 ? z : { re: scale * z?.re, im: scale * z?.im };
  }

  #diagnose(): Diagnosis {
    const { allowsForSaturation } = this.#radio, heard = this.#heard;
    const pilots = span(1, heard.length + 1);
    if (this.#stuck.spans(heard.length)) return { fault: { cause: "stuck", pilots }, misfits: this.#earlier };
    const misread = pilots.filter((pilot) => {
      const { y } = heard[pilot - 1]!;
      return this.#saturation.clips(power(y)) && !(y.isClipped && allowsForSaturation);
    });
    if (misread.length > 0) return { fault: { cause: "ceiling", pilots: misread }, misfits: this.#earlier };
    return diagnoseLoop(this.#loop, heard, this.#radio, this.#alpha, this.#earlier);
  }
}
