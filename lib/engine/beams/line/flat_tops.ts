// A codebook of flat-topped beams, from half of the range down to a pencil, at many places.
import { constrain, type PhaseShifters, realise } from "../../channel/phase_shifters.ts";
import { addScaled, type ComplexVector, likeness, normalise, polar, zeros, zeros32 } from "../../math/complex.ts";
import { clamp, mean, span, sum } from "../../math/sequences.ts";
import { solveByCholesky } from "../../math/solve.ts";
import type { FlatTop } from "../codebook.ts";
import type { Space } from "../space.ts";

/** Each width is this share of the last, and a beam lies this share of its width from the next. */
const NARROWING = 0.7, STRIDE = 1 / 3;
/** An amplitude under this share of the beam's own is small. */
const SMALL = 0.15;
/** Larger arrays are not solved for, and keep the sums of steering vectors. */
const LARGEST_SOLVED = 256;
const LOADING = 0.02;
const PROJECTION_ROUNDS = 25;

export function flatTops(space: Space, shifters: PhaseShifters): readonly FlatTop[] {
  const { array, count } = space, { edges, places } = beamwidthsAlong(space), length = edges.at(-1)!;
  const phases = space.design.centrePhases(), terms = zeros32(count), intervals = intervalsOver(length);
  const inside = intervals.map(([low, high]) => span(0, count).filter((i) => edges[i + 1]! > low && edges[i]! < high));
  // On a line, this sum over an interval of sin θ is wₙ ∝ exp(jπ·n·u₀)·sinc(n·Δu/2), with n counted from the centre.
  const sums = intervals.map(([low, high], beam) => {
    terms.re.fill(0);
    terms.im.fill(0);
    for (const i of inside[beam]!) {
      const share = Math.min(high, edges[i + 1]!) - Math.max(low, edges[i]!);
      ({ re: terms.re[i], im: terms.im[i] } = polar(share, -phases[i]!));
    }
    return space.steering.combine(terms, zeros(array.size));
  });
  const isSolved = array.spacing === undefined && array.size <= LARGEST_SOLVED;
  return (isSolved ? solveByCholesky(gram(space, edges), sums) : sums).map((weights, beam) => {
    if (shifters.constantModulus) flatten(space, weights, inside[beam]!, places, phases);
    normalise(weights);
    constrain(weights, shifters);
    return withGains(space, weights, inside[beam]!);
  });
}

/** Where each hypothesis and its edges lie, counted in the widths of a pencil beam: N·spacing·sin θ on a line. */
function beamwidthsAlong(space: Space): { edges: number[]; places: number[] } {
  const places = [0];
  let previous = space.vectorAt(0);
  for (let i = 1; i < space.count; i++) {
    const next = space.vectorAt(i);
    places.push(places.at(-1)! + Math.max(1e-6, Math.sqrt(3 * Math.max(0, 1 - likeness(previous, next))) / Math.PI));
    previous = next;
  }
  const start = places[1]! / 2, end = places.at(-1)! + (places.at(-1)! - places.at(-2)!) / 2;
  const edges = [-start, ...places.slice(1).map((place, i) => (place + places[i]!) / 2), end];
  return { edges: edges.map((edge) => edge + start), places: places.map((place) => place + start) };
}

function intervalsOver(length: number): [number, number][] {
  const intervals: [number, number][] = [];
  for (let width = length / 2;; width *= NARROWING) {
    const isPencil = width < 1.2, size = isPencil ? Math.min(width, 0.3) : width;
    const strides = Math.ceil((length - size) / (STRIDE * width));
    for (let i = 0; i <= strides; i++) {
      intervals.push([(length - size) * i / strides, (length - size) * i / strides + size]);
    }
    if (isPencil) return intervals;
  }
}

/** Σ a·aᴴ over the range, with a loaded diagonal: the matrix of the least-squares fit to a flat top. */
function gram(space: Space, edges: readonly number[]): ComplexVector[] {
  const { array } = space, rows = Array.from({ length: array.size }, () => zeros(array.size));
  space.points().forEach((direction, i) => {
    const a = array.steer(direction), share = edges[i + 1]! - edges[i]!, other = { re: a.re, im: a.im.map((x) => -x) };
    rows.forEach((row, n) => addScaled(row, other, { re: share * a.re[n]!, im: share * a.im[n]! }));
  });
  const loading = LOADING * sum(rows.map((row, n) => row.re[n]!)) / Math.min(array.size, edges.at(-1)!);
  rows.forEach((row, n) => row.re[n]! += loading);
  return rows;
}

/** Replaces the weights by ones of equal magnitude, starting from a chirp and projecting back and forth (Gerchberg and Saxton). */
function flatten(
  { count, steering }: Space,
  weights: ComplexVector,
  inside: readonly number[],
  places: readonly number[],
  phases: Float64Array,
): void {
  const low = places[inside[0]!]!, width = places[inside.at(-1)!]! - low, rate = width > 2 ? Math.PI / width : 0;
  const terms = zeros32(count),
    response = zeros32(count),
    pull = new Float64Array(count).fill(1);
  for (const i of inside) {
    ({ re: terms.re[i], im: terms.im[i] } = polar(1, -phases[i]! - rate * (places[i]! - low - width / 2) ** 2));
  }
  for (let round = 0; round < PROJECTION_ROUNDS; round++) {
    realise(steering.combine(terms, weights), { constantModulus: true, phaseBits: null }, weights);
    const { re, im } = steering.respond(weights, response),
      size = (i: number): number => Math.hypot(re[i]!, im[i]!) + 1e-9;
    const level = mean(inside.map(size));
    for (const i of inside) {
      // A point that the beam leaves weak pulls harder in the next round.
      if (width > 2) pull[i] = clamp(pull[i]! * (level / size(i)) ** 0.3, 0.2, 5);
      terms.re[i] = pull[i]! * re[i]! / size(i);
      terms.im[i] = -pull[i]! * im[i]! / size(i);
    }
  }
}

export function withGains(space: Space, weights: ComplexVector, inside: readonly number[]): FlatTop {
  const { re, im } = space.steering.respond(weights, zeros32(space.count));
  const all = re.map((x, i) => Math.sqrt(x * x + im[i]! ** 2)), power = mean(inside.map((i) => all[i]! ** 2));
  const isHeard = (gain: number): boolean => gain >= SMALL * Math.sqrt(power);
  const first = all.findIndex(isHeard) & ~3, gains = new Float32Array((all.findLastIndex(isHeard) + 4 - first) & ~3);
  gains.set(all.subarray(first, first + gains.length));
  return { weights, first, gains, power };
}
