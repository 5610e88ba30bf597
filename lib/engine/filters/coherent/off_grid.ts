// Where a posterior has shrunk to a few hypotheses, their spacing limits its mean. The exact likelihood has no such limit.
import type { Belief } from "../../beams/belief.ts";
import type { Space } from "../../beams/space.ts";
import type { Direction } from "../../channel/direction.ts";
import { type ComplexVector, inner, minus, power, times, zeros } from "../../math/complex.ts";
import { clamp } from "../../math/sequences.ts";
import type { Sample } from "../sample.ts";
import type { GainBelief } from "./gain_models.ts";

/** A belief whose standard deviation is under this many steps along each axis is refined off the grid. */
const UNRESOLVED_STEPS = 1;
/** Newton's method makes at most this many moves, of at most one step each. */
const MOST_MOVES = 12;
/** A move that does not lead uphill is halved, up to this many times. */
const MOST_HALVINGS = 5;
/** A move of less than this share of a step is the last. */
const SETTLED_STEPS = 0.004;
/** The slopes are differences over this share of a step. */
const DIFFERENCE_STEPS = 0.02;
/** An axis whose step is under this share of the other's shows no bend, as the curvature of a distant user does not. */
const FLAT_SHARE = 0.05;

/** A direction. If it was refined, it has its variance along each axis, from the peak's curvature. */
export type Estimate = Direction & { readonly variances?: readonly number[] };

interface Normal {
  readonly mean: Direction;
  readonly variances: readonly number[];
}

/** A belief's variance about a point, along each axis. */
function variancesAbout({ space, probabilities, live }: Belief, centre: Direction): number[] {
  const end = Math.min(live?.to ?? Infinity, space.count);
  return space.axes.map(({ name, values }) => {
    const middle = centre[name];
    let total = 0;
    for (let i = live?.from ?? 0; i < end; i++) {
      const offset = values[i]! - middle;
      total += probabilities[i]! * offset * offset;
    }
    return total;
  });
}

/** Finds the peak of the exact posterior of a turn's samples, over a space of two axes. */
export class OffGridRefiner {
  readonly #vector: ComplexVector;
  #heard: readonly Sample[] = [];
  #gain!: GainBelief;
  /** The belief that the turn began with, as a normal law. Undefined if it was uniform. */
  #prior?: Normal;

  constructor(readonly space: Space, readonly noiseVariance: number) {
    this.#vector = zeros(space.array.size);
  }

  begin(gain: GainBelief, prior?: Belief): void {
    this.#gain = gain;
    this.#prior = undefined;
    if (!prior) return;
    const mean = prior.space.mean(prior.probabilities, prior.live);
    this.#prior = { mean, variances: variancesAbout(prior, mean) };
  }

  /** Climbs from `start`, unless the grid resolves the belief already. */
  refine(belief: Belief, start: Direction, heard: readonly Sample[]): Estimate {
    const spread = variancesAbout(belief, start);
    if (this.space.axes.some(({ step }, i) => spread[i]! > (UNRESOLVED_STEPS * step) ** 2)) return start;
    this.#heard = heard;
    let best: Estimate = start;
    let height = this.#logPosterior(start);
    for (let moves = 0; moves < MOST_MOVES; moves++) {
      const { move, variances } = this.#ascent(best, height);
      const uphill = this.#tryMove(best, height, move);
      best = { ...uphill?.direction ?? best, variances };
      if (!uphill || Math.hypot(...move) < SETTLED_STEPS) break;
      height += uphill.rise;
    }
    return best;
  }

  /** The first of the move and its halves that leads uphill. */
  #tryMove(
    from: Direction,
    height: number,
    move: readonly number[],
  ): { direction: Direction; rise: number } | undefined {
    let share = Math.min(1, 1 / Math.hypot(...move));
    for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      const direction = this.space.point(({ name, low, high, step }, i) =>
        clamp(from[name] + share * move[i]! * step, low, high)
      );
      const rise = this.#logPosterior(direction) - height;
      if (rise > 0) return { direction, rise };
      share /= 2;
    }
  }

  /** Newton's move, in steps along each axis. Where the posterior is not concave, one step uphill. */
  #ascent(from: Direction, here: number): { move: number[]; variances?: number[] } {
    const { space } = this;
    const heightAt = (...offsets: number[]): number =>
      this.#logPosterior(space.point(({ name, step }, i) => from[name] + DIFFERENCE_STEPS * offsets[i]! * step));
    const right = heightAt(1, 0);
    const left = heightAt(-1, 0);
    const above = heightAt(0, 1);
    const below = heightAt(0, -1);
    // The gradient (x, y) and the Hessian [[xx, xy], [xy, yy]].
    const x = (right - left) / 2;
    const y = (above - below) / 2;
    const xx = right + left - 2 * here;
    const yy = above + below - 2 * here;
    const xy = heightAt(1, 1) - right - above + here;
    const isFlat = space.shape.near !== undefined && space.axes[0]!.step < FLAT_SHARE * space.axes[1]!.step;
    if (isFlat && yy < 0) return { move: [0, -DIFFERENCE_STEPS * y / yy] };
    const determinant = xx * yy - xy * xy;
    const isConcave = xx < 0 && determinant > 0;
    if (!isConcave) return { move: [x, y].map((slope) => slope / Math.hypot(x, y) || 0) };
    return {
      move: [xy * y - yy * x, xy * x - xx * y].map((term) => DIFFERENCE_STEPS * term / determinant),
      variances: [yy, xx].map((bend, i) => -bend / determinant * (DIFFERENCE_STEPS * space.axes[i]!.step) ** 2),
    };
  }

  /**
   * With α ~ CN(mean, v), the responses c and the residuals r = y − mean·c, α integrates out to the log-likelihood
   * −‖r‖²/σ² + v·|cᴴr|²/(σ²·S) − ln S, where S = σ² + v·‖c‖². The prior adds its normal law.
   */
  #logPosterior(direction: Direction): number {
    const { space, noiseVariance } = this;
    const { mean, variance } = this.#gain;
    const steering = space.array.steer(direction, this.#vector);
    let residualEnergy = 0;
    let responseEnergy = 0;
    const match = { re: 0, im: 0 };
    const heard = this.#heard;
    for (let i = 0; i < heard.length; i++) {
      const { beam, reading } = heard[i]!;
      const c = inner(beam.weights, steering);
      const r = minus(reading, times(mean, c));
      residualEnergy += power(r);
      responseEnergy += power(c);
      match.re += c.re * r.re + c.im * r.im;
      match.im += c.re * r.im - c.im * r.re;
    }
    const spread = noiseVariance + variance * responseEnergy;
    let log = (variance * power(match) / spread - residualEnergy) / noiseVariance - Math.log(spread);
    const prior = this.#prior;
    if (!prior) return log;
    // A hypothesis stands for a whole step, which adds step²/12 to the prior's variance.
    space.axes.forEach(({ name, step }, i) => {
      log -= (direction[name] - prior.mean[name]) ** 2 / (2 * prior.variances[i]! + step * step / 6);
    });
    return log;
  }
}
