// Beams that cover many directions, to hear a signal of which nothing else is known.
import { addScaled, type ComplexVector, normalise, polar, zeros, zeros32 } from "../math/complex.ts";
import { type AntennaArray, centrePhases } from "../radio/array.ts";
import type { Space } from "./space.ts";

/** Σ ρᵢ · centred a(θᵢ): a beam over where the posterior lies, from which to learn α. */
export function coveringBeam(space: Space, probabilities: ArrayLike<number>, out: ComplexVector): ComplexVector {
  const { array, angles } = space, terms = space.derive("covering terms", () => zeros32(angles.length));
  const turns = space.derive(
    "centre turns",
    () => Array.from(centrePhases(array, angles), (phase) => polar(1, -phase)),
  );
  turns.forEach(({ re, im }, i) => {
    terms.re[i] = probabilities[i]! * re;
    terms.im[i] = probabilities[i]! * im;
  });
  normalise(space.steering.combine(terms, out, 1e-6));
  return out;
}

/** A beam as wide as the angles: Σ exp(−jβu²)·centred a(θ), with u = sin θ, which gives each element a share of u. */
export function chirp(array: AntennaArray, angles: Float64Array): ComplexVector {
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
