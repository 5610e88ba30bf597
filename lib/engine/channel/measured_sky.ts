import { type ComplexVector, energy, zeros } from "../math/complex.ts";
import { mean } from "../math/sequences.ts";
import { toRadians } from "../math/units.ts";
import { sha256 } from "../support/digest.ts";
import type { AntennaArray } from "./array.ts";
import type { Direction } from "./direction.ts";
import { scalingPoints } from "./element.ts";
import {
  checkCoverage,
  type Cut,
  digestOf,
  interpolator,
  intervalOf,
  phaseSlopes,
  scaleFor,
} from "./measured_array.ts";

type Range = readonly [number, number];

/** Refuses ranges, in degrees, that the cuts read from `path` do not cover. */
export function checkCuts(cuts: readonly Cut[], range: Range, elevation: Range, path: string): void {
  const angles = cuts.map((cut) => cut.elevation);
  const [low, high] = elevation.map((end) => intervalOf(angles, toRadians(end)));
  checkCoverage({ angles }, elevation, path, "elevation");
  for (const { table } of cuts.slice(low, high! + 2)) checkCoverage(table, range, path);
}

/**
 * An array measured over both angles, scaled so that the mean ‖a‖² over the two ranges (degrees) is 1. It is
 * interpolated along the two nearest cuts, and then between them in the same way.
 */
export function measuredSky(cuts: readonly Cut[], range: Range, elevation: Range): AntennaArray {
  const size = cuts[0]!.table.vectors[0]!.re.length;
  const elevations = cuts.map((cut) => cut.elevation);
  const alongCuts = cuts.map(({ table }) => interpolator(table));
  const ahead = toRadians((range[0] + range[1]) / 2);
  const vectorsAhead = alongCuts.map((at) => at(ahead, 1, zeros(size)));
  const slopes = phaseSlopes({ angles: elevations, vectors: vectorsAhead });
  const pair = [zeros(size), zeros(size)];
  const steer = (
    { azimuth, elevation }: Direction,
    scale: number,
    out: ComplexVector,
    frequency?: number,
  ): ComplexVector => {
    const below = intervalOf(elevations, elevation);
    const vectors = pair.map((own, i) => alongCuts[below + i]!(azimuth, 1, own, frequency));
    const betweenCuts = interpolator({ angles: elevations.slice(below, below + 2), vectors }, slopes);
    return betweenCuts(elevation, scale, out, frequency);
  };
  const energies = scalingPoints(range, elevation).map((at) => energy(steer(at, 1, zeros(size))));
  const scale = scaleFor(mean(energies), range);
  const digest = sha256(JSON.stringify(cuts.map(({ elevation, table }) => [elevation, digestOf(table)]))).slice(0, 16);
  return {
    size,
    key: `${size} measured elements (${digest}) scaled over ${JSON.stringify([range, elevation])}`,
    steer: (direction, out = zeros(size), frequency) => steer(direction, scale, out, frequency),
  };
}
