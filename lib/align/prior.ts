import { Grid } from "../beams/grid.ts";
import { type AnglePrior, logDensity } from "../radio/angle_prior.ts";
import { FinePosterior } from "../search/fine_posterior.ts";

/** A posterior on the grid's subsectors that starts from the prior. */
export function posteriorOver(
  { sectors, subsectors, angles }: Grid,
  prior?: AnglePrior,
  spareFloats = 0,
): FinePosterior {
  return new FinePosterior(sectors, subsectors, prior && angles.map((angle) => logDensity(prior, angle)), spareFloats);
}
