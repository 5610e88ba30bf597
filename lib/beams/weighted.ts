import { addScaled, type ComplexVector, copy32, normalise, polar, zeros } from "../math/complex.ts";
import { Arena, padded, stretchOver } from "../math/simd/arena.ts";
import { centrePhases } from "../radio/array.ts";
import { likeliest } from "../search/query.ts";
import type { Grid } from "./grid.ts";
import type { Questioner } from "./questioner.ts";

/** Terms this far below the sum of all are left out of the beam. The posterior keeps them, so they can return. */
const NEGLIGIBLE = 1e-6;

/**
 * w ∝ Σ ρᵢ (θᵢ − μ) αᵢ a(θᵢ): the beam whose output covaries most with the angle. It ignores the query.
 * `grid` holds the belief's hypotheses. A known α is common to all terms, and drops out.
 */
export function weightedQuestioner(grid: Grid): Questioner {
  const { angles, array } = grid, count = angles.length, arena = new Arena(8 * padded(count)), { kernels } = arena;
  const masses = arena.floats(count),
    points = arena.doubles(padded(count)),
    alphas = arena.complex(count),
    terms = arena.complex(count);
  const [p, theta, gainRe, gainIm, re, im] = [masses, points, alphas.re, alphas.im, terms.re, terms.im].map((each) =>
    each.byteOffset
  );
  const beam = { weights: zeros(array.size) }, whole = stretchOver(0, count);
  points.set(angles);
  alphas.re.fill(1);
  return (_query, { probabilities, gains, live = whole }) => {
    masses.set(probabilities);
    if (gains) copy32(gains, alphas);
    terms.re.fill(0);
    terms.im.fill(0);
    const from = 4 * live.from, to = 4 * live.to, mean = kernels.meanAngle(from, to, p!, theta!);
    const size = kernels.weightedTerms(from, to, p!, theta!, mean, gainRe!, gainIm!, re!, im!);
    if (size > 0 && normalise(grid.steering.combine(terms, beam.weights, NEGLIGIBLE * size, live)) > 0) return beam;
    // The sum vanishes when the posterior is one point, or when no hypothesis has an estimate of α yet.
    const peak = likeliest(probabilities);
    if (probabilities[peak]! <= 0.5) return grid.derive("chirp", () => ({ weights: chirp(grid) }));
    normalise(array.steer(angles[peak]!, beam.weights));
    return beam;
  };
}

/** A beam as wide as the range: Σ exp(−jβu²)·centred a(θ), with u = sin θ, which gives each element a share of u. */
function chirp({ array, angles }: Grid): ComplexVector {
  const sines = angles.map(Math.sin), phases = centrePhases(array, angles);
  const low = sines.reduce((a, b) => Math.min(a, b)), high = sines.reduce((a, b) => Math.max(a, b));
  const rate = Math.PI * (array.spacing ?? 0.5) * array.size / (high - low || 1), sum = zeros(array.size);
  angles.forEach((angle, i) => {
    const u = sines[i]! - (low + high) / 2;
    addScaled(sum, array.steer(angle), polar(Math.abs(Math.cos(angle)), -rate * u * u - phases[i]!));
  });
  normalise(sum);
  return sum;
}
