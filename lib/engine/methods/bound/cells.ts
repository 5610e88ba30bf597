// The directions that the prior allows, cut into cells for the bound's integrals.
import type { Space } from "../../beams/space.ts";
import { type AnglePrior, logDensity } from "../../channel/angle_prior.ts";
import type { AntennaArray } from "../../channel/array.ts";
import { type Direction, directionAt } from "../../channel/direction.ts";
import { addScaled, type ComplexVector, energy, inner, power, scale } from "../../math/complex.ts";
import { midpoints, sum } from "../../math/sequences.ts";

/** The extent of the directions along one axis, in radians. */
export interface Side {
  readonly name: keyof Direction;
  readonly low: number;
  readonly high: number;
}

/** A density over directions, up to a factor. */
export type Law = (direction: Direction) => number;

/** A normal prior has 2·10⁻⁹ of its mass beyond this many spreads. */
const REACH = 6;
/** Half the width of the central difference that gives ∂a/∂θ, in radians. */
const SLOPE_STEP = 1e-6;
/** Added to the beamwidths a radian, so that no direction is free to listen in. */
const LEAST_BEAM_RATE = 0.01;
/** Added to ‖a‖², so that the cost stays finite where the elements are deaf. */
const LEAST_ENERGY = 0.001;

/** The space's axes, with the azimuth cut to the reach of the prior. */
export function sidesOf({ axes }: Space, prior?: AnglePrior): Side[] {
  return axes.map(({ name, low, high }) => {
    if (!prior || name !== "azimuth") return { name, low, high };
    const reach = REACH * prior.spread;
    return { name, low: Math.max(low, prior.mean - reach), high: Math.min(high, prior.mean + reach) };
  });
}

/**
 * The cells along each side, for about `total` in all that are as nearly square as the sides allow. Each count is
 * even, so that a corner lies in the middle.
 */
export function countsFor(sides: readonly Side[], total: number): number[] {
  const widths = sides.map(({ low, high }) => high - low);
  const step = (widths.reduce((a, b) => a * b) / total) ** (1 / sides.length);
  return widths.map((width) => {
    const wanted = Math.min(width / step, total / sides.length);
    return 2 * Math.max(1, Math.round(wanted / 2));
  });
}

/** The midpoints of the cells, row after row; or their corners. */
export function pointsOf(sides: readonly Side[], counts: readonly number[], at: "middles" | "corners"): Direction[] {
  const [azimuths, elevations = [0]] = sides.map(({ low, high }, i) => {
    const count = counts[i]!;
    if (at === "middles") return Array.from(midpoints(low, high, count));
    // The corners are the midpoints of cells that overhang each end by half.
    const overhang = (high - low) / count / 2;
    return Array.from(midpoints(low - overhang, high + overhang, count + 1));
  });
  return elevations.flatMap((elevation) => azimuths!.map((azimuth) => directionAt(azimuth, elevation)));
}

/** Each point's share of a law. */
export function sharesOf(points: readonly Direction[], law: Law): Float64Array {
  const weights = Float64Array.from(points, law);
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

export function priorLaw(prior?: AnglePrior): Law {
  return (direction) => Math.exp(logDensity(prior, direction));
}

/** ∂a/∂θ along one axis, as (a(θ + h) − a(θ − h)) / 2h. */
export function slopeOf(array: AntennaArray, direction: Direction, name: keyof Direction): ComplexVector {
  const at = (shift: number): ComplexVector => array.steer({ ...direction, [name]: direction[name] + shift });
  const difference = addScaled(at(SLOPE_STEP), at(-SLOPE_STEP), { re: -1, im: 0 });
  return scale(difference, { re: 0.5 / SLOPE_STEP, im: 0 });
}

/**
 * Beamwidths a radian along each side, from how fast a(θ) turns: √3 · ‖the part of ∂a/∂θ across a‖ / (π · ‖a‖).
 * On a line that is N·spacing·cos θ.
 */
export function beamsPerRadian(array: AntennaArray, direction: Direction, sides: readonly Side[]): number[] {
  const a = array.steer(direction);
  const size = energy(a);
  return sides.map(({ name }) => {
    const slope = slopeOf(array, direction, name);
    const across = energy(slope) - power(inner(a, slope)) / size;
    return Math.sqrt(3 * Math.max(0, across) / size) / Math.PI || 0;
  });
}

/** The energy that it takes to listen in a direction: more where beams are narrow, and where the elements are deaf. */
export function costLaw(array: AntennaArray, sides: readonly Side[]): Law {
  return (direction) => {
    const rates = beamsPerRadian(array, direction, sides);
    const beamDensity = rates.reduce((product, rate) => product * (rate + LEAST_BEAM_RATE), 1);
    return beamDensity / (energy(array.steer(direction)) + LEAST_ENERGY);
  };
}
