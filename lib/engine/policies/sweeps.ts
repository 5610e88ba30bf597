// Sweeps in one stage or two: probe equal parts of the range, and then equal parts of the loudest.
import type { Axis, Space } from "../beams/space.ts";
import { addScaled, type ComplexVector, normalise, ONE, zeros } from "../math/complex.ts";
import { midpoints, span } from "../math/sequences.ts";
import { stridesOf } from "../search/grid.ts";
import { PolarScan } from "./polar_scans.ts";
import type { Policy } from "./policy.ts";
import { type ScanPlan, ScanPolicy } from "./scan.ts";
import type { SweepSpec } from "./spec.ts";

/** Piece `index` of an axis that is cut into `count` equal pieces. */
interface Side {
  readonly index: number;
  readonly count: number;
}

/** A part of the space, by its piece of each axis. */
type Tile = readonly Side[];

/** Each stage fills whole pilots of so many `chains`. */
export function sweepPolicy(space: Space, spec: SweepSpec, chains: number): Policy {
  if (space.shape.near) return new PolarScan(space, spec, chains);
  const { stages, beams } = spec;
  return new ScanPolicy(space.array.size, (pilots) => {
    const first = chains * Math.floor(pilots / chains / 2);
    const parts = stages === 1 ? [pilots] : [first, pilots - first];
    return sweepPlan(space, parts.filter((count) => count > 0), beams);
  });
}

/** Cuts the range into `parts[0]` equal parts, the loudest of those into `parts[1]`, and so on. */
function sweepPlan(space: Space, parts: readonly number[], beams: SweepSpec["beams"]): ScanPlan<Tile> {
  return {
    whole: space.axes.map(() => ({ index: 0, count: 1 })),
    split: (tile, stage) => stage < parts.length ? tilesOf(tile, cutsOf(space, tile, parts[stage]!)) : [],
    beam: (tile) => beamOver(space, tile, beams),
    centre: (tile) => space.point((axis, i) => within(axis, tile[i]!, 0.5)),
  };
}

/** Into how many pieces to cut each side of a tile, for so many parts in all. */
function cutsOf(space: Space, tile: Tile, parts: number): readonly number[] {
  return space.design.divide!(parts, tile.map(({ count }) => count));
}

/** The first axis changes fastest. */
function tilesOf(tile: Tile, cuts: readonly number[]): Tile[] {
  const strides = stridesOf(cuts);
  return span(0, strides.at(-1)! * cuts.at(-1)!).map((part) =>
    tile.map(({ index, count }, axis) => {
      const pieces = cuts[axis]!;
      return { index: index * pieces + Math.floor(part / strides[axis]!) % pieces, count: count * pieces };
    })
  );
}

/** The angle this far into a side, from 0 to 1. */
function within({ low, high }: Axis, { index, count }: Side, depth: number): number {
  return low + (high - low) * (index + depth) / count;
}

/** w ∝ Σ a(θ), over points that lie evenly in the tile. */
function beamOver(space: Space, tile: Tile, beams: SweepSpec["beams"]): ComplexVector {
  const { array } = space;
  const tiles = tile.reduce((all, { count }) => all * count, 1);
  const points = { pencil: 1, covering: Math.ceil(space.count / tiles), subsectors: space.subsectors }[beams];
  const counts = cutsOf(space, tile, points);
  const directions = space.combinations((axis, i) =>
    midpoints(within(axis, tile[i]!, 0), within(axis, tile[i]!, 1), counts[i]!)
  );
  const weights = zeros(array.size);
  const vector = zeros(array.size);
  for (const direction of directions) addScaled(weights, array.steer(direction, vector), ONE);
  normalise(weights);
  return weights;
}
