// A posterior over the direction and the level of |α|. Amplitudes are in units of the noise's σ.
import type { Stretch } from "../stretch.ts";
import { type ComplexFloats, type Floats, floatsBeside, padded } from "./vectors.ts";

/** A beam's amplitude under each hypothesis, and the variance of that. `gains` is a bordered vector. */
export interface BlurredGains {
  readonly gains: Floats;
  readonly blurs: Floats;
}

/** gains = |c|, and blurs = bySize · gain² + byStep · the mean squared step to the items before and after. */
export function blurAlongRow(
  { re, im }: ComplexFloats,
  bySize: number,
  byStep: number,
  { gains, blurs }: BlurredGains,
): void {
  const x = re.byteOffset;
  const y = im.byteOffset;
  gains.arena.kernels.gainsAndBlurs(re.byteLength, x, y, gains.byteOffset, blurs.byteOffset, bySize, byStep);
}

/**
 * Multiplies p, within the stretch, by the Rice likelihood of the reading r, exp(−(r − m)²/v) · I₀(x)e⁻ˣ / v, where
 * m = level · gain, v = 1 + level² · blur and x = 2rm/v. The exponent stops at `least`, and `stray` is added to the
 * likelihood. Returns Σ p.
 */
export function riceStep(
  { from, to }: Stretch,
  p: Floats,
  heard: BlurredGains,
  level: number,
  reading: number,
  least: number,
  stray: number,
  scratch: ComplexFloats,
): number {
  const gains = heard.gains.byteOffset;
  const blurs = heard.blurs.byteOffset;
  const a = scratch.re.byteOffset;
  const b = scratch.im.byteOffset;
  return p.arena.kernels.riceStep(4 * from, 4 * to, p.byteOffset, gains, blurs, a, b, level, reading, least, stray, 1);
}

/** Scales p within the stretch, with 0 for what is then not above `least`, and adds it to `sums`. */
export function scaleAndAdd({ from, to }: Stretch, p: Floats, scale: number, least: number, sums: Floats): void {
  p.arena.kernels.scaleAndAdd(4 * from, 4 * to, p.byteOffset, scale, least, sums.byteOffset);
}

/** For each hypothesis, the sums over the levels of p, p · level and p · level². */
export class LevelMoments {
  readonly mass: Floats;
  readonly first: Floats;
  readonly second: Floats;

  /** The floats that the sums take from their arena. */
  static floats(count: number): number {
    return 3 * padded(count);
  }

  constructor(beside: Floats) {
    this.mass = floatsBeside(beside);
    this.first = floatsBeside(beside);
    this.second = floatsBeside(beside);
  }

  clear(): void {
    this.mass.fill(0);
    this.first.fill(0);
    this.second.fill(0);
  }

  add({ from, to }: Stretch, p: Floats, level: number): void {
    const sums = this.mass.byteOffset;
    p.arena.kernels.addLevelMoments(4 * from, 4 * to, p.byteOffset, level, sums, this.first.byteOffset - sums);
  }
}
