// A codebook of flat-topped beams, from half of the range down to a pencil, at many places.
import { constrain, type PhaseShifters, realise } from "../../channel/phase_shifters.ts";
import { addScaled, type ComplexVector, likeness, normalise, polar, zeros, zeros32 } from "../../math/complex.ts";
import { clamp, mean, span, sum } from "../../math/sequences.ts";
import { solveByCholesky } from "../../math/solve.ts";
import type { FlatTop } from "../codebook.ts";
import type { Space } from "../space.ts";

/** Each width of beam is this share of the one before. */
const NARROWING = 0.7;
/** A beam lies at most this share of its width from the next, so that neighbours overlap. */
const STRIDE = 1 / 3;
/** In beamwidths. The array can form no top much under 1, so the first width `below` this is the last: a short `top`. */
const PENCIL = { below: 1.2, top: 0.3 };
/** In beamwidths: the least distance between two hypotheses, so that no cell is empty. */
const LEAST_STEP = 1e-6;
/** A beam's gains are kept only over the stretch where they reach this share of the rms amplitude on its top. */
const SMALL = 0.15;
/** The least-squares fit takes N³ steps, so larger arrays keep the sums of steering vectors. */
const LARGEST_SOLVED = 256;
/** This share of a typical eigenvalue is added to the fit's diagonal, which keeps the weights from growing large. */
const LOADING = 0.02;
/** Weights of equal magnitude are projected back and forth this many times, with no test of convergence. */
const PROJECTION_ROUNDS = 25;
/** In beamwidths: a wider top starts from a chirp, and is evened out by pulls. */
const WIDE_TOP = 2;
/** In each round, a point's pull grows by (mean amplitude / its amplitude)^`exponent`, and stays within these bounds. */
const PULL = { exponent: 0.3, least: 0.2, most: 5 };
/** Added to a response's amplitude, which divides and may be 0. */
const LEAST_AMPLITUDE = 1e-9;
/** The kernels read this many floats at once, so a beam's gains start and end at its multiples. */
const LANES = 4;

export function flatTops(space: Space, shifters: PhaseShifters): readonly FlatTop[] {
  const { array, count } = space;
  const { edges, places } = beamwidthsAlong(space);
  const length = edges.at(-1)!;
  const phases = space.design.centrePhases();
  const terms = zeros32(count);
  const intervals = intervalsOver(length);
  const inside = intervals.map(([low, high]) => span(0, count).filter((i) => edges[i + 1]! > low && edges[i]! < high));
  // On a line, this sum over an interval of sin θ is wₙ ∝ exp(jπ·n·u₀)·sinc(n·Δu/2), with n counted from the centre.
  const sums = intervals.map(([low, high], beam) => {
    terms.re.fill(0);
    terms.im.fill(0);
    for (const i of inside[beam]!) {
      const share = Math.min(high, edges[i + 1]!) - Math.max(low, edges[i]!);
      const term = polar(share, -phases[i]!);
      terms.re[i] = term.re;
      terms.im[i] = term.im;
    }
    return space.steering.combine(terms, zeros(array.size));
  });
  const isSolved = array.spacing === undefined && array.size <= LARGEST_SOLVED;
  const beams = isSolved ? solveByCholesky(gram(space, edges), sums) : sums;
  return beams.map((weights, beam) => {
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
    // Two steering vectors that lie x beamwidths apart have a likeness of about 1 − (π·x)²/3.
    const step = Math.sqrt(3 * Math.max(0, 1 - likeness(previous, next))) / Math.PI;
    places.push(places.at(-1)! + Math.max(LEAST_STEP, step));
    previous = next;
  }
  const start = places[1]! / 2;
  const end = places.at(-1)! + (places.at(-1)! - places.at(-2)!) / 2;
  const edges = [-start, ...places.slice(1).map((place, i) => (place + places[i]!) / 2), end];
  return { edges: edges.map((edge) => edge + start), places: places.map((place) => place + start) };
}

/** The tops of all beams over a range of this length, from the widest to the pencils. All are in beamwidths. */
function intervalsOver(length: number): [number, number][] {
  const intervals: [number, number][] = [];
  for (let width = length / 2;; width *= NARROWING) {
    const isPencil = width < PENCIL.below;
    const size = isPencil ? Math.min(width, PENCIL.top) : width;
    const strides = Math.ceil((length - size) / (STRIDE * width));
    for (let i = 0; i <= strides; i++) {
      const low = (length - size) * i / strides;
      intervals.push([low, low + size]);
    }
    if (isPencil) return intervals;
  }
}

/** Σ a·aᴴ over the range, with a loaded diagonal: the matrix of the least-squares fit to a flat top. */
function gram(space: Space, edges: readonly number[]): ComplexVector[] {
  const { array } = space;
  const rows = Array.from({ length: array.size }, () => zeros(array.size));
  space.points().forEach((direction, i) => {
    const a = array.steer(direction);
    const conjugate = { re: a.re, im: a.im.map((x) => -x) };
    const share = edges[i + 1]! - edges[i]!;
    rows.forEach((row, n) => addScaled(row, conjugate, { re: share * a.re[n]!, im: share * a.im[n]! }));
  });
  // The matrix has about one large eigenvalue for each beamwidth of the range.
  const rank = Math.min(array.size, edges.at(-1)!);
  const trace = sum(rows.map((row, n) => row.re[n]!));
  const loading = LOADING * trace / rank;
  for (const [n, row] of rows.entries()) row.re[n]! += loading;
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
  const low = places[inside[0]!]!;
  const width = places[inside.at(-1)!]! - low;
  const isWide = width > WIDE_TOP;
  const chirpRate = isWide ? Math.PI / width : 0;
  const terms = zeros32(count);
  const response = zeros32(count);
  const pull = new Float64Array(count).fill(1);
  for (const i of inside) {
    const fromMiddle = places[i]! - low - width / 2;
    const term = polar(1, -phases[i]! - chirpRate * fromMiddle ** 2);
    terms.re[i] = term.re;
    terms.im[i] = term.im;
  }
  for (let round = 0; round < PROJECTION_ROUNDS; round++) {
    realise(steering.combine(terms, weights), { constantModulus: true, phaseBits: null }, weights);
    const { re, im } = steering.respond(weights, response);
    const size = (i: number): number => Math.hypot(re[i]!, im[i]!) + LEAST_AMPLITUDE;
    const level = mean(inside.map(size));
    for (const i of inside) {
      // A point that the beam leaves weak pulls harder in the next round.
      if (isWide) pull[i] = clamp(pull[i]! * (level / size(i)) ** PULL.exponent, PULL.least, PULL.most);
      terms.re[i] = pull[i]! * re[i]! / size(i);
      terms.im[i] = -pull[i]! * im[i]! / size(i);
    }
  }
}

/** A beam with its amplitudes |wᴴa(θ)| where they are not small. `inside` lists the hypotheses on its top. */
export function withGains(space: Space, weights: ComplexVector, inside: readonly number[]): FlatTop {
  const { re, im } = space.steering.respond(weights, zeros32(space.count));
  const all = re.map((x, i) => Math.sqrt(x * x + im[i]! ** 2));
  const power = mean(inside.map((i) => all[i]! ** 2));
  const isHeard = (gain: number): boolean => gain >= SMALL * Math.sqrt(power);
  const first = LANES * Math.floor(all.findIndex(isHeard) / LANES);
  const end = LANES * (Math.floor(all.findLastIndex(isHeard) / LANES) + 1);
  const gains = new Float32Array(end - first);
  gains.set(all.subarray(first, first + gains.length));
  return { weights, first, gains, power };
}
