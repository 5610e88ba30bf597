// What an array's own steering vectors say against searching a range (in degrees) with it.
import { likeness } from "../math/complex.ts";
import { clamp, maxBy, mean, midpoints } from "../math/sequences.ts";
import { toRadians } from "../math/units.ts";
import { type AntennaArray, uniformArray } from "./array.ts";
import { directionAt, horizontal } from "./direction.ts";

type Range = readonly [number, number];

/** Two directions look alike if their steering vectors share this much, with a null between them. */
const ALIKE = 0.95;
const UNLIKE = 0.5;
/** A receiver that takes the array for an ideal one is misled if the two share less than this. */
const NEAR_IDEAL = 0.8;
/** Bounds the time of the search for a twin, in complex products. */
const MOST_PRODUCTS = 2 ** 25;
/** The angles among which twins are sought. */
const TWIN_ANGLES = { perElement: 8, fewest: 240, most: 2048 };
/** The angles for which a twin is sought. */
const TWIN_PROBES = { fewest: 4, most: 48 };
/** Twins are mirror images about 0 if there are so many pairs, and each pair sums to under so many degrees. */
const MIRROR_TWINS = { fewest: 3, degrees: 3 };
/** An array mirrors the ideal one if, mirrored, it shares over `least`, and over `factor` times what it did before. */
const MIRROR_IMAGE = { least: 0.3, factor: 2 };
/** An array cannot tell elevations apart if all their steering vectors share more than this. */
const IDENTICAL = 0.999;
/** The angles at which an array is set against the ideal one, and the elevations that are set against each other. */
const COMPARED = { angles: 128, elevations: 16 };

/** Why two directions of the range look alike to a uniform line, if they do. */
export function lineAmbiguity([low, high]: Range, spacing: number): string | undefined {
  if (low < -90 || high > 90) {
    return `the range ${low}:${high} reaches behind the array. A line array senses only sin θ, so θ and 180° − θ ` +
      "are ambiguous, and no method can tell them apart.";
  }
  const extent = Math.sin(toRadians(high)) - Math.sin(toRadians(low));
  if (spacing * extent <= 1 + 1e-9) return undefined;
  const safe = Math.floor(1000 / extent) / 1000; // 1 / extent, rounded down to three places
  return `a spacing of ${spacing} wavelengths aliases over the range ${low}:${high}. Angles whose sines differ by ` +
    `${(1 / spacing).toFixed(3)} are ambiguous (grating lobes); up to ${safe} wavelengths is safe.`;
}

/** Pairs of angles, in degrees, that look alike although an angle between them does not. */
function twinsOf(array: AntennaArray, [low, high]: Range): (readonly [number, number])[] {
  const count = clamp(TWIN_ANGLES.perElement * array.size, TWIN_ANGLES.fewest, TWIN_ANGLES.most);
  const angles = midpoints(low, high, count);
  const vectors = Array.from(angles, (angle) => array.steer(horizontal(toRadians(angle))));
  const probes = Math.floor(clamp(MOST_PRODUCTS / (count * array.size), TWIN_PROBES.fewest, TWIN_PROBES.most));
  return Array.from(midpoints(0, count, probes), Math.floor).flatMap((from) => {
    const alike = vectors.slice(from).map((vector) => likeness(vectors[from]!, vector));
    const dip = alike.findIndex((value) => value < UNLIKE);
    if (dip < 0) return [];
    const best = maxBy([...alike.keys()].slice(dip), (i) => alike[i]!);
    return alike[best]! > ALIKE ? [[angles[from]!, angles[from + best]!] as const] : [];
  });
}

/** Why two directions of the range look alike to a measured array, if they do. */
export function measuredAmbiguity(array: AntennaArray, [low, high]: Range): string | undefined {
  const twins = twinsOf(array, [low, high]);
  if (twins.length === 0) return undefined;
  const pair = twins[0]!.map((angle) => `${angle.toFixed(0)}°`).join(" and ");
  const isMirror = twins.length >= MIRROR_TWINS.fewest &&
    twins.every(([a, b]) => Math.abs(a + b) < MIRROR_TWINS.degrees);
  const cause = isMirror
    ? "Its angle seems to count from the array's axis, not from broadside; if so, search a range such as 30:150."
    : "Elements far apart alias (grating lobes), and a line cannot tell front from back; narrow the range.";
  return `${pair} look alike to this array, so the range ${low}:${high} is ambiguous for every method. ${cause}`;
}

/** Why a receiver that assumes an ideal line or panel is misled by this array, if it is. */
export function idealMismatch(
  array: AntennaArray,
  [low, high]: Range,
  ideal = uniformArray(array.size),
): string | undefined {
  const angles = midpoints(toRadians(low), toRadians(high), COMPARED.angles);
  const match = (sign: number): number =>
    mean(angles.map((at) => likeness(ideal.steer(horizontal(sign * at)), array.steer(horizontal(at)))));
  const direct = match(1);
  const mirrored = match(-1);
  if (direct >= NEAR_IDEAL) return undefined;
  if (mirrored > Math.max(MIRROR_IMAGE.factor * direct, MIRROR_IMAGE.least)) {
    return "it is the mirror image of the ideal array that the receiver assumes, so estimates come out mirrored. " +
      "Our sign convention is aₙ = exp(+jπ·n·sin θ), and a beam is applied conjugated, y = wᴴa. " +
      "Negate the file's imaginary parts (or phases) or its angles, or leave out --assume-ideal.";
  }
  const percent = Math.round(100 * direct);
  return "it is unlike the ideal half-wavelength array that the receiver assumes: their steering vectors share " +
    `${percent}% of their energy. Check the elements' order and calibration, or leave out --assume-ideal.`;
}

/**
 * Why the array is ambiguous or misleading along the elevation, at the middle of the range, if it is. `ideal` is the
 * array that the receiver assumes.
 */
export function elevationFault(
  array: AntennaArray,
  range: Range,
  elevation: Range,
  ideal?: AntennaArray,
): string | undefined {
  const azimuth = toRadians(range[0] + range[1]) / 2;
  // The checks above vary the azimuth, so they are given arrays that take it for the elevation.
  const upright = (each: AntennaArray): AntennaArray => ({
    ...each,
    steer: (direction, out) => each.steer(directionAt(azimuth, direction.azimuth), out),
  });
  const turned = upright(array);
  const elevations = midpoints(...elevation, COMPARED.elevations);
  const vectors = Array.from(elevations, (at) => turned.steer(horizontal(toRadians(at))));
  const fault = vectors.every((vector) => likeness(vector, vectors[0]!) > IDENTICAL)
    ? "all directions look alike to this array; widen the elevations, or search the azimuth alone"
    : measuredAmbiguity(turned, elevation) ?? (ideal && idealMismatch(turned, elevation, upright(ideal)));
  return fault && `along the elevation, ${fault}`;
}
