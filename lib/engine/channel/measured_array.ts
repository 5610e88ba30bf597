import { addScaled, clear, type ComplexVector, copy, energy, inner, polar, zeros } from "../math/complex.ts";
import { mean, midpoints } from "../math/sequences.ts";
import { toDegrees, toRadians, wrapAngle } from "../math/units.ts";
import { sha256 } from "../support/digest.ts";
import { FieldError, quote } from "../support/errors.ts";
import type { AntennaArray } from "./array.ts";

/** A gap between rows counts as not measured if it is wider than both of these. */
const WIDEST_GAP = { degrees: 10, medianSteps: 5 };
/** An angle this far past a table's end still counts as covered, which allows for rounded angles. In radians. */
const EDGE_TOLERANCE = toRadians(1e-3);
/** The angles over which the mean ‖a‖² is taken. */
const SCALING_POINTS = 2048;
/** The corrections that are made to each element's phase slope. */
const SLOPE_ROUNDS = 3;

/** Steering vectors as measured: any scale, at rising angles in radians. */
export interface ArrayTable {
  readonly angles: readonly number[];
  readonly vectors: readonly ComplexVector[];
  /** For an array measured over both angles, a table for each rising elevation. `vectors` is then the most level. */
  readonly cuts?: readonly Cut[];
}

export interface Cut {
  readonly elevation: number;
  readonly table: ArrayTable;
}

/** The column name to suggest, if the angles lie where radians would, had they been read as degrees. */
function nameIfRadians(field: string, first: number, last: number): string | undefined {
  const isElevation = field === "elevation";
  if (Math.max(-first, last) <= toRadians(2 * Math.PI)) return isElevation ? "elevation_rad" : "pan_rad";
  if (isElevation && first >= toRadians(90 - Math.PI)) return "zenith_rad";
}

/** Refuses a range, in degrees, that the table read from `path` does not cover. */
export function checkCoverage(
  { angles }: Pick<ArrayTable, "angles">,
  range: readonly [number, number],
  path: string,
  field = "range",
): void {
  const low = toRadians(range[0]);
  const high = toRadians(range[1]);
  const first = angles[0]!;
  const last = angles.at(-1)!;
  const show = (angle: number): string => `${Number(toDegrees(angle).toFixed(2))}°`;
  if (first > low + EDGE_TOLERANCE || last < high - EDGE_TOLERANCE) {
    const name = nameIfRadians(field, first, last);
    const remedy = name
      ? `if those angles are radians, end their name with "_rad", as in "${name}"`
      : "narrow the range";
    const fault = `${quote(path)} covers only ${show(first)} to ${show(last)}`;
    throw new FieldError(field, range, `${fault}; ${remedy}`, "range-not-covered");
  }
  const gaps = angles.slice(1).map((angle, i) => angle - angles[i]!);
  const median = gaps.toSorted((a, b) => a - b)[gaps.length >> 1]!;
  const widest = Math.max(toRadians(WIDEST_GAP.degrees), WIDEST_GAP.medianSteps * median);
  const hole = gaps.findIndex((gap, i) => gap > widest && angles[i]! < high && angles[i + 1]! > low);
  if (hole >= 0) {
    const between = `${show(angles[hole]!)} and ${show(angles[hole + 1]!)}`;
    const fault = `${quote(path)} has no complete row between ${between}`;
    throw new FieldError(field, range, `${fault}; narrow the range`, "range-not-covered");
  }
}

/**
 * A function that interpolates a table, and multiplies by a scale. Outside the table it gives zeros.
 *
 * The phase of a far element can turn by more than π from row to row, so a straight line between rows would
 * be wrong. Each element's steady turn with sin θ is taken out first, as is the turn common to a whole row. That
 * steady turn also tells where the element lies, and so how it squints at another frequency.
 */
export function interpolator(
  table: ArrayTable,
  slopes: readonly number[] = phaseSlopes(table),
): (angle: number, scale: number, out: ComplexVector, frequency?: number) => ComplexVector {
  const { angles } = table;
  const middleSlope = mean(slopes);
  const fromCentre = slopes.map((slope) => slope - middleSlope);
  const rows = table.vectors.map((vector, i) => turn(copy(vector), slopes, -Math.sin(angles[i]!)));
  // The phase by which each whole row leads the one before it.
  const commonTurns = rows.slice(1).map((row, i) => {
    const { re, im } = inner(rows[i]!, row);
    return Math.atan2(im, re);
  });
  return (angle, scale, out, frequency = 1) => {
    clear(out);
    if (angle < angles[0]! - EDGE_TOLERANCE || angle > angles.at(-1)! + EDGE_TOLERANCE) return out;
    const i = intervalOf(angles, angle);
    const t = (angle - angles[i]!) / (angles[i + 1]! - angles[i]!);
    addScaled(out, rows[i]!, polar(scale * (1 - t), t * commonTurns[i]!));
    addScaled(out, rows[i + 1]!, polar(scale * t, (t - 1) * commonTurns[i]!));
    if (frequency !== 1) turn(out, fromCentre, (frequency - 1) * Math.sin(angle));
    return turn(out, slopes, Math.sin(angle));
  };
}

/** The factor that takes a mean ‖a‖² over the range to 1. */
export function scaleFor(meanEnergy: number, range: readonly [number, number]): number {
  if (meanEnergy > 0 && meanEnergy < Infinity) return 1 / Math.sqrt(meanEnergy);
  throw new FieldError(
    "range",
    range,
    "the measured array receives nothing there; check the file",
    "range-not-covered",
  );
}

/** A short hash of every number in a table. */
export function digestOf({ angles, vectors }: ArrayTable): string {
  const numbers = [Float64Array.from(angles), ...vectors.flatMap(({ re, im }) => [re, im])];
  return sha256(numbers.map((part) => sha256(new Uint8Array(part.buffer))).join()).slice(0, 16);
}

/** The array of one cut, scaled so that the mean ‖a‖² over `range` (degrees) is 1. The elevation is ignored. */
export function measuredArray(table: ArrayTable, range: readonly [number, number]): AntennaArray {
  const size = table.vectors[0]!.re.length;
  const at = interpolator(table);
  const vector = zeros(size);
  const angles = midpoints(range[0], range[1], SCALING_POINTS);
  const energies = angles.map((angle) => energy(at(toRadians(angle), 1, vector)));
  const scale = scaleFor(mean(energies), range);
  return {
    size,
    key: `${size} measured elements (${digestOf(table)}) scaled over ${range[0]}° to ${range[1]}°`,
    steer: ({ azimuth }, out = zeros(size), frequency) => at(azimuth, scale, out, frequency),
  };
}

/** Multiplies element n by exp(j · slopes[n] · sine), in place. */
function turn(vector: ComplexVector, slopes: readonly number[], sine: number): ComplexVector {
  const { re, im } = vector;
  for (let n = 0; n < re.length; n++) {
    const cos = Math.cos(slopes[n]! * sine);
    const sin = Math.sin(slopes[n]! * sine);
    const before = re[n]!;
    re[n] = before * cos - im[n]! * sin;
    im[n] = before * sin + im[n]! * cos;
  }
  return vector;
}

/** The i with angles[i] ≤ angle ≤ angles[i + 1], or the nearest. */
export function intervalOf(angles: readonly number[], angle: number): number {
  let low = 0;
  let high = angles.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (angles[middle]! <= angle) low = middle;
    else high = middle;
  }
  return low;
}

/** Each element's mean d(phase) / d(sin θ). The search starts from its neighbour's, which resolves whole turns. */
export function phaseSlopes({ angles, vectors }: ArrayTable): number[] {
  const moves = angles.slice(1).map((angle, i) => Math.sin(angle) - Math.sin(angles[i]!));
  let slope = 0;
  return Array.from(vectors[0]!.re, (_, n) => {
    const phases = vectors.map(({ re, im }) => Math.atan2(im[n]!, re[n]!));
    const sizes = vectors.map(({ re, im }) => Math.hypot(re[n]!, im[n]!));
    for (let round = 0; round < SLOPE_ROUNDS; round++) {
      let moment = 0;
      let weight = 0;
      moves.forEach((move, i) => {
        const strength = sizes[i]! * sizes[i + 1]!;
        const unexplained = wrapAngle(phases[i + 1]! - phases[i]! - slope * move);
        // The sign, not the size, of a move: one wide gap must not outweigh the rest.
        moment += strength * Math.sign(move) * unexplained;
        weight += strength * Math.abs(move);
      });
      if (weight > 0) slope += moment / weight;
    }
    return slope;
  });
}
