// One trial with an array at each end. Each end has an ordinary aligner, and sees only what it hears itself.
import type { AlignmentLoop } from "../align/loop.ts";
import { asPeerSees, End, type Listener } from "../align/schedule.ts";
import type { Direction } from "../channel/direction.ts";
import { limitsBeams, realise } from "../channel/phase_shifters.ts";
import {
  type Complex,
  type ComplexVector,
  copy,
  inner,
  normalise,
  partAlong,
  plus,
  polar,
  power,
  times,
} from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import { alignerOf, type Experiment, type Link } from "./experiment.ts";
import { LOST, type Outcome, scoreAngle } from "./outcome.ts";
import { type Side, TwoSidedChannel } from "./two_sided.ts";
import { World } from "./world.ts";

/** An aligner takes no α of 0, which a beam's null would give. */
const FAINTEST: Complex = { re: 1e-9, im: 0 };

export class TwoEnds {
  readonly world: World;
  readonly #channel: TwoSidedChannel;
  readonly #ends: readonly End[];
  /** What the end that listens faces in this turn, and how far the carrier's phase has drifted. */
  #heard!: ComplexVector;
  #phase = 0;

  /** With `records`, our end keeps its pilots. */
  static async of(experiment: Experiment, records = false): Promise<TwoEnds> {
    return new TwoEnds(experiment, [
      await alignerOf(experiment, records),
      await alignerOf(experiment.peer!.experiment),
    ]);
  }

  private constructor(readonly experiment: Experiment, readonly aligners: readonly [AlignmentLoop, AlignmentLoop]) {
    const { link, peer } = experiment, { turns, experiment: other } = peer!;
    this.world = new World(experiment);
    this.#channel = new TwoSidedChannel([link, other.link]);
    this.#ends = [
      new End(this.#listener(0), turns, other.link.array.size),
      new End(this.#listener(1), asPeerSees(turns), link.array.size),
    ];
  }

  #listener(side: Side): Listener {
    const aligner = this.aligners[side];
    return {
      get done(): boolean {
        return aligner.done;
      },
      beginTurn: (isFirst, pilots, reach) => {
        const alpha = aligner.receiver.reads.has("alpha") ? this.#toldAlpha(side) : polar(reach, 0);
        return isFirst ? aligner.reset(alpha) : aligner.advance(alpha, pilots);
      },
      nextBeam: () => aligner.lendBeam(),
      finalBeam: () => aligner.finalBeam(),
      wideBeam: () => aligner.wideBeam(),
    };
  }

  /** The part of this turn's h along the truth, which holds the other end's gain. */
  #toldAlpha(side: Side): Complex {
    const { array, toldPhaseError } = this.#channel.links[side], a = array.steer(this.#channel.truths[side]);
    const alpha = times(partAlong(a, this.#heard), polar(1, toldPhaseError + this.#phase));
    return power(alpha) > power(FAINTEST) ? alpha : FAINTEST;
  }

  /** `placed` places the first path by hand. `watch` is given the noise-free y of each pilot that our aligner takes. */
  run(trial: number, placed?: Direction, watch?: (signal: Complex) => void): Outcome {
    const { world } = this, { noiseVariance, phaseDrift } = world.link, channel = this.#channel, { links } = channel;
    const drifts = new Random(world.run.seed, trial, STREAM.phaseDrift);
    world.begin(trial, placed);
    channel.begin(world, trial);
    this.#phase = 0;
    for (const end of this.#ends) end.reset();
    for (const { listens, pilots } of this.experiment.peer!.turns) {
      const side = listens ? 0 : 1, listener = this.#ends[side]!, sender = this.#ends[1 - side]!;
      this.#heard = channel.facing(side, formed(sender.nextBeam(), links[1 - side]!));
      for (let pilot = 0; pilot < pilots; pilot++) {
        const signal = times(inner(formed(listener.nextBeam(), links[side]), this.#heard), polar(1, this.#phase));
        const y = plus(signal, world.noise.complexNormal(noiseVariance));
        listener.hear(() => {
          if (listens) watch?.(signal);
          this.aligners[side].observe(y);
        });
        sender.sent();
        this.#phase += phaseDrift * drifts.normal();
      }
    }
    return this.#score();
  }

  #score(): Outcome {
    const channel = this.#channel,
      [ours, theirs] = this.aligners.map((aligner, side) => formed(aligner.finalBeam(), channel.links[side]!));
    const heard = power(inner(ours!, channel.facing(0, theirs!)));
    const [ourPencil, theirPencil] = channel.links.map((link, side) => {
      const pencil = link.array.steer(channel.truths[side]!);
      normalise(pencil);
      return formed(pencil, link);
    });
    return {
      ...scoreAngle(this.world, this.aligners[0].strategy.estimate()),
      pilots: this.#ends[0]!.pilotsUsed,
      gain: Math.min(1, heard / channel.bestPower()) || 0,
      arrayGain: ours!.re.length * theirs!.re.length * heard,
      lost: Number(heard < LOST * power(inner(ourPencil!, channel.facing(0, theirPencil!)))),
    };
  }
}

/** As the hardware truly forms it, which its receiver may not know. */
function formed(beam: ComplexVector, { shifters }: Link): ComplexVector {
  return limitsBeams(shifters) ? realise(beam, shifters, copy(beam)) : beam;
}
