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
    const { length } = axes[0]!;
    const arena = new Arena((3 + axes.length) * padded(length) + padded(6));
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
    let covariance = 0;
    let variance = 0;
    for (const angles of this.#angles) {
      const sums = this.#readingSums(angles, live);
      const meanRe = sums[0]!;
      const meanIm = sums[1]!;
      const meanAngle = sums[4]!;
      const meanPower = sums[5]!;
      covariance += (sums[2]! - meanAngle * meanRe) ** 2 + (sums[3]! - meanAngle * meanIm) ** 2;
      variance = Math.max(0, meanPower - meanRe * meanRe - meanIm * meanIm);
    }
    return covariance / (variance + noise);
  }

  /**
   * For a bit whose chance of a yes is Re reading: Σᵢⱼ √(pᵢ·pⱼ)·|θᵢ − θⱼ|²·Bᵢⱼ / 2, where Bᵢⱼ is the Bhattacharyya
   * overlap of its laws under the two hypotheses. That bounds the loss after the bit, and weighs far rivals most.
   */
  confusion(live: Stretch = this.#whole): number {
    const { from, to } = live;
    const sums = this.#sums;
    const p = this.probabilities.byteOffset;
    const q = this.reading.re.byteOffset;
    let total = 0;
    for (const angles of this.#angles) {
      sums.arena.kernels.rootSums(4 * from, 4 * to, p, angles.byteOffset, middleOf(angles, live), q, sums.byteOffset);
      total += sums[0]! * sums[2]! - sums[1]! ** 2 + sums[3]! * sums[5]! - sums[4]! ** 2;
    }
    return total;
  }

  /** The means under p of Re reading, Im reading, θ times each of those, θ, and |reading|², with θ from `middleOf`. */
  #readingSums(angles: Floats, live: Stretch): Floats {
    const { probabilities: p, reading: { re, im } } = this;
    const sums = this.#sums;
    const { readingSums } = p.arena.kernels;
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

/** The angle that the others are measured from, so that single precision keeps a narrow posterior's spread. */
function middleOf(angles: Floats, { from, to }: Stretch): number {
  return angles[(from + Math.min(to, angles.length)) >> 1]!;
}
