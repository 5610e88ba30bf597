// The world outside the receiver. Only this file holds the true angle.
import type { AlignmentLoop } from "../align/aligner.ts";
import { allAntennasEstimator } from "../align/all_antennas.ts";
import type { Grid } from "../beams/grid.ts";
import {
  addScaled,
  clear,
  type Complex,
  type ComplexVector,
  energy,
  inner,
  ONE,
  polar,
  power,
  times,
  zeros,
} from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import { fromDb, toRadians } from "../math/units.ts";
import { angleAtShare, pointAtShare } from "../radio/angle_prior.ts";
import type { AntennaArray } from "../radio/array.ts";
import { drawGain, FADING, noiseVariance } from "../radio/fading.ts";
import { drawFacing, seenFrom, type Snapshot, snapshotOrder, type View } from "../radio/paths.ts";
import { limitsBeams, realise } from "../radio/phase_shifters.ts";
import { alignerOf, anglePrior, gridOf, receiverOf, type Setup, trueArray } from "../scenario/setup.ts";

/** What came of one trial. Angles are in radians. */
interface Outcome {
  readonly angle: number;
  readonly estimate: number;
  /** Whether the estimate lies in another sector than the angle. */
  readonly missed: boolean;
  readonly pilots: number;
  /** |wᴴh|² / ‖h‖² for the beam steered at the estimate: 1 for a perfect beam. */
  readonly gain: number;
  /** Under the 1-bit rule, the share of bits that an ideal noise-free beam would have given too; otherwise NaN. */
  readonly accuracy: number;
}

/** Draws channels and noise. They depend on the seed and the trial alone, so methods and SNRs share them. */
export class Simulator {
  readonly #array: AntennaArray;
  readonly #grid: Grid;
  readonly #noiseVariance: number;
  readonly #channel: ComplexVector;
  readonly #beam: ComplexVector;

  readonly #snapshotOf: (trial: number) => number;

  constructor(readonly setup: Setup) {
    this.#snapshotOf = snapshotOrder(
      setup.view?.snapshots.length ?? 1,
      new Random(setup.scenario.seed, 0, STREAM.snapshots),
    );
    this.#array = trueArray(setup);
    this.#grid = gridOf(setup);
    this.#noiseVariance = noiseVariance(setup.scenario.snr, setup.antennas);
    this.#channel = zeros(setup.antennas);
    this.#beam = zeros(setup.antennas);
  }

  /** Runs one alignment: y = wᴴh + z at each pilot. */
  run(aligner: AlignmentLoop, trial: number): Outcome {
    const { scenario } = this.setup, { angle, alpha } = this.#draw(trial), sector = this.#grid.sectorOf(angle);
    const noise = new Random(scenario.seed, trial, STREAM.noise), beam = this.#beam;
    const roundsUnawares = scenario.assumeIdeal && scenario.phaseBits !== null;
    let correct = 0;
    aligner.reset(scenario.gain === "known" ? times(alpha, polar(1, toRadians(scenario.alphaPhaseError))) : ONE);
    while (!aligner.done) {
      aligner.nextBeam(beam);
      if (roundsUnawares) realise(beam, scenario, beam);
      const signal = inner(beam, this.#channel), z = noise.complexNormal(this.#noiseVariance);
      aligner.observe({ re: signal.re + z.re, im: signal.im + z.im });
      if (aligner.answer?.yes === aligner.strategy.query.includes(sector)) correct++;
    }
    const accuracy = aligner.answer ? correct / aligner.pilotsUsed : NaN;
    return this.#score(angle, aligner.strategy.estimate(), aligner.pilotsUsed, accuracy);
  }

  /** The bound's trials. Its n readings of all antennas are summed up by their mean, whose noise is σ²/n. */
  allAntennas(): (trial: number) => Outcome {
    const { seed, pilots } = this.setup.scenario,
      estimate = allAntennasEstimator(this.#grid, receiverOf(this.setup).prior),
      x = zeros(this.#array.size);
    return (trial) => {
      const { angle, alpha } = this.#draw(trial), noise = new Random(seed, trial, STREAM.noise);
      const variance = this.#noiseVariance / (pilots * power(alpha));
      for (let n = 0; n < x.re.length; n++) ({ re: x.re[n], im: x.im[n] } = noise.complexNormal(variance));
      addScaled(x, this.#channel, { re: alpha.re / power(alpha), im: -alpha.im / power(alpha) });
      return this.#score(angle, estimate(x, variance), pilots, NaN);
    };
  }

  /** Sets the channel h, and returns the strongest path. */
  #draw(trial: number): { angle: number; alpha: Complex } {
    const { scenario: { seed, fading }, view } = this.setup;
    const paths = view ? this.#tracedPaths(view, trial) : this.#drawPaths(trial);
    const fade = fading === "none" ? ONE : drawGain(FADING[fading], new Random(seed, trial, STREAM.fading));
    clear(this.#channel);
    for (const { angle, gain } of paths) {
      addScaled(this.#channel, this.#array.steer(angle, this.#beam), times(fade, gain));
    }
    return { angle: paths[0]!.angle, alpha: times(fade, paths[0]!.gain) };
  }

  #tracedPaths({ snapshots, facing }: View, trial: number): Snapshot {
    const { seed, range } = this.setup.scenario, rays = snapshots[this.#snapshotOf(trial)]!;
    return seenFrom(rays, facing ?? drawFacing(rays[0]!, range, new Random(seed, trial, STREAM.angle)));
  }

  #drawPaths(trial: number): Snapshot {
    const { seed, onGrid, secondPath } = this.setup.scenario, { low, high, centres } = this.#grid;
    const share = new Random(seed, trial, STREAM.angle).uniform(), prior = anglePrior(this.setup.scenario);
    const first = {
      angle: onGrid ? pointAtShare(prior, centres, share) : angleAtShare(prior, low, high, share),
      gain: ONE,
    };
    if (secondPath === null) return [first];
    const echo = new Random(seed, trial, STREAM.secondPath);
    return [first, {
      angle: echo.between(low, high),
      gain: polar(Math.sqrt(fromDb(secondPath)), echo.between(0, 2 * Math.PI)),
    }];
  }

  #score(angle: number, estimate: number, pilots: number, accuracy: number): Outcome {
    const grid = this.#grid, { scenario } = this.setup, beam = grid.array.steer(estimate, this.#beam);
    if (limitsBeams(scenario)) realise(beam, scenario, beam);
    const gain = power(inner(beam, this.#channel)) / (energy(beam) * energy(this.#channel)) || 0;
    return { angle, estimate, missed: grid.sectorOf(estimate) !== grid.sectorOf(angle), pilots, gain, accuracy };
  }
}

export type TrialRunner = (trial: number) => Outcome;

export async function trialRunner(setup: Setup): Promise<TrialRunner> {
  const simulator = new Simulator(setup);
  if (setup.scenario.method === "all-antennas") return simulator.allAntennas();
  const aligner = await alignerOf(setup);
  return (trial) => simulator.run(aligner, trial);
}
