import { scale } from "../math/complex.ts";
import { mean, midpoints } from "../math/sequences.ts";
import { fromDb, toDegrees, toRadians, wrapAngle } from "../math/units.ts";
import type { AntennaArray } from "./array.ts";
import { type Direction, directionAt } from "./direction.ts";

type Range = readonly [number, number];

/** The element of 3GPP TR 38.901, Table 7.3-1, as a power beside its peak. */
function elementPower({ azimuth, elevation }: Direction): number {
  return fromDb(-Math.min(30, 12 * (toDegrees(wrapAngle(azimuth)) / 65) ** 2 + 12 * (toDegrees(elevation) / 65) ** 2));
}

/** Even points over the searched ranges, which are in degrees. A line searches the horizon. */
export function scalingPoints(range: Range, elevation: Range = [0, 0]): Direction[] {
  const along = ([low, high]: Range): number[] => Array.from(midpoints(low, high, low === high ? 1 : 48), toRadians);
  return along(elevation).flatMap((elevation) => along(range).map((azimuth) => directionAt(azimuth, elevation)));
}

/** The array with that element, scaled so that the mean ‖a‖² over the ranges stays 1. */
export function withElement(array: AntennaArray, range: Range, elevation?: Range): AntennaArray {
  const usual = mean(scalingPoints(range, elevation).map(elementPower));
  return {
    size: array.size,
    key: `${array.key}, 3GPP elements scaled over ${JSON.stringify([range, elevation])}`,
    nominal: array.nominal ?? array,
    steer: (direction, out) =>
      scale(array.steer(direction, out), { re: Math.sqrt(elementPower(direction) / usual), im: 0 }),
  };
}
