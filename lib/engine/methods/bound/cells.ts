// The directions that the prior allows, cut into cells for the bound's integrals.
import type { Space } from "../../beams/space.ts";
import { type AnglePrior, logDensity } from "../../channel/angle_prior.ts";
import type { AntennaArray } from "../../channel/array.ts";
import type { Direction } from "../../channel/direction.ts";
import { addScaled, type ComplexVector, energy, inner, power, scale } from "../../math/complex.ts";
import { midpoints, sum } from "../../math/sequences.ts";

/** In radians. */
export interface Side {
  readonly name: keyof Direction;
  readonly low: number;
  readonly high: number;
}

/** A density over directions, up to a factor. */
export type Law = (direction: Direction) => number;

/** A normal prior has 2·10⁻⁹ of its mass beyond this many spreads. */
const REACH = 6;

export function sidesOf({ axes }: Space, prior?: AnglePrior): Side[] {
  return axes.map(({ name, low, high }) =>
    !prior || name !== "azimuth" ? { name, low, high } : {
      name,
      low: Math.max(low, prior.mean - REACH * prior.spread),
      high: Math.min(high, prior.mean + REACH * prior.spread),
    }
  );
}

/** About `total` cells, as nearly square as the sides allow. Each count is even, so that a corner lies in the middle. */
export function countsFor(sides: readonly Side[], total: number): number[] {
  const widths = sides.map(({ low, high }) => high - low);
  const step = (widths.reduce((a, b) => a * b) / total) ** (1 / sides.length);
  return widths.map((width) => 2 * Math.max(1, Math.round(Math.min(width / step, total / sides.length) / 2)));
}

/** The midpoints of the cells, row after row; or their corners. */
export function pointsOf(sides: readonly Side[], counts: readonly number[], at: "middles" | "corners"): Direction[] {
  const [azimuths, elevations = [0]] = sides.map(({ low, high }, i) => {
    const count = counts[i]!, overhang = at === "corners" ? (high - low) / count / 2 : 0;
    return Array.from(midpoints(low - overhang, high + overhang, count + (at === "corners" ? 1 : 0)));
  });
  return elevations.flatMap((elevation) => azimuths!.map((azimuth) => ({ azimuth, elevation })));
}

/** Each point's share of a law. */
export function sharesOf(points: readonly Direction[], law: Law): Float64Array {
  const weights = Float64Array.from(points, law), total = sum(weights);
  return weights.map((weight) => weight / total);
}

export function priorLaw(prior?: AnglePrior): Law {
  return (direction) => Math.exp(logDensity(prior, direction));
}

/** ∂a/∂θ along one axis. */
export function slopeOf(array: AntennaArray, direction: Direction, name: keyof Direction): ComplexVector {
  const step = 1e-6,
    at = (shift: number): ComplexVector => array.steer({ ...direction, [name]: direction[name] + shift });
  return scale(addScaled(at(step), at(-step), { re: -1, im: 0 }), { re: 0.5 / step, im: 0 });
}

/** Beamwidths a radian along each side, from how fast a(θ) turns. On a line that is N·spacing·cos θ. */
export function beamsPerRadian(array: AntennaArray, direction: Direction, sides: readonly Side[]): number[] {
  const a = array.steer(direction), size = energy(a);
  return sides.map(({ name }) => {
    const slope = slopeOf(array, direction, name), across = energy(slope) - power(inner(a, slope)) / size;
    return Math.sqrt(3 * Math.max(0, across) / size) / Math.PI || 0;
  });
}

/** The energy that it takes to listen in a direction: more where beams are narrow, and where the elements are deaf. */
export function costLaw(array: AntennaArray, sides: readonly Side[]): Law {
  return (direction) =>
    beamsPerRadian(array, direction, sides).reduce((product, rate) => product * (rate + 0.01), 1) /
    (energy(array.steer(direction)) + 0.001);
}
