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

/** The separation of a query by the `powers` at the subsector midpoints. With nothing outside, 0 stands in there. */
export function separation(space: Space, powers: readonly number[], query: Query): Separation {
  const queried = new Uint8Array(space.sectors);
  for (const sector of query) queried[sector] = 1;
  let leastInside = Infinity;
  let largestOutside = 0;
  let totalOutside = 0;
  for (let i = 0; i < powers.length; i++) {
    if (queried[Math.floor(i / space.subsectors)]) leastInside = Math.min(leastInside, powers[i]!);
    else {
      largestOutside = Math.max(largestOutside, powers[i]!);
      totalOutside += powers[i]!;
    }
  }
  const outsiders = powers.length - query.length * space.subsectors;
  const meanOutside = outsiders > 0 ? totalOutside / outsiders : 0;
  return { threshold: leastInside, gap: largestOutside - leastInside, margin: leastInside - meanOutside };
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
  const atCentres = responses(space.array, weights, space.centres());
  const queried = new Set(query);
  const gaps = query.map((source) => {
    let leastInside = 1;
    let largestOutside = 0;
    atCentres.forEach((response, sector) => {
      const value = nu(atCentres[source]!, response);
      if (queried.has(sector)) leastInside = Math.min(leastInside, value);
      else largestOutside = Math.max(largestOutside, value);
    });
    return leastInside - largestOutside;
  });
  return mean(gaps);
}
