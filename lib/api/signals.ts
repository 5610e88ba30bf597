// The pieces of the signal model, for building or driving an aligner by hand.
import type { Complex, ComplexVector } from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import { toRadians } from "../math/units.ts";
import { uniformArray } from "../radio/array.ts";
import { horizontal } from "../radio/direction.ts";
import { checkValue, field, real, whole } from "../scenario/field.ts";
import { FIELDS, LIMITS } from "../scenario/fields.ts";

/**
 * a(θ) of a uniform line, for θ in degrees from broadside: aₙ = exp(j·2π·spacing·n·sin θ) / √N.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * equal(steeringVector(0, 4).re[3], 0.5);
 * ```
 */
export function steeringVector(
  angle: number,
  antennas: number,
  { spacing = 0.5 }: { spacing?: number } = {},
): ComplexVector {
  checkValue("angle", field(real(-360, 360, "degrees"), 0, ""), angle);
  checkValue("antennas", field(whole(1, LIMITS.antennas), 1, ""), antennas);
  checkValue("spacing", FIELDS.spacing, spacing);
  return uniformArray(antennas, spacing).steer(horizontal(toRadians(angle)));
}

/** Repeatable random numbers. */
export interface RandomSource {
  /** On (0, 1). */
  uniform(): number;
  /** With mean 0 and variance 1. */
  normal(): number;
  /** CN(0, variance): each of the two parts has half the variance. */
  complexNormal(variance: number): Complex;
}

/** The same seed gives the same numbers. */
export function randomSource(seed = 1): RandomSource {
  checkValue("seed", FIELDS.seed, seed);
  return new Random(seed, 0, STREAM.noise);
}
