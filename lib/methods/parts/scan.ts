// Baselines with no posterior: probe each part of a region, keep the strongest, and split that.
import type { Space } from "../../beams/space.ts";
import type { Beam, QueryQuestioner } from "../../beams/questioner.ts";
import { Memo } from "../../io/memo.ts";
import { addScaled, type Complex, normalise, ONE, power, zeros } from "../../math/complex.ts";
import { midpoints } from "../../math/sequences.ts";
import { type Query, span } from "../../search/query.ts";
import { children, type Node } from "../../search/searches.ts";
import type { Strategy } from "../../belief/receiver.ts";

interface Plan<Region> {
  readonly whole: Region;
  /** The parts to probe at a stage, counted from 0. None ends the scan. */
  split(region: Region, stage: number): Region[];
  beam(region: Region): Beam;
  centre(region: Region): number;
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

  estimate(): number {
    return this.plan.centre(this.#region);
  }

  #begin(stage: number): void {
    this.#stage = stage;
    this.#parts = this.plan.split(this.#region, stage);
    this.#probed = 0;
    this.#strongest = -1;
  }
}

/** Part `index` of the range cut into `count` equal parts. */
interface Part {
  readonly index: number;
  readonly count: number;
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
  const { array, low, high, angles } = space, cuts = stages.filter((count) => count > 0);
  const beams = new Memo<number, Beam>(4096);
  const edge = (index: number, count: number): number => low + (high - low) * index / count;
  const design = ({ index, count }: Part): Beam => {
    const points = { pencil: 1, covering: Math.ceil(angles.length / count), subsectors: space.subsectors }[probe];
    const weights = zeros(array.size), vector = zeros(array.size);
    for (const angle of midpoints(edge(index, count), edge(index + 1, count), points)) {
      addScaled(weights, array.steer(angle, vector), ONE);
    }
    normalise(weights);
    return { weights };
  };
  return new Scan<Part>({
    whole: { index: 0, count: 1 },
    split({ index, count }: Part, stage: number): Part[] {
      const parts = cuts[stage] ?? 0;
      return span(0, parts).map((i) => ({ index: index * parts + i, count: count * parts }));
    },
    beam: (part) => beams.get(part.count * (part.count - 1) / 2 + part.index, () => design(part)),
    centre: ({ index, count }) => edge(index + 0.5, count),
  });
}

/** Two pilots a level of the dyadic tree, for as many levels as the pilots pay for. */
export function bisection(space: Space, pilots: number, questioner: QueryQuestioner): Strategy {
  return new Scan<Node>({
    whole: { start: 0, end: space.sectors },
    split: (node, level) => node.end - node.start > 1 && 2 * (level + 1) <= pilots ? children(node) : [],
    beam: ({ start, end }) => questioner(span(start, end)),
    centre: ({ start, end }) => (space.centres[start]! + space.centres[end - 1]!) / 2,
  });
}
