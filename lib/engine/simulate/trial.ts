// One trial: a schedule of turns over a world. In each turn one end listens, round after round, while the other holds its
// beam. Each slot is scored when its last turn ends.
import { assess, diagnoseLoop, USUAL_TOLERANCE } from "../align/assessment.ts";
import type { AlignmentLoop } from "../align/loop.ts";
import type { Turn } from "../align/schedule.ts";
import type { Direction } from "../channel/direction.ts";
import { type ComplexVector, polar, times, zeros } from "../math/complex.ts";
import { alignerOf, type Experiment } from "./experiment.ts";
import { FrontEnd } from "./front_end.ts";
import { type Outcome, overTrack, score, trustOf } from "./outcome.ts";
import { worldOf } from "./two_sided.ts";
import type { World } from "./world.ts";

/** What a slot has spent, the bits that our end has heard, and those that an ideal beam would have given too. */
type Counts = Record<"pilots" | "rounds" | "bits" | "rightBits", number>;

/** `run` plays a whole trial. A caller that plays many in step calls `begin`, `playRound` and `endTurn`. */
export class Trial {
  readonly world: World;
  turn!: Turn;
  /** Counted from 1. */
  slot = 1;
  readonly #frontEnds: readonly FrontEnd[];
  /** Room for our final beam. */
  readonly #wanted: ComplexVector;
  /** Which of the slot's turns this is, from 0. */
  #turnIndex = 0;
  readonly #hasListened = [false, false];
  #counts!: Counts;
  /** The outcome of each slot so far. */
  #scores: Outcome[] = [];

  /** With `records`, our end keeps its pilots. */
  static async of(experiment: Experiment, records = false): Promise<Trial> {
    const ours = await alignerOf(experiment, records);
    return new Trial(experiment, experiment.peer ? [ours, await alignerOf(experiment.peer)] : [ours]);
  }

  /** `ends` holds our end's loop, and the other's if that has an array. */
  constructor(readonly experiment: Experiment, readonly ends: readonly AlignmentLoop[]) {
    const { peer } = experiment;
    this.world = worldOf(experiment);
    this.#wanted = zeros(experiment.link.array.size);
    this.#frontEnds = (peer ? [experiment, peer] : [experiment]).map((end) => new FrontEnd(this.world, end));
  }

  get listener(): AlignmentLoop {
    return this.ends[this.turn.listener]!;
  }

  /** It is ready once the last turn has ended. */
  get outcome(): Outcome {
    return this.#scores.length === 1 ? this.#scores[0]! : overTrack(this.#scores.slice(1));
  }

  /** `placed` places the first path by hand. `watch` is given each of our end's beams before it is measured. */
  run(trial: number, placed?: Direction, watch?: (beam: ComplexVector) => void): Outcome {
    this.begin(trial, placed);
    let hasTurn = true;
    while (hasTurn) {
      while (!this.listener.done) this.playRound(watch);
      hasTurn = this.endTurn();
    }
    return this.outcome;
  }

  begin(trial: number, placed?: Direction): void {
    this.world.begin(trial, placed);
    this.#hasListened.fill(false);
    this.#scores = [];
    this.#beginSlot(1);
  }

  /** The listener proposes a round, its front end measures that, and its filter takes the samples. */
  playRound(watch?: (beam: ComplexVector) => void): void {
    const { listener, turn } = this;
    if (listener.filter.readArray) return listener.observeArray(...this.world.readArray(turn.pilots));
    const round = listener.nextRound();
    const readings = this.#frontEnds[turn.listener]!.measure(round, turn.listener === 0 ? watch : undefined);
    listener.observe(listener.samplesOf(readings));
  }

  /** Begins the next turn, and says whether there is one. */
  endTurn(): boolean {
    this.#countTurn();
    this.#turnIndex++;
    if (this.#turnIndex < this.#turns.length) {
      this.#beginTurn();
      return true;
    }
    this.#scores.push(this.#scoreSlot());
    if (this.slot === this.experiment.link.dynamics.slots) return false;
    this.world.advance();
    this.#beginSlot(this.slot + 1);
    return true;
  }

  get #turns(): readonly Turn[] {
    const { first, later } = this.experiment.schedule;
    return this.slot === 1 ? first : later;
  }

  #beginSlot(slot: number): void {
    this.slot = slot;
    this.#turnIndex = 0;
    this.#counts = { pilots: 0, rounds: 0, bits: 0, rightBits: 0 };
    this.#beginTurn();
  }

  #beginTurn(): void {
    this.turn = this.#turns[this.#turnIndex]!;
    const { world, listener } = this;
    const { listener: side, pilots, reach, rounds } = this.turn;
    const sender = this.ends[1 - side];
    if (sender) world.hold(side, this.#hasListened[1 - side] ? sender.finalBeam() : sender.wideBeam());
    const { isToldAlpha, usualAlpha } = listener.receiver;
    const alpha = isToldAlpha
      ? times(world.toldAlpha, polar(1, world.listening.toldPhaseError))
      : polar(usualAlpha * reach, 0);
    if (this.#hasListened[side]) listener.advance(alpha, pilots, rounds);
    else listener.reset(alpha, rounds);
    this.#hasListened[side] = true;
  }

  #countTurn(): void {
    const { world, listener, turn } = this;
    const counts = this.#counts;
    // An end cannot tell the other that it is done, so the pilots that it does not need are sent all the same.
    const sent = this.ends.length > 1 ? turn.pilots : listener.pilotsUsed;
    for (let pilot = listener.pilotsUsed; pilot < sent; pilot++) world.measure(world.channel);
    counts.pilots += sent;
    counts.rounds += listener.roundsUsed;
    const { answers } = listener.filter;
    if (turn.listener !== 0 || !answers) return;
    for (let i = 0; i < answers.length; i++) {
      const { query } = listener.heard[i]!;
      if (query.length === 0) continue;
      counts.bits++;
      if (answers[i]!.yes === query.includes(world.sector)) counts.rightBits++;
    }
  }

  #scoreSlot(): Outcome {
    const { pilots, rounds, bits, rightBits } = this.#counts;
    const { ends, experiment: { checks } } = this;
    const ours = ends[0]!;
    const estimate = ours.filter.estimate();
    const beams = ends.length > 1 ? ends.map((end) => end.finalBeam()) : [ours.wantedBeam(this.#wanted, estimate)];
    const outcome = score(this.world, beams, estimate, { pilots, rounds, accuracy: rightBits / bits });
    if (!checks) return outcome;
    const assessment = assess(ours, diagnoseLoop(ours, checks), USUAL_TOLERANCE);
    return { ...outcome, ...trustOf(this.world, outcome.estimate, assessment) };
  }
}
