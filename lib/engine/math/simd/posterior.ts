// Bayes' rule in logs. Each function acts within its stretch.
import type { Complex } from "../complex.ts";
import type { Stretch } from "../stretch.ts";
import type { Arena } from "./arena.ts";
import { type ComplexFloats, type Doubles, type Floats, padded } from "./vectors.ts";

/** values −= scale · |c − y|² */
export function subtractDistance(
  { from, to }: Stretch,
  values: Floats,
  c: ComplexFloats,
  y: Complex,
  scale: number,
): void {
  values.arena.kernels.subtractDistance(
    4 * from,
    4 * to,
    values.byteOffset,
    c.re.byteOffset,
    c.im.byteOffset,
    y.re,
    y.im,
    scale,
  );
}

/** Σ (p[i] + p[i + 1]) · |c[i + 1] − c[i]|² */
export function sumSquaredSteps({ from, to }: Stretch, p: Floats, c: ComplexFloats): number {
  return p.arena.kernels.sumSteps(4 * from, 4 * Math.min(to, p.length), p.byteOffset, c.re.byteOffset, c.im.byteOffset);
}

/** Turns logs into probabilities, and sums those over groups of equal size. */
export class Softmax {
  /** Unnormalised logs. Their padding is −∞, and so has no weight. */
  readonly logs: Floats;
  readonly probabilities: Floats;
  readonly sums: Doubles;
  /** What the kernel leaves: the shift, the two ends of the live stretch, and the largest log outside it. */
  readonly #report: Floats;

  /** The floats that a softmax takes from its arena. */
  static floats(groups: number, size: number): number {
    return 2 * padded(groups * size) + padded(2 * groups) + padded(4);
  }

  /** Beside the largest, a log under `floors.zero` gives the probability 0, and one under `floors.live` is not live. */
  constructor(
    readonly arena: Arena,
    readonly groups: number,
    readonly size: number,
    readonly floors: { readonly zero: number; readonly live: number },
  ) {
    this.logs = arena.floats(groups * size, -Infinity);
    this.probabilities = arena.floats(groups * size);
    this.sums = arena.doubles(groups);
    this.#report = arena.floats(4);
  }

  /** Shifts the logs so that their largest is 0, and returns the shift. Writes the stretch of those that are `live`. */
  run({ from, to }: Stretch, live: Stretch): number {
    const { groups, size, floors } = this;
    const report = this.#report;
    const { softmax } = this.arena.kernels;
    const logs = this.logs.byteOffset;
    const out = this.probabilities.byteOffset;
    const sums = this.sums.byteOffset;
    softmax(4 * from, 4 * to, logs, out, groups, size, sums, floors.zero, floors.live, report.byteOffset);
    live.from = report[1]!;
    live.to = report[2]!;
    return report[0]!;
  }

  /** After `run`: the largest log outside the live stretch. */
  get largestOutside(): number {
    return this.#report[3]!;
  }
}
