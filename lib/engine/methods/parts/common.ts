// The parts that several methods share, beside the rules in belief/.
import { type Part, readIf } from "../../belief/part.ts";
import type { Choices } from "../../belief/receiver.ts";

/** A posterior under some rule, with its estimator and stopping rule. */
export const POSTERIOR: Part = { reads: ["rule", "estimator", "epsilon", "priorKnown", "hypotheses", "subsectors"] };

/** The search that chooses each query. A matched one shapes and weighs about eight beams for it. */
export function searching({ search }: Choices): Part {
  return {
    reads: ["search"],
    cost: ({ antennas, sectors, points, product }) =>
      search === "matched"
        ? { bytes: 20 * points, eachPilot: 8 * (product + 5 * points + sectors * antennas / 4) }
        : {},
  };
}

/** Carrying the belief from slot to slot. It is made of `posteriors`, given the number of paths. */
export function carrying({ isTracking }: Choices, posteriors: (paths: number) => number = () => 1): Part {
  return {
    reads: ["tracking", ...readIf(isTracking, "assumedMotion", "assumedDrift")],
    cost({ points, paths, drifts }) {
      const cells = drifts > 0 ? posteriors(paths) * points : 0;
      return { bytes: 8 * cells * (2 * drifts + 1), eachSlot: cells * (50 + 60 * drifts) };
    },
  };
}

/** The steering table over the hypotheses, for beams' responses alone or for sums of steering vectors too. */
export function steeringTable(use: "responses" | "sums too"): Part {
  const layouts = use === "responses" ? 1 : 2;
  return {
    reads: ["hypotheses", "subsectors"],
    cost: ({ antennas, points, table, product, steering }) => ({
      bytes: table * (layouts === 1 ? 1 : 1 + Math.max(1, 64 / antennas)) + 100 * points, // rows of sums are padded
      once: (layouts + 1) * (steering + 6 * antennas * points),
      eachPilot: layouts * product + 15 * points,
    }),
  };
}

/** A vector and its response for each sector, which a query's beam sums. */
export const SECTOR_SUMS: Part = {
  cost: ({ antennas, sectors, points, product }) => ({
    bytes: 24 * antennas * sectors + Math.min(8 * sectors * points, 2 ** 26),
    once: Math.min(sectors, 2 ** 23 / points) * product,
    eachPilot: sectors * (antennas / 2 + sectors / 16),
  }),
};

/** The solve for those vectors, in place of summing steering vectors. mathjs does the small ones. */
export const LEAST_SQUARES: Part = {
  cost: ({ antennas, sectors }) => ({
    bytes: 32 * antennas * (sectors + antennas),
    once: antennas ** 2 * (3 * sectors + antennas / 3) + (antennas <= 64 ? 150 * antennas ** 2 * sectors : 0),
  }),
};
