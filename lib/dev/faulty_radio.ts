// Drives `createAligner` through a scenario's world, with the faults of a radio that no scenario has.
import { type AlignerOptions, createAligner } from "../api/aligner.ts";
import type { Assessment } from "../engine/align/assessment.ts";
import { power } from "../engine/math/complex.ts";
import { toDb, toDegrees } from "../engine/math/units.ts";
import { buildExperiment } from "../engine/scenario/build.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { World } from "../engine/simulate/world.ts";
import { setupOf } from "../inputs/loader.ts";

export interface Faults {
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

/** The receiver is told the link's noise floor. If it reads no phase, it gets powers that are rounded to 0.5 dB. */
export async function driveAligner(
  receiver: Partial<Scenario>,
  link: Partial<Scenario>,
  faults: Faults = {},
): Promise<Alignment[]> {
  const { isTurned = () => false, clipsDb = -Infinity } = faults,
    setup = setupOf(link),
    world = new World(buildExperiment(setup));
  const ceilingDb = -clipsDb,
    readsPhase = setupOf(receiver).readsPhase,
    runs: Alignment[] = [];
  const options: AlignerOptions = {
    noiseFloorDb: toDb(world.link.noiseVariance),
    onWarning() {},
    ...faults.tellsCeiling && { ceilingDb },
  };
  const turned = (part: Float64Array): Float64Array => part.map((x, n) => isTurned(n) ? -x : x);
  let aligner = await createAligner(receiver, options);
  for (let trial = 0; trial < setup.scenario.trials; trial++) {
    world.begin(trial);
    if (faults.isAlwaysNew) aligner = await createAligner(receiver, options);
    else aligner.reset();
    while (!aligner.done) {
      const { re, im } = aligner.nextBeam(), y = world.measure({ re: turned(re), im: turned(im) });
      if (readsPhase) aligner.observe(y);
      else aligner.observePower(Math.min(ceilingDb, Math.round(2 * toDb(power(y))) / 2));
    }
    runs.push({ error: Math.abs(aligner.estimate() - toDegrees(world.direction.azimuth)), ...aligner.assess() });
  }
  return runs;
}
