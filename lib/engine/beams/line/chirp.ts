import type { AntennaArray } from "../../channel/array.ts";
import { horizontal } from "../../channel/direction.ts";
import { addScaled, type ComplexVector, normalise, polar, zeros } from "../../math/complex.ts";
import { centrePhases } from "./phases.ts";

/** A beam as wide as the angles: Σ exp(−jβu²)·centred a(θ), with u = sin θ, which gives each element a share of u. */
export function chirp(array: AntennaArray, angles: Float64Array): ComplexVector {
  const sines = angles.map(Math.sin), phases = centrePhases(array, angles);
  const low = sines.reduce((a, b) => Math.min(a, b)), high = sines.reduce((a, b) => Math.max(a, b));
  const rate = Math.PI * (array.spacing ?? 0.5) * array.size / (high - low || 1), sum = zeros(array.size);
  angles.forEach((angle, i) => {
    const u = sines[i]! - (low + high) / 2;
    addScaled(sum, array.steer(horizontal(angle)), polar(Math.abs(Math.cos(angle)), -rate * u * u - phases[i]!));
  });
  normalise(sum);
  return sum;
}
