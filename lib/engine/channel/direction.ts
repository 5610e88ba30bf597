import { toDegrees } from "../math/units.ts";

/** Where a signal comes from, as an array sees it. In radians: the azimuth from broadside, the elevation from the horizon. */
export interface Direction {
  readonly azimuth: number;
  readonly elevation: number;
}

export function horizontal(azimuth: number): Direction {
  return { azimuth, elevation: 0 };
}

/** The loss, Δaz² + Δel², in rad². */
export function squaredError(a: Direction, b: Direction): number {
  return (a.azimuth - b.azimuth) ** 2 + (a.elevation - b.elevation) ** 2;
}

/** In radians. */
export function errorOf(a: Direction, b: Direction): number {
  return Math.sqrt(squaredError(a, b));
}

export function inDegrees({ azimuth, elevation }: Direction): Direction {
  return { azimuth: toDegrees(azimuth), elevation: toDegrees(elevation) };
}
