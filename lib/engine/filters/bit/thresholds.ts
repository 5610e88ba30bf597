// Thresholds of the 1-bit rule. Amplitudes are in units of the noise's standard deviation in one real
// dimension, √(σ²/2), so that P(yes) is Marcum's Q₁(amplitude, threshold).
import { quickBinaryEntropy } from "../../math/information.ts";
import { marcumQ, quickMarcumQ } from "../../math/marcum.ts";

/** The search for the ideal threshold ends when it is known to within this. */
const TOLERANCE = 1e-3;

/**
 * The threshold b with the least mean of miss and false alarm, and that mean. A miss has the chance 1 − Q₁(amplitude, b)
 * by Rice's law, and a false alarm exp(−b²/2) by Rayleigh's. The search is ternary.
 */
export function idealThreshold(amplitude: number): { threshold: number; errorRate: number } {
  const errorRate = (b: number): number => (1 - marcumQ(amplitude, b) + Math.exp(-b * b / 2)) / 2;
  // The two densities cross once, at √2 for a weak signal and just past half the amplitude for a strong one.
  let low = Math.max(1, amplitude / 2);
  let high = amplitude / 2 + 2;
  while (high - low > TOLERANCE) {
    const third = (high - low) / 3;
    if (errorRate(low + third) <= errorRate(high - third)) high -= third;
    else low += third;
  }
  return { threshold: low, errorRate: errorRate(low) };
}

/** The histogram spans this many spreads of the amplitude, and one unit more, to either side of its mean. */
const SPREADS = 3;
/** The bins of the histogram. Each threshold that is tried costs a Marcum's Q for each filled bin. */
const BINS = 24;
/** The search first tries this many evenly spaced thresholds. */
const CANDIDATES = 10;
/** The search then halves its step this many times, and tries both sides of the best threshold so far. */
const REFINEMENTS = 3;
/** Two numbers for each bin: its probability, and its probability times its mean amplitude. */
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
  const reach = SPREADS * spread + 1;
  const low = Math.max(0, mean - reach);
  const high = mean + reach;
  count(low, BINS / (high - low), histogram);
  const filled = packFilledBins();

  // √2 is the ideal threshold for a weak signal.
  let best = Math.max(mean, Math.SQRT2);
  let most = information(best, filled);
  let step = (high + 1 - low) / CANDIDATES;
  for (let i = 0; i < CANDIDATES; i++) {
    const threshold = low + (i + 0.5) * step;
    const bits = information(threshold, filled);
    if (bits <= most) continue;
    best = threshold;
    most = bits;
  }
  for (let i = 0; i < REFINEMENTS; i++) {
    const centre = best;
    step /= 2;
    for (let side = -1; side <= 1; side += 2) {
      const threshold = centre + side * step;
      const bits = threshold > 0 ? information(threshold, filled) : 0;
      if (bits <= most) continue;
      best = threshold;
      most = bits;
    }
  }
  return best;
}

/** Moves the filled bins to the histogram's front, each as its probability and its mean amplitude. Returns their end. */
function packFilledBins(): number {
  let filled = 0;
  for (let at = 0; at < histogram.length; at += 2) {
    const mass = histogram[at]!;
    const moment = histogram[at + 1]!;
    if (mass === 0) continue;
    histogram[filled] = mass;
    histogram[filled + 1] = moment / mass;
    filled += 2;
  }
  return filled;
}

/** I(bit; θ) = H(mean Q) − mean H(Q), over the filled bins' masses and amplitudes. */
function information(threshold: number, filled: number): number {
  let yes = 0;
  let noise = 0;
  for (let at = 0; at < filled; at += 2) {
    const q = quickMarcumQ(histogram[at + 1]!, threshold);
    yes += histogram[at]! * q;
    noise += histogram[at]! * quickBinaryEntropy(q);
  }
  return quickBinaryEntropy(Math.min(yes, 1)) - noise;
}
