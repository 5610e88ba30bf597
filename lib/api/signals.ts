// The pieces of the signal model, for building or driving an aligner by hand.
import { uniformArray, uniformPanel } from "../engine/channel/array.ts";
import { fromDegrees } from "../engine/channel/direction.ts";
import type { Complex, ComplexVector } from "../engine/math/complex.ts";
import { Random, STREAM } from "../engine/math/random.ts";
import { checkValue, field, real, whole } from "../engine/scenario/field.ts";
import { FIELDS, LIMITS } from "../engine/scenario/fields.ts";
import { panelOf } from "../engine/scenario/geometry.ts";

const ANGLE = field(real(-360, 360, "degrees"), 0, ""), ELEVATION = field(real(-90, 90, "degrees"), 0, "");
const ANTENNAS = field(whole(1, LIMITS.antennas), 1, "");

/**
 * a(θ) of a uniform line, for θ in degrees from broadside: aₙ = exp(j·2π·spacing·n·sin θ) / √N.
 * For a panel, give its columns by rows as `antennas`, as in `"8x8"`, and the `elevation`.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { steeringVector } from "@beam20q/beam20q";
 *
 * equal(steeringVector(0, 4).re[3], 0.5);
 * ```
 *
 * @param angle θ, or the azimuth on a panel, in degrees from broadside.
 * @param antennas The number N of elements in a line, or the columns by rows of a panel.
 * @param options The `spacing` of the elements in wavelengths, 0.5 by default, and the `elevation` in degrees.
 */
export function steeringVector(
  angle: number,
  antennas: number | string,
  { spacing = 0.5, elevation = 0 }: { spacing?: number; elevation?: number } = {},
): ComplexVector {
  checkValue("angle", ANGLE, angle);
  checkValue("elevation", ELEVATION, elevation);
  checkValue("spacing", FIELDS.spacing, spacing);
  if (typeof antennas === "string") checkValue("antennas", FIELDS.panel, antennas);
  const panel = typeof antennas === "string" ? panelOf({ panel: antennas, spacing }) : undefined;
  checkValue("antennas", ANTENNAS, panel ? panel.columns * panel.rows : antennas);
  const array = panel ? uniformPanel(panel) : uniformArray(antennas as number, spacing);
  return array.steer(fromDegrees({ azimuth: angle, elevation }));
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

/**
 * Makes a source of random numbers. The same seed gives the same numbers.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { randomSource } from "@beam20q/beam20q";
 *
 * const random = randomSource(7);
 * equal(random.normal(), randomSource(7).normal());
 * ```
 *
 * @param seed A whole number.
 */
export function randomSource(seed = 1): RandomSource {
  checkValue("seed", FIELDS.seed, seed);
  return new Random(seed, 0, STREAM.noise);
}
