import { centroid } from "../search/grid.ts";
import type { ReceiverConfig } from "./receiver.ts";
import { logDensity } from "../channel/angle_prior.ts";
import type { Direction } from "../channel/direction.ts";
import { type ComplexVector, energy, inner, zeros, zeros32 } from "../math/complex.ts";
import { midpoints } from "../math/sequences.ts";
import { Puppet } from "../methods/judged.ts";
import type { Method } from "../methods/method.ts";
import { steeringTable } from "../methods/parts/common.ts";
import type { Strategy } from "../policies/policy.ts";

/**
 * A posterior narrower than this many grid steps is integrated again on a finer grid around its mean.
 * An axis that is resolved already keeps its width.
 */
const RESOLVED_STEPS = 0.7;
const ZOOM = { halfWidthInSteps: 4, halfWidthInSpreads: 8, points: 32, rounds: 16 };

export const ALL_ANTENNAS: Method = {
  summary: "a bound: every antenna read at every pilot",
  look: { label: "Bound: all antennas read", colour: "brown", symbol: "cross" },
  parts: () => [steeringTable("responses"), { reads: ["priorKnown"] }],
  wholeArray(receiver): Strategy {
    const puppet = new Puppet(), estimate = posteriorMean(receiver);
    return Object.assign(puppet, {
      readArray: (x: ComplexVector, variance: number) => puppet.direction = estimate(x, variance),
    });
  },
};

/** No single beam can beat the posterior mean of a receiver that knows α and reads every antenna. */
function posteriorMean({ space, prior }: ReceiverConfig): (x: ComplexVector, variance: number) => Direction {
  const { array, axes, count } = space, vector = zeros(array.size), response = zeros32(count);
  const energies = space.azimuths.map((_, i) => energy(space.vectorAt(i, vector)));
  const priorLogs = space.azimuths.map((_, i) => logDensity(prior, space.at(i))), coarseLogs = new Float64Array(count);
  return (x, variance) => {
    // log p(x | θ) = (2·Re xᴴa − ‖a‖²) / variance + constant
    const { re } = space.steering.respond(x, response);
    for (let i = 0; i < count; i++) coarseLogs[i] = (2 * re[i]! - energies[i]!) / variance + priorLogs[i]!;
    const weights = toWeights(coarseLogs);
    let fits = axes.map(({ values, step }) => fitAlong(values, step, weights));
    for (let round = 0; !space.shape.onGrid && round < ZOOM.rounds && fits.some(isUnresolved); round++) {
      const angles = fits.map((fit, i) => {
        const { mean, spread, step } = fit, { low, high, cells } = axes[i]!, zooms = isUnresolved(fit);
        const reach = zooms ? ZOOM.halfWidthInSteps * step : ZOOM.halfWidthInSpreads * spread;
        const points = zooms || reach < ZOOM.points * step ? ZOOM.points : Math.max(cells, ZOOM.points);
        return midpoints(Math.max(low, mean - reach), Math.min(high, mean + reach), points);
      });
      const points = space.combinations((_, i) => angles[i]!);
      const finer = toWeights(
        new Float64Array(
          points.map((point) =>
            (2 * inner(x, array.steer(point, vector)).re - energy(vector)) / variance + logDensity(prior, point)
          ),
        ),
      );
      fits = axes.map(({ name }, i) =>
        fitAlong(new Float64Array(points.map((point) => point[name])), angles[i]![1]! - angles[i]![0]!, finer)
      );
    }
    return space.point((_, i) => fits[i]!.mean);
  };
}

/** The posterior's mean and standard deviation along an axis, on points this step apart. */
type Fit = Record<"mean" | "spread" | "step", number>;

function isUnresolved({ spread, step }: Fit): boolean {
  return spread < RESOLVED_STEPS * step;
}

/** In place. */
function toWeights(logs: Float64Array): Float64Array {
  let top = -Infinity;
  for (let i = 0; i < logs.length; i++) if (logs[i]! > top) top = logs[i]!;
  for (let i = 0; i < logs.length; i++) logs[i] = logs[i]! < top - 40 ? 0 : Math.exp(logs[i]! - top);
  return logs;
}

function fitAlong(angles: Float64Array, step: number, weights: Float64Array): Fit {
  const mean = centroid(angles, weights);
  let squares = 0, total = 0;
  for (let i = 0; i < weights.length; i++) {
    squares += weights[i]! * (angles[i]! - mean) ** 2;
    total += weights[i]!;
  }
  return { mean, spread: Math.sqrt(squares / total), step };
}
