import { sha256 } from "../io/digest.ts";
import { FieldError, quote } from "../io/errors.ts";
import { addScaled, clear, type ComplexVector, copy, energy, inner, polar, zeros } from "../math/complex.ts";
import { mean, midpoints } from "../math/sequences.ts";
import { toDegrees, toRadians, wrapAngle } from "../math/units.ts";
import type { AntennaArray } from "./array.ts";
import { type Direction, horizontal } from "./direction.ts";

/** A gap between rows counts as not measured if it is wider than both of these. */
const WIDEST_GAP = { degrees: 10, medianSteps: 5 };
const EDGE_TOLERANCE = toRadians(1e-3);
const SCALING_POINTS = 2048;

/** Steering vectors as measured: any scale, at rising angles in radians. */
export interface ArrayTable {
  readonly angles: readonly number[];
  readonly vectors: readonly ComplexVector[];
}

/** Refuses a range, in degrees, that the table read from `path` does not cover. */
export function checkCoverage({ angles }: ArrayTable, range: readonly [number, number], path: string): void {
  const low = toRadians(range[0]), high = toRadians(range[1]), first = angles[0]!, last = angles.at(-1)!;
  const show = (angle: number): string => `${Number(toDegrees(angle).toFixed(2))}°`;
  if (first > low + EDGE_TOLERANCE || last < high - EDGE_TOLERANCE) {
    const mayBeRadians = Math.max(-first, last) <= toRadians(2 * Math.PI);
    const remedy = mayBeRadians ? 'if its angles are radians, name their column "pan_rad"' : "narrow the range";
    throw new FieldError("range", range, `${quote(path)} covers only ${show(first)} to ${show(last)}; ${remedy}`);
  }
  const gaps = angles.slice(1).map((angle, i) => angle - angles[i]!);
  const median = gaps.toSorted((a, b) => a - b)[gaps.length >> 1]!;
  const widest = Math.max(toRadians(WIDEST_GAP.degrees), WIDEST_GAP.medianSteps * median);
  const hole = gaps.findIndex((gap, i) => gap > widest && angles[i]! < high && angles[i + 1]! > low);
  if (hole >= 0) {
    const between = `${show(angles[hole]!)} and ${show(angles[hole + 1]!)}`;
    throw new FieldError("range", range, `${quote(path)} has no complete row between ${between}; narrow the range`);
  }
}

/**
 * Interpolates a table, scaled once so that the mean ‖a‖² over `range` (degrees) is 1. It is deaf outside the table,
 * which is one cut: it serves for every elevation.
 *
 * The phase of a far element can turn by more than π from row to row, so a straight line between rows would
 * be wrong. Each element's steady turn with sin θ is taken out first, as is the turn common to a whole row.
 */
export function measuredArray(table: ArrayTable, range: readonly [number, number]): AntennaArray {
  const { angles } = table, size = table.vectors[0]!.re.length, slopes = phaseSlopes(table);
  const rows = table.vectors.map((vector, i) => turn(copy(vector), slopes, -Math.sin(angles[i]!)));
  const commonTurns = rows.slice(1).map((row, i) => {
    const { re, im } = inner(rows[i]!, row);
    return Math.atan2(im, re);
  });
  let scale = 1;
  const steer = ({ azimuth: angle }: Direction, out: ComplexVector = zeros(size)): ComplexVector => {
    clear(out);
    if (angle < angles[0]! - EDGE_TOLERANCE || angle > angles.at(-1)! + EDGE_TOLERANCE) return out;
    const i = intervalOf(angles, angle), t = (angle - angles[i]!) / (angles[i + 1]! - angles[i]!);
    addScaled(out, rows[i]!, polar(scale * (1 - t), t * commonTurns[i]!));
    addScaled(out, rows[i + 1]!, polar(scale * t, (t - 1) * commonTurns[i]!));
    return turn(out, slopes, Math.sin(angle));
  };
  const meanEnergy = mean(
    midpoints(range[0], range[1], SCALING_POINTS).map((at) => energy(steer(horizontal(toRadians(at))))),
  );
  if (!(meanEnergy > 0 && meanEnergy < Infinity)) {
    throw new FieldError("range", range, "the measured array receives nothing there; check the file");
  }
  scale = 1 / Math.sqrt(meanEnergy);
  const numbers = [Float64Array.from(angles), ...table.vectors.flatMap(({ re, im }) => [re, im])];
  const digest = sha256(numbers.map((part) => sha256(new Uint8Array(part.buffer))).join()).slice(0, 16);
  return { size, steer, key: `${size} measured elements (${digest}) scaled over ${range[0]}° to ${range[1]}°` };
}

/** Multiplies element n by exp(j · slopes[n] · sine), in place. */
function turn(vector: ComplexVector, slopes: readonly number[], sine: number): ComplexVector {
  const { re, im } = vector;
  for (let n = 0; n < re.length; n++) {
    const cos = Math.cos(slopes[n]! * sine), sin = Math.sin(slopes[n]! * sine), before = re[n]!;
    re[n] = before * cos - im[n]! * sin;
    im[n] = before * sin + im[n]! * cos;
  }
  return vector;
}

/** The i with angles[i] ≤ angle ≤ angles[i + 1], or the nearest. */
function intervalOf(angles: readonly number[], angle: number): number {
  let low = 0, high = angles.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (angles[middle]! <= angle) low = middle;
    else high = middle;
  }
  return low;
}

/** Each element's mean d(phase) / d(sin θ). The search starts from its neighbour's, which resolves whole turns. */
function phaseSlopes({ angles, vectors }: ArrayTable): number[] {
  const moves = angles.slice(1).map((angle, i) => Math.sin(angle) - Math.sin(angles[i]!));
  let slope = 0;
  return Array.from(vectors[0]!.re, (_, n) => {
    const phases = vectors.map(({ re, im }) => Math.atan2(im[n]!, re[n]!));
    const sizes = vectors.map(({ re, im }) => Math.hypot(re[n]!, im[n]!));
    for (let round = 0; round < 3; round++) {
      let moment = 0, weight = 0;
      moves.forEach((move, i) => {
        const strength = sizes[i]! * sizes[i + 1]!;
        // The sign, not the size, of a move: one wide gap must not outweigh the rest.
        moment += strength * Math.sign(move) * wrapAngle(phases[i + 1]! - phases[i]! - slope * move);
        weight += strength * Math.abs(move);
      });
      if (weight > 0) slope += moment / weight;
    }
    return slope;
  });
}
