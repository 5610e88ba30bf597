// What a beam does over the range, in double precision and straight from the definitions.
import type { AntennaArray } from "../channel/array.ts";
import type { Direction } from "../channel/direction.ts";
import { type Complex, type ComplexVector, inner, power, zeros } from "../math/complex.ts";
import { mean } from "../math/sequences.ts";
import type { Query } from "../search/query.ts";
import type { Space } from "./space.ts";

/** wᴴa(θ) in each direction. */
export function responses(array: AntennaArray, weights: ComplexVector, directions: readonly Direction[]): Complex[] {
  const vector = zeros(array.size);
  return directions.map((direction) => inner(weights, array.steer(direction, vector)));
}

/** |wᴴa(θ)|² at each hypothesis, for the array as it is assumed or as it truly is. */
export function powerPattern(space: Space, weights: ComplexVector, array: AntennaArray = space.array): number[] {
  const vector = zeros(array.size);
  return Array.from({ length: space.count }, (_, i) => power(inner(weights, array.steer(space.at(i), vector))));
}

/** How well a beam's noise-free power tells the inside of a query from the outside. */
interface Separation {
  /** The least power inside, which is the paper's 1-bit threshold. */
  readonly threshold: number;
  /** The largest power outside − the least inside. Below zero, no noise-free answer is wrong. */
  readonly gap: number;
  /** The least power inside − the mean outside. */
  readonly margin: number;
}

/** `powers` are at the subsector midpoints. With nothing outside, the power there counts as 0. */
export function separation(space: Space, powers: readonly number[], query: Query): Separation {
  const queried = new Uint8Array(space.sectors), outsiders = powers.length - query.length * space.subsectors;
  for (const sector of query) queried[sector] = 1;
  let threshold = Infinity, largest = 0, total = 0;
  for (let i = 0; i < powers.length; i++) {
    if (queried[Math.floor(i / space.subsectors)]) threshold = Math.min(threshold, powers[i]!);
    else {
      largest = Math.max(largest, powers[i]!);
      total += powers[i]!;
    }
  }
  return { threshold, gap: largest - threshold, margin: threshold - (outsiders > 0 ? total / outsiders : 0) };
}

/** The paper's probability factor ν = exp(−|y − wᴴa(θ)|² / σ²). As printed, it has σ² = 1. */
export function nu(y: Complex, response: Complex, noiseVariance = 1): number {
  return Math.exp(-power({ re: y.re - response.re, im: y.im - response.im }) / noiseVariance);
}

/**
 * The least ν at a queried sector's centre − the largest at any other, so above zero separates.
 * y is the noise-free signal from a queried centre, and the gap is the mean over those.
 */
export function nuGap(space: Space, weights: ComplexVector, query: Query): number {
  const atCentres = responses(space.array, weights, space.centres()), queried = new Set(query);
  return mean(query.map((source) => {
    let least = 1, largest = 0;
    atCentres.forEach((response, sector) => {
      const value = nu(atCentres[source]!, response);
      if (queried.has(sector)) least = Math.min(least, value);
      else largest = Math.max(largest, value);
    });
    return least - largest;
  }));
}
