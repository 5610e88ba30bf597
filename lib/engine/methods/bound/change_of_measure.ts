// The bound for losing the signal. For any law q of the angle and any cushion c(θ) ≥ 0,
//   loss ≥ exp(minₓ E_q log[(π/q)·(c(θ) + |θ − x|²)] − n·|α|²·λ/σ²) − E_π c,
// where λ is the largest eigenvalue of a(θ)'s covariance under q. docs/model.md has the proof. Every cushion gives a
// true bound, so the search for a good one may be rough, and only its evaluation must be fine.
import { spaceOf } from "../../beams/spaces.ts";
import type { AntennaArray } from "../../channel/array.ts";
import { type Direction, squaredError } from "../../channel/direction.ts";
import { zeros, zeros32 } from "../../math/complex.ts";
import { largestEigenvalue } from "../../math/eigen.ts";
import { sum } from "../../math/sequences.ts";
import { toDegrees } from "../../math/units.ts";
import { countsFor, type Law, pointsOf, sharesOf, type Side } from "./cells.ts";

/** The bound is `factor` · exp(−n·|α|²·λ/σ²) − `cushion`. */
export interface Term {
  readonly factor: number;
  readonly cushion: number;
}

/** The cells of the grid that is searched and of the grid that is evaluated, each with one angle and with two. */
const CELLS = { rough: [96, 160], fine: [768, 900] } as const;
/** The search for cushions. Its settings decide how tight the bound is, and never whether it holds. */
const SEARCH = {
  /** The first level is the bound without a cushion, over this. */
  firstLevelDivisor: 20,
  /** Each level is this many times the one before. */
  levelRatio: 1.35,
  /** At each level this much chance is shared out evenly, so that a corner that had lost its chance can come back. */
  freshChance: 0.05,
  /** The rounds at each level. A round fits the cushion to the chances, and then moves the chances. */
  rounds: 16,
  /** A corner's chance shrinks by exp(−pace · the excess of its mean log over the least). */
  pace: 10,
  /** Newton's steps in each round on the rough grid, which go on from the last round's cushion. */
  roughSteps: 2,
  /** Newton's steps on the fine grid, which start anew at each level. */
  fineSteps: 6,
};
/** Added to c + |θ − x|², which is 0 without a cushion where a rough corner is a fine middle. */
const LEAST_DENOMINATOR = 1e-100;

/** λ: the most that a unit beam's response varies under the law. `counts` must resolve the beams. */
export function largestVariance(
  array: AntennaArray,
  sides: readonly Side[],
  counts: readonly number[],
  law: Law,
): number {
  const [across, up] = sides.map(({ low, high }, i) => ({
    range: [toDegrees(low), toDegrees(high)] as const,
    sectors: counts[i]!,
  }));
  const shape = { ...across!, subsectors: 1, onGrid: false };
  const space = spaceOf(array, { ...shape, elevation: up });
  const q = sharesOf(space.points(), law);
  const terms = zeros32(space.count);
  const product = zeros(array.size);
  return largestEigenvalue(array.size, (beam) => {
    const { re, im } = space.steering.respond(beam, terms);
    const meanRe = sum(q.map((share, i) => share * re[i]!));
    const meanIm = sum(q.map((share, i) => share * im[i]!));
    // The terms become q·conj(response − mean), which combine to the covariance times the beam.
    q.forEach((share, i) => {
      re[i] = share * (re[i]! - meanRe);
      im[i] = share * (meanIm - im[i]!);
    });
    return space.steering.combine(terms, product);
  });
}

/** The prior π and the law q on some cells, and the estimates x at their corners. */
class Grid {
  readonly points: readonly Direction[];
  readonly corners: readonly Direction[];
  readonly prior: Float64Array;
  readonly q: Float64Array;
  /** For each corner, |θ − x|² at each cell. */
  readonly errors: readonly Float64Array[];

  constructor(sides: readonly Side[], total: number, prior: Law, law: Law) {
    const counts = countsFor(sides, total);
    this.points = pointsOf(sides, counts, "middles");
    this.corners = pointsOf(sides, counts, "corners");
    this.prior = sharesOf(this.points, prior);
    this.q = sharesOf(this.points, law);
    this.errors = this.corners.map((corner) => this.errorsFrom(corner));
  }

  errorsFrom(estimate: Direction): Float64Array {
    return new Float64Array(this.points.length).map((_, i) => squaredError(this.points[i]!, estimate));
  }

  /** E_q log(c + |θ − x|²) for each corner x. */
  meanLogs(cushions: Float64Array): number[] {
    const { q } = this;
    return this.errors.map((errors) => {
      let total = 0;
      for (let i = 0; i < q.length; i++) total += q[i]! * Math.log(cushions[i]! + errors[i]!);
      return total;
    });
  }

  /** Newton's steps towards the best c(θ), if estimates have these chances: Σₓ chance/(c + |θ − x|²) = π/(level·q). */
  fit(cushions: Float64Array, level: number, errors: readonly Float64Array[], chances: number[], steps: number): void {
    for (let i = 0; i < cushions.length; i++) {
      for (let step = 0; step < steps; step++) {
        let first = 0;
        let second = 0;
        for (let x = 0; x < chances.length; x++) {
          const inverse = 1 / (cushions[i]! + errors[x]![i]! + LEAST_DENOMINATOR);
          first += chances[x]! * inverse;
          second += chances[x]! * inverse * inverse;
        }
        const excess = first * level * this.q[i]! / this.prior[i]! - 1;
        cushions[i] = Math.max(0, cushions[i]! + excess * first / second);
      }
    }
  }

  /** The bound's term for these cushions. */
  termOf(cushions: Float64Array): Term {
    const { prior, q } = this;
    const divergence = sum(q.map((share, i) => share * Math.log(share / prior[i]!)));
    // The midpoint rule overstates a logarithm beside its pole, by under 2·ln 2 cells in all. That much is given up.
    const margin = 2 * Math.LN2 * Math.max(...q);
    return {
      factor: Math.exp(Math.min(...this.meanLogs(cushions)) - divergence - margin),
      cushion: sum(prior.map((share, i) => share * cushions[i]!)),
    };
  }
}

/**
 * Terms for this law, each the best at another SNR. A level is the bound's slope there, loss lost for each nat.
 * The estimates' chances move towards the corners where the mean log is least, until the cushion has levelled it.
 */
export function termsFor(sides: readonly Side[], prior: Law, law: Law): Term[] {
  const rough = new Grid(sides, CELLS.rough[sides.length - 1]!, prior, law);
  const fine = new Grid(sides, CELLS.fine[sides.length - 1]!, prior, law);
  const fineErrors = rough.corners.map((corner) => fine.errorsFrom(corner));
  const uncushioned = fine.termOf(new Float64Array(fine.q.length));
  const terms = [uncushioned];
  const cushions = new Float64Array(rough.q.length);
  const largest = sum(sides.map(({ low, high }) => (high - low) ** 2)) / 2;
  let chances = rough.corners.map(() => 0);
  for (let level = uncushioned.factor / SEARCH.firstLevelDivisor; level < largest; level *= SEARCH.levelRatio) {
    chances = chances.map((chance) => chance + SEARCH.freshChance / chances.length);
    for (let round = 0; round < SEARCH.rounds; round++) {
      const total = sum(chances);
      chances = chances.map((chance) => chance / total);
      rough.fit(cushions, level, rough.errors, chances, SEARCH.roughSteps);
      if (round === SEARCH.rounds - 1) break;
      const logs = rough.meanLogs(cushions);
      const least = Math.min(...logs);
      chances = chances.map((chance, x) => chance * Math.exp(-SEARCH.pace * (logs[x]! - least)));
    }
    const finer = new Float64Array(fine.q.length).fill(level);
    fine.fit(finer, level, fineErrors, chances, SEARCH.fineSteps);
    terms.push(fine.termOf(finer));
  }
  return terms;
}
