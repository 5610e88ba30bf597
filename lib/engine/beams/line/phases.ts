import type { AntennaArray } from "../../channel/array.ts";
import { horizontal } from "../../channel/direction.ts";
import { inner } from "../../math/complex.ts";

/**
 * The phase φ(θ) of the array's centre, in radians: π·spacing·(N − 1)·sin θ on a uniform line. Any other array gets
 * the phase that makes neighbouring centred vectors add in phase, which on a line is the same up to a constant.
 */
export function centrePhases(array: AntennaArray, angles: Float64Array): Float64Array {
  const { spacing, size } = array;
  if (spacing !== undefined) return angles.map((angle) => Math.PI * spacing * (size - 1) * Math.sin(angle));
  let phase = 0;
  let previous = array.steer(horizontal(angles[0]!));
  return angles.map((angle) => {
    const current = array.steer(horizontal(angle));
    const turn = inner(previous, current);
    previous = current;
    phase += Math.atan2(turn.im, turn.re);
    return phase;
  });
}
