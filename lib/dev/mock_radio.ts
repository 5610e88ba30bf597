// A simulated radio that drives `createAligner` as hardware would, with the faults that hardware has.
import { type AlignerOptions, createAligner } from "../api/aligner.ts";
import { steeringVector } from "../api/signals.ts";
import type { Assessment } from "../engine/align/radio_aligner.ts";
import { addScaled, type ComplexVector, inner, plus, polar, power, times, zeros } from "../engine/math/complex.ts";
import { Random, STREAM } from "../engine/math/random.ts";
import { maxBy } from "../engine/math/sequences.ts";
import { fromDb, toDb } from "../engine/math/units.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";

const ANTENNAS = 64, NOISE_FLOOR_DB = -90;

export interface MockRadio {
  /** Per antenna, in dB. */
  readonly snr: number;
  readonly alignments: number;
  /** dBm rounded to 0.5 dB, or y with one unknown phase, or y with a new phase in each pilot. */
  readonly reports: "power" | "steady y" | "unsteady y";
  /** Rayleigh paths, in place of one of a steady strength. */
  readonly paths?: number;
  /** Whether this element, from 0, is turned by π. */
  readonly isTurned?: (element: number) => boolean;
  /** Readings are cut off this far under that of a perfect beam, in dB. */
  readonly clipsDb?: number;
  /** Whether the aligner is told that ceiling. */
  readonly tellsCeiling?: boolean;
  /** Whether each alignment gets a new aligner, which has seen no other. */
  readonly isAlwaysNew?: boolean;
}

/** An alignment's assessment, and its error in degrees against the strongest path. */
export type Alignment = Assessment & { readonly error: number };

/** The aligner is told the noise floor, and nothing of the signal. */
export async function driveAligner(scenario: Partial<Scenario>, radio: MockRadio): Promise<Alignment[]> {
  const { snr, reports, paths, isTurned = () => false, clipsDb = -Infinity } = radio, runs: Alignment[] = [];
  const peakDb = NOISE_FLOOR_DB + toDb(ANTENNAS) + snr, ceilingDb = Math.round(peakDb - clipsDb);
  const options: AlignerOptions = {
    noiseFloorDb: NOISE_FLOOR_DB,
    onWarning() {},
    ...radio.tellsCeiling && { ceilingDb },
  };
  const turned = (part: Float64Array): Float64Array => part.map((x, n) => isTurned(n) ? -x : x);
  let aligner = await createAligner(scenario, options);
  for (let trial = 0; trial < radio.alignments; trial++) {
    const random = new Random(1, trial, STREAM.angle), anyPhase = (): number => random.between(0, 2 * Math.PI);
    const rays = Array.from({ length: paths ?? 1 }, () => ({
      angle: random.between(-60, 60),
      gain: times(paths ? random.complexNormal(1 / paths) : polar(1, anyPhase()), polar(Math.sqrt(fromDb(peakDb)), 0)),
    }));
    const ideal = rays.reduce(
      (h, { angle, gain }) => addScaled(h, steeringVector(angle, ANTENNAS), gain),
      zeros(ANTENNAS),
    );
    const channel: ComplexVector = { re: turned(ideal.re), im: turned(ideal.im) };
    if (radio.isAlwaysNew) aligner = await createAligner(scenario, options);
    else aligner.reset();
    while (!aligner.done) {
      const signal = times(inner(aligner.nextBeam(), channel), polar(1, reports === "steady y" ? 0 : anyPhase()));
      const y = plus(signal, random.complexNormal(fromDb(NOISE_FLOOR_DB)));
      if (reports === "power") aligner.observePower(Math.min(ceilingDb, Math.round(2 * toDb(power(y))) / 2));
      else aligner.observe(y);
    }
    const truth = maxBy(rays, ({ gain }) => power(gain)).angle;
    runs.push({ error: Math.abs(aligner.estimate() - truth), ...aligner.assess() });
  }
  return runs;
}
