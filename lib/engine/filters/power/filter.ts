// The power rule: Bayes' rule on |y| alone, for the strongest path. level_posterior.ts has the likelihood.
import { type Beam, respond } from "../../beams/beam.ts";
import type { Direction } from "../../channel/direction.ts";
import { type Complex, type ComplexVector, copy, power } from "../../math/complex.ts";
import { maxBy } from "../../math/sequences.ts";
import { takeMagnitudes } from "../../math/simd/bits.ts";
import type { Query } from "../../search/query.ts";
import { acquisitionOf } from "../acquisition.ts";
import { PosteriorFilter } from "../posterior_filter.ts";
import type { Receiver } from "../receiver.ts";
import { isUnheard, type Sample } from "../sample.ts";
import { hypothesisSpace, type PowerSpec } from "../spec.ts";
import { LevelPosterior } from "./level_posterior.ts";
import { type Levels, levelsOfLaw, levelsOfSpan, withEchoes } from "./levels.ts";
import { fitPowers } from "./power_fit.ts";
import { quietBeamsOf } from "./quiet_beams.ts";

/**
 * Among echoes, whatever lies this many times under the loudest power counts as noise. Finer detail is the echoes' and
 * not the path's, and would favour a weaker path.
 */
const DYNAMIC_RANGE = 200;
/** The turn's samples are heard anew each time that this floor would rise by this factor. */
const FLOOR_RISE = 4;
/** From this chance of echoes on, the final beam comes from a fit of the powers. */
const FIT_FROM = 0.5;
/** Even if the fading never changes, only this share of a level stays, so that there is a way back from a blockage. */
const MOST_LEVEL_MEMORY = 0.99;
/** In a slot, the strength stays at its level or moves to each neighbouring level with these chances. */
const LEVEL_STEP = { stays: 0.9, moves: 0.05 };

export class PowerFilter extends PosteriorFilter<PowerSpec> {
  readonly posterior: LevelPosterior;
  readonly belief: LevelPosterior["belief"];
  /** The probabilities of the angles and of the levels that this turn began with. Undefined for the prior. */
  #firstAngles?: Float64Array;
  #firstLevels?: readonly number[];
  /** How many of the turn's samples it has taken. */
  #taken = 0;

  constructor(receiver: Receiver, spec: PowerSpec) {
    super(receiver, spec);
    const space = hypothesisSpace(receiver.space, spec);
    this.posterior = new LevelPosterior(space, levelsOf(receiver, spec), receiver.prior);
    this.belief = this.posterior.belief;
  }

  protected start(alpha: Complex, carried?: Float64Array): void {
    const { posterior } = this;
    if (this.spec.gain === "known") posterior.scale = Math.sqrt(power(alpha));
    this.#firstAngles = carried?.slice();
    this.#firstLevels = carried && this.#levelsInNextSlot();
    posterior.restart(this.#firstAngles, this.#firstLevels);
    posterior.floor = 1;
    this.#taken = 0;
  }

  /** The level stays as often as the power is correlated, and is otherwise drawn anew from its prior. */
  #levelsInNextSlot(): number[] {
    const { rows, levels: { chances, echoes } } = this.posterior;
    const kept = MOST_LEVEL_MEMORY * this.receiver.tracking.fadingMemory ** 2;
    // At the end of a run of levels with one kind of echoes, the level itself stands in for its neighbour.
    const massBeside = (level: number, other: number): number => {
      const isNeighbour = rows[other] !== undefined && echoes?.[other] === echoes?.[level];
      return rows[isNeighbour ? other : level]!.mass;
    };
    return chances.map((chance, level) => {
      const beside = massBeside(level, level - 1) + massBeside(level, level + 1);
      const blurred = LEVEL_STEP.stays * rows[level]!.mass + LEVEL_STEP.moves * beside;
      return kept * blurred + (1 - kept) * chance;
    });
  }

  /** The floor is set for the whole round first, so that a round is heard once however often its loudness rises. */
  update(samples: readonly Sample[]): void {
    const { posterior } = this;
    const mustRehear = posterior.levels.echoes !== undefined && this.#raiseFloor(samples);
    if (mustRehear) posterior.restart(this.#firstAngles, this.#firstLevels);
    const first = mustRehear ? 0 : this.#taken;
    this.#taken += samples.length;
    const news = this.heard.slice(first, this.#taken).filter(({ isCandidate }) => !isCandidate);
    const quiet = quietBeamsOf(posterior.space, news);
    posterior.drops = quiet.length === 0;
    for (const sample of news) if (!isUnheard(sample)) this.#hear(sample);
    for (const beams of quiet) {
      posterior.drops = beams === quiet.at(-1);
      posterior.observeAtMost(Math.sqrt(beams.bound / this.receiver.noiseVariance), beams);
    }
    posterior.sumSectors();
  }

  /** Returns whether the floor has risen. */
  #raiseFloor(samples: readonly Sample[]): boolean {
    const { posterior } = this;
    const before = posterior.floor;
    for (const { reading, isCandidate } of samples) {
      if (isCandidate) continue;
      const floor = power(reading) / this.receiver.noiseVariance / DYNAMIC_RANGE;
      if (reading.bound !== "at most" && floor > FLOOR_RISE * posterior.floor) posterior.floor = floor;
    }
    return posterior.floor > before;
  }

  #hear({ beam, reading }: Sample): void {
    const { posterior } = this;
    respond(posterior.space, beam, posterior.response);
    const amplitude = Math.sqrt(power(reading) / this.receiver.noiseVariance);
    if (reading.bound) posterior.observeAtLeast(amplitude);
    else posterior.observe(amplitude);
  }

  /** |y|/|α| is about √(|c|² + σ²/|α|²), where c = wᴴa(θ), and its variance is half of σ²/|α|². */
  override acquisitionScore(_query: Query, beam: Beam): number {
    const { belief, rows, levels: { amplitudes }, scale } = this.posterior;
    // The geometric mean of |α|²/σ², since a few loud levels would rule the plain one.
    const level = rows.reduce((product, { mass }, i) => product * amplitudes[i]! ** (2 * mass), scale * scale);
    const acquisition = acquisitionOf(belief);
    respond(belief.space, beam, acquisition.reading);
    takeMagnitudes(acquisition.reading);
    acquisition.reading.im.fill(1 / Math.sqrt(level));
    takeMagnitudes(acquisition.reading);
    return acquisition.explained(0.5 / level, belief.live);
  }

  /**
   * Among echoes the posterior may settle on a weaker path, or between two, so the powers are fitted. A belief that was
   * carried over has heard more than this turn's few pilots, so it stands. So does one that has heard a report, which
   * leaves the fit too few powers.
   */
  protected override bestPencil(): Direction {
    const { space, echoChance } = this.posterior;
    const heard = this.heard.filter(({ isCandidate }) => !isCandidate);
    const isFitted = echoChance > FIT_FROM && !this.isCarried && !heard.some(isUnheard);
    const fitted = isFitted ? fitPowers(space, heard, this.receiver.noiseVariance) : undefined;
    return fitted ? space.at(fitted.hypothesis) : super.bestPencil();
  }

  /** The first candidate is a pencil. If it is the loudest, the samples since may have aimed a better one. */
  override finalBeam(out: ComplexVector): ComplexVector | undefined {
    const candidates = this.heard.filter(({ isCandidate }) => isCandidate);
    if (candidates.length === 0) return super.finalBeam(out);
    const loudest = maxBy(candidates, (sample) => isUnheard(sample) ? -1 : power(sample.reading));
    return loudest === candidates[0] ? super.finalBeam(out) : copy(loudest.beam.weights, out);
  }
}

/** The levels that the receiver allows for. A known |α| is one level, which each trial scales. */
function levelsOf({ gainPrior, noiseVariance, snrSpan, snrSpread, space }: Receiver, { gain }: PowerSpec): Levels {
  if (gain === "known") return { amplitudes: [1 / Math.sqrt(noiseVariance)], chances: [1], blur: 0 };
  if (snrSpan) return withEchoes(levelsOfSpan(snrSpan, space.array.size));
  return withEchoes(levelsOfLaw(gainPrior, noiseVariance, snrSpread));
}
