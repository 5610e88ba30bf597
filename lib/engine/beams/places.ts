// Directions as users give and get them: in degrees, and in the near field with a distance in metres.
import { type Degrees, type Direction, fromDegrees, inDegrees } from "../channel/direction.ts";
import { distanceOf, focusAt, type NearField } from "../channel/near_field.ts";
import { toRadians } from "../math/units.ts";
import type { Space } from "./space.ts";

/** A direction with more than one coordinate, as a user gives it. Angles are in degrees. */
export interface Place {
  readonly azimuth: number;
  /** A panel needs it. */
  readonly elevation?: number;
  /** In metres from the array's centre, for a receiver that searches the near field. */
  readonly distance?: number;
}

/** In metres. It keeps a curvature finite, and lies below every point of a grid. */
const LEAST_DISTANCE = 1e-12;

export function isDistance(value: unknown): value is number {
  return typeof value === "number" && value >= LEAST_DISTANCE && value < Infinity;
}

/** A place with no distance, or in a space that searches none, sends a plane wave. */
export function directionOfPlace({ shape: { near } }: Space, place: Place): Direction {
  const { azimuth, elevation = 0, distance } = place;
  if (near && distance !== undefined) return focusAt(near, toRadians(azimuth), distance);
  return fromDegrees({ azimuth, elevation });
}

/** An estimate. Its distance lies within the searched range, as in a table's `rmse_distance_m`. */
export function placeOfEstimate({ shape: { near } }: Space, estimate: Direction): Degrees & Place {
  return { ...inDegrees(estimate), ...near && { distance: distanceOf(near, estimate) } };
}

/** The distance of a point of the grid, in metres. The grid overhangs the searched range, so this may lie outside it. */
export function distanceOfPoint(near: NearField, { azimuth, curvature }: Direction): number {
  return focusAt(near, azimuth, 1).curvature / curvature;
}

/** The distance of each hypothesis. Undefined if the distance is not searched. */
export function distancesOf(space: Space): readonly number[] | undefined {
  const { near } = space.shape;
  return near && space.derive("distances", () => space.points().map((point) => distanceOfPoint(near, point)));
}
