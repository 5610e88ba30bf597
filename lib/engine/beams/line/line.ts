// The geometry of a search along the horizon, from left to right.
import { horizontal } from "../../channel/direction.ts";
import { seenByLine } from "../../channel/paths.ts";
import type { Query } from "../../search/query.ts";
import { listedCodebook } from "../codebook.ts";
import type { BeamDesign, Geometry, Space } from "../space.ts";
import { GeneralTable, type SteeringTable } from "../steering_table.ts";
import { chirp } from "./chirp.ts";
import { flatTops } from "./flat_tops.ts";
import { SineLattice } from "./lattice.ts";
import { centrePhases } from "./phases.ts";
import { LineTable } from "./table.ts";

export const LINE: Geometry = {
  isCoarse: false,
  directionOf: (coordinates) => horizontal(coordinates[0]!),
  steeringTable,
  design,
  lattice: (space, array) => new SineLattice(array, space.axes[0]),
  locate: seenByLine,
};

function steeringTable(space: Space): SteeringTable {
  const { array, count, azimuths } = space;
  const isUniform = array.spacing !== undefined;
  if (isUniform) return new LineTable(array, azimuths);
  return new GeneralTable(count, array.size, (i, out) => space.vectorAt(i, out));
}

function design(space: Space): BeamDesign {
  const { array, azimuths } = space;
  return {
    centrePhases: () => centrePhases(array, azimuths),
    idealAmplitude: (query) => idealAmplitude(space, query),
    chirp(share) {
      const count = Math.ceil(share * space.count);
      return space.derive(`chirp over ${count}`, () => chirp(array, azimuths.subarray(0, count)));
    },
    flatTops: (shifters) =>
      space.derive(`flat tops ${JSON.stringify(shifters)}`, () => listedCodebook(flatTops(space, shifters))),
    divide: (parts) => [parts],
  };
}

/** A beam's energy is even over sin θ, so over a width Δ of that, |wᴴa|² = 1 / (spacing·N·Δ), and at most 1. */
function idealAmplitude({ array, axes: [{ centres, sectorWidth }] }: Space, query: Query): number {
  let width = 0;
  for (const sector of query) width += Math.abs(Math.cos(centres[sector]!)) * sectorWidth;
  return Math.sqrt(Math.min(1, 1 / ((array.spacing ?? 0.5) * array.size * width)));
}
