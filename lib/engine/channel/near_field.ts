// A source so near that its wavefront is a sphere across a line array. An element at x from the centre has the phase
//
//   −2π·(√(r² + x² − 2·r·x·sin θ) − r)/λ  ≈  2π·x·sin θ/λ − π·x²·cos²θ/(λ·r).
//
// To second order, that is a plane wave times a chirp of the curvature cos²θ/r. A direction holds that curvature times
// D/√60, where D is the aperture. It is then an angle: a small error in it costs a beam as much gain as the same error in θ.
import { type ComplexVector, multiplyEach, zeros } from "../math/complex.ts";
import { clamp } from "../math/sequences.ts";
import { toRadians } from "../math/units.ts";
import type { AntennaArray } from "./array.ts";
import { type Direction, directionAt } from "./direction.ts";

/** The distances at which a source may lie, and the aperture of the array, in metres. */
export interface NearField {
  readonly range: readonly [number, number];
  readonly aperture: number;
}

/** Across the aperture, x has the variance D²/12 and x²/2 has D⁴/720. This is the root of their ratio, in units of 1/D. */
const CURVATURE_UNIT = Math.sqrt(60);

/** The direction of a source at this azimuth, and this many metres from the array's centre. */
export function focusAt({ aperture }: NearField, azimuth: number, distance: number): Direction {
  return directionAt(azimuth, 0, aperture * Math.cos(azimuth) ** 2 / (CURVATURE_UNIT * distance));
}

/** In metres, and within the range of distances. */
export function distanceOf(field: NearField, { azimuth, curvature }: Direction): number {
  const distance = focusAt(field, azimuth, 1).curvature / curvature;
  return clamp(distance || Infinity, ...field.range);
}

/** From this distance on, in metres, the second order leaves no element's phase off by more than π/8. */
export function fresnelDistance(aperture: number, wavelength: number): number {
  return 0.62 * Math.sqrt(aperture ** 3 / wavelength);
}

/** The phase by which a curvature delays an element, over the square of its distance from the centre in elements. */
export function chirpRate(size: number, spacing: number, curvature: number): number {
  return Math.PI * spacing * CURVATURE_UNIT * curvature / size;
}

/** out[n] = exp(−j·rate·m²), where m counts the elements from the centre. */
export function chirpOf(rate: number, out: ComplexVector): ComplexVector {
  const size = out.re.length;
  for (let n = 0; 2 * n < size; n++) {
    const phase = -rate * (n - (size - 1) / 2) ** 2;
    out.re[n] = out.re[size - 1 - n] = Math.cos(phase);
    out.im[n] = out.im[size - 1 - n] = Math.sin(phase);
  }
  return out;
}

/** A line whose elements lie `spacing` wavelengths apart, as a receiver models it: with the wavefront to second order. */
export function withChirps(line: AntennaArray, spacing: number): AntennaArray {
  const chirp = zeros(line.size);
  return {
    size: line.size,
    key: `${line.key}, with chirps`,
    far: { line, spacing },
    steer(direction: Direction, out?: ComplexVector, frequency = 1): ComplexVector {
      const plane = line.steer(direction, out, frequency);
      chirpOf(frequency * chirpRate(line.size, spacing, direction.curvature), chirp);
      return multiplyEach(plane, chirp, 1, plane);
    },
  };
}

/** Such a line as it truly is: with each element's exact distance in its phase. All elements hear the same amplitude. */
export function withSpheres(line: AntennaArray, spacing: number): AntennaArray {
  const { size } = line;
  const turns = zeros(size);
  return {
    size,
    key: `${line.key}, with spherical wavefronts`,
    steer(direction: Direction, out?: ComplexVector, frequency = 1): ComplexVector {
      const { azimuth, curvature } = direction;
      const plane = line.steer(direction, out, frequency);
      if (!curvature) return plane;
      // Lengths are in wavelengths here.
      const distance = size * spacing * Math.cos(azimuth) ** 2 / (CURVATURE_UNIT * curvature);
      const sine = Math.sin(azimuth);
      const cosine = Math.cos(azimuth);
      for (let n = 0; n < size; n++) {
        const x = spacing * (n - (size - 1) / 2);
        const along = distance - x * sine;
        // √(along² + across²) − along, in a form that does not cancel at a great distance.
        const detour = (x * cosine) ** 2 / (Math.hypot(along, x * cosine) + along);
        turns.re[n] = Math.cos(2 * Math.PI * frequency * detour);
        turns.im[n] = Math.sin(2 * Math.PI * frequency * detour);
      }
      return multiplyEach(plane, turns, -1, plane);
    },
  };
}

/** The least and the largest curvature of any source, within a range of azimuths in degrees. */
export function curvatureRange(field: NearField, [low, high]: readonly [number, number]): [number, number] {
  const widest = toRadians(Math.max(-low, high));
  const straightest = toRadians(clamp(0, low, high));
  return [focusAt(field, widest, field.range[1]).curvature, focusAt(field, straightest, field.range[0]).curvature];
}
