// The first two moments of the channel h = Σ α·a(θ), averaged over the chains. Within a chain, paths count as independent.
import { addScaled, clear, type ComplexVector, copy, normalise, ONE, zeros } from "../../math/complex.ts";
import { Outers } from "../../math/simd/outers.ts";
import { accumulate, centreOn, raise, weighConjugate } from "../../math/simd/paths.ts";
import {
  complexBeside,
  type ComplexFloats,
  type Doubles,
  doublesBeside,
  type Floats,
  floatsBeside,
} from "../../math/simd/vectors.ts";
import type { PathBelief, PathChains } from "./chains.ts";

/** The power method takes this many rounds, with no test of convergence. Each costs two passes over the steering table. */
const ROUNDS = 7;

/** Sums over a sampler's paths. A vector that a method returns lasts until the next call. */
export class ChannelMoments {
  /** The most vectors over the hypotheses that these sums take beside the sampler's own. */
  static readonly VECTORS = 10;

  readonly #powers: Floats;
  readonly #focus: Floats;
  readonly #gains: ComplexFloats;
  readonly #terms: ComplexFloats;
  readonly #angles: readonly Doubles[];
  readonly #columns: readonly ComplexVector[];
  readonly #mean: ComplexVector;
  readonly #vector: ComplexVector;
  readonly #next: ComplexVector;
  readonly #outers: Outers;

  constructor(readonly sampler: PathChains) {
    const { space, chains, all } = sampler;
    const { axes, array } = space;
    const { powers } = all[0]!;
    this.#powers = floatsBeside(powers);
    this.#focus = floatsBeside(powers);
    this.#gains = complexBeside(powers);
    this.#terms = complexBeside(powers);
    this.#angles = axes.map(({ values }) => doublesBeside(powers, values));
    this.#columns = axes.map(() => zeros(array.size));
    this.#mean = zeros(array.size);
    this.#vector = zeros(array.size);
    this.#next = zeros(array.size);
    this.#outers = new Outers(chains.length + all.length + 1, array.size);
  }

  /** Σ over these paths of the probability of each angle, times E|α|² there. */
  powerOver(paths: readonly PathBelief[]): Floats {
    const total = this.#powers.fill(0);
    for (const { powers } of paths) accumulate(total, powers);
    return total;
  }

  /** Σ E[α·a(θ)] over these paths. */
  channelOf(paths: readonly PathBelief[]): ComplexVector {
    const { sampler } = this;
    const total = clear(this.#mean);
    for (const path of paths) addScaled(total, sampler.channel(path), ONE);
    return total;
  }

  /** For each axis, Σ f·(θ − μ)·gains·a(θ) over these paths, with f = powers^focus and μ the mean under f·powers. */
  centredSums(paths: readonly PathBelief[], focus: number): readonly ComplexVector[] {
    const { space } = this.sampler;
    const masses = this.powerOver(paths);
    const total = this.#gains;
    raise(masses, focus, this.#focus);
    total.re.fill(0);
    total.im.fill(0);
    for (const { gains } of paths) {
      accumulate(total.re, gains.re);
      accumulate(total.im, gains.im);
    }
    return this.#angles.map((angles, axis) => {
      centreOn(masses, angles, this.#focus, total, this.#terms);
      return space.steering.combine(this.#terms, this.#columns[axis]!);
    });
  }

  /**
   * The top eigenvector of a matrix, by the power method from `start`.
   * - `power`: E[h·hᴴ].
   * - `covariance`: E[h·hᴴ] − E[h]·E[h]ᴴ.
   * - `paths apart`: Σ E[|α|²·a·aᴴ], in which the paths add by their powers.
   */
  topEigenvector(of: "power" | "covariance" | "paths apart", start: ComplexVector): ComplexVector {
    const { sampler } = this;
    const { chains, all } = sampler;
    const { steering } = sampler.space;
    const powers = this.powerOver(all);
    const terms = this.#terms;
    const vector = copy(start, this.#vector);
    const next = clear(this.#next);
    // The terms v·vᴴ that E[h·hᴴ] has beside Σ powers·a·aᴴ, with their factors.
    const outers = this.#outers.clear();
    if (of !== "paths apart") {
      for (const chain of chains) {
        const mean = this.channelOf(chain);
        outers.add(mean, 1);
        addScaled(next, mean, ONE);
      }
      for (const path of all) outers.add(sampler.channel(path), -1);
    }
    // Here `next` holds the sum of the chains' mean channels.
    if (of === "covariance") outers.add(next, -1 / chains.length);
    normalise(vector);
    for (let round = 0; round < ROUNDS; round++) {
      steering.respond(vector, terms);
      steering.combine(weighConjugate(terms, powers), next);
      normalise(outers.apply(vector, next));
    }
    return vector;
  }
}
