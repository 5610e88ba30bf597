// A bound. No method with one beam a pilot can beat the posterior mean of a receiver that knows α and reads every
// antenna. Its reading is x ~ CN(a(θ), v·I), so log p(x | θ) = (2·Re xᴴa − ‖a‖²) / v, up to a constant.
import { logDensity } from "../channel/angle_prior.ts";
import { type Direction, horizontal } from "../channel/direction.ts";
import { type ComplexVector, type ComplexVector32, energy, inner, zeros, zeros32 } from "../math/complex.ts";
import { midpoints } from "../math/sequences.ts";
import { centroid } from "../search/grid.ts";
import type { Filter } from "./filter.ts";
import type { Receiver } from "./receiver.ts";

/** A posterior narrower than this many steps along an axis is integrated again, on a finer grid about its mean. */
const RESOLVED_STEPS = 0.7;
/**
 * The finer grid has so many `points` along an axis. It reaches so many of the last steps to each side, or on an axis
 * that is resolved already, so many standard deviations. There are at most so many `rounds` of this.
 */
const ZOOM = { halfWidthInSteps: 4, halfWidthInSpreads: 8, points: 32, rounds: 16 };
/** A point whose log lies this far under the top has no weight. */
const NEGLIGIBLE_LOG = 40;

/** The posterior's mean and standard deviation along an axis, on points this step apart. */
type Fit = Record<"mean" | "spread" | "step", number>;

export class WholeArrayFilter implements Filter {
  readonly #vector: ComplexVector;
  readonly #response: ComplexVector32;
  /** ‖a‖² and the log of the prior at each hypothesis, and room for the posterior's logs. */
  readonly #energies: Float64Array;
  readonly #priorLogs: Float64Array;
  readonly #logs: Float64Array;
  #estimate = horizontal(0);

  constructor(readonly receiver: Receiver) {
    const { space, prior } = receiver;
    this.#vector = zeros(space.array.size);
    this.#response = zeros32(space.count);
    this.#energies = space.azimuths.map((_, i) => energy(space.vectorAt(i, this.#vector)));
    this.#priorLogs = space.azimuths.map((_, i) => logDensity(prior, space.at(i)));
    this.#logs = new Float64Array(space.count);
  }

  // Each turn is one call of `readArray`, and nothing is kept from one to the next.
  reset(): void {}
  predict(): void {}
  update(): void {}

  readArray(x: ComplexVector, variance: number): void {
    const { space } = this.receiver;
    let fits = this.#fitOnGrid(x, variance);
    for (let round = 0; round < ZOOM.rounds; round++) {
      if (space.shape.onGrid || !fits.some(isUnresolved)) break;
      fits = this.#zoomIn(fits, x, variance);
    }
    this.#estimate = space.point((_, axis) => fits[axis]!.mean);
  }

  estimate(): Direction {
    return this.#estimate;
  }

  #fitOnGrid(x: ComplexVector, variance: number): Fit[] {
    const { space } = this.receiver;
    const { re } = space.steering.respond(x, this.#response);
    const logs = this.#logs;
    for (let i = 0; i < logs.length; i++) logs[i] = (2 * re[i]! - this.#energies[i]!) / variance + this.#priorLogs[i]!;
    const weights = toWeights(logs);
    return space.axes.map(({ values, step }) => fitAlong(values, step, weights));
  }

  #zoomIn(fits: readonly Fit[], x: ComplexVector, variance: number): Fit[] {
    const { space, prior } = this.receiver;
    const angles = fits.map((fit, axis) => {
      const { low, high, cells } = space.axes[axis]!;
      const reach = isUnresolved(fit) ? ZOOM.halfWidthInSteps * fit.step : ZOOM.halfWidthInSpreads * fit.spread;
      const isWide = !isUnresolved(fit) && reach >= ZOOM.points * fit.step;
      const points = isWide ? Math.max(cells, ZOOM.points) : ZOOM.points;
      return midpoints(Math.max(low, fit.mean - reach), Math.min(high, fit.mean + reach), points);
    });
    const points = space.combinations((_, axis) => angles[axis]!);
    const logs = points.map((point) => {
      const a = space.array.steer(point, this.#vector);
      return (2 * inner(x, a).re - energy(a)) / variance + logDensity(prior, point);
    });
    const weights = toWeights(new Float64Array(logs));
    return space.axes.map(({ name }, axis) => {
      const step = angles[axis]![1]! - angles[axis]![0]!;
      return fitAlong(new Float64Array(points.map((point) => point[name])), step, weights);
    });
  }
}

function isUnresolved({ spread, step }: Fit): boolean {
  return spread < RESOLVED_STEPS * step;
}

/** Replaces each log by exp(log − the largest). */
function toWeights(logs: Float64Array): Float64Array {
  let top = -Infinity;
  for (let i = 0; i < logs.length; i++) if (logs[i]! > top) top = logs[i]!;
  for (let i = 0; i < logs.length; i++) logs[i] = logs[i]! < top - NEGLIGIBLE_LOG ? 0 : Math.exp(logs[i]! - top);
  return logs;
}

function fitAlong(angles: Float64Array, step: number, weights: Float64Array): Fit {
  const mean = centroid(angles, weights);
  let squares = 0;
  let total = 0;
  for (let i = 0; i < weights.length; i++) {
    squares += weights[i]! * (angles[i]! - mean) ** 2;
    total += weights[i]!;
  }
  return { mean, spread: Math.sqrt(squares / total), step };
}
