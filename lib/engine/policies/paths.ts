// Beams for several paths: the weighted beam of the strongest path that is not found yet, and at the end what is least
// known of the channel. The constants were tuned on three Rayleigh paths at 0 dB, on another seed than any reported.
import { DrawnBeams } from "../beams/drawn.ts";
import type { PathBelief } from "../filters/paths/chains.ts";
import type { PathsFilter } from "../filters/paths/filter.ts";
import type { PhaseFollowingFilter } from "../filters/paths/phase_following.ts";
import { type Probe, probeWith, type Sample } from "../filters/sample.ts";
import {
  addScaled,
  type ComplexVector,
  copy,
  energy,
  inner,
  leadingVector,
  normalise,
  zeros,
} from "../math/complex.ts";
import { Memo } from "../support/memo.ts";
import { designedProbes } from "./designed.ts";
import { FlatTopPolicy } from "./flat_tops.ts";
import type { Policy, RoundRequest } from "./policy.ts";
import type { Designing } from "./spec.ts";

/** A path is found once its mean α·a(θ) holds this share of its power. */
const FOUND = 0.8;
/** Each angle's term is weighted by its power to this exponent, so that the likeliest lead is followed first. */
const FOCUS = 0.3;
/** The last pilots cannot finish a new search, and go to what is least known of h. */
const CLOSING_PILOTS = 2;
/** A beam that was sent adds a direction to those that were heard if this share of its energy is new. */
const LEAST_NEW_DIRECTION = 1e-3;
/** If less than this share of a wanted beam is new, that part is rounding, and the beam is sent whole. */
const LEAST_NEW_BEAM = 1e-9;

export class PathsPolicy implements Policy {
  readonly #heard = new HeardSpan();
  readonly #beam: ComplexVector;
  readonly #firstRounds = new Memo<number, Probe[]>(8);
  #drawn?: DrawnBeams;

  constructor(readonly filter: PathsFilter, readonly settings: Designing) {
    this.#beam = zeros(filter.space.array.size);
  }

  next({ pilot, count }: RoundRequest): readonly Probe[] {
    return count > 1 ? this.#round(pilot, count) : [probeWith({ weights: this.#beamFor(pilot) })];
  }

  /** The first round is designed for the prior. Later ones are drawn from where the paths' power is expected to lie. */
  #round(pilot: number, count: number): Probe[] {
    const { receiver, spec, space, moments, sampler, isCarried } = this.filter;
    if (pilot === 0 && !isCarried) {
      return this.#firstRounds.get(count, () => designedProbes(receiver, spec, this.settings, count));
    }
    this.#drawn ??= new DrawnBeams(space, this.settings.seed);
    return this.#drawn.round(moments.powerOver(sampler.all), pilot, count).map((weights) => probeWith({ weights }));
  }

  #beamFor(pilot: number): ComplexVector {
    const { receiver, sampler, moments, pilots, isCarried } = this.filter;
    if (pilot === 0) return this.filter.openingBeam(pilots);
    const sought = sampler.chains.flatMap((chain) => {
      const byPower = chain.toSorted((a, b) => b.power - a.power);
      return byPower.find((path) => !sampler.isInMean(path, FOUND)) ?? [];
    });
    const beam = this.#weightedBeam(sought.length > 0 ? sought : sampler.all);
    // With an array at each end a turn may be very short, and after one pilot it has found nothing yet.
    const mustSearch = receiver.peer !== undefined && !isCarried && pilot === 1;
    const hasFoundAll = sought.length < sampler.chains.length / 2;
    const isClosing = !mustSearch && (pilots - pilot <= CLOSING_PILOTS || hasFoundAll);
    return isClosing ? moments.topEigenvector("covariance", beam) : beam;
  }

  /** The weighted beam Σ ρ·(θ − μ)·α·a(θ) of these paths, less what earlier beams have heard. */
  #weightedBeam(paths: readonly PathBelief[]): ComplexVector {
    const { moments, taken } = this.filter;
    const whole = leadingVector(moments.centredSums(paths, FOCUS));
    let beam = this.#heard.of(taken).removeFrom(copy(whole, this.#beam));
    if (energy(beam) <= LEAST_NEW_BEAM * energy(whole)) beam = energy(whole) > 0 ? whole : moments.channelOf(paths);
    normalise(beam);
    return beam;
  }
}

/** An orthonormal basis of a turn's beams. */
class HeardSpan {
  /** The first `#rank` belong to the basis, and the rest are room. */
  readonly #basis: ComplexVector[] = [];
  #rank = 0;
  /** The list of samples that it spans, and how many of them so far. */
  #samples?: readonly Sample[];
  #spanned = 0;

  /** Catches up with a list that has grown, or starts again for another list. */
  of(samples: readonly Sample[]): this {
    if (samples !== this.#samples) {
      this.#samples = samples;
      this.#spanned = 0;
      this.#rank = 0;
    }
    for (; this.#spanned < samples.length; this.#spanned++) {
      const vector = copy(samples[this.#spanned]!.beam.weights, this.#basis[this.#rank]);
      this.#basis[this.#rank] = this.removeFrom(vector);
      if (energy(vector) <= LEAST_NEW_DIRECTION) continue;
      normalise(vector);
      this.#rank++;
    }
    return this;
  }

  /** Leaves only the part of a vector that no beam has heard, in place. */
  removeFrom(vector: ComplexVector): ComplexVector {
    for (let i = 0; i < this.#rank; i++) {
      const { re, im } = inner(this.#basis[i]!, vector);
      addScaled(vector, this.#basis[i]!, { re: -re, im: -im });
    }
    return vector;
  }
}

/** Pieces and flat tops while the filter goes by powers, and the beams for several paths while it follows the phase. */
export function phaseFollowingPolicy(filter: PhaseFollowingFilter, settings: Designing): Policy {
  const flatTops = { ...settings, kind: "flat tops", expectEchoes: true, combinesPaths: false } as const;
  const byPowers = new FlatTopPolicy(filter.powers, flatTops);
  const byPaths = new PathsPolicy(filter.paths, settings);
  return {
    begin: () => byPowers.begin(),
    next: (request) => (filter.followsPhase ? byPaths : byPowers).next(request),
  };
}
