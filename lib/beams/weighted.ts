import { addScaled, type ComplexVector, normalise, polar, zeros, zeros32 } from "../math/complex.ts";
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
  const { angles, array } = grid, terms = zeros32(angles.length), { re, im } = terms;
  const beam = { weights: zeros(array.size) };
  return (_query, { probabilities, gains }) => {
    let moment = 0, total = 0, size = 0;
    for (let i = 0; i < angles.length; i++) {
      moment += probabilities[i]! * angles[i]!;
      total += probabilities[i]!;
    }
    const mean = moment / total;
    for (let i = 0; i < angles.length; i++) size += Math.abs(re[i] = probabilities[i]! * (angles[i]! - mean));
    if (gains) {
      size = 0;
      for (let i = 0; i < angles.length; i++) {
        size += Math.abs(im[i] = re[i]! * gains.im[i]!) + Math.abs(re[i]! *= gains.re[i]!);
      }
    }
    if (size > 0 && normalise(grid.steering.combine(terms, beam.weights, NEGLIGIBLE * size)) > 0) return beam;
    // The sum vanishes when the posterior is one point, or when no hypothesis has an estimate of α yet.
    const peak = likeliest(probabilities);
    if (probabilities[peak]! <= 0.5) return { weights: grid.derive("chirp", () => chirp(grid)) };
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
