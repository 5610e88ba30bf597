import { toDegrees, toRadians } from "../math/units.ts";

/**
 * Where a signal comes from, as an array sees it. In radians: the azimuth from broadside, the elevation from the
 * horizon. Every direction is made in this file or by a grid, so a further coordinate breaks no other maker.
 */
export interface Direction {
  readonly azimuth: number;
  readonly elevation: number;
  /** Of the wavefront, in the unit of near_field.ts. It is 0 in the far field. */
  readonly curvature: number;
}

/** Both angles in degrees, as users give and get them. */
export interface Degrees {
  readonly azimuth: number;
  readonly elevation: number;
}

export function directionAt(azimuth: number, elevation: number, curvature = 0): Direction {
  return { azimuth, elevation, curvature };
}

export function horizontal(azimuth: number): Direction {
  return directionAt(azimuth, 0);
}

/** The loss, Δaz² + Δel², in rad². */
export function squaredError(a: Direction, b: Direction): number {
  return (a.azimuth - b.azimuth) ** 2 + (a.elevation - b.elevation) ** 2;
}

/** The loss, and the squared error of the curvature with it: how far apart two directions lie for a beam. */
export function squaredSeparation(a: Direction, b: Direction): number {
  return squaredError(a, b) + (a.curvature - b.curvature) ** 2;
}

/** The root of the loss, in radians. */
export function errorOf(a: Direction, b: Direction): number {
  return Math.sqrt(squaredError(a, b));
}

export function inDegrees({ azimuth, elevation }: Direction): Degrees {
  return { azimuth: toDegrees(azimuth), elevation: toDegrees(elevation) };
}

export function fromDegrees({ azimuth, elevation }: Degrees): Direction {
  return directionAt(toRadians(azimuth), toRadians(elevation));
}
