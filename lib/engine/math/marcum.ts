/** Past this threshold the series would underflow, and the Rice law is a shifted normal to 2·10⁻⁴. */
const LARGEST_THRESHOLD = 26;
/** Q is within 10⁻¹⁴ of 0 or 1 when |a − b| is larger. */
const REACH = 8;
/** Past its largest term, the series stops at a term under this, which a double near 1 cannot hold. */
const LEAST_TERM = 1e-17;

/**
 * Marcum's Q₁(a, b) = P(|a + z| > b), where z has unit variance in each real dimension.
 * Q₁ equals P(Poisson(b²/2) ≤ Poisson(a²/2)), summed term by term.
 */
export function marcumQ(a: number, b: number): number {
  if (a - b > REACH) return 1;
  if (b - a > REACH) return 0;
  if (b > LARGEST_THRESHOLD) {
    // |a + z| ≈ a + Re z + (Im z)² / 2b, so only a − b + 1/2b matters.
    const largest = LARGEST_THRESHOLD;
    return marcumQ(a - b + largest + 1 / (2 * b) - 1 / (2 * largest), largest);
  }
  const meanA = a * a / 2;
  const meanB = b * b / 2;
  // At each k, termA and termB are the two laws' chances of k, and atMost is P(Poisson(b²/2) ≤ k).
  let termA = Math.exp(-meanA);
  let termB = Math.exp(-meanB);
  let atMost = termB;
  let q = termA * atMost;
  for (let k = 1; k < meanA || termA > LEAST_TERM; k++) {
    termA *= meanA / k;
    termB *= meanB / k;
    atMost += termB;
    q += termA * atMost;
  }
  return Math.min(q, 1);
}

/** Table entries for each unit of a or b. */
const DENSITY = 8;
const COLUMNS = 2 * REACH * DENSITY + 2;
let table: Float32Array | undefined;

/** Rows are b, and columns a − b. Q is even in a, which fills the columns where a < 0. */
function tabulate(): Float32Array {
  return new Float32Array((LARGEST_THRESHOLD * DENSITY + 2) * COLUMNS).map((_, i) => {
    const b = Math.floor(i / COLUMNS) / DENSITY;
    return marcumQ(Math.abs(b + (i % COLUMNS) / DENSITY - REACH), b);
  });
}

/** `marcumQ` by interpolation in a table, to within 0.003. */
export function quickMarcumQ(a: number, b: number): number {
  let excess = a - b;
  if (b > LARGEST_THRESHOLD) {
    excess += 1 / (2 * b) - 1 / (2 * LARGEST_THRESHOLD);
    b = LARGEST_THRESHOLD;
  }
  if (excess >= REACH) return 1;
  if (excess <= -REACH) return 0;
  table ??= tabulate();
  const q = table;
  const x = (excess + REACH) * DENSITY;
  const y = b * DENSITY;
  const column = x | 0;
  const row = y | 0;
  const at = row * COLUMNS + column;
  const across = x - column;
  const below = q[at]! + across * (q[at + 1]! - q[at]!);
  const above = q[at + COLUMNS]! + across * (q[at + COLUMNS + 1]! - q[at + COLUMNS]!);
  return below + (y - row) * (above - below);
}
