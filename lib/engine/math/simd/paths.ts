// One path among several, given the others. filters/paths/chains.ts has the formulas. Each function acts on whole
// vectors with their padding. Rows must have been taken from the arena one after the other.
import type { Complex } from "../complex.ts";
import { type ComplexFloats, type Doubles, type Floats, padded } from "./vectors.ts";

/** A probability under this reads as 0. */
const LEAST = 1e-10;

/** b = cᴴK⁻¹y and q = cᴴK⁻¹c under each hypothesis. */
export interface Evidence {
  readonly b: ComplexFloats;
  readonly q: Floats;
}

/** The probability of each hypothesis, and that times E[α] there, and times E|α|² there. */
export interface PathMoments {
  readonly probabilities: Floats;
  readonly gains: ComplexFloats;
  readonly powers: Floats;
}

function bytesOf(vector: Floats): number {
  return 4 * padded(vector.length);
}

/** row = conj(scale · row). Then b += row · scale · y, and q += |row|². */
export function addPilot(row: ComplexFloats, scale: number, y: Complex, { b, q }: Evidence): void {
  q.arena.kernels.addPilot(
    bytesOf(q),
    row.re.byteOffset,
    scale,
    scale * y.re,
    scale * y.im,
    b.re.byteOffset,
    q.byteOffset,
  );
}

/** start + sign · Σ row · conj(row[at]) over the rows from … to − 1. Returns `out`, or `start` if there are none. */
export function addColumns(
  start: ComplexFloats,
  sign: 1 | -1,
  rows: readonly ComplexFloats[],
  from: number,
  to: number,
  at: number,
  out: ComplexFloats,
): ComplexFloats {
  if (from === to) return start;
  const first = rows[from]!.re.byteOffset;
  out.re.arena.kernels.addColumns(
    bytesOf(out.re),
    out.re.byteOffset,
    start.re.byteOffset,
    first,
    to - from,
    4 * at,
    sign,
  );
  return out;
}

/** u = column / √pivot, next.b = b − u · b[at] / √pivot, and next.q = q − |u|². */
export function explainAway(
  { b, q }: Evidence,
  column: ComplexFloats,
  at: number,
  pivot: number,
  u: ComplexFloats,
  next: Evidence,
): void {
  const from = column.re.byteOffset;
  const scale = 1 / Math.sqrt(pivot);
  const out = u.re.byteOffset;
  const nextB = next.b.re.byteOffset;
  const nextQ = next.q.byteOffset;
  q.arena.kernels.explainAway(bytesOf(q), from, 4 * at, scale, b.re.byteOffset, q.byteOffset, out, nextB, nextQ);
}

/**
 * The posterior of a path whose α is CN(0, s) beforehand: p ∝ exp(priorLogs + |b|² / (1/s + q)) / (1 + s·q).
 * The padding of `priorLogs` must be −∞. Writes Σ powers and Σ |gains| to `totals`.
 */
export function inferPath(
  { b, q }: Evidence,
  priorLogs: Floats,
  s: number,
  { probabilities, gains, powers }: PathMoments,
  totals: Floats,
): void {
  const bytes = bytesOf(q);
  const p = probabilities.byteOffset;
  const sums = b.re.byteOffset;
  const variances = powers.byteOffset;
  const total = q.arena.kernels.scorePath(bytes, priorLogs.byteOffset, sums, q.byteOffset, 1 / s, p, variances, 1);
  q.arena.kernels.weighGains(bytes, p, 1 / total, LEAST, sums, gains.re.byteOffset, variances, totals.byteOffset);
}

/** The first index at which the running sum of p reaches `level`. Its probability is never 0. */
export function quantile(p: Floats, level: number): number {
  return p.arena.kernels.quantile(bytesOf(p), p.byteOffset, level);
}

/** sum += values */
export function accumulate(sum: Floats, values: Floats): void {
  sum.arena.kernels.accumulate(bytesOf(sum), sum.byteOffset, values.byteOffset);
}

/** out = xᵉ, for an exponent e within 0 … 1. Then x ·= out. A zero counts as 10⁻³⁸. */
export function raise(x: Floats, exponent: number, out: Floats): void {
  x.arena.kernels.raise(bytesOf(x), x.byteOffset, exponent, out.fill(0).byteOffset, 1);
}

/** out = weights · (θ − μ) · gains, where μ = Σ masses·θ / Σ masses. The angles are of the padded length. */
export function centreOn(
  masses: Floats,
  angles: Doubles,
  weights: Floats,
  { re, im }: ComplexFloats,
  out: ComplexFloats,
): void {
  const to = masses.byteLength;
  const theta = angles.byteOffset;
  const mean = masses.arena.kernels.meanAngle(0, to, masses.byteOffset, theta);
  const outRe = out.re.byteOffset;
  const outIm = out.im.byteOffset;
  masses.arena.kernels.weightedTerms(
    0,
    to,
    weights.byteOffset,
    theta,
    mean,
    re.byteOffset,
    im.byteOffset,
    outRe,
    outIm,
  );
}

/** x = weights · conj(x) */
export function weighConjugate(x: ComplexFloats, weights: Floats): ComplexFloats {
  weights.arena.kernels.weighConjugate(bytesOf(weights), x.re.byteOffset, weights.byteOffset);
  return x;
}
