/** The entropy of a coin with bias p, in bits. */
export function binaryEntropy(p: number): number {
  return p <= 0 || p >= 1 ? 0 : -(p * Math.log2(p) + (1 - p) * Math.log2(1 - p));
}

const ENTROPY_STEPS = 4096;
const entropies = new Float32Array(ENTROPY_STEPS + 1).map((_, i) => binaryEntropy(i / ENTROPY_STEPS));

/** `binaryEntropy` from a table, to within 0.002 bits. */
export function quickBinaryEntropy(p: number): number {
  return entropies[(p * ENTROPY_STEPS + 0.5) | 0]!;
}
