// Where a posterior has shrunk to a few hypotheses, their spacing limits its mean. The exact likelihood has no such limit.
import type { Belief } from "../../beams/questioner.ts";
import type { Space } from "../../beams/space.ts";
import type { Direction } from "../../channel/direction.ts";
import { type Complex, type ComplexVector, copy, inner, minus, power, times, zeros } from "../../math/complex.ts";
import { clamp } from "../../math/sequences.ts";
import type { GainBelief } from "./gain_models.ts";

/** A belief whose standard deviation is under this many steps along each axis is refined off the grid. */
const UNRESOLVED = 1;
/** Newton's method takes at most this many rounds of a step each, halves a move this often, and ends on one this small. */
const ROUNDS = 12, HALVINGS = 5, SETTLED = 0.004;
/** The slopes are differences over this share of a step. */
const PROBE = 0.02;

/** A belief's mean, and its variance along each axis. */
function momentsOf({ space, probabilities, live }: Belief, mean = space.mean(probabilities, live)): Normal {
  const variances = space.axes.map(({ name, values }) => {
    let total = 0;
    for (
      let i = live?.from ?? 0, end = Math.min(live?.to ?? Infinity, values.length), centre = mean[name];
      i < end;
      i++
    ) {
      total += probabilities[i]! * (values[i]! - centre) * (values[i]! - centre);
    }
    return total;
  });
  return { mean, variances };
}

/** A refined one has its variance along each axis, from the peak's curvature. */
export type Estimate = Direction & { readonly variances?: readonly number[] };

interface Normal {
  readonly mean: Direction;
  readonly variances: readonly number[];
}

/** Keeps a slot's pilots, and finds the peak of their exact posterior over two angles. */
export class OffGridRefiner {
  readonly #heard: { weights: ComplexVector; y: Complex }[] = [];
  readonly #vector: ComplexVector;
  #count = 0;
  #gain!: GainBelief;
  /** The belief that the slot began with, as a normal law; none if it was uniform. */
  #prior?: Normal;

  constructor(readonly space: Space, readonly noiseVariance: number) {
    this.#vector = zeros(space.array.size);
  }

  begin(gain: GainBelief, prior?: Belief): void {
    this.#count = 0;
    this.#gain = gain;
    this.#prior = prior && momentsOf(prior);
  }

  hear(weights: ComplexVector, { re, im }: Complex): void {
    this.#heard[this.#count] = { weights: copy(weights, this.#heard[this.#count]?.weights), y: { re, im } };
    this.#count++;
  }

  /** The belief's mean serves if that is resolved. */
  refineOffGrid(belief: Belief, mean: Direction): Estimate {
    const { space } = this, { variances } = momentsOf(belief, mean);
    if (space.axes.some(({ step }, i) => variances[i]! > (UNRESOLVED * step) ** 2)) return mean;
    let at: Estimate = mean, height = this.#logPosterior(mean);
    for (let round = 0; round < ROUNDS; round++) {
      const from = at, { move, variances } = this.#ascent(from, height), length = Math.hypot(...move);
      at = { ...from, variances };
      let share = Math.min(1, 1 / length), gain = 0;
      for (let halving = 0; halving < HALVINGS && !(gain > 0); halving++, share /= 2) {
        const next = space.point(({ name, low, high, step }, i) =>
          clamp(from[name] + share * move[i]! * step, low, high)
        );
        if ((gain = this.#logPosterior(next) - height) > 0) at = { ...next, variances };
      }
      if (!(gain > 0) || length < SETTLED) break;
      height += gain;
    }
    return at;
  }

  /** Newton's move, in steps along each axis. Where the posterior is not concave, one step uphill. */
  #ascent(from: Direction, here: number): { move: number[]; variances?: number[] } {
    const { space } = this,
      f = (...by: number[]): number =>
        this.#logPosterior(space.point(({ name, step }, i) => from[name] + PROBE * by[i]! * step));
    const right = f(1, 0), left = f(-1, 0), above = f(0, 1), below = f(0, -1);
    const x = (right - left) / 2, y = (above - below) / 2, xx = right + left - 2 * here, yy = above + below - 2 * here;
    const xy = f(1, 1) - right - above + here, determinant = xx * yy - xy * xy;
    if (!(xx < 0 && determinant > 0)) return { move: [x, y].map((slope) => slope / Math.hypot(x, y) || 0) };
    return {
      move: [PROBE * (xy * y - yy * x) / determinant, PROBE * (xy * x - xx * y) / determinant],
      variances: space.axes.map(({ step }, i) => -(i === 0 ? yy : xx) / determinant * (PROBE * step) ** 2),
    };
  }

  /** With r = y − mean·c, α integrates out to −‖r‖²/σ² + v·|cᴴr|²/(σ²·S) − ln S, where S = σ² + v·‖c‖². */
  #logPosterior(direction: Direction): number {
    const { space, noiseVariance } = this,
      { mean, variance } = this.#gain,
      a = space.array.steer(direction, this.#vector);
    let residual = 0, size = 0, re = 0, im = 0;
    for (let pilot = 0; pilot < this.#count; pilot++) {
      const { weights, y } = this.#heard[pilot]!, c = inner(weights, a), r = minus(y, times(mean, c));
      residual += power(r);
      size += power(c);
      re += c.re * r.re + c.im * r.im;
      im += c.re * r.im - c.im * r.re;
    }
    const spread = noiseVariance + variance * size, prior = this.#prior;
    let log = (variance * (re * re + im * im) / spread - residual) / noiseVariance - Math.log(spread);
    space.axes.forEach(({ name, step }, i) => {
      if (prior) log -= (direction[name] - prior.mean[name]) ** 2 / (2 * prior.variances[i]! + step * step / 6);
    });
    return log;
  }
}
