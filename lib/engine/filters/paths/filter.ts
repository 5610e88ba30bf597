// Several paths: which beam to probe with, and which to end on. The constants were tuned on three Rayleigh paths at
// 0 dB, on another seed than any that is reported.
import { motionOver } from "../../search/grid_motion.ts";
import { coveringBeam } from "../../beams/covering.ts";
import { DrawnBeams } from "../../beams/drawn.ts";
import type { Belief } from "../../beams/questioner.ts";
import type { Space } from "../../beams/space.ts";
import { ChannelMoments } from "./channel_moments.ts";
import { DiffusePart } from "./diffuse_part.ts";
import { hypothesisSpace } from "../coherent/filter.ts";
import { type PathBelief, PathChains } from "./chains.ts";
import type { ReceiverConfig } from "../receiver.ts";
import { chancesOfStrongest } from "./strongest_path.ts";
import type { Direction } from "../../channel/direction.ts";
import {
  addScaled,
  type Complex,
  type ComplexVector,
  copy,
  energy,
  inner,
  leadingVector,
  normalise,
  power,
  times,
  zeros,
} from "../../math/complex.ts";
import { clamp, maxBy, sum } from "../../math/sequences.ts";
import { fromDb } from "../../math/units.ts";
import type { MotionModel } from "../../search/motion_model.ts";
import { Memo } from "../../support/memo.ts";
import { type Probe, probeWith, type Strategy } from "../../policies/policy.ts";
import { estimateFrom, isSure } from "../../policies/queries.ts";
import { designedProbes } from "../../policies/designed.ts";

const MINUS_ONE: Complex = { re: -1, im: 0 };

const CHAINS = 6;
/** If its paths leave more than this share of the power unexplained, its confidence means nothing. */
const MOST_UNEXPLAINED = 0.01;
/** In radians over all pilots: the turn by which the slope in the carrier offset is measured. */
const OFFSET_STEP = 0.3;
/** A path is found once its mean α·a(θ) holds this share of its power. */
const FOUND = 0.8;
/** Each angle's term is weighted by its power to this exponent, so that the likeliest lead is followed first. */
const FOCUS = 0.3;
/** The last pilots cannot finish a new search, and go to what is least known of h. */
const CLOSING_PILOTS = 2;
/** At 0 dB, this many pilots can search the whole range. Fewer search a part, in proportion to pilots² · SNR. */
const PILOTS_FOR_ALL = 7;
/** Under an aimed beam the SNR is ample, and yet a turn needs this many. */
const FEWEST_FOR_ALL = 2.8;
/** The other end's beam favours some paths: each is expected to have this share of the power of the one before. */
const DECAY_UNDER = { wide: 0.5, aimed: 0.2 };
/** Its next beam favours the strong paths again. This share of their power is expected to stay with them. */
const KEPT_IN_TURNS = 0.9;

/** From this spread of the SNR on, in dB, the pilots must tell how strong the paths are. */
const WIDE_SPREAD = 10;
/** With fewer pilots in a slot, the paths' gains would take up any offset. */
export const FEWEST_TO_REFINE = 6;

/** One path's posterior is exact with one chain. */
export function chainsFor(paths: number): number {
  return paths > 1 ? CHAINS : 1;
}

export class SeveralPaths implements Strategy {
  readonly #space: Space;
  readonly #sampler: PathChains;
  readonly #moments: ChannelMoments;
  readonly #diffuse?: DiffusePart;
  readonly #motionModels = new Map<PathBelief, MotionModel>();
  /** An orthonormal basis of this slot's beams. */
  readonly #asked: ComplexVector[] = [];
  /** How many of those vectors belong to it. The rest are room. */
  #rank = 0;
  readonly #beam: ComplexVector;
  readonly #openings = new Memo<number, Probe[]>(8);
  #drawn?: DrawnBeams;
  #isCarried = false;
  #isFirstSlot = true;
  /** Those of this slot. */
  #pilots = 0;
  /** E‖h‖² as `reset` gave it, and as the pilots suggest. */
  #widestPower = 1;
  #heardPower = 0;

  constructor(readonly receiver: ReceiverConfig) {
    const { paths, pilots, tracking, prior } = receiver, space = this.#space = hypothesisSpace(receiver);
    const mostPilots = Math.max(pilots, tracking.pilots);
    this.#sampler = new PathChains(space, paths, chainsFor(paths), mostPilots, prior, ChannelMoments.VECTORS);
    this.#moments = new ChannelMoments(this.#sampler);
    this.#beam = zeros(space.array.size);
    if (receiver.hasClusters) this.#diffuse = new DiffusePart(space, receiver.noiseVariance, paths);
  }

  /** Of the strongest path's angle, with the doubt about which path that is. */
  get belief(): Belief {
    const { hasClusters, isBlind, paths } = this.receiver;
    return {
      ...this.#mixed(this.#sampler.chains.map(chancesOfStrongest)),
      echoChance: () => Number(hasClusters || (isBlind && paths > 1)),
    };
  }

  /** The mean over the chains of their paths' posteriors, each with its share. */
  #mixed(shares: readonly (readonly number[])[]): Belief {
    const { chains } = this.#sampler, space = this.#space, { count, sectors, subsectors } = space;
    const mass = new Float64Array(sectors), probabilities = new Float64Array(count);
    chains.forEach((chain, c) =>
      chain.forEach(({ probabilities: own }, l) => {
        const share = shares[c]![l]!;
        for (let i = 0; share > 0 && i < own.length; i++) probabilities[i]! += share * own[i]! / chains.length;
      })
    );
    for (let i = 0; i < probabilities.length; i++) mass[Math.floor(i / subsectors)]! += probabilities[i]!;
    return { space, mass, probabilities };
  }

  /** `scale` is the rms of ‖h‖, over the usual one. */
  reset(scale: Complex, pilots: number = this.receiver.pilots): void {
    const { channelPower, peer } = this.receiver;
    this.#sampler.reset(this.#widestPower = power(scale) * channelPower, peer && DECAY_UNDER[peer.firstBeam]);
    this.#heardPower = 0;
    this.#diffuse?.reset();
    for (const motionModel of this.#motionModels.values()) motionModel.reset();
    this.#rank = 0;
    this.#isCarried = false;
    this.#isFirstSlot = true;
    this.#pilots = pilots;
  }

  /** Each path keeps its angle's posterior and most of its power. Its gain is learned anew. */
  predict(scale: Complex, pilots: number): void {
    const { receiver } = this, { motion, drift, fadingMemory } = receiver.tracking, kept = 0.9 * fadingMemory ** 2;
    const widest = power(scale) * receiver.channelPower, growth = receiver.peer ? widest / this.#widestPower : 1;
    const usual = Math.min(widest, growth * this.#heardPower || Infinity);
    this.#isCarried = receiver.isTracking;
    if (this.#isCarried) {
      for (const path of this.#sampler.all) {
        if (!this.#motionModels.has(path)) this.#motionModels.set(path, motionOver(this.#space, motion, drift));
        path.priorLogs.set(this.#motionModels.get(path)!.predict(path.probabilities).map(Math.log));
        path.priorPower = kept * path.power + (1 - kept) * usual / receiver.paths;
      }
      if (receiver.peer) this.#expectStrongPaths(usual);
      this.#sampler.forgetPilots();
      this.#diffuse?.reset();
      this.#rank = 0;
    } else this.reset(scale);
    this.#isFirstSlot = false;
    this.#pilots = pilots;
  }

  /** The other end has aimed at what our beam showed it, so each path's share of the power is squared. */
  #expectStrongPaths(total: number): void {
    for (const chain of this.#sampler.chains) {
      const squares = sum(chain.map(({ power }) => power ** 2));
      for (const path of chain) {
        path.priorPower = total * (KEPT_IN_TURNS * path.power ** 2 / squares + (1 - KEPT_IN_TURNS) / chain.length);
      }
    }
  }

  isFinished(): boolean {
    return isSure(this.receiver, this);
  }

  propose(pilot: number): Probe[] {
    return [probeWith({ weights: this.#nextBeam(pilot) })];
  }

  /** Drawn from where the paths' power is expected to lie. */
  proposeRound(pilot: number, count: number): Probe[] {
    const { receiver } = this;
    if (pilot === 0 && !this.#isCarried) {
      return this.#openings.get(count, () => designedProbes(receiver, count, receiver.paths > 1));
    }
    this.#drawn ??= new DrawnBeams(this.#space, receiver.hardwareSeed);
    return this.#drawn.round(this.#moments.powerOver(this.#sampler.all), pilot, count).map((weights) =>
      probeWith({ weights })
    );
  }

  #nextBeam(pilot: number): ComplexVector {
    const sampler = this.#sampler, { chains } = sampler, pilots = this.#pilots;
    if (pilot === 0) return this.#opening(pilots);
    // In each chain, the strongest path that is not found yet.
    const sought = chains.flatMap((chain) =>
      chain.toSorted((a, b) => b.power - a.power).find((path) => !sampler.isInMean(path, FOUND)) ?? []
    );
    const beam = this.#weighted(sought.length > 0 ? sought : sampler.all);
    const mustSearch = this.receiver.peer && !this.#isCarried && pilot === 1; // a short turn has found nothing yet
    const isClosing = !mustSearch && (pilots - pilot <= CLOSING_PILOTS || sought.length < chains.length / 2);
    return isClosing ? this.#moments.topEigenvector("covariance", beam) : beam;
  }

  update({ beam }: Probe, y: Complex): undefined {
    const { snrSpan, snrSpread, noiseVariance } = this.receiver;
    if ((snrSpan || snrSpread >= WIDE_SPREAD) && !this.#isCarried) this.#learnPower(y);
    this.#sampler.observe(beam, y, noiseVariance);
    this.#diffuse?.observe(beam, y);
    const news = this.#newPart(copy(beam.weights, this.#asked[this.#rank] ??= zeros(this.#space.array.size)));
    if (energy(news) > 1e-3 && normalise(news)) this.#rank++;
  }

  /** A Newton step to the carrier offset that fits best, within these limits. The pilots are turned back by it, and it is returned. */
  refineOffset(least = -Infinity, most = Infinity): number {
    const sampler = this.#sampler, step = OFFSET_STEP / sampler.pilots;
    const [before, here, after] = sampler.scoreTurns([-step, 0, step]) as [number, number, number];
    const bend = 2 * here - before - after;
    const turn = bend > 0 ? clamp(step * clamp((after - before) / (2 * bend), -2, 2), least, most) : 0;
    sampler.turnBack(turn);
    return turn;
  }

  /** The share of the pilots' power that neither the paths nor the noise explain. */
  get unexplained(): number {
    const sampler = this.#sampler, { heardEnergy, pilots } = sampler;
    return (heardEnergy - sampler.scoreTurns([0])[0]! - pilots - 4 * Math.sqrt(pilots)) / heardEnergy || 0;
  }

  doubt(): "model" | undefined {
    return (this.receiver.paths > 1 || this.receiver.followsPhase) && this.unexplained > MOST_UNEXPLAINED
      ? "model"
      : undefined;
  }

  /**
   * A wide prior would take every path that is not found yet for the strongest. The opening beam hears about 1/N of
   * ‖h‖², and no beam more than all of it, so those set the prior in its place.
   */
  #learnPower(y: Complex): void {
    const { noiseVariance, space } = this.receiver, isOpening = this.#heardPower === 0;
    this.#heardPower = Math.max(this.#heardPower, (isOpening ? space.array.size : 1) * (power(y) + noiseVariance));
    this.#sampler.expect(Math.min(this.#widestPower, this.#heardPower));
  }

  /** From each chain's strongest path alone: a little doubt must not pull the estimate off the path. */
  estimate(): Direction {
    const shares = this.#sampler.chains.map((chain) => {
      // Not told their number, it may have paths to spare, whose power is all prior.
      const strongest = maxBy(
        chain,
        (path) => this.receiver.isBlind ? energy(this.#sampler.channel(path)) : path.power,
      );
      return chain.map((path) => Number(path === strongest));
    });
    return estimateFrom(this.receiver, this.#mixed(shares));
  }

  /**
   * The beam with the most expected power. An array at the other end that has yet to listen will turn each path's
   * phase as suits it, so then the paths add by their powers.
   */
  finalBeam(out: ComplexVector): ComplexVector {
    const mean = this.#moments.channelOf(this.#sampler.all);
    const heard = this.#isFirstSlot && this.receiver.peer?.firstBeam === "wide" ? "paths apart" : "power";
    copy(this.#moments.topEigenvector(heard, energy(mean) > 0 ? mean : this.#opening(1)), out);
    if (heard !== "power" || !this.#diffuse) return out;
    const { chains, all } = this.#sampler,
      strongest = chains.map((chain) => Math.max(...chain.map(({ power }) => power)));
    return this.#diffuse.addTo(out, 1 - sum(strongest) / sum(all.map(({ power }) => power)));
  }

  /** Nothing is known of the gains yet, so this only covers where the paths may be. */
  #opening(pilots: number): ComplexVector {
    const space = this.#space, { array } = space, { prior, snr, snrSpan, channelPower, peer } = this.receiver;
    if (this.#isCarried || prior) {
      const powers = this.#moments.powerOver(this.#sampler.all), total = sum(powers);
      return coveringBeam(space, powers.map((each) => each / total), zeros(array.size));
    }
    const gain = peer ? peer.antennas * this.#widestPower : channelPower;
    const most = peer ? Math.min(1, (pilots / FEWEST_FOR_ALL) ** 2) : 1;
    const share = snrSpan ? 1 : clamp((pilots / PILOTS_FOR_ALL) ** 2 * fromDb(snr) * gain, 1 / array.size, 1);
    return space.design.chirp(Math.min(share, most));
  }

  /** The weighted beam Σ ρ·(θ − μ)·α·a(θ) of these paths, less what earlier beams have heard. */
  #weighted(paths: readonly PathBelief[]): ComplexVector {
    const whole = leadingVector(this.#moments.centredSums(paths, FOCUS));
    const news = this.#newPart(copy(whole, this.#beam));
    const beam = energy(news) > 1e-9 * energy(whole)
      ? news
      : energy(whole) > 0
      ? whole
      : this.#moments.channelOf(paths);
    normalise(beam);
    return beam;
  }

  #newPart(vector: ComplexVector): ComplexVector {
    for (const old of this.#asked.slice(0, this.#rank)) addScaled(vector, old, times(inner(old, vector), MINUS_ONE));
    return vector;
  }
}
