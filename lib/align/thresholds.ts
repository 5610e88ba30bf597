// Thresholds of the 1-bit rule. Amplitudes are in units of the noise's standard deviation in one real
// dimension, √(σ²/2), so that P(yes) is Marcum's Q₁(amplitude, threshold).
import type { Grid } from "../beams/grid.ts";
import { quickBinaryEntropy } from "../math/information.ts";
import { marcumQ, quickMarcumQ } from "../math/marcum.ts";
import type { Query } from "../search/query.ts";

/** |wᴴa| inside the query for an ideal beam, which spreads its unit energy evenly over sin θ there. */
export function idealAmplitude(grid: Grid, query: Query): number {
  let width = 0;
  for (const sector of query) width += Math.abs(Math.cos(grid.centres[sector]!)) * grid.sectorWidth;
  return Math.sqrt(Math.min(1, 1 / ((grid.array.spacing ?? 0.5) * grid.array.size * width)));
}

/** The threshold with the least mean of miss and false alarm (Rice against Rayleigh), and that mean. */
export function idealThreshold(amplitude: number): { threshold: number; errorRate: number } {
  const errorRate = (b: number): number => (1 - marcumQ(amplitude, b) + Math.exp(-b * b / 2)) / 2;
  // The two densities cross once, at √2 for a weak signal and just past half the amplitude for a strong one.
  let low = Math.max(1, amplitude / 2), high = amplitude / 2 + 2;
  while (high - low > 1e-3) {
    const third = (high - low) / 3;
    if (errorRate(low + third) <= errorRate(high - third)) high -= third;
    else low += third;
  }
  return { threshold: low, errorRate: errorRate(low) };
}

const BINS = 24;
const CANDIDATES = 10;
const REFINEMENTS = 3;
const binMass = new Float64Array(BINS), binAmplitude = new Float64Array(BINS);

/** The threshold whose bit has the most mutual information with the angle. */
export function informativeThreshold(amplitudes: Float32Array, probabilities: Float32Array): number {
  let mean = 0, meanSquare = 0;
  for (let i = 0; i < amplitudes.length; i++) {
    mean += probabilities[i]! * amplitudes[i]!;
    meanSquare += probabilities[i]! * amplitudes[i]! * amplitudes[i]!;
  }
  const reach = 3 * Math.sqrt(Math.max(0, meanSquare - mean * mean)) + 1;
  const low = Math.max(0, mean - reach), high = mean + reach, binsPerUnit = BINS / (high - low);

  // Hypotheses of nearly equal amplitude answer alike, so the search runs on a histogram.
  binMass.fill(0);
  binAmplitude.fill(0);
  for (let i = 0; i < amplitudes.length; i++) {
    if (probabilities[i] === 0) continue;
    const bin = Math.min(BINS - 1, Math.max(0, (amplitudes[i]! - low) * binsPerUnit)) | 0;
    binMass[bin]! += probabilities[i]!;
    binAmplitude[bin]! += probabilities[i]! * amplitudes[i]!;
  }
  for (let bin = 0; bin < BINS; bin++) if (binMass[bin]! > 0) binAmplitude[bin]! /= binMass[bin]!;

  let step = (high + 1 - low) / CANDIDATES, best = Math.max(mean, Math.SQRT2), most = information(best);
  const consider = (threshold: number): void => {
    const bits = threshold > 0 ? information(threshold) : 0;
    if (bits <= most) return;
    best = threshold;
    most = bits;
  };
  for (let i = 0.5; i < CANDIDATES; i++) consider(low + i * step);
  for (let round = 0; round < REFINEMENTS; round++) {
    const centre = best;
    step /= 2;
    consider(centre - step);
    consider(centre + step);
  }
  return best;
}

/** I(bit; θ) = H(mean Q) − mean H(Q), over the histogram. */
function information(threshold: number): number {
  let yes = 0, noise = 0;
  for (let bin = 0; bin < BINS; bin++) {
    if (binMass[bin] === 0) continue;
    const q = quickMarcumQ(binAmplitude[bin]!, threshold);
    yes += binMass[bin]! * q;
    noise += binMass[bin]! * quickBinaryEntropy(q);
  }
  return quickBinaryEntropy(Math.min(yes, 1)) - noise;
}
