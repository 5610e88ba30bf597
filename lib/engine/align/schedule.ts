// One end of a link that has an array at each. It listens and sends in turns that both ends know, with no feedback.
// While the other end holds its beam, this one faces a one-ended problem, which any aligner solves.
import type { ComplexVector } from "../math/complex.ts";
import { InputError } from "../support/errors.ts";

export interface Turn {
  /** If not, this end sends. The two alternate. */
  readonly listens: boolean;
  readonly pilots: number;
}

/** What an end asks of its aligner. */
export interface Listener {
  readonly done: boolean;
  /**
   * `reach` is the |vᴴb| to expect of the other end's beam. A later turn keeps the angle's posterior, and learns the
   * gain anew.
   */
  beginTurn(isFirst: boolean, pilots: number, reach: number): void;
  nextBeam(): ComplexVector;
  finalBeam(): ComplexVector;
  /** The beam to send on before anything is known. */
  wideBeam(): ComplexVector;
}

/** |vᴴb|² of a beam whose end has listened, over the channel's paths and the doubt that is left. */
const AIMED = 0.4;

export function asPeerSees(turns: readonly Turn[]): Turn[] {
  return turns.map(({ listens, pilots }) => ({ listens: !listens, pilots }));
}

export class End {
  /** At both ends. */
  pilotsUsed = 0;
  #turn = 0;
  #left = 0;
  #hasBegun = false;
  /** The beam that it holds through a turn of sending. */
  #held?: ComplexVector;

  constructor(readonly listener: Listener, readonly turns: readonly Turn[], readonly peerAntennas: number) {
    this.reset();
  }

  get done(): boolean {
    return this.#turn === this.turns.length;
  }

  get isSending(): boolean {
    return !this.done && !this.turns[this.#turn]!.listens;
  }

  reset(): void {
    this.pilotsUsed = 0;
    this.#enter(0);
  }

  #enter(turn: number): void {
    this.#turn = turn;
    this.#left = this.turns[turn]?.pilots ?? 0;
    this.#hasBegun = false;
    this.#held = undefined;
  }

  /** It must not be changed. */
  nextBeam(): ComplexVector {
    if (this.done) throw new InputError("Cannot give another beam: the alignment is done; call finalBeam() or reset()");
    const { listener } = this, turn = this.#turn, wide = 1 / this.peerAntennas;
    if (this.isSending) return this.#held ??= turn === 0 ? listener.wideBeam() : listener.finalBeam();
    if (!this.#hasBegun) listener.beginTurn(turn < 2, this.#left, Math.sqrt(turn === 0 ? wide : Math.max(wide, AIMED)));
    this.#hasBegun = true;
    // A method that needs fewer pilots than its turn has sits the rest out.
    return listener.done ? listener.finalBeam() : listener.nextBeam();
  }

  /** `take` passes the reading to the aligner, and may refuse it. */
  hear(take: () => void): void {
    if (this.isSending) throw new InputError("Cannot observe now: it is this end's turn to send; call sent()");
    if (!this.#hasBegun) throw new InputError("Cannot observe with no beam: call nextBeam() before each observe()");
    if (!this.listener.done) take();
    this.#count();
  }

  sent(): void {
    if (!this.isSending) throw new InputError("Cannot count a pilot as sent: this end is not sending; see isSending");
    this.#count();
  }

  #count(): void {
    this.pilotsUsed++;
    if (--this.#left === 0) this.#enter(this.#turn + 1);
  }
}
