import type { Space } from "../beams/space.ts";
import { type ComplexVector, energy, inner, zeros, zeros32 } from "../math/complex.ts";
import { midpoints } from "../math/sequences.ts";
import { type AnglePrior, logDensity } from "../radio/angle_prior.ts";
import { posteriorMean } from "./parts/bayesian.ts";

/** A posterior narrower than this many grid steps is integrated again on a finer grid around its mean. */
const RESOLVED_STEPS = 0.7;
const ZOOM = { halfWidthInSteps: 4, points: 32, rounds: 16 };

/**
 * The bound that no single beam can beat: the posterior mean of a receiver that knows α and reads every antenna.
 * Takes x = a(θ) + CN(0, variance·I), which is the mean of all pilots divided by α.
 */
export function allAntennasEstimator(space: Space, prior?: AnglePrior): (x: ComplexVector, variance: number) => number {
  const { array, angles } = space, vector = zeros(array.size), response = zeros32(angles.length);
  const energies = angles.map((angle) => energy(array.steer(angle, vector)));
  const coarseLogs = new Float64Array(angles.length);
  return (x, variance) => {
    // log p(x | θ) = (2·Re xᴴa − ‖a‖²) / variance + constant
    const { re } = space.steering.respond(x, response);
    for (let i = 0; i < angles.length; i++) {
      coarseLogs[i] = (2 * re[i]! - energies[i]!) / variance + logDensity(prior, angles[i]!);
    }
    let { mean, spread } = moments(angles, coarseLogs), step = space.sectorWidth / space.subsectors;
    for (let round = 0; !space.shape.onGrid && round < ZOOM.rounds && spread < RESOLVED_STEPS * step; round++) {
      const reach = ZOOM.halfWidthInSteps * step;
      const points = midpoints(Math.max(space.low, mean - reach), Math.min(space.high, mean + reach), ZOOM.points);
      const logs = points.map((angle) =>
        (2 * inner(x, array.steer(angle, vector)).re - energy(vector)) / variance + logDensity(prior, angle)
      );
      ({ mean, spread } = moments(points, logs));
      step = points[1]! - points[0]!;
    }
    return mean;
  };
}

/** The mean and standard deviation of the angle. Overwrites the logs. */
function moments(angles: Float64Array, logs: Float64Array): { mean: number; spread: number } {
  let top = -Infinity, total = 0, squares = 0;
  for (let i = 0; i < logs.length; i++) if (logs[i]! > top) top = logs[i]!;
  for (let i = 0; i < logs.length; i++) total += logs[i] = logs[i]! < top - 40 ? 0 : Math.exp(logs[i]! - top);
  const mean = posteriorMean(angles, logs);
  for (let i = 0; i < logs.length; i++) squares += logs[i]! * (angles[i]! - mean) ** 2;
  return { mean, spread: Math.sqrt(squares / total) };
}
