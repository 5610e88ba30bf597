// The parts that several methods share, beside the rules in belief/.
import { type Part, readIf } from "../../filters/part.ts";
import type { Choices } from "../../filters/receiver.ts";

/** A posterior under some rule, with its estimator and stopping rule. */
export const POSTERIOR: Part = {
  reads: ["rule", "estimator", "finalBeam", "epsilon", "priorKnown", "hypotheses", "subsectors"],
};

/** The search that chooses each query. */
export function searching({ search }: Choices): Part {
  return { reads: ["search"], bytes: ({ points }) => search === "matched" ? 20 * points : 0 };
}

/** Carrying the belief from slot to slot. It is made of so many `posteriors`. */
export function carrying({ isTracking }: Choices, posteriors = 1): Part {
  return {
    reads: ["tracking", ...readIf(isTracking, "assumedMotion", "assumedDrift")],
    bytes: ({ points, drifts }) => drifts > 0 ? 8 * posteriors * points * (2 * drifts + 1) : 0,
  };
}

/** The steering table over the hypotheses, for beams' responses alone or for sums of steering vectors too. */
export function steeringTable(use: "responses" | "sums too"): Part {
  return {
    reads: ["hypotheses", "subsectors"],
    // The rows for sums are padded.
    bytes: ({ antennas, points, table }) =>
      table * (use === "responses" ? 1 : 1 + Math.max(1, 64 / antennas)) + 100 * points,
  };
}

/** A vector and its response for each sector, which a query's beam sums. */
export const SECTOR_SUMS: Part = {
  bytes: ({ antennas, sectors, points }) => 24 * antennas * sectors + Math.min(8 * sectors * points, 2 ** 26),
};

/** The solve for those vectors, in place of summing steering vectors. */
export const LEAST_SQUARES: Part = { bytes: ({ antennas, sectors }) => 32 * antennas * (sectors + antennas) };

/** Choosing several beams at once. It needs the `more` parts only if it is asked to. */
export function batching({ isBatched }: Choices, ...more: Part[]): Part[] {
  const held: Part = { bytes: ({ antennas, points, pilots }) => pilots * (16 * antennas + 8 * points) };
  return [{ reads: ["rounds", "roundPilots"] }, ...isBatched ? [held, ...more] : []];
}
