import type { Space } from "../beams/space.ts";
import { type AnglePrior, logDensity } from "../channel/angle_prior.ts";
import { FinePosterior } from "../search/fine_posterior.ts";

/** A posterior on the space's hypotheses that starts from the prior. */
export function posteriorOver(space: Space, prior?: AnglePrior, spareFloats = 0): FinePosterior {
  const logs = prior && space.azimuths.map((_, i) => logDensity(prior, space.at(i)));
  return new FinePosterior(space.sectors, space.subsectors, logs, spareFloats);
}
