// Checks of what a judged method hands in. A whole call is checked before any of it counts.
import { directionOfPlace, isDistance } from "../engine/beams/places.ts";
import type { Space } from "../engine/beams/space.ts";
import type { Direction } from "../engine/channel/direction.ts";
import { type ComplexVector, energy, normalise } from "../engine/math/complex.ts";
import { FieldError, InputError } from "../engine/support/errors.ts";
import { isRecord } from "../engine/support/json.ts";

/** A beam's weights, in any kind of list. */
export interface Weights {
  readonly re: ArrayLike<number>;
  readonly im: ArrayLike<number>;
}

/** Single precision rounds a norm by less than this. */
const NORM_TOLERANCE = 1e-5;

const NEAR_PLACE = "give { azimuth, distance }, within ±180 degrees and above 0 metres";

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** Reads one item for each trial. An item's errors name it as in `beams[3]`. */
export function eachOf<T>(
  name: string,
  given: unknown,
  trials: number,
  read: (name: string, item: unknown) => T,
): T[] {
  if (isList(given) && given.length === trials) return Array.from(given, (item, i) => read(`${name}[${i}]`, item));
  const remedy = `give a list with one for each of the batch's ${trials} trials`;
  if (!isList(given)) throw new FieldError(name, given, remedy);
  throw new InputError(`Cannot use ${name} with ${given.length} items: ${remedy}`, {
    code: "invalid-value",
    field: name,
  });
}

export function unitBeam(name: string, given: unknown, antennas: number): ComplexVector {
  const fits = (part: unknown): part is ArrayLike<number> =>
    isList(part) && part.length === antennas && Array.prototype.every.call(part, Number.isFinite);
  if (!isRecord(given) || !fits(given.re) || !fits(given.im)) {
    throw new FieldError(name, given, `give { re, im } with ${antennas} finite numbers each`);
  }
  const beam = { re: Float64Array.from(given.re), im: Float64Array.from(given.im) }, norm = Math.sqrt(energy(beam));
  if (!(Math.abs(norm - 1) <= NORM_TOLERANCE)) {
    const message = `Cannot use ${name} of norm ${norm}: a beam has unit norm; divide it by its norm`;
    throw new InputError(message, { code: "invalid-value", field: name });
  }
  if (Math.abs(norm - 1) > 1e-12) normalise(beam); // the tolerance must buy no gain
  return beam;
}

/** From degrees and metres. In the near field, an angle alone is a plane wave. */
export function directionOf(name: string, given: unknown, space: Space): Direction {
  const hasElevation = space.elevations !== undefined;
  const { near } = space.shape;
  const { azimuth, elevation = hasElevation ? NaN : 0, distance } = isRecord(given) ? given : { azimuth: given };
  if (distance !== undefined && !near) {
    throw new FieldError(name, given, "this receiver searches no distance; leave that out", "conflict");
  }
  const isAngle = (angle: unknown): angle is number => typeof angle === "number" && Math.abs(angle) <= 180;
  const hasAngles = isAngle(azimuth) && isAngle(elevation) && Math.abs(elevation) <= (hasElevation ? 90 : 0);
  if (hasAngles && (distance === undefined || isDistance(distance))) {
    return directionOfPlace(space, { azimuth, elevation, distance });
  }
  if (near) throw new FieldError(name, given, NEAR_PLACE);
  const wanted = hasElevation ? "{ azimuth, elevation }, within ±180 and ±90" : "one angle within ±180";
  throw new FieldError(name, given, `give ${wanted} degrees`);
}

/** In the near field it needs its distance, or a method could leave its worst trials out of `rmse_distance_m`. */
export function estimateOf(name: string, given: unknown, space: Space): Direction {
  const direction = directionOf(name, given, space);
  if (!space.shape.near || direction.curvature > 0) return direction;
  throw new FieldError(name, given, `${NEAR_PLACE}; or set assumeFar, to estimate the angle alone`, "missing-field");
}
