// Combining two paths from powers alone. The last round tries the pencil on the strongest path, and its sum with the
// pencil on another path at several phases. The loudest is kept, so the phase between the paths is never estimated. The
// constants were tuned on the example link with no band and no speed, on another seed than any that is reported.
import type { Space } from "../beams/space.ts";
import { type FittedPath, PowerFit } from "../filters/power/power_fit.ts";
import { type Probe, probeWith, type Sample } from "../filters/sample.ts";
import { addScaled, type ComplexVector, normalise, polar } from "../math/complex.ts";
import { span } from "../math/sequences.ts";

/** The best of n phases is off by up to π/n. With 4 that loses a fifth of what combining gains, and with 8 a twentieth. */
const PHASES = { fewest: 4, most: 8 };
/** The pilots of a round that tries one second path in full. */
export const TWO_LOBE_PILOTS = 1 + PHASES.most;
/** A path is worth combining from this share of the strongest one's power on, and from this many times the noise. */
const WORTH = { share: 0.15, overNoise: 8 };
/** A path's angle is known well enough from this cover on, which takes a beam about as narrow as a pencil. */
const LEAST_COVER = 0.3;
/** The most paths that are each tried beside the strongest. */
const MOST_OTHERS = 3;

/** Up to `count` candidates, with the pencil first. None if the samples show no second path that is worth them. */
export function twoLobeProbes(space: Space, heard: readonly Sample[], noiseVariance: number, count: number): Probe[] {
  const phases = Math.min(PHASES.most, count - 1);
  if (phases < PHASES.fewest) return [];
  const room = Math.min(MOST_OTHERS, Math.floor((count - 1) / phases));
  const [strongest, ...others] = pathsWorthCombining(space, heard, noiseVariance, 1 + room);
  if (!strongest || others.length === 0) return [];
  const sums = others.flatMap((other) =>
    span(0, phases).map((step) => {
      const weight = polar(Math.sqrt(other.level / strongest.level), 2 * Math.PI * step / phases);
      return addScaled(space.vectorAt(strongest.hypothesis), space.vectorAt(other.hypothesis), weight);
    })
  );
  return [space.vectorAt(strongest.hypothesis), ...sums].map(candidateWith);
}

function candidateWith(weights: ComplexVector): Probe {
  normalise(weights);
  return { ...probeWith({ weights }), isCandidate: true };
}

/** The strongest first. */
function pathsWorthCombining(
  space: Space,
  heard: readonly Sample[],
  noiseVariance: number,
  most: number,
): FittedPath[] {
  const paths: FittedPath[] = [];
  const fit = PowerFit.of(space);
  if (!fit.take(heard, noiseVariance)) return paths;
  while (paths.length < most) {
    const path = fit.strongest(paths);
    if (!(path.cover >= LEAST_COVER)) break;
    const least = Math.max(WORTH.overNoise * noiseVariance, WORTH.share * (paths[0]?.level ?? 0));
    if (path.level < least) break;
    paths.push(path);
  }
  return paths;
}
