// What a slot of time does to a posterior over a row of cells: a Gaussian step and a steady drift, reflected at the
// ends.
import jStat from "jstat";
import { clamp, midpoints, span, sum } from "../math/sequences.ts";

/** The share of the uniform law that is mixed in at each slot, so that a lost target can be found again. */
export const RECOVERY = 1e-4;
/** The drifts that are told apart. An even number, so that they pair up under reflection. */
const DRIFTS = 16;
/** A probability under this is left in its cell, which saves most of the work and moves next to nothing. */
const FAINT = 1e-6;
/** On a row of very many cells, `FAINT` is lowered to this share of the uniform probability. */
const FAINT_SHARE = 0.01;
/** A step's law is cut off this many standard deviations from its mean. */
const STEP_REACH = 5;
/** The least standard deviation of a step, in cells, since its law divides by that. */
const LEAST_SPREAD = 1e-6;
/** A step of more than twice this many cells is taken on coarser cells, of which it spans this many. */
const RESOLUTION = 12;

export interface MotionModel {
  /** Forgets what was learned of the drift. */
  reset(): void;
  /** The probabilities one slot later. They are valid until the next call. */
  predict(probabilities: ArrayLike<number>): Float64Array;
}

/** The chance of moving by `first`, `first` + 1, … cells. */
interface Step {
  readonly first: number;
  readonly chances: Float64Array;
}

/**
 * The step from anywhere in a cell by N(drift, spread²), all in cells. The chance of moving by d cells is the second
 * difference G(d + 1) − 2·G(d) + G(d − 1), where G(x) = σ·(z·Φ(z) + φ(z)) at z = (x − drift)/σ is the density
 * integrated twice.
 */
function stepOf(drift: number, spread: number): Step {
  const sigma = Math.max(spread, LEAST_SPREAD);
  const first = Math.floor(drift - STEP_REACH * sigma);
  const last = Math.ceil(drift + STEP_REACH * sigma);
  const twiceIntegrated = (x: number): number => {
    const z = (x - drift) / sigma;
    return sigma * (z * jStat.normal.cdf(z, 0, 1) + jStat.normal.pdf(z, 0, 1));
  };
  const chances = Float64Array.from(
    span(first, last + 1),
    (d) => Math.max(0, twiceIntegrated(d + 1) - 2 * twiceIntegrated(d) + twiceIntegrated(d - 1)),
  );
  const total = sum(chances);
  return { first, chances: chances.map((chance) => chance / total) };
}

/**
 * Pilots tell only where the target is, so they leave P(drift | cell) as it was. Keeping that beside any posterior
 * over the cells therefore gives the joint posterior, and the drift is learned with no change to the method.
 */
class ExactMotionModel implements MotionModel {
  readonly #steps: readonly Step[];
  /** P(drift | cell), with a row for each drift. */
  readonly #given: Float64Array[];
  /** Room for P(drift, cell) one slot later, and for its sum over the drifts. */
  readonly #joint: Float64Array[];
  readonly #spread: Float64Array;

  constructor(cells: number, motion: number, drift: number) {
    const drifts = drift > 0 ? [...midpoints(-drift, drift, DRIFTS)] : [0];
    // The true drift lies between two of these, by up to half their gap.
    this.#steps = drifts.map((each) => stepOf(each, Math.hypot(motion, drift / DRIFTS)));
    this.#given = drifts.map(() => new Float64Array(cells));
    this.#joint = drifts.map(() => new Float64Array(cells));
    this.#spread = new Float64Array(cells);
    this.reset();
  }

  reset(): void {
    for (const given of this.#given) given.fill(1 / this.#given.length);
  }

  predict(probabilities: ArrayLike<number>): Float64Array {
    const joint = this.#joint;
    const out = this.#spread;
    const cells = out.length;
    const drifts = joint.length;
    const faint = Math.min(FAINT, FAINT_SHARE / cells);
    for (const row of joint) row.fill(RECOVERY / cells / drifts);
    this.#steps.forEach(({ first, chances }, drift) => {
      const onward = joint[drift]!;
      const back = joint[drifts - 1 - drift]!;
      const given = this.#given[drift]!;
      for (let cell = 0; cell < cells; cell++) {
        const mass = (1 - RECOVERY) * probabilities[cell]! * given[cell]!;
        const start = cell + first;
        if (mass < faint) onward[cell]! += mass;
        else if (start >= 0 && start + chances.length <= cells) {
          for (let i = 0; i < chances.length; i++) onward[start + i]! += mass * chances[i]!;
        } else {
          for (let i = 0; i < chances.length; i++) {
            // The row and its mirror image repeat every 2 · cells. A reflected target drifts the other way.
            const at = ((start + i) % (2 * cells) + 2 * cells) % (2 * cells);
            if (at < cells) onward[at]! += mass * chances[i]!;
            else back[2 * cells - 1 - at]! += mass * chances[i]!;
          }
        }
      }
    });
    out.set(joint[0]!);
    if (drifts === 1) return out;
    for (const row of joint.slice(1)) for (let cell = 0; cell < cells; cell++) out[cell]! += row[cell]!;
    joint.forEach((row, drift) => {
      const given = this.#given[drift]!;
      for (let cell = 0; cell < cells; cell++) given[cell] = row[cell]! / out[cell]!;
    });
    return out;
  }
}

/**
 * The model of a row of cells, whose time is linear in their number. `motion` is the rms step, and `drift` the largest
 * steady one either way, both in cells.
 */
export function motionModelOf(cells: number, motion: number, drift: number): MotionModel {
  const sigma = Math.hypot(motion, drift / DRIFTS);
  if (sigma <= 2 * RESOLUTION) return new ExactMotionModel(cells, motion, drift);
  const count = Math.ceil(cells * RESOLUTION / sigma);
  const ratio = count / cells;
  // A step many times as wide as the row leaves it uniform, whatever its size.
  const shrunk = count === 1 ? 0 : ratio;
  const coarse = new ExactMotionModel(count, motion * shrunk, drift * shrunk);
  const binned = new Float64Array(count);
  const out = new Float64Array(cells);
  return {
    reset: () => coarse.reset(),
    predict(probabilities: ArrayLike<number>): Float64Array {
      binned.fill(0);
      for (let cell = 0; cell < cells; cell++) binned[Math.floor((cell + 0.5) * ratio)]! += probabilities[cell]!;
      const spread = coarse.predict(binned);
      // Back to the fine cells, by a straight line between the middles of the coarse ones.
      for (let cell = 0; cell < cells; cell++) {
        const at = clamp((cell + 0.5) * ratio - 0.5, 0, count - 1);
        const left = Math.floor(at);
        out[cell] = spread[left]! + (at - left) * ((spread[left + 1] ?? 0) - spread[left]!);
      }
      const total = sum(out);
      for (let cell = 0; cell < cells; cell++) out[cell]! /= total;
      return out;
    },
  };
}
