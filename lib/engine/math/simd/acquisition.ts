// What a reading would tell about the angle, before it is taken.
import { type Stretch, stretchOver } from "../stretch.ts";
import { Arena } from "./arena.ts";
import { type ComplexFloats, type Floats, padded } from "./vectors.ts";

/** Write each hypothesis's probability and reading, and then ask for one of the measures. */
export class Acquisition {
  readonly probabilities: Floats;
  readonly reading: ComplexFloats;
  readonly #angles: readonly Floats[];
  readonly #sums: Floats;
  readonly #whole: Stretch;

  /** `axes` holds each hypothesis's angle along each axis. */
  constructor(axes: readonly Float64Array[]) {
    const { length } = axes[0]!, arena = new Arena((3 + axes.length) * padded(length) + padded(6));
    this.probabilities = arena.floats(length);
    this.reading = arena.complex(length);
    this.#sums = arena.floats(6);
    this.#whole = stretchOver(0, length);
    this.#angles = axes.map(() => arena.floats(length));
    axes.forEach((values, axis) => this.#angles[axis]!.set(values));
  }

  /** Σ p · Re reading */
  mean(): number {
    return this.#readingSums(this.#angles[0]!, this.#whole)[0]!;
  }

  /** |Cov(θ, reading)|² / (Var reading + noise): the fall in the angle's variance that a linear estimate would get. */
  explained(noise: number, live: Stretch = this.#whole): number {
    let covariance = 0, variance = 0;
    for (const angles of this.#angles) {
      const sums = this.#readingSums(angles, live), x = sums[0]!, y = sums[1]!, offset = sums[4]!;
      covariance += (sums[2]! - offset * x) ** 2 + (sums[3]! - offset * y) ** 2;
      variance = Math.max(0, sums[5]! - x * x - y * y);
    }
    return covariance / (variance + noise);
  }

  /**
   * For a bit whose chance of a yes is Re reading: Σᵢⱼ √(pᵢ·pⱼ)·|θᵢ − θⱼ|²·Bᵢⱼ / 2, where Bᵢⱼ is the Bhattacharyya
   * overlap of its laws under the two hypotheses. That bounds the loss after the bit, and weighs far rivals most.
   */
  confusion(live: Stretch = this.#whole): number {
    const { from, to } = live, sums = this.#sums, p = this.probabilities.byteOffset, q = this.reading.re.byteOffset;
    let total = 0;
    for (const angles of this.#angles) {
      sums.arena.kernels.rootSums(4 * from, 4 * to, p, angles.byteOffset, middleOf(angles, live), q, sums.byteOffset);
      total += sums[0]! * sums[2]! - sums[1]! ** 2 + sums[3]! * sums[5]! - sums[4]! ** 2;
    }
    return total;
  }

  #readingSums(angles: Floats, live: Stretch): Floats {
    const { probabilities: p, reading: { re, im } } = this, sums = this.#sums, { readingSums } = p.arena.kernels;
    const centre = middleOf(angles, live);
    readingSums(
      4 * live.from,
      4 * live.to,
      p.byteOffset,
      angles.byteOffset,
      centre,
      re.byteOffset,
      im.byteOffset,
      sums.byteOffset,
    );
    return sums;
  }
}

/** Angles are taken from here, so that single precision keeps a narrow posterior's spread. */
function middleOf(angles: Floats, { from, to }: Stretch): number {
  return angles[(from + Math.min(to, angles.length)) >> 1]!;
}
