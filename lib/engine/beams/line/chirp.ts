import type { AntennaArray } from "../../channel/array.ts";
import { horizontal } from "../../channel/direction.ts";
import { addScaled, type ComplexVector, normalise, polar, zeros } from "../../math/complex.ts";
import { centrePhases } from "./phases.ts";

/**
 * A beam as wide as the angles: Σ |cos θ| · exp(−jβu²) · centred a(θ), where u is sin θ less the middle of its range.
 * The rate β = π · spacing · N / (the width of that range) gives each element a share of u.
 */
export function chirp(array: AntennaArray, angles: Float64Array): ComplexVector {
  const sines = angles.map(Math.sin);
  const phases = centrePhases(array, angles);
  const low = sines.reduce((a, b) => Math.min(a, b));
  const high = sines.reduce((a, b) => Math.max(a, b));
  const spacing = array.spacing ?? 0.5; // half a wavelength, for an array that states none
  const rate = Math.PI * spacing * array.size / (high - low || 1);
  const beam = zeros(array.size);
  angles.forEach((angle, i) => {
    const u = sines[i]! - (low + high) / 2;
    const coefficient = polar(Math.abs(Math.cos(angle)), -rate * u * u - phases[i]!);
    addScaled(beam, array.steer(horizontal(angle)), coefficient);
  });
  normalise(beam);
  return beam;
}
