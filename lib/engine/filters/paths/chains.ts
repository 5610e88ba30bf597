// The joint posterior of L paths, by Gibbs sampling. The gains α ~ CN(0, s) integrate out. Given the other paths, with
// K = I + Σ s·c·cᴴ over those and all in units of the noise, one path's log-likelihood is
// |b|² / (1/s + q) − log(1 + s·q), where c holds its responses to the beams so far, b = cᴴK⁻¹y and q = cᴴK⁻¹c.
import { respond } from "../../beams/beam.ts";
import type { Space } from "../../beams/space.ts";
import type { AnglePrior } from "../../channel/angle_prior.ts";
import {
  clear,
  type Complex,
  type ComplexVector,
  energy,
  inner,
  likeness,
  polar,
  power,
  times,
  zeros,
} from "../../math/complex.ts";
import { Random, STREAM } from "../../math/random.ts";
import { span, sum } from "../../math/sequences.ts";
import { Arena } from "../../math/simd/arena.ts";
import {
  addColumns,
  addPilot,
  type Evidence,
  explainAway,
  inferPath,
  type PathMoments,
  quantile,
} from "../../math/simd/paths.ts";
import { type ComplexFloats, type Floats, padded } from "../../math/simd/vectors.ts";
import { solveByCholesky } from "../../math/solve.ts";
import { setItem } from "../../math/vectors.ts";
import type { Sample } from "../sample.ts";
import { posteriorOver } from "../prior.ts";

/** A hypothesis whose term is under this share of a path's rms gain is left out of its mean channel. */
const NEGLIGIBLE = 1e-4;
/** At least this share of a pilot's power counts as noise, since b and q are differences in single precision. */
const LEAST_NOISE = 1e-5;
/** In single precision, q is known only to this share of cᴴc. */
const ROUNDING = 1e-6;
/** The columns cᴴc′ that are kept, for each path of each chain. */
const COLUMNS = 4;
/** In a beam's null, the grid's error is taken as that of a pilot this many times weaker than the loudest so far. */
const NULL_DEPTH = 10;
/** A Newton step in the carrier offset scores this many turns. */
const MOST_TURNS = 3;

/** One path of one chain: its posterior over the grid, given where the chain has put the others. */
export interface PathBelief extends PathMoments {
  /** The hypothesis that the chain has drawn. */
  at: number;
  /** E|α|² */
  power: number;
  /** Σ |gains| */
  size: number;
  /** E[α·a(θ)], which `PathChains.channel` finds when it is first asked for. */
  readonly mean: { readonly channel: ComplexVector; isCurrent: boolean };
  /** The variance s of α before these pilots, and the log of the angle's prior. */
  priorPower: number;
  readonly priorLogs: Floats;
}

/** cᴴc′ at every hypothesis, over the first `pilots`, where c′ holds the responses at the hypothesis `at`. */
interface Column {
  readonly values: ComplexFloats;
  at: number;
  pilots: number;
  /** Whether the column was asked for again since the search for room last passed it. */
  isWanted: boolean;
}

/**
 * The share of a path's power that its nearest hypothesis misses, on average. A whole step along an axis misses
 * 1 − likeness, the miss grows with the square of the distance, and the mean square distance is 1/12 of a step's.
 */
function gridShareOf(space: Space): number {
  if (space.shape.onGrid) return 0;
  const { middle } = space;
  const here = space.vectorAt(middle);
  const neighbours = space.neighboursOf(middle).filter((other) => other < middle);
  // The likeness is 0 where the elements are deaf, and nothing is missed there.
  const misses = neighbours.map((other) => 1 - (likeness(space.vectorAt(other), here) || 1));
  return sum(misses) / 12;
}

/** The largest ‖a(θ)‖² over the hypotheses. */
function mostEnergyOf(space: Space): number {
  const vector = zeros(space.array.size);
  let most = 0;
  for (let i = 0; i < space.count; i++) most = Math.max(most, energy(space.vectorAt(i, vector)));
  return most;
}

export class PathChains {
  readonly chains: readonly (readonly PathBelief[])[];
  /** The paths of all chains. */
  readonly all: readonly PathBelief[];
  /** For each pilot, the conjugate of wᴴa(θ) over the noise's σ. */
  readonly #rows: readonly ComplexFloats[];
  /** b and q given 0, 1, … other paths, and the cᴴu that led from each to the next. */
  readonly #given: readonly Evidence[];
  readonly #us: readonly ComplexFloats[];
  readonly #columns: readonly Column[];
  /** For each hypothesis, which of the columns was last its own. */
  readonly #columnOf: Int32Array;
  readonly #zeros: ComplexFloats;
  readonly #totals: Floats;
  readonly #priorLogs: Float32Array;
  /** The share of a pilot's power that counts as noise, since the paths lie between the hypotheses. */
  readonly #gridShare: number;
  /** The largest ‖a(θ)‖². */
  readonly #mostEnergy: number;
  /** Each pilot's y over the noise's σ, and its time. */
  readonly #heard: Complex[] = [];
  readonly #times: number[] = [];
  /** Room for the vectors of `scoreTurns`. */
  readonly #scoring: Record<"columns" | "turned" | "gram" | "matches", ComplexVector[]>;
  #pilots = 0;
  #loudest = 0;
  #decay = 1;
  /** Where the search for room among the columns goes on. */
  #hand = 0;
  #random!: Random;

  /** `spare` is the number of vectors over the hypotheses that the caller will take in the same arena. */
  constructor(
    readonly space: Space,
    readonly paths: number,
    chains: number,
    mostPilots: number,
    prior?: AnglePrior,
    spare = 0,
  ) {
    const { array, count } = space;
    const columns = COLUMNS * paths * chains;
    const vectors = 2 * mostPilots + 5 * paths + 2 * columns + 5 * paths * chains + spare;
    const arena = new Arena(vectors * padded(count) + padded(2));
    this.#rows = span(0, mostPilots).map(() => arena.complex(count));
    this.#given = span(0, paths).map(() => ({ b: arena.complex(count), q: arena.floats(count) }));
    this.#us = span(0, paths - 1).map(() => arena.complex(count));
    this.#columns = span(0, columns).map(() => ({ values: arena.complex(count), at: -1, pilots: 0, isWanted: false }));
    this.#columnOf = new Int32Array(count);
    this.#zeros = arena.complex(count);
    this.#totals = arena.floats(2);
    const room = (count: number, length: number): ComplexVector[] => span(0, count).map(() => zeros(length));
    this.#scoring = {
      columns: room(paths, mostPilots),
      turned: room(MOST_TURNS, mostPilots),
      gram: room(paths, paths),
      matches: room(MOST_TURNS, paths),
    };
    this.#priorLogs = posteriorOver(space, prior).logs.slice();
    this.#gridShare = Math.max(gridShareOf(space), LEAST_NOISE);
    this.#mostEnergy = space.derive("most energy", () => mostEnergyOf(space));
    this.chains = span(0, chains).map(() =>
      span(0, paths).map(() => ({
        at: 0,
        probabilities: arena.floats(count),
        gains: arena.complex(count),
        powers: arena.floats(count),
        power: 0,
        size: 0,
        mean: { channel: zeros(array.size), isCurrent: false },
        priorPower: 0,
        priorLogs: arena.floats(count, -Infinity),
      }))
    );
    this.all = this.chains.flat();
  }

  /**
   * `totalPower` is E‖h‖², and each path has `decay` times the share of the one before. The chains' draws are the same
   * in every alignment, so results repeat.
   */
  reset(totalPower: number, decay = 1): void {
    this.#decay = decay;
    this.#random = new Random(0, 0, STREAM.chains);
    this.#loudest = 0;
    this.expect(totalPower);
    for (const path of this.all) path.priorLogs.set(this.#priorLogs);
    this.forgetPilots();
  }

  /** Changes E‖h‖² for the next sweeps. */
  expect(totalPower: number): void {
    const shares = span(0, this.paths).map((l) => this.#decay ** l);
    const whole = sum(shares);
    for (const chain of this.chains) {
      for (const [l, path] of chain.entries()) path.priorPower = totalPower * shares[l]! / whole;
    }
  }

  /** Goes back to each path's prior. */
  forgetPilots(): void {
    const { b, q } = this.#given[0]!;
    this.#pilots = 0;
    for (const sums of [b.re, b.im, q]) sums.fill(0);
    for (const column of this.#columns) column.pilots = 0;
    for (const path of this.all) this.#redraw(path, this.#given[0]!);
  }

  /** Takes a pilot. The paths know of it after the next `sweep`. */
  observe({ beam, reading: y, time }: Sample, noiseVariance: number): void {
    const pilot = this.#pilots;
    const row = this.#rows[pilot]!;
    this.#pilots++;
    // In a beam's null, the grid's error goes with the paths' power and not with this pilot's.
    this.#loudest = Math.max(this.#loudest, power(y));
    const errorInNull = this.#gridShare * this.#loudest / NULL_DEPTH;
    const noise = Math.max(noiseVariance, errorInNull) + this.#gridShare * power(y);
    const unit = 1 / Math.sqrt(noise);
    respond(this.space, beam, row);
    addPilot(row, unit, y, this.#given[0]!);
    this.#times[pilot] = time;
    this.#heard[pilot] = times(y, { re: unit, im: 0 });
  }

  /** Redraws every path of every chain, given the pilots so far. */
  sweep(): void {
    for (const chain of this.chains) this.#sweep(chain, 0, chain.length);
  }

  /** A sweep that leaves the chains' places and their random stream as they were, so later sweeps do not depend on it. */
  glance(): void {
    const places = this.all.map(({ at }) => at);
    const random = this.#random;
    this.#random = new Random(0, this.#pilots, STREAM.chains);
    this.sweep();
    this.#random = random;
    this.all.forEach((path, i) => path.at = places[i]!);
  }

  /**
   * The log-likelihood of up to three turns, in radians a pilot, averaged over the chains. It is bᴴ(CᴴC + 1/s)⁻¹b, where C holds
   * the responses at the places that a chain has drawn, and b = Cᴴy with each y turned back.
   */
  scoreTurns(turns: readonly number[]): number[] {
    const { columns, turned, gram, matches } = this.#scoring;
    const scores = turns.map(() => 0);
    turns.forEach((turn, k) => {
      const { re, im } = clear(turned[k]!);
      for (let t = 0; t < this.#pilots; t++) {
        const y = times(this.#heard[t]!, polar(1, -turn * this.#times[t]!));
        re[t] = y.re;
        im[t] = y.im;
      }
    });
    for (const chain of this.chains) {
      chain.forEach(({ at }, l) => this.#responsesAt(at, columns[l]!));
      columns.forEach((column, l) => {
        columns.forEach((other, m) => setItem(gram[l]!, m, inner(column, other)));
        gram[l]!.re[l] = gram[l]!.re[l]! * (1 + ROUNDING) + 1 / chain[l]!.priorPower;
        turns.forEach((_, k) => setItem(matches[k]!, l, inner(column, turned[k]!)));
      });
      const gains = solveByCholesky(gram, matches.slice(0, turns.length));
      for (let k = 0; k < turns.length; k++) scores[k]! += inner(matches[k]!, gains[k]!).re / this.chains.length;
    }
    return scores;
  }

  /** wᴴa over the noise's σ at one hypothesis, for each pilot, and then zeros. */
  #responsesAt(at: number, out: ComplexVector): void {
    const { re, im } = clear(out);
    for (let t = 0; t < this.#pilots; t++) {
      re[t] = this.#rows[t]!.re[at]!;
      im[t] = -this.#rows[t]!.im[at]!;
    }
  }

  /** Hears the pilots anew, each turned back by `turn` radians for each pilot duration of its time. */
  turnBack(turn: number): void {
    const { b } = this.#given[0]!;
    b.re.fill(0);
    b.im.fill(0);
    for (let t = 0; t < this.#pilots; t++) {
      const y = times(this.#heard[t]!, polar(1, -turn * this.#times[t]!));
      const { re, im } = this.#rows[t]!;
      this.#heard[t] = y;
      for (let i = 0; i < re.length; i++) {
        b.re[i]! += re[i]! * y.re - im[i]! * y.im;
        b.im[i]! += re[i]! * y.im + im[i]! * y.re;
      }
    }
    this.sweep();
  }

  /** Σ|y|²/σ² over the pilots. */
  get heardEnergy(): number {
    return sum(this.#heard.slice(0, this.#pilots).map(power));
  }

  get pilots(): number {
    return this.#pilots;
  }

  /** The path's mean channel E[α·a(θ)]. The caller must not change the vector. */
  channel({ mean, gains, power }: PathBelief): ComplexVector {
    if (!mean.isCurrent) this.space.steering.combine(gains, mean.channel, NEGLIGIBLE * Math.sqrt(power));
    mean.isCurrent = true;
    return mean.channel;
  }

  /** Whether the mean channel holds more than this share of the path's power. */
  isInMean(path: PathBelief, share: number): boolean {
    const least = share * path.power;
    // ‖Σ g·a‖ ≤ Σ|g|·max‖a‖, which often spares finding the channel.
    const bound = path.size ** 2 * this.#mostEnergy;
    return bound > least && energy(this.channel(path)) > least;
  }

  /** Redraws the paths from … to − 1 in turn, with the rest given already. Each half shares the work for the other. */
  #sweep(chain: readonly PathBelief[], from: number, to: number): void {
    const known = chain.length - (to - from);
    const middle = (from + to) >> 1;
    if (to - from === 1) return this.#redraw(chain[from]!, this.#given[known]!);
    for (let l = middle; l < to; l++) this.#give(chain[l]!, known + l - middle);
    this.#sweep(chain, from, middle);
    for (let l = from; l < middle; l++) this.#give(chain[l]!, known + l - from);
    this.#sweep(chain, middle, to);
  }

  /**
   * Adds a path with the responses c′ to the `known` ones in K. Then K⁻¹ loses u·uᴴ (Sherman and Morrison), where
   * u = K⁻¹c′ / √(1/s + q′), and cᴴK⁻¹c′ = cᴴc′ − Σ cᴴu·conj(c′ᴴu) over the earlier u.
   */
  #give({ at, priorPower }: PathBelief, known: number): void {
    const before = this.#given[known]!;
    const u = this.#us[known]!;
    const solved = addColumns(this.#column(at), -1, this.#us, 0, known, at, u);
    const pivot = 1 / priorPower + Math.max(before.q[at]!, ROUNDING * this.#given[0]!.q[at]!);
    explainAway(before, solved, at, pivot, u, this.#given[known + 1]!);
  }

  /** cᴴc′ at every hypothesis. Chains come back to the same places, and a kept column lacks only the newest pilots. */
  #column(at: number): ComplexFloats {
    let column = this.#columns[this.#columnOf[at]!]!;
    if (column.at === at) {
      column.isWanted = true;
    } else {
      column = this.#findRoom();
      this.#columnOf[at] = this.#hand;
      column.at = at;
      column.pilots = 0;
    }
    const { values, pilots } = column;
    column.pilots = this.#pilots;
    return addColumns(pilots > 0 ? values : this.#zeros, 1, this.#rows, pilots, this.#pilots, at, values);
  }

  /** Moves the hand on to a column that has not been asked for since the hand last passed: the clock rule of caches. */
  #findRoom(): Column {
    while (true) {
      this.#hand = (this.#hand + 1) % this.#columns.length;
      const column = this.#columns[this.#hand]!;
      if (!column.isWanted) return column;
      column.isWanted = false;
    }
  }

  /** Finds the path's posterior given the chain's other paths, and draws its place from that. */
  #redraw(path: PathBelief, evidence: Evidence): void {
    inferPath(evidence, path.priorLogs, path.priorPower, path, this.#totals);
    path.power = this.#totals[0]!;
    path.size = this.#totals[1]!;
    path.mean.isCurrent = false;
    path.at = quantile(path.probabilities, this.#random.uniform());
  }
}
