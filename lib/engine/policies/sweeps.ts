// Sweeps in one stage or two: probe equal parts of the range, and then of the strongest.
import type { Beam } from "../beams/questioner.ts";
import type { Axis, Space } from "../beams/space.ts";
import { readIf } from "../filters/part.ts";
import { addScaled, normalise, ONE, zeros } from "../math/complex.ts";
import { midpoints, span } from "../math/sequences.ts";
import { Memo } from "../support/memo.ts";
import type { Design, Method } from "../methods/method.ts";
import { fittable } from "../methods/parts/fitted.ts";
import { replanned, Scan } from "./scan.ts";
import type { Strategy } from "./policy.ts";

export const SWEEP: Method = {
  summary: "n pencil beams; keep the strongest",
  look: { label: "Plain sweep", colour: "grey", symbol: "cross" },
  ...sweeping((pilots) => [pilots], "pencil"),
};

export const TWO_STAGE: Method = {
  summary: "a coarse sweep and a fine one, with beams that cover each part",
  look: { label: "Two-stage sweep", colour: "orange", symbol: "square" },
  ...sweeping(halves, "covering"),
};

export const TWO_STAGE_PENCIL: Method = {
  summary: "a coarse sweep and a fine one, with pencil beams",
  look: { label: "Two-stage sweep, pencil beams", colour: "olive", symbol: "wye" },
  ...sweeping(halves, "pencil"),
};

export const TWO_STAGE_LWS: Method = {
  summary: "a coarse sweep and a fine one, with the paper's LWS over k midpoints of each part",
  look: { label: "Two-stage sweep, LWS beams", colour: "teal", symbol: "star" },
  ...sweeping(halves, "subsectors"),
};

/**
 * A part is probed with its midpoint's steering vector (`pencil`), with an LWS beam over it at the grid's density
 * (`covering`), or with one over k midpoints, as if it were a sector (`subsectors`).
 */
type Shape = "pencil" | "covering" | "subsectors";

function halves(pilots: number): number[] {
  return [Math.floor(pilots / 2), Math.ceil(pilots / 2)];
}

/** `stages` shares out the pilots. */
function sweeping(stages: (pilots: number) => number[], shape: Shape): Design {
  const stageCount = stages(2).length;
  return fittable({
    pilotsGrowth: 1 / stageCount, // s stages of n parts resolve nˢ beams
    pilotsToCover: (beams) => stageCount * Math.ceil(beams ** (1 / stageCount)),
    parts: () => [{ reads: readIf(shape !== "pencil", "subsectors") }],
    strategy: (receiver) => replanned(receiver, (pilots) => stagedSweep(receiver.space, stages(pilots), shape)),
  }, { hasStages: stageCount > 1 });
}

/** Piece `index` of something cut into `count` equal pieces. */
interface Share {
  readonly index: number;
  readonly count: number;
}

/** A share of the space, with the share that it takes of each axis. */
interface Tile extends Share {
  readonly sides: readonly Share[];
}

/** The angle this far into a side, from 0 to 1. */
function within({ low, high }: Axis, { index, count }: Share, depth: number): number {
  return low + (high - low) * (index + depth) / count;
}

/** The first axis changes fastest. */
function tilesOf({ index, count, sides }: Tile, cuts: readonly number[]): Tile[] {
  const parts = cuts.reduce((all, each) => all * each);
  return span(0, parts).map((part) => ({
    index: index * parts + part,
    count: count * parts,
    sides: sides.map(({ index, count }, axis) => ({
      index: index * cuts[axis]! + (axis === 0 ? part % cuts[0]! : Math.floor(part / cuts[0]!)),
      count: count * cuts[axis]!,
    })),
  }));
}

/** Cuts the range into `stages[0]` equal parts, the winner into `stages[1]`, and so on. */
function stagedSweep(space: Space, stages: readonly number[], shape: Shape): Strategy {
  const { array } = space, parts = stages.filter((count) => count > 0);
  const divide = (count: number, sides: readonly Share[]): readonly number[] =>
    space.design.divide(count, sides.map((side) => side.count));
  const beams = new Memo<number, Beam>(Math.min(4096, 2 ** 22 / array.size)), splits = new Memo<Tile, Tile[]>(64);
  const design = ({ count, sides }: Tile): Beam => {
    const total = { pencil: 1, covering: Math.ceil(space.count / count), subsectors: space.subsectors }[shape];
    const points = divide(total, sides), weights = zeros(array.size), vector = zeros(array.size);
    const along = (axis: Axis, i: number): Float64Array =>
      midpoints(within(axis, sides[i]!, 0), within(axis, sides[i]!, 1), points[i]!);
    for (const direction of space.combinations(along)) addScaled(weights, array.steer(direction, vector), ONE);
    normalise(weights);
    return { weights };
  };
  return new Scan<Tile>({
    whole: { index: 0, count: 1, sides: space.axes.map(() => ({ index: 0, count: 1 })) },
    split: (tile, stage) =>
      stage < parts.length ? splits.get(tile, () => tilesOf(tile, divide(parts[stage]!, tile.sides))) : [],
    beam: (tile) => beams.get(tile.count * (tile.count - 1) / 2 + tile.index, () => design(tile)),
    centre: ({ sides }) => space.point((axis, i) => within(axis, sides[i]!, 0.5)),
  });
}
