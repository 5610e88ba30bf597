// The one runner. A trial is a schedule of turns over a world: in each, one end listens while the other holds its beam.
import { assess, diagnoseLoop, USUAL_TOLERANCE } from "../align/assessment.ts";
import type { Heard } from "../align/diagnosis.ts";
import { AlignmentLoop } from "../align/loop.ts";
import type { Turn } from "../align/schedule.ts";
import { BATCH } from "../beams/network.ts";
import type { Direction } from "../channel/direction.ts";
import { realise } from "../channel/phase_shifters.ts";
import { type Complex, type ComplexVector, copy, ONE, polar, times, zeros } from "../math/complex.ts";
import { alignerOf, type Experiment } from "./experiment.ts";
import { lossAlone, type Outcome, overTrack, score, trustOf } from "./outcome.ts";
import { TwoSidedWorld } from "./two_sided.ts";
import { World } from "./world.ts";

/** `run` plays a whole trial. A caller that plays many in step calls `begin`, `step` and `endTurn`. */
export class Trial {
  readonly world: World;
  turn!: Turn;
  /** Counted from 1. */
  slot = 1;
  readonly #formed: readonly ComplexVector[];
  #index = 0;
  #hasListened = [false, false];
  #scores: Outcome[] = [];
  /** Our end's last turn, if that is to be assessed. */
  #assessed: { alpha: Complex; heard: Heard[] } = { alpha: ONE, heard: [] };
  /** In this slot: pilots and rounds, the bits that our end has heard, and those that an ideal beam would have given too. */
  #counts = { pilots: 0, rounds: 0, bits: 0, correct: 0 };

  /** With `records`, our end keeps its pilots. */
  static async of(experiment: Experiment, records = false): Promise<Trial> {
    const ours = await alignerOf(experiment, records);
    return new Trial(experiment, experiment.peer ? [ours, await alignerOf(experiment.peer)] : [ours]);
  }

  constructor(readonly experiment: Experiment, readonly ends: readonly AlignmentLoop[]) {
    this.world = experiment.peer ? new TwoSidedWorld(experiment, experiment.peer.link) : new World(experiment);
    this.#formed = ends.map(({ receiver }) => zeros(receiver.space.array.size));
  }

  get listener(): AlignmentLoop {
    return this.ends[this.turn.listener]!;
  }

  /** Once the last turn has ended. */
  get outcome(): Outcome {
    return this.#scores.length === 1 ? this.#scores[0]! : overTrack(this.#scores.slice(1));
  }

  /** `placed` places the first path by hand. `watch` is given each of our end's beams before it is measured. */
  run(trial: number, placed?: Direction, watch?: (beam: ComplexVector) => void): Outcome {
    this.begin(trial, placed);
    do while (!this.listener.done) this.step(watch); while (this.endTurn());
    return this.outcome;
  }

  begin(trial: number, placed?: Direction): void {
    this.world.begin(trial, placed);
    this.#hasListened.fill(false);
    this.#scores = [];
    this.#beginSlot(1);
  }

  /** One pilot. */
  step(watch?: (beam: ComplexVector) => void): void {
    const { listener, world, turn } = this, { shifters } = world.listening;
    if (listener.strategy.readArray) return listener.observeArray(...world.readArray(turn.pilots));
    const wanted = listener.lendBeam(), roundsUnawares = shifters.phaseBits !== listener.receiver.shifters.phaseBits;
    const beam = roundsUnawares ? realise(wanted, shifters, this.#formed[turn.listener]!) : wanted;
    if (turn.listener === 0) watch?.(beam);
    const y = world.measure(beam), { scale, checks } = this.experiment;
    const reading = scale === 1 ? y : times(y, { re: scale, im: 0 });
    if (checks && turn.listener === 0) this.#assessed.heard.push({ beam: copy(wanted), y: reading });
    listener.observe(reading);
    if (turn.listener > 0 || !listener.answer) return;
    this.#counts.bits++;
    if (listener.answer.yes === listener.query.includes(world.sector)) this.#counts.correct++;
  }

  /** Begins the next turn, and says whether there is one. */
  endTurn(): boolean {
    const { world, listener, turn } = this, { schedule, link: { time } } = this.experiment;
    // An end cannot tell the other that it is done, so the pilots that it does not need are sent all the same.
    const spent = this.ends.length > 1 ? turn.pilots : listener.pilotsUsed;
    for (let pilot = listener.pilotsUsed; pilot < spent; pilot++) world.measure(this.#formed[turn.listener]!);
    this.#counts.pilots += spent;
    this.#counts.rounds += listener.roundsUsed;
    const next = (this.slot === 1 ? schedule.first : schedule.later)[++this.#index];
    if (next) return this.#beginTurn(next);
    const { pilots, rounds, bits, correct } = this.#counts, isAboutSectors = this.ends[0]!.query.length > 0;
    const outcome = score(world, this.ends, { pilots, rounds, accuracy: isAboutSectors ? correct / bits : NaN });
    this.#scores.push(this.experiment.checks ? { ...outcome, ...this.#assess(outcome.estimate) } : outcome);
    if (this.slot === time.slots) return false;
    world.advance();
    return this.#beginSlot(this.slot + 1);
  }

  #assess(estimate: Direction): ReturnType<typeof trustOf> {
    const ours = this.ends[0]!, { heard, alpha } = this.#assessed;
    return trustOf(
      this.world,
      estimate,
      assess(ours, diagnoseLoop(ours, heard, this.experiment.checks!, alpha), USUAL_TOLERANCE),
    );
  }

  #beginSlot(slot: number): true {
    this.slot = slot;
    this.#index = 0;
    this.#counts = { pilots: 0, rounds: 0, bits: 0, correct: 0 };
    return this.#beginTurn(this.experiment.schedule[slot === 1 ? "first" : "later"][0]!);
  }

  #beginTurn(turn: Turn): true {
    const { listener: side, pilots, reach, rounds } = this.turn = turn,
      { world, listener } = this,
      sender = this.ends[1 - side];
    if (sender) world.hold(side, this.#hasListened[1 - side] ? sender.finalBeam() : sender.wideBeam());
    const { reads, usualAlpha } = listener.receiver, isTold = reads.has("alpha");
    const alpha = isTold
      ? times(world.toldAlpha, polar(1, world.listening.toldPhaseError))
      : polar(usualAlpha * reach, 0);
    if (this.experiment.checks && side === 0) this.#assessed = { alpha, heard: [] };
    if (this.#hasListened[side]) listener.advance(alpha, pilots, rounds);
    else listener.reset(alpha, rounds);
    return this.#hasListened[side] = true;
  }
}

/** Runs the trial with this number, from 0. */
export type TrialRunner = (trial: number) => Outcome;

export async function trialRunner(experiment: Experiment): Promise<TrialRunner> {
  const { link, receiver, method: { design } } = experiment, bound = design.bound?.(link, receiver.pilots);
  if (bound !== undefined) return () => lossAlone(bound);
  const first = design.wholeArray
    ? new Trial(experiment, [new AlignmentLoop(receiver, design.wholeArray(receiver))])
    : await Trial.of(experiment);
  if (!first.ends[0]!.strategy.shapeTogether || link.time.slots > 1) return (trial) => first.run(trial);
  const lanes = [first];
  while (lanes.length < BATCH) lanes.push(await Trial.of(experiment));
  return inStep(lanes);
}

/** Runs the next trials of one turn in step, so that their beams can be shaped together. Each ends as it would alone. */
function inStep(lanes: readonly Trial[]): TrialRunner {
  let start = -Infinity;
  return (trial) => {
    if (lanes[trial - start]) return lanes[trial - start]!.outcome;
    start = trial;
    lanes.forEach((lane, i) => lane.begin(trial + i));
    for (let pilot = 0, busy = lanes; (busy = busy.filter(({ listener }) => !listener.done)).length > 0; pilot++) {
      const strategies = busy.map(({ listener }) => listener.strategy);
      if (pilot > 0) strategies[0]!.shapeTogether!(strategies, pilot); // the first beam is kept
      for (const lane of busy) lane.step();
    }
    for (const lane of lanes) lane.endTurn();
    return lanes[0]!.outcome;
  };
}
