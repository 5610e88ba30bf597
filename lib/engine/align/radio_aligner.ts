// The one loop as a radio drives it: pilot by pilot, in the radio's own units, and with a watch on what it is given.
import { type Place, placeOfEstimate } from "../beams/places.ts";
import type { Degrees } from "../channel/direction.ts";
import type { Reading } from "../filters/sample.ts";
import { type Complex, type ComplexVector, copy, ONE, times } from "../math/complex.ts";
import { maxBy, span } from "../math/sequences.ts";
import { fromDb, toDb } from "../math/units.ts";
import { FieldError, InputError } from "../support/errors.ts";
import { isRecord } from "../support/json.ts";
import { warnOfUnknownKeys } from "../support/suggest.ts";
import type { RadioAligner } from "./aligner.ts";
import { assess, type Assessment, USUAL_TOLERANCE } from "./assessment.ts";
import { type AlignmentLoop, checkAlpha, checkMeasurement, LARGEST_MEASUREMENT } from "./loop.ts";
import { MOST_SLOTS, type Schedule, type Side, type Turn } from "./schedule.ts";
import { inPilots, type TraceStep } from "./trace_step.ts";
import { Watch, type WatchSettings } from "./watch.ts";

export interface Radio extends WatchSettings {
  /** Turns the radio's amplitudes into the receiver's. */
  readonly scale: number;
  readonly takesPowers: boolean;
  readonly schedule: Schedule;
  /** Which end of the link it is. */
  readonly side: Side;
}

function needsPhase(what: string, field: string, value: unknown): InputError {
  const remedy = 'Use the method "noncoherent", or the rule "power"';
  const message = `Cannot observe ${what}: this method needs the phase of y. ${remedy}`;
  return new InputError(message, { code: "unsupported", field, value });
}

function outOfOrder(message: string): InputError {
  return new InputError(message, { code: "out-of-order" });
}

export class DrivenAligner implements RadioAligner {
  readonly #loop: AlignmentLoop;
  readonly #radio: Radio;
  readonly #watch: Watch;
  /** α as `reset` or `advance` was last given it, before the other end's beam. */
  #alpha = ONE;
  /** The turns left in this slot, and the pilots left in the first of those, counted once for each chain. */
  #turns: readonly Turn[] = [];
  #pilotsLeft = 0;
  /** The beams that this slot has measured or sent on. */
  #beamsUsed = 0;
  /** The beam to send on, while it is the other end's turn to listen. */
  #sendingBeam?: ComplexVector;
  /** Whether `nextBeam` has given the beam for the next measurement. */
  #isBeamOut = false;
  /** How many of the beams that `nextBeams` gave have no measurement yet. */
  #awaited = 0;
  /** The slots since this end last listened. Undefined if it has not yet. */
  #elapsed?: number;

  constructor(loop: AlignmentLoop, radio: Radio) {
    this.#loop = loop;
    this.#radio = radio;
    this.#watch = new Watch(loop, radio);
    this.reset();
  }

  get done(): boolean {
    return this.#hasPeer ? this.#turns.length === 0 : this.#loop.done;
  }

  get pilotsUsed(): number {
    return this.#hasPeer ? this.#beamsUsed : this.#loop.pilotsUsed;
  }

  get isSending(): boolean {
    return this.#turns[0]?.listener === 1 - this.#radio.side;
  }

  get trace(): readonly TraceStep[] {
    return inPilots(this.#loop.trace, this.#loop.receiver.chains);
  }

  get #hasPeer(): boolean {
    return this.#loop.receiver.peer !== undefined;
  }

  /** A method that needs fewer pilots than its turn has sits the rest out. */
  get #sitsOut(): boolean {
    return this.#loop.done && !this.done;
  }

  reset(alpha?: Complex): void {
    this.#alpha = alpha === undefined ? { re: this.#loop.receiver.usualAlpha, im: 0 } : this.#scaledAlpha(alpha);
    this.#watch.beginTurn();
    // This end may have to send first, and must not be left with the last alignment's belief till then.
    if (this.#hasPeer) this.#loop.reset(this.#alpha);
    this.#elapsed = undefined;
    this.#beamsUsed = 0;
    this.#enter(this.#radio.schedule.first);
  }

  advance(options: { slots?: number; alpha?: Complex } = {}): void {
    if (!isRecord(options)) throw new FieldError("options", options, "give { slots, alpha }, or nothing for one slot");
    warnOfUnknownKeys("advance", options, ["slots", "alpha"], this.#radio.warn);
    const { slots = 1, alpha } = options;
    if (!Number.isInteger(slots) || slots < 1 || slots > MOST_SLOTS) {
      throw new FieldError("slots", slots, `give a whole number from 1 to ${MOST_SLOTS}, or call reset()`);
    }
    const { later } = this.#radio.schedule;
    if (later.length === 0) {
      const message = "Cannot advance: this link has one slot; give both ends a motion, or call reset()";
      throw new InputError(message, { code: "missing-field", field: "motion" });
    }
    if (this.#hasPeer && !this.done) throw outOfOrder("Cannot advance yet: both ends must finish their turns");
    if (alpha !== undefined) this.#alpha = this.#scaledAlpha(alpha);
    this.#elapsed = slots;
    this.#beamsUsed = 0;
    this.#enter(later);
  }

  /** Begins the first of these turns. */
  #enter(turns: readonly Turn[]): void {
    const [turn] = turns;
    this.#turns = turns;
    this.#pilotsLeft = (turn?.pilots ?? 0) * this.#loop.receiver.chains;
    this.#awaited = 0;
    this.#isBeamOut = false;
    this.#sendingBeam = undefined;
    if (!turn) return;
    if (!this.isSending) return this.#beginListening(turn);
    const hasListened = this.#elapsed !== undefined;
    this.#sendingBeam = hasListened ? this.#loop.finalBeam() : this.#loop.wideBeam();
  }

  #beginListening({ reach, pilots, rounds }: Turn): void {
    const alpha = times(this.#alpha, { re: reach, im: 0 });
    if (this.#elapsed === undefined) this.#loop.reset(alpha, rounds);
    else for (let slot = 0; slot < this.#elapsed; slot++) this.#loop.advance(alpha, pilots, rounds);
    this.#elapsed = 1;
    this.#watch.beginTurn();
  }

  #countPilot(): void {
    this.#beamsUsed++;
    this.#pilotsLeft--;
    this.#awaited = Math.max(0, this.#awaited - 1);
    this.#isBeamOut = false;
    if (this.#pilotsLeft === 0) this.#enter(this.#turns.slice(1));
  }

  sent(count = 1): void {
    if (!this.#hasPeer) {
      const message = "Cannot count a pilot as sent: this aligner only listens; give the scenario peerAntennas";
      throw new InputError(message, { code: "missing-field", field: "peerAntennas" });
    }
    if (!this.isSending) throw outOfOrder("Cannot count a pilot as sent: this end is not sending; see isSending");
    if (!Number.isInteger(count) || count < 1 || count > this.#pilotsLeft) {
      throw new FieldError("count", count, `give 1 to the ${this.#pilotsLeft} pilots left in this turn`);
    }
    for (let pilot = 0; pilot < count; pilot++) this.#countPilot();
  }

  nextBeam(out?: ComplexVector): ComplexVector {
    if (this.#sendingBeam) return copy(this.#sendingBeam, out);
    if (this.#sitsOut) return copy(this.finalBeam(), out);
    const [probe] = this.#loop.nextRound();
    this.#isBeamOut = true;
    return copy(probe!.beam.weights, out);
  }

  nextBeams(): ComplexVector[] {
    const next = this.nextBeam();
    const beams = this.#sendingBeam || this.#sitsOut
      ? span(0, this.#pilotsLeft).map(() => copy(next))
      : this.#loop.nextRound().map(({ beam }) => copy(beam.weights));
    this.#awaited = beams.length;
    return beams;
  }

  observe(y: Reading): void {
    this.#checkListening();
    this.#checkBound("y", y);
    this.#takeAll([y]);
  }

  observePower(db: number): void {
    this.observe(this.#fromPower("db", db));
  }

  observeAll(ys: readonly Reading[]): void {
    this.#checkCount("ys", ys);
    this.#checkListening();
    Array.from(ys).forEach((y, i) => this.#checkMeasurement(`ys[${i}]`, y));
    Array.from(ys).forEach((y, i) => this.#checkBound(`ys[${i}]`, y));
    // A bound is weighed beside the powers of its round, as a report's is.
    if (Array.from(ys).some(({ bound }) => bound)) return this.#takeAll(Array.from(ys));
    for (const y of ys) this.observe(y);
  }

  observePowers(dbs: ArrayLike<number>): void {
    this.#checkCount("dbs", dbs);
    this.observeAll(Array.from(dbs, (db, i) => this.#fromPower(`dbs[${i}]`, db)));
  }

  observeAtMost(db: number): void {
    this.observe({ ...this.#fromPower("db", db), bound: "at most" });
  }

  observeReport(beams: ArrayLike<number>, dbs: ArrayLike<number>): void {
    if (this.#awaited > 0 && dbs?.length === 0) {
      throw new FieldError("dbs", dbs, "name a beam, or give each beam the radio's threshold with observeAtMost");
    }
    this.#checkCount("dbs", dbs);
    this.#checkListening();
    const ys = Array.from(dbs, (db, i) => this.#fromPower(`dbs[${i}]`, db));
    const named = typeof beams === "object" && beams?.length === ys.length ? Array.from(beams) : [];
    const isAwaited = (beam: number): boolean => Number.isInteger(beam) && beam >= 1 && beam <= this.#awaited;
    if (named.length !== ys.length || !named.every(isAwaited) || new Set(named).size < named.length) {
      const remedy = `give a beam from 1 to ${this.#awaited} for each of the ${ys.length} powers, and none twice`;
      throw new FieldError("beams", beams, remedy);
    }
    const weakest = maxBy(ys, (y) => -y.re);
    this.#takeAll(
      span(1, this.#awaited + 1).map((beam) => ys[named.indexOf(beam)] ?? { ...weakest, bound: "at most" }),
    );
  }

  /** The readings of the next pilots, which the filter takes together. */
  #takeAll(readings: readonly Reading[]): void {
    if (!this.#sitsOut) this.#take(readings);
    for (const _ of readings) this.#countPilot();
  }

  #take(readings: readonly Reading[]): void {
    for (const reading of readings) this.#checkMeasurement("y", reading);
    if (!this.#isBeamOut && this.#awaited === 0) {
      throw outOfOrder("Cannot observe with no beam: call nextBeam() before each observe()");
    }
    const loop = this.#loop;
    loop.nextRound();
    const samples = loop.samplesOf(readings.map((y) => this.#readingOf(y)));
    loop.observe(samples);
    this.#watch.follow(samples);
  }

  /** In the receiver's units, and marked if it lies at the radio's ceiling. */
  #readingOf(y: Reading): Reading {
    return y.bound ? { ...this.#scaled(y), bound: y.bound } : this.#watch.readingOf(this.#scaled(y));
  }

  #checkListening(): void {
    if (this.isSending) throw outOfOrder("Cannot observe now: it is this end's turn to send; call sent()");
  }

  #checkCount(name: string, list: ArrayLike<unknown>): void {
    if (this.#awaited === 0) throw outOfOrder("Cannot observe with no beams: call nextBeams() before each round");
    if (typeof list === "object" && list?.length >= 1 && list.length <= this.#awaited) return;
    const remedy = `give a list of 1 to ${this.#awaited} measurements, one for each beam that has none`;
    throw new FieldError(name, list, remedy);
  }

  /** A refusal shows the value as it was given, and not as it is scaled. */
  #checkMeasurement(name: string, y: Complex): void {
    const { scale } = this.#radio;
    if (scale === 1) return checkMeasurement(name, y);
    if (scale * (Math.abs(y?.re) + Math.abs(y?.im)) < LARGEST_MEASUREMENT) return;
    const limit = (LARGEST_MEASUREMENT / scale / 2).toExponential(0);
    throw new FieldError(name, y, `give { re, im } with parts under ${limit}`);
  }

  /** A bound that the method cannot use must not pass for a measurement. */
  #checkBound(name: string, y: Reading): void {
    const bound = y?.bound ?? null;
    if (bound === null) return;
    if (bound !== "at most") {
      throw new FieldError(`${name}.bound`, bound, 'give "at most" or none, and ceilingDb for a ceiling');
    }
    if (!this.#radio.takesPowers) throw needsPhase("a bound", name, y);
  }

  #fromPower(name: string, db: number): Complex {
    const { scale, takesPowers } = this.#radio;
    if (!takesPowers) throw needsPhase("a power", name, db);
    const amplitude = typeof db === "number" ? Math.sqrt(fromDb(db)) : NaN;
    if (scale * amplitude < LARGEST_MEASUREMENT) return { re: amplitude, im: 0 };
    const limit = Number.isFinite(db) ? ` under ${Math.floor(2 * toDb(LARGEST_MEASUREMENT / scale))}` : "";
    throw new FieldError(name, db, `give a power in dB${limit}; if the reading was lost, measure the same beam again`);
  }

  #scaled({ re, im }: Complex): Complex {
    const { scale } = this.#radio;
    return { re: scale * re, im: scale * im };
  }

  /** It is checked as it was given, and again as it is scaled, where it may have overflowed. */
  #scaledAlpha(alpha: Complex): Complex {
    return checkAlpha(this.#scaled(checkAlpha(alpha)));
  }

  estimate(): number {
    return this.direction().azimuth;
  }

  direction(): Degrees & Place {
    return placeOfEstimate(this.#loop.receiver.space, this.#loop.filter.estimate());
  }

  finalBeam(): ComplexVector {
    return this.#loop.finalBeam();
  }

  assess({ within = USUAL_TOLERANCE }: { within?: number } = {}): Assessment {
    if (!(within > 0)) throw new FieldError("within", within, "give a tolerance in degrees, above 0");
    const assessment = assess(this.#loop, this.#watch.diagnose(), within);
    const { problem } = assessment;
    return problem ? { ...assessment, problem: { ...problem, pilots: this.#pilotsOf(problem.pilots) } } : assessment;
  }

  /** The pilots at which these samples of the turn were read. Both count from 1. */
  #pilotsOf(samples: readonly number[]): number[] {
    const times = this.#loop.heard.map(({ time }) => time);
    const named = new Set(samples.map((sample) => times[sample - 1]));
    return [...new Set(times)].flatMap((time, pilot) => named.has(time) ? [pilot + 1] : []);
  }
}
