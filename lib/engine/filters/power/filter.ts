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
import { PowerFit } from "./power_fit.ts";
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
/** Under this cover, only wide beams or side lobes vouch for a direction. */
const LEAST_COVER = 0.2;
/** From this cover of every direction on, narrow beams have swept the whole range. */
const SWEPT_COVER = 0.1;
/** Even if the fading never changes, only this share of a level stays, so that there is a way back from a blockage. */
const MOST_LEVEL_MEMORY = 0.99;
/** In a slot, the strength stays at its level or moves to each neighbouring level with these chances. */
const LEVEL_STEP = { stays: 0.9, moves: 0.05 };

export class PowerFilter extends PosteriorFilter<PowerSpec> {
  readonly #posterior: LevelPosterior;
  /** The probabilities of the angles and of the levels that this turn began with. Undefined for the prior. */
  #firstAngles?: Float64Array;
  #firstLevels?: readonly number[];
  /** How many of the turn's samples it was given, and how many of those the posterior has heard: −1 before it starts. */
  #given = 0;
  #taken = -1;
  /** The number of samples at the end of each round. */
  #roundEnds: number[] = [];
  /** Whether the posterior has heard a part of a round by itself. */
  #hasSplitRound = false;
  /** What `sweptDirection` found, and for how many samples. */
  #swept?: { readonly given: number; readonly direction?: Direction };

  constructor(receiver: Receiver, spec: PowerSpec) {
    super(receiver, spec);
    this.#posterior = new LevelPosterior(
      hypothesisSpace(receiver.space, spec),
      levelsOf(receiver, spec),
      receiver.prior,
    );
  }

  /** It hears the samples only when it is asked for, since a fit may answer in its place. */
  get posterior(): LevelPosterior {
    if (this.#taken < this.#given) this.#catchUp();
    return this.#posterior;
  }

  get belief(): LevelPosterior["belief"] {
    return this.posterior.belief;
  }

  protected start(alpha: Complex, carried?: Float64Array): void {
    this.#firstLevels = carried && this.#levelsInNextSlot();
    this.#firstAngles = carried?.slice();
    if (this.spec.gain === "known") this.#posterior.scale = Math.sqrt(power(alpha));
    this.#posterior.floor = 1;
    this.#given = 0;
    this.#taken = -1;
    this.#roundEnds = [];
    this.#swept = undefined;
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

  update(samples: readonly Sample[]): void {
    this.#given += samples.length;
  }

  endRound(): void {
    this.#roundEnds.push(this.#given);
    this.#swept = undefined;
    if (this.#hasSplitRound) this.#taken = -1;
    // The response that comes with a beam that is not fixed lasts only until the next round.
    const isFleeting = ({ beam }: Sample): boolean => beam.response !== undefined && !beam.isFixed;
    if (this.#given > 0 && isFleeting(this.heard[this.#given - 1]!)) this.#catchUp();
  }

  /** The floor is set for all new samples first, so that they are heard once however often their loudness rises. */
  #catchUp(): void {
    const posterior = this.#posterior;
    const news = this.heard.slice(Math.max(0, this.#taken), this.#given);
    const hasRisen = posterior.levels.echoes !== undefined && this.#raiseFloor(news);
    if (hasRisen || this.#taken < 0) {
      posterior.restart(this.#firstAngles, this.#firstLevels);
      this.#taken = 0;
      this.#hasSplitRound = false;
    }
    for (const end of this.#roundEnds) if (end > this.#taken) this.#hearUpTo(end);
    if (this.#taken < this.#given) {
      this.#hearUpTo(this.#given);
      this.#hasSplitRound = true;
    }
    posterior.sumSectors();
  }

  /** The loudest readings come first. They rule out the most levels and angles, which spares the work on those. */
  #hearUpTo(end: number): void {
    const posterior = this.#posterior;
    const samples = this.heard.slice(this.#taken, end).filter(({ isCandidate }) => !isCandidate);
    this.#taken = end;
    const quiet = quietBeamsOf(posterior.space, samples);
    const measured = samples.filter((sample) => !isUnheard(sample));
    posterior.drops = quiet.length === 0;
    for (const sample of measured.sort((a, b) => power(b.reading) - power(a.reading))) this.#hear(sample);
    for (const beams of quiet) {
      posterior.drops = beams === quiet.at(-1);
      posterior.observeAtMost(Math.sqrt(beams.bound / this.receiver.noiseVariance), beams);
    }
  }

  /** Returns whether the floor has risen. */
  #raiseFloor(samples: readonly Sample[]): boolean {
    const posterior = this.#posterior;
    const before = posterior.floor;
    for (const { reading, isCandidate } of samples) {
      if (isCandidate) continue;
      const floor = power(reading) / this.receiver.noiseVariance / DYNAMIC_RANGE;
      if (reading.bound !== "at most" && floor > FLOOR_RISE * posterior.floor) posterior.floor = floor;
    }
    return posterior.floor > before;
  }

  #hear({ beam, reading }: Sample): void {
    const posterior = this.#posterior;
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
    const fitted = echoChance > FIT_FROM ? this.#fit()?.strongest() : undefined;
    return fitted && fitted.cover > LEAST_COVER ? space.at(fitted.hypothesis) : super.bestPencil();
  }

  #fit(): PowerFit | undefined {
    const heard = this.heard.filter(({ isCandidate }) => !isCandidate);
    if (this.isCarried || heard.some(isUnheard)) return undefined;
    const fit = PowerFit.of(this.#posterior.space);
    return fit.take(heard, this.receiver.noiseVariance) ? fit : undefined;
  }

  /**
   * Where the fit puts the path, if that can stand for the posterior. The levels and the kinds of echo serve to weigh
   * what wide or few beams leave in doubt. Once narrow beams have swept the whole range, the loudest readings decide,
   * and the fit ends on as good a beam. A receiver that is told the SNR keeps its posterior, since it gains by knowing
   * how loud a faint path should be.
   */
  sweptDirection(): Direction | undefined {
    if (this.#swept?.given === this.#given) return this.#swept.direction;
    const { prior, isBlind } = this.receiver;
    const isOneRound = this.#roundEnds[0] === this.#given;
    const fit = isBlind && !prior && isOneRound && this.#posterior.levels.echoes ? this.#fit() : undefined;
    const path = fit && fit.leastCover >= SWEPT_COVER ? fit.strongest() : undefined;
    const direction = path && this.#posterior.space.at(path.hypothesis);
    this.#swept = { given: this.#given, direction };
    return direction;
  }

  override estimate(): Direction {
    const swept = this.spec.estimator === "peak" ? this.sweptDirection() : undefined;
    return swept ?? super.estimate();
  }

  override aim(): Direction {
    const swept = this.spec.finalBeam === "best" ? this.sweptDirection() : undefined;
    return swept ?? super.aim();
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
