// One trial: an aligner in a world, and its score.
import type { AlignmentLoop } from "../align/loop.ts";
import { allAntennasEstimator } from "../methods/all_antennas.ts";
import { BATCH } from "../beams/network.ts";
import { addScaled, type Complex, type ComplexVector, ONE, polar, power, times, zeros } from "../math/complex.ts";
import { toRadians } from "../math/units.ts";
import type { Direction } from "../radio/direction.ts";
import { realise } from "../radio/phase_shifters.ts";
import { alignerOf, isToldGain, receiverOf, type Setup } from "../scenario/setup.ts";
import { type Outcome, score, track } from "./outcome.ts";
import { World } from "./world.ts";

export class Simulator {
  readonly world: World;
  readonly #beam: ComplexVector;
  readonly #isTold: boolean;
  #sector = 0;
  #correct = 0;

  constructor(readonly setup: Setup, readonly aligner: AlignmentLoop) {
    this.world = new World(setup);
    this.#beam = zeros(setup.antennas);
    this.#isTold = isToldGain(setup.scenario);
  }

  /** `placed` places the first path by hand. `watch` is called before each pilot is sent, with its beam. */
  run(trial: number, placed?: Direction, watch?: (beam: ComplexVector) => void): Outcome {
    this.begin(trial, placed);
    return track(this.world, (slot) => {
      if (slot > 1) this.aligner.advance(this.#beginSlot());
      while (!this.aligner.done) this.step(watch);
      return this.finish();
    });
  }

  begin(trial: number, placed?: Direction): void {
    this.world.begin(trial, placed);
    this.aligner.reset(this.#beginSlot());
  }

  /** Returns the α that the receiver is told. */
  #beginSlot(): Complex {
    const { world, setup: { scenario } } = this;
    this.#sector = world.space.sectorOf(world.direction);
    this.#correct = 0;
    return this.#isTold ? times(world.toldAlpha, polar(1, toRadians(scenario.alphaPhaseError))) : ONE;
  }

  /** One pilot. */
  step(watch?: (beam: ComplexVector) => void): void {
    const { aligner, setup: { scenario } } = this, wanted = aligner.lendBeam();
    const roundsUnawares = scenario.assumeIdeal && scenario.phaseBits !== null;
    const formed = roundsUnawares ? realise(wanted, scenario, this.#beam) : wanted;
    watch?.(formed);
    aligner.observe(this.world.measure(formed));
    if (aligner.answer && aligner.answer.yes === aligner.strategy.query.includes(this.#sector)) this.#correct++;
  }

  finish(): Outcome {
    const { strategy, answer, pilotsUsed } = this.aligner, estimate = strategy.estimate();
    const beam = strategy.finalBeam?.(this.#beam) ?? this.world.space.array.steer(estimate, this.#beam);
    return score(this.world, estimate, beam, pilotsUsed, answer ? this.#correct / pilotsUsed : NaN);
  }
}

/** Runs the trial with this number, from 0. */
export type TrialRunner = (trial: number) => Outcome;

export async function trialRunner(setup: Setup): Promise<TrialRunner> {
  if (setup.scenario.method === "all-antennas") return boundRunner(setup);
  const first = new Simulator(setup, await alignerOf(setup));
  if (!first.aligner.strategy.shapeTogether || setup.scenario.slots > 1) return (trial) => first.run(trial);
  const lanes = [first];
  while (lanes.length < BATCH) lanes.push(new Simulator(setup, await alignerOf(setup)));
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

/** The bound's n readings of all antennas are summed up by their mean, whose noise is σ²/n. */
function boundRunner(setup: Setup): TrialRunner {
  const world = new World(setup), x = zeros(setup.antennas);
  const estimator = allAntennasEstimator(world.space, receiverOf(setup).prior);
  const play = (slot: number): Outcome => {
    const pilots = slot === 1 ? setup.scenario.pilots : setup.scenario.slotPilots;
    const { alpha, noise } = world, variance = world.noiseVariance / (pilots * power(alpha));
    for (let n = 0; n < x.re.length; n++) ({ re: x.re[n], im: x.im[n] } = noise.complexNormal(variance));
    addScaled(x, world.channel, { re: alpha.re / power(alpha), im: -alpha.im / power(alpha) });
    const estimate = estimator(x, variance);
    return score(world, estimate, world.space.array.steer(estimate, x), pilots);
  };
  return (trial) => {
    world.begin(trial);
    return track(world, play);
  };
}
