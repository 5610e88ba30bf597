// Several paths and their gains together, from the complex y. chains.ts has the likelihood and the sampler. The constants
// were tuned on three Rayleigh paths at 0 dB, on another seed than any that is reported.
import type { Belief } from "../../beams/belief.ts";
import { coveringBeam } from "../../beams/covering.ts";
import { keepWhatLasts } from "../../beams/lasting_beam.ts";
import type { Space } from "../../beams/space.ts";
import type { Direction } from "../../channel/direction.ts";
import { type Complex, type ComplexVector, copy, energy, power, zeros, zeros32 } from "../../math/complex.ts";
import { clamp, maxBy, sum } from "../../math/sequences.ts";
import { fromDb } from "../../math/units.ts";
import { motionOver } from "../../search/grid_motion.ts";
import type { MotionModel } from "../../search/motion_model.ts";
import { likeliest } from "../../search/query.ts";
import type { BeliefFilter, Doubt, TurnStart } from "../filter.ts";
import { estimateFrom, meetsStoppingRule } from "../posterior_filter.ts";
import type { Receiver } from "../receiver.ts";
import { type Sample, spanOf } from "../sample.ts";
import { hypothesisSpace, type PathsSpec } from "../spec.ts";
import { type PathBelief, PathChains } from "./chains.ts";
import { ChannelMoments } from "./channel_moments.ts";
import { DiffusePart } from "./diffuse_part.ts";
import { chancesOfStrongest } from "./strongest_path.ts";

/** The chains of the sampler, where there are several paths. */
const CHAINS = 6;
/** In a round, the first sweep follows so many samples, each later one so many times those so far, and `last` the end. */
const SWEEPS = { first: 8, growth: 1.6, last: 3 };
/** If the paths leave more than this share of the power unexplained, the filter's confidence means nothing. */
const MOST_UNEXPLAINED = 0.01;
/** The noise's energy is taken to lie within this many of its standard deviations. */
const NOISE_SPREADS = 4;
/** The slope in the carrier offset is measured by a turn of this many radians over all pilots. */
const OFFSET_STEP = 0.3;
/** A Newton step in the carrier offset goes at most this many times as far as that turn. */
const MOST_OFFSET_STEPS = 2;
/** At 0 dB, this many pilots can search the whole range. Fewer search a part, in proportion to pilots² · SNR. */
const PILOTS_FOR_ALL = 7;
/** Under the other end's aimed beam the SNR is ample, and yet a turn needs this many pilots for the whole range. */
const FEWEST_FOR_ALL = 2.8;
/** The other end's beam favours some paths: each is expected to have this share of the power of the one before. */
const DECAY_UNDER = { wide: 0.5, aimed: 0.2 };
/** The other end's next beam favours the strong paths again. This share of the power is expected to stay with them. */
const KEPT_IN_TURNS = 0.9;
/** Even if the fading never changes, a path keeps only this share of its power, so that one that was lost can return. */
const MOST_POWER_MEMORY = 0.9;
/** From this spread of the SNR on, in dB, the pilots must tell how strong the paths are. */
const WIDE_SPREAD = 10;
/** With fewer pilots in a turn than this, the paths' gains would take up any carrier offset. */
export const FEWEST_TO_REFINE = 6;

/** One path's posterior is exact with one chain. */
export function chainsFor(paths: number): number {
  return paths > 1 ? CHAINS : 1;
}

export class PathsFilter implements BeliefFilter {
  readonly space: Space;
  readonly sampler: PathChains;
  readonly moments: ChannelMoments;
  isCarried = false;
  /** The most pilots in this turn. */
  pilots = 0;
  /** The samples of this turn as it took them, which is with any carrier offset turned back. A new turn has a new list. */
  taken: Sample[] = [];
  readonly #diffuse?: DiffusePart;
  readonly #motionModels = new Map<PathBelief, MotionModel>();
  #isFirstSlot = true;
  /** E‖h‖² as `reset` gave it, and as the pilots suggest. */
  #widestPower = 1;
  #heardPower = 0;
  /** The samples of this round so far, the count at which the next sweep is due, and whether the paths know them all. */
  #inRound = 0;
  #nextSweep = SWEEPS.first;
  #isCurrent = true;

  constructor(readonly receiver: Receiver, readonly spec: PathsSpec) {
    const { paths } = spec;
    const mostPilots = Math.max(receiver.pilots, receiver.tracking.pilots);
    this.space = hypothesisSpace(receiver.space, spec);
    this.sampler = new PathChains(
      this.space,
      paths,
      chainsFor(paths),
      mostPilots,
      receiver.prior,
      ChannelMoments.VECTORS,
    );
    this.moments = new ChannelMoments(this.sampler);
    if (receiver.hasClusters) this.#diffuse = new DiffusePart(this.space, receiver.noiseVariance, paths);
  }

  /** The belief about the strongest path's angle, with the doubt about which path that is. */
  get belief(): Belief {
    this.#catchUp();
    const { hasClusters, isBlind } = this.receiver;
    const mayHideEchoes = hasClusters || (isBlind && this.spec.paths > 1);
    return { ...this.#mixed(this.sampler.chains.map(chancesOfStrongest)), echoChance: () => Number(mayHideEchoes) };
  }

  /** The mean over the chains of their paths' posteriors, each with its share. */
  #mixed(shares: readonly (readonly number[])[]): Belief {
    const { space, sampler: { chains } } = this;
    const probabilities = new Float64Array(space.count);
    chains.forEach((chain, c) => {
      chain.forEach(({ probabilities: own }, path) => {
        const share = shares[c]![path]! / chains.length;
        if (share === 0) return;
        for (let i = 0; i < own.length; i++) probabilities[i]! += share * own[i]!;
      });
    });
    const mass = new Float64Array(space.sectors);
    for (let i = 0; i < probabilities.length; i++) mass[Math.floor(i / space.subsectors)]! += probabilities[i]!;
    return { space, mass, probabilities };
  }

  /** `alpha` is the rms of ‖h‖, over the usual one. */
  reset({ alpha, pilots }: Pick<TurnStart, "alpha" | "pilots">): void {
    const { channelPower, peer } = this.receiver;
    this.#widestPower = power(alpha) * channelPower;
    this.#heardPower = 0;
    this.sampler.reset(this.#widestPower, peer && DECAY_UNDER[peer.firstBeam]);
    for (const motionModel of this.#motionModels.values()) motionModel.reset();
    this.isCarried = false;
    this.#isFirstSlot = true;
    this.pilots = pilots;
    this.taken = [];
    this.#beginRound();
  }

  predict(turn: Pick<TurnStart, "alpha" | "pilots">): void {
    this.#catchUp();
    if (this.spec.isTracking) this.#carryPaths(turn.alpha);
    else this.reset(turn);
    this.isCarried = this.spec.isTracking;
    this.#isFirstSlot = false;
    this.pilots = turn.pilots;
    this.taken = [];
    this.#beginRound();
  }

  /** Each path keeps its angle's posterior and most of its power. Its gain is learned anew. */
  #carryPaths(alpha: Complex): void {
    const { channelPower, peer, tracking: { motion, drift, fadingMemory } } = this.receiver;
    const widest = power(alpha) * channelPower;
    const growth = peer ? widest / this.#widestPower : 1;
    const usual = Math.min(widest, growth * this.#heardPower || Infinity);
    const kept = MOST_POWER_MEMORY * fadingMemory ** 2;
    for (const path of this.sampler.all) {
      if (!this.#motionModels.has(path)) this.#motionModels.set(path, motionOver(this.space, motion, drift));
      const moved = this.#motionModels.get(path)!.predict(path.probabilities);
      path.priorLogs.set(moved.map(Math.log));
      path.priorPower = kept * path.power + (1 - kept) * usual / this.spec.paths;
    }
    if (peer) this.#expectStrongPaths(usual);
    this.sampler.forgetPilots();
  }

  /** The other end has aimed at what our beam showed it, so each path's share of the power is squared. */
  #expectStrongPaths(total: number): void {
    for (const chain of this.sampler.chains) {
      const squares = sum(chain.map(({ power }) => power ** 2));
      for (const path of chain) {
        path.priorPower = total * (KEPT_IN_TURNS * path.power ** 2 / squares + (1 - KEPT_IN_TURNS) / chain.length);
      }
    }
  }

  /**
   * The chains mix by sweeps while the samples come in, since few samples leave them free to move. Within a round, the
   * sweeps grow rarer as each sample adds less.
   */
  update(samples: readonly Sample[]): void {
    for (const sample of samples) {
      this.hear(sample);
      this.#inRound++;
      this.#isCurrent = false;
      if (this.#inRound < this.#nextSweep) continue;
      this.#nextSweep = Math.ceil(SWEEPS.growth * this.#inRound);
      this.sweep();
    }
  }

  endRound(): void {
    const sweeps = this.#inRound > 1 ? SWEEPS.last : 1;
    for (let i = 0; i < sweeps; i++) this.sweep();
    this.#beginRound();
  }

  /** For a caller that sets the pace of the sweeps itself: takes samples, and makes one sweep. */
  hearTogether(samples: readonly Sample[]): void {
    for (const sample of samples) this.hear(sample);
    this.sweep();
  }

  #beginRound(): void {
    this.#inRound = 0;
    this.#nextSweep = SWEEPS.first;
    this.#isCurrent = true;
  }

  protected sweep(): void {
    this.sampler.sweep();
    this.#isCurrent = true;
  }

  /** A radio or a trace may ask for an answer in the middle of a round. */
  #catchUp(): void {
    if (!this.#isCurrent) this.sampler.glance();
    this.#isCurrent = true;
  }

  protected hear(sample: Sample): void {
    const { snrSpan, snrSpread, noiseVariance } = this.receiver;
    const isLevelInDoubt = snrSpan !== undefined || snrSpread >= WIDE_SPREAD;
    if (isLevelInDoubt && !this.isCarried) this.#learnPower(sample.reading);
    this.sampler.observe(sample, noiseVariance);
    this.taken.push(sample);
  }

  /**
   * A wide prior would take every path that is not found yet for the strongest. The opening beam hears about 1/N of
   * ‖h‖², and no beam more than all of it, so those set the prior in its place.
   */
  #learnPower(y: Complex): void {
    const { noiseVariance, space } = this.receiver;
    const isOpening = this.#heardPower === 0;
    const suggested = (isOpening ? space.array.size : 1) * (power(y) + noiseVariance);
    this.#heardPower = Math.max(this.#heardPower, suggested);
    this.sampler.expect(Math.min(this.#widestPower, this.#heardPower));
  }

  /**
   * Takes a Newton step towards the carrier offset that fits best, within these limits, and turns the pilots back by
   * it. Returns the step, in radians a pilot.
   */
  refineOffset(least = -Infinity, most = Infinity): number {
    const step = OFFSET_STEP / spanOf(this.taken);
    const [before, here, after] = this.sampler.scoreTurns([-step, 0, step]) as [number, number, number];
    const bend = 2 * here - before - after;
    const steps = clamp((after - before) / (2 * bend), -MOST_OFFSET_STEPS, MOST_OFFSET_STEPS);
    const turn = bend > 0 ? clamp(step * steps, least, most) : 0;
    this.sampler.turnBack(turn);
    return turn;
  }

  /** The share of the pilots' energy that neither the paths nor the noise explain. */
  get unexplained(): number {
    const { heardEnergy, pilots } = this.sampler;
    const explained = this.sampler.scoreTurns([0])[0]!;
    // In units of σ², the noise of n pilots has the energy n, with the standard deviation √n.
    return (heardEnergy - explained - pilots - NOISE_SPREADS * Math.sqrt(pilots)) / heardEnergy || 0;
  }

  doubt(): Doubt | undefined {
    const isTested = this.spec.paths > 1 || this.receiver.phaseWanders;
    return isTested && this.unexplained > MOST_UNEXPLAINED ? "model" : undefined;
  }

  isSure(): boolean {
    return meetsStoppingRule(this.spec, this);
  }

  /** It goes by each chain's strongest path alone: a little doubt must not pull the estimate off the path. */
  estimate(): Direction {
    this.#catchUp();
    if (this.receiver.hearsOneTap && this.spec.paths > 1) return this.#pathOfTap();
    // A receiver that is not told the number of paths may have some to spare, whose power is all prior.
    const strengthOf = (path: PathBelief): number =>
      this.receiver.isBlind ? energy(this.sampler.channel(path)) : path.power;
    const shares = this.sampler.chains.map((chain) => {
      const strongest = maxBy(chain, strengthOf);
      return chain.map((path) => Number(path === strongest));
    });
    return estimateFrom(this.spec, this.#mixed(shares));
  }

  /** A tap mostly holds one path, which the sampler's spare ones split among them. Their sum still points at it. */
  #pathOfTap(): Direction {
    const { space, moments, sampler } = this;
    const { re, im } = space.steering.respond(moments.channelOf(sampler.all), zeros32(space.count));
    const peak = space.at(likeliest(re.map((x, i) => x * x + im[i]! ** 2)));
    return this.spec.estimator === "map" ? space.centre(space.sectorOf(peak)) : peak;
  }

  /** It combines the paths as far as their phases will last. */
  finalBeam(out: ComplexVector): ComplexVector | undefined {
    if (this.spec.finalBeam === "estimate") return undefined;
    this.#catchUp();
    const { lastingShare, space } = this.receiver;
    const beam = this.#combinedBeam(out);
    return lastingShare < 1 ? keepWhatLasts(beam, space.array.steer(this.estimate()), lastingShare) : beam;
  }

  /**
   * The beam with the most expected power. An array at the other end that has yet to listen will turn each path's
   * phase as suits it, so then the paths add by their powers.
   */
  #combinedBeam(out: ComplexVector): ComplexVector {
    const { chains, all } = this.sampler;
    const addsByPowers = this.#isFirstSlot && this.receiver.peer?.firstBeam === "wide";
    const mean = this.moments.channelOf(all);
    const start = energy(mean) > 0 ? mean : this.openingBeam(1);
    copy(this.moments.topEigenvector(addsByPowers ? "paths apart" : "power", start), out);
    if (addsByPowers || !this.#diffuse) return out;
    const strongest = chains.map((chain) => Math.max(...chain.map(({ power }) => power)));
    const echoShare = 1 - sum(strongest) / sum(all.map(({ power }) => power));
    return this.#diffuse.addTo(out, echoShare, this.taken);
  }

  /** A beam for when nothing is known of the gains. It covers where the paths may be, as far as so many pilots can search. */
  openingBeam(pilots: number): ComplexVector {
    const { space } = this;
    const { prior, snr, snrSpan, channelPower, peer } = this.receiver;
    if (this.isCarried || prior) {
      const powers = this.moments.powerOver(this.sampler.all);
      const total = sum(powers);
      return coveringBeam(space, powers.map((each) => each / total), zeros(space.array.size));
    }
    const gain = peer ? peer.antennas * this.#widestPower : channelPower;
    const searchable = (pilots / PILOTS_FOR_ALL) ** 2 * fromDb(snr) * gain;
    const share = snrSpan ? 1 : clamp(searchable, 1 / space.array.size, 1);
    const most = peer ? Math.min(1, (pilots / FEWEST_FOR_ALL) ** 2) : 1;
    return space.design.chirp(Math.min(share, most));
  }
}
