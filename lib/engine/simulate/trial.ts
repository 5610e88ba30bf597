// One trial: an aligner in a world, and its score.
import type { AlignmentLoop } from "../align/loop.ts";
import { BATCH } from "../beams/network.ts";
import type { Direction } from "../channel/direction.ts";
import { realise } from "../channel/phase_shifters.ts";
import { addScaled, type Complex, type ComplexVector, ONE, polar, power, times, zeros } from "../math/complex.ts";
import type { ArrayEstimator } from "../methods/method.ts";
import { alignerOf, type Experiment } from "./experiment.ts";
import { lossAlone, type Outcome, score, track } from "./outcome.ts";
import { TwoEnds } from "./two_ends.ts";
import { World } from "./world.ts";

export class Simulator {
  readonly world: World;
  readonly #beam: ComplexVector;
  #sector = 0;
  #correct = 0;

  constructor(experiment: Experiment, readonly aligner: AlignmentLoop) {
    this.world = new World(experiment);
    this.#beam = zeros(experiment.link.array.size);
  }

  /** `placed` places the first path by hand. `watch` is called before each pilot is sent, with its beam. */
  run(trial: number, placed?: Direction, watch?: (beam: ComplexVector) => void): Outcome {
    this.begin(trial, placed);
    return track(this.world, (slot) => {
      if (slot > 1) this.catchUp();
      while (!this.aligner.done) this.step(watch);
      return this.finish();
    });
  }

  begin(trial: number, placed?: Direction): void {
    this.world.begin(trial, placed);
    this.aligner.reset(this.#beginSlot());
  }

  /** Tells the aligner that the world has gone on by a slot. */
  catchUp(): void {
    this.aligner.advance(this.#beginSlot());
  }

  /** Returns the α that the receiver is told. */
  #beginSlot(): Complex {
    const { world } = this, { space, toldPhaseError } = world.link;
    this.#sector = space.sectorOf(world.direction);
    this.#correct = 0;
    return this.aligner.receiver.reads.has("alpha") ? times(world.toldAlpha, polar(1, toldPhaseError)) : ONE;
  }

  /** One pilot. */
  step(watch?: (beam: ComplexVector) => void): void {
    const { aligner } = this, { shifters } = this.world.link, wanted = aligner.lendBeam();
    const roundsUnawares = shifters.phaseBits !== aligner.receiver.shifters.phaseBits;
    const formed = roundsUnawares ? realise(wanted, shifters, this.#beam) : wanted;
    watch?.(formed);
    aligner.observe(this.world.measure(formed));
    if (aligner.answer && aligner.answer.yes === aligner.query.includes(this.#sector)) this.#correct++;
  }

  finish(): Outcome {
    const { strategy, receiver, answer, pilotsUsed } = this.aligner, estimate = strategy.estimate();
    const beam = strategy.finalBeam?.(this.#beam) ?? receiver.space.array.steer(estimate, this.#beam);
    return score(
      this.world,
      estimate,
      beam,
      pilotsUsed,
      answer && this.aligner.query.length > 0 ? this.#correct / pilotsUsed : NaN,
    );
  }
}

/** Runs the trial with this number, from 0. */
export type TrialRunner = (trial: number) => Outcome;

export async function trialRunner(experiment: Experiment): Promise<TrialRunner> {
  const bound = experiment.method.design.bound?.(experiment.link, experiment.receiver.pilots);
  if (bound !== undefined) return () => lossAlone(bound);
  if (experiment.peer) {
    const ends = await TwoEnds.of(experiment);
    return (trial) => ends.run(trial);
  }
  const estimator = experiment.method.design.arrayEstimator?.(experiment.receiver);
  if (estimator) return wholeArrayRunner(experiment, estimator);
  const first = new Simulator(experiment, await alignerOf(experiment));
  if (!first.aligner.strategy.shapeTogether || experiment.link.time.slots > 1) return (trial) => first.run(trial);
  const lanes = [first];
  while (lanes.length < BATCH) lanes.push(new Simulator(experiment, await alignerOf(experiment)));
  return batchRunner(lanes);
}

/** Runs the next trials in step, so that their beams can be shaped together. Each ends as it would alone. */
function batchRunner(lanes: readonly Simulator[]): TrialRunner {
  let start = 0, outcomes: Outcome[] = [];
  return (trial) => {
    if (outcomes[trial - start]) return outcomes[trial - start]!;
    start = trial;
    lanes.forEach((lane, i) => lane.begin(trial + i));
    for (let pilot = 0;; pilot++) {
      const busy = lanes.filter(({ aligner }) => !aligner.done),
        strategies = busy.map(({ aligner }) => aligner.strategy);
      if (busy.length === 0) break;
      if (pilot > 0) strategies[0]!.shapeTogether!(strategies, pilot); // the first beam is kept
      for (const lane of busy) lane.step();
    }
    outcomes = lanes.map((lane) => lane.finish());
    return outcomes[0]!;
  };
}

/** n readings of all antennas are summed up by their mean, whose noise is σ²/n. */
function wholeArrayRunner({ link, receiver, run }: Experiment, estimator: ArrayEstimator): TrialRunner {
  const world = new World({ link, run }), x = zeros(link.array.size);
  const play = (slot: number): Outcome => {
    const pilots = slot === 1 ? receiver.pilots : receiver.tracking.pilots;
    const { alpha, noise } = world, variance = link.noiseVariance / (pilots * power(alpha));
    for (let n = 0; n < x.re.length; n++) ({ re: x.re[n], im: x.im[n] } = noise.complexNormal(variance));
    addScaled(x, world.channel, { re: alpha.re / power(alpha), im: -alpha.im / power(alpha) });
    const estimate = estimator(x, variance);
    return score(world, estimate, receiver.space.array.steer(estimate, x), pilots);
  };
  return (trial) => {
    world.begin(trial);
    return track(world, play);
  };
}
