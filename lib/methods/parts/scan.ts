// Baselines with no posterior: probe each part of a region, keep the strongest, and split that.
import type { Axis, Space } from "../../beams/space.ts";
import type { Beam, QueryQuestioner } from "../../beams/questioner.ts";
import { Memo } from "../../io/memo.ts";
import { addScaled, type Complex, normalise, ONE, power, zeros } from "../../math/complex.ts";
import { midpoints } from "../../math/sequences.ts";
import { type Query, span } from "../../search/query.ts";
import { children, type Node } from "../../search/searches.ts";
import type { Strategy } from "../../belief/receiver.ts";
import type { Direction } from "../../radio/direction.ts";

interface Plan<Region> {
  readonly whole: Region;
  /** The parts to probe at a stage, counted from 0. None ends the scan. */
  split(region: Region, stage: number): Region[];
  beam(region: Region): Beam;
  centre(region: Region): Direction;
}

class Scan<Region> implements Strategy {
  readonly query: Query = [];
  #region: Region;
  #parts: Region[] = [];
  #stage = 0;
  #probed = 0;
  #strongest = 0;

  constructor(readonly plan: Plan<Region>) {
    this.#region = plan.whole;
  }

  reset(): void {
    this.#region = this.plan.whole;
    this.#begin(0);
  }

  advance(): void {
    this.reset();
  }

  isFinished(): boolean {
    return this.#parts.length === 0;
  }

  nextBeam(): Beam {
    return this.plan.beam(this.#parts[this.#probed]!);
  }

  update(_beam: Beam, y: Complex): undefined {
    if (power(y) > this.#strongest) {
      this.#strongest = power(y);
      this.#region = this.#parts[this.#probed]!;
    }
    if (++this.#probed === this.#parts.length) this.#begin(this.#stage + 1);
  }

  estimate(): Direction {
    return this.plan.centre(this.#region);
  }

  #begin(stage: number): void {
    this.#stage = stage;
    this.#parts = this.plan.split(this.#region, stage);
    this.#probed = 0;
    this.#strongest = -1;
  }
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

const WHOLE: Share = { index: 0, count: 1 };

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

/**
 * Cuts the range into `stages[0]` equal parts, the winner into `stages[1]`, and so on. A part is probed
 * with its midpoint's steering vector (`pencil`), with an LWS beam over it at the grid's density (`covering`), or
 * with one over k midpoints, as if it were a sector (`subsectors`).
 */
export function stagedSweep(
  space: Space,
  stages: readonly number[],
  probe: "pencil" | "covering" | "subsectors",
): Strategy {
  const { array } = space, cuts = stages.filter((count) => count > 0).map((count) => space.divide(count));
  const beams = new Memo<number, Beam>(4096), splits = new Memo<Tile, Tile[]>(64);
  const design = ({ count, sides }: Tile): Beam => {
    const total = { pencil: 1, covering: Math.ceil(space.count / count), subsectors: space.subsectors }[probe];
    const points = space.divide(total), weights = zeros(array.size), vector = zeros(array.size);
    const along = (axis: Axis, i: number): Float64Array =>
      midpoints(within(axis, sides[i]!, 0), within(axis, sides[i]!, 1), points[i]!);
    for (const direction of space.directions(along)) addScaled(weights, array.steer(direction, vector), ONE);
    normalise(weights);
    return { weights };
  };
  return new Scan<Tile>({
    whole: { ...WHOLE, sides: space.axes.map(() => WHOLE) },
    split: (tile, stage) => stage < cuts.length ? splits.get(tile, () => tilesOf(tile, cuts[stage]!)) : [],
    beam: (tile) => beams.get(tile.count * (tile.count - 1) / 2 + tile.index, () => design(tile)),
    centre: ({ sides }) => space.direction((axis, i) => within(axis, sides[i]!, 0.5)),
  });
}

/** Two pilots a level of the dyadic tree, for as many levels as the pilots pay for. */
export function bisection(space: Space, pilots: number, questioner: QueryQuestioner): Strategy {
  return new Scan<Node>({
    whole: { start: 0, end: space.sectors },
    split: (node, level) => node.end - node.start > 1 && 2 * (level + 1) <= pilots ? children(node) : [],
    beam: ({ start, end }) => questioner(span(start, end)),
    centre: ({ start, end }) =>
      space.direction(({ name }) => (space.centre(start)[name] + space.centre(end - 1)[name]) / 2),
  });
}
