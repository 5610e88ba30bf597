// Thresholds of the 1-bit rule. Amplitudes are in units of the noise's standard deviation in one real
// dimension, √(σ²/2), so that P(yes) is Marcum's Q₁(amplitude, threshold).
import { quickBinaryEntropy } from "../../math/information.ts";
import { marcumQ, quickMarcumQ } from "../../math/marcum.ts";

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
/** For each bin: its probability, and that times its mean amplitude. */
const histogram = new Float64Array(2 * BINS);

/**
 * The threshold whose bit has the most mutual information with the angle, given the amplitude's posterior mean and
 * spread. Hypotheses of nearly equal amplitude answer alike, so the search runs on a histogram, which `count` fills
 * with `density` bins a unit from `low` on.
 */
export function informativeThreshold(
  mean: number,
  spread: number,
  count: (low: number, density: number, histogram: Float64Array) => void,
): number {
  const reach = 3 * spread + 1, low = Math.max(0, mean - reach), high = mean + reach;
  count(low, BINS / (high - low), histogram);
  let filled = 0;
  for (let at = 0; at < histogram.length; at += 2) {
    const mass = histogram[at]!, moment = histogram[at + 1]!;
    if (mass === 0) continue;
    histogram[filled++] = mass;
    histogram[filled++] = moment / mass;
  }

  let step = (high + 1 - low) / CANDIDATES, best = Math.max(mean, Math.SQRT2), most = information(best, filled);
  for (let i = 0, centre = 0; i < CANDIDATES + 2 * REFINEMENTS; i++) {
    const isFirstSide = (i - CANDIDATES) % 2 === 0;
    if (i >= CANDIDATES && isFirstSide) [centre, step] = [best, step / 2];
    const threshold = i < CANDIDATES ? low + (i + 0.5) * step : isFirstSide ? centre - step : centre + step;
    const bits = threshold > 0 ? information(threshold, filled) : 0;
    if (bits <= most) continue;
    best = threshold;
    most = bits;
  }
  return best;
}

/** I(bit; θ) = H(mean Q) − mean H(Q), over the filled bins' masses and amplitudes. */
function information(threshold: number, filled: number): number {
  let yes = 0, noise = 0;
  for (let at = 0; at < filled; at += 2) {
    const q = quickMarcumQ(histogram[at + 1]!, threshold);
    yes += histogram[at]! * q;
    noise += histogram[at]! * quickBinaryEntropy(q);
  }
  return quickBinaryEntropy(Math.min(yes, 1)) - noise;
}
