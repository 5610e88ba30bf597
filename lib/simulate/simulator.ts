// One trial: an aligner in a world, and its score.
import { AlignmentLoop } from "../align/aligner.ts";
import { allAntennasEstimator } from "../align/all_antennas.ts";
import { BATCH } from "../beams/network.ts";
import { addScaled, type ComplexVector, energy, inner, ONE, polar, power, times, zeros } from "../math/complex.ts";
import { toRadians } from "../math/units.ts";
import { limitsBeams, realise } from "../radio/phase_shifters.ts";
import { alignerOf, receiverOf, type Setup } from "../scenario/setup.ts";
import type { Loss } from "./risk.ts";
import { World } from "./world.ts";

/** What came of one trial. Angles are in radians. */
export interface Outcome {
  readonly angle: number;
  readonly estimate: number;
  /** The trial's term in the mean loss: its squared error, under plain sampling. */
  readonly loss: Loss;
  /** How much the other figures count in their means. */
  readonly weight: number;
  /** 1 if the error is large. */
  readonly largeError: number;
  /** 1 if the estimate lies in another sector than the angle. */
  readonly miss: number;
  readonly pilots: number;
  /** |vᴴh|² / ‖h‖² for the final unit beam v: 1 for a perfect one. */
  readonly gain: number;
  /** N·|vᴴh|²: the gain over one antenna that hears a path of unit power. */
  readonly arrayGain: number;
  /** Under the 1-bit rule, the share of bits that an ideal noise-free beam would have given too; otherwise NaN. */
  readonly accuracy: number;
}

export class Simulator {
  readonly world: World;
  readonly #beam: ComplexVector;
  #sector = 0;
  #correct = 0;

  constructor(readonly setup: Setup, readonly aligner: AlignmentLoop) {
    this.world = new World(setup);
    this.#beam = zeros(setup.antennas);
  }

  run(trial: number): Outcome {
    this.begin(trial);
    while (!this.aligner.done) this.step();
    return this.finish();
  }

  begin(trial: number): void {
    const { world, setup: { scenario } } = this;
    world.begin(trial);
    this.#sector = world.grid.sectorOf(world.angle);
    this.#correct = 0;
    this.aligner.reset(
      scenario.gain === "known" ? times(world.alpha, polar(1, toRadians(scenario.alphaPhaseError))) : ONE,
    );
  }

  /** One pilot. */
  step(): void {
    const { aligner, setup: { scenario } } = this, wanted = aligner.lendBeam();
    const roundsUnawares = scenario.assumeIdeal && scenario.phaseBits !== null;
    aligner.observe(this.world.measure(roundsUnawares ? realise(wanted, scenario, this.#beam) : wanted));
    if (aligner.answer && aligner.answer.yes === aligner.strategy.query.includes(this.#sector)) this.#correct++;
  }

  finish(): Outcome {
    const { strategy, answer, pilotsUsed } = this.aligner;
    return score(this.world, strategy.estimate(), pilotsUsed, answer ? this.#correct / pilotsUsed : NaN, this.#beam);
  }
}

/** `beam` is room for the final beam, which is steered at the estimate. */
function score(world: World, estimate: number, pilots: number, accuracy: number, beam: ComplexVector): Outcome {
  const { angle, channel, grid, weight, setup: { scenario } } = world;
  grid.array.steer(estimate, beam);
  if (limitsBeams(scenario)) realise(beam, scenario, beam);
  const heard = power(inner(beam, channel)) / energy(beam) || 0;
  return {
    angle,
    estimate,
    loss: world.lossOf(estimate),
    weight,
    largeError: Number(Math.abs(estimate - angle) > world.largeError),
    miss: Number(grid.sectorOf(estimate) !== grid.sectorOf(angle)),
    pilots,
    gain: heard / energy(channel) || 0,
    arrayGain: grid.array.size * heard,
    accuracy,
  };
}

/** Runs the trial with this number, from 0. */
export type TrialRunner = (trial: number) => Outcome;

export async function trialRunner(setup: Setup): Promise<TrialRunner> {
  if (setup.scenario.method === "all-antennas") return boundRunner(setup);
  const first = new Simulator(setup, await alignerOf(setup));
  if (!first.aligner.strategy.shapeTogether) return (trial) => first.run(trial);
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
  const world = new World(setup), { pilots } = setup.scenario, x = zeros(setup.antennas);
  const estimate = allAntennasEstimator(world.grid, receiverOf(setup).prior);
  return (trial) => {
    world.begin(trial);
    const { alpha, noise } = world, variance = world.noiseVariance / (pilots * power(alpha));
    for (let n = 0; n < x.re.length; n++) ({ re: x.re[n], im: x.im[n] } = noise.complexNormal(variance));
    addScaled(x, world.channel, { re: alpha.re / power(alpha), im: -alpha.im / power(alpha) });
    return score(world, estimate(x, variance), pilots, NaN, x);
  };
}
