import { scale } from "../math/complex.ts";
import { mean, midpoints } from "../math/sequences.ts";
import { fromDb, toDegrees, toRadians, wrapAngle } from "../math/units.ts";
import type { AntennaArray } from "./array.ts";
import { type Direction, directionAt } from "./direction.ts";

type Range = readonly [number, number];

/** The element of 3GPP TR 38.901, Table 7.3-1: its 3 dB beamwidth along either axis, and its deepest loss. */
const BEAMWIDTH_DEGREES = 65;
const DEEPEST_LOSS_DB = 30;
/** The points along each axis over which an array's mean ‖a‖² is taken. */
const POINTS_PER_AXIS = 48;

/** The loss along one axis, 12 · (angle / beamwidth)² dB, which is 3 dB at half the beamwidth. */
function lossDb(radians: number): number {
  return 12 * (toDegrees(radians) / BEAMWIDTH_DEGREES) ** 2;
}

/** The element's power, as a share of its peak. */
function elementPower({ azimuth, elevation }: Direction): number {
  return fromDb(-Math.min(DEEPEST_LOSS_DB, lossDb(wrapAngle(azimuth)) + lossDb(elevation)));
}

/** Even points over the searched ranges, which are in degrees. A line searches the horizon. */
export function scalingPoints(range: Range, elevation: Range = [0, 0]): Direction[] {
  const along = ([low, high]: Range): number[] =>
    Array.from(midpoints(low, high, low === high ? 1 : POINTS_PER_AXIS), toRadians);
  return along(elevation).flatMap((elevation) => along(range).map((azimuth) => directionAt(azimuth, elevation)));
}

/** The array with the 3GPP element, scaled so that the mean ‖a‖² over the ranges stays 1. */
export function withElement(array: AntennaArray, range: Range, elevation?: Range): AntennaArray {
  const usual = mean(scalingPoints(range, elevation).map(elementPower));
  return {
    size: array.size,
    key: `${array.key}, 3GPP elements scaled over ${JSON.stringify([range, elevation])}`,
    nominal: array.nominal ?? array,
    steer: (direction, out, frequency) =>
      scale(array.steer(direction, out, frequency), { re: Math.sqrt(elementPower(direction) / usual), im: 0 }),
  };
}
