import type { Space } from "../beams/space.ts";
import { type AnglePrior, logDensity } from "../radio/angle_prior.ts";
import { FinePosterior } from "../search/fine_posterior.ts";
import { type Spreader, spreaderOf } from "../search/spreader.ts";
import type { Receiver } from "./receiver.ts";

/** What a slot does to a posterior over this many equal cells of the receiver's range. */
export function spreaderOver(cells: number, { space, tracking: { motion, drift } }: Receiver): Spreader {
  const width = (space.high - space.low) / cells;
  return spreaderOf(cells, motion / width, drift / width);
}

/** A posterior on the grid's subsectors that starts from the prior. */
export function posteriorOver(
  { sectors, subsectors, angles }: Space,
  prior?: AnglePrior,
  spareFloats = 0,
): FinePosterior {
  return new FinePosterior(sectors, subsectors, prior && angles.map((angle) => logDensity(prior, angle)), spareFloats);
}
