import type { Space } from "../beams/space.ts";
import { type AnglePrior, logDensity } from "../channel/angle_prior.ts";
import { FinePosterior } from "../search/fine_posterior.ts";

/** A posterior on the space's hypotheses that starts from the prior. */
export function posteriorOver(space: Space, prior?: AnglePrior, spareFloats = 0): FinePosterior {
  const weights = space.geometry.logWeights && space.derive("log weights", () => space.geometry.logWeights!(space));
  const logs = prior ? space.azimuths.map((_, i) => logDensity(prior, space.at(i)) + (weights?.[i] ?? 0)) : weights;
  return new FinePosterior(space.sectors, space.subsectors, logs, spareFloats);
}
