// The pieces of the signal model, for building or driving an aligner by hand.
import { uniformArray, uniformPanel } from "../engine/channel/array.ts";
import { fromDegrees } from "../engine/channel/direction.ts";
import { focusAt, withSpheres } from "../engine/channel/near_field.ts";
import { DEFAULT_CARRIER_GHZ } from "../engine/channel/path_phases.ts";
import type { Complex, ComplexVector } from "../engine/math/complex.ts";
import { Random, STREAM } from "../engine/math/random.ts";
import { toRadians, wavelengthOf } from "../engine/math/units.ts";
import { checkValue, field, real, whole } from "../engine/scenario/field.ts";
import { FIELDS, LIMITS } from "../engine/scenario/fields.ts";
import { panelOf } from "../engine/scenario/geometry.ts";
import { FieldError } from "../engine/support/errors.ts";

const ANGLE = field(real(-360, 360, "degrees"), 0, ""), ELEVATION = field(real(-90, 90, "degrees"), 0, "");
const DISTANCE = field(real(0.01, 1e9, "m"), null, "");
const ANTENNAS = field(whole(1, LIMITS.antennas), 1, "");

/**
 * a(θ) of a uniform line, for θ in degrees from broadside: aₙ = exp(j·2π·spacing·n·sin θ) / √N.
 * For a panel, give its columns by rows as `antennas`, as in `"8x8"`, and the `elevation`.
 * With a `distance` r from a line's centre, the wavefront is an exact sphere: the element at x from the centre has the
 * phase −2π·√(r² + x² − 2·r·x·sin θ)/λ, up to one phase for all, and the same amplitude as the others.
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
 * For a near source, its `distance` in metres, and the `carrier` in GHz, 60 by default.
 */
export function steeringVector(
  angle: number,
  antennas: number | string,
  { spacing = 0.5, elevation = 0, distance = null, carrier = DEFAULT_CARRIER_GHZ }: {
    spacing?: number;
    elevation?: number;
    distance?: number | null;
    carrier?: number;
  } = {},
): ComplexVector {
  checkValue("angle", ANGLE, angle);
  checkValue("elevation", ELEVATION, elevation);
  checkValue("spacing", FIELDS.spacing, spacing);
  checkValue("distance", DISTANCE, distance);
  checkValue("carrier", FIELDS.carrier, carrier);
  if (typeof antennas === "string") checkValue("antennas", FIELDS.panel, antennas);
  const panel = typeof antennas === "string" ? panelOf({ panel: antennas, spacing }) : undefined;
  checkValue("antennas", ANTENNAS, panel ? panel.columns * panel.rows : antennas);
  const array = panel ? uniformPanel(panel) : uniformArray(antennas as number, spacing);
  if (distance === null) return array.steer(fromDegrees({ azimuth: angle, elevation }));
  if (panel || elevation !== 0) {
    const remedy = "the near field is modelled for a line, and with no elevation; leave this out";
    throw new FieldError("distance", distance, remedy, "unsupported");
  }
  if (carrier === null) throw new FieldError("carrier", carrier, "a distance needs it; give it in GHz", "conflict");
  const near = { range: [distance, distance], aperture: array.size * spacing * wavelengthOf(carrier) } as const;
  return withSpheres(array, spacing).steer(focusAt(near, toRadians(angle), distance));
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
