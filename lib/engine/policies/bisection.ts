import { leastSquares } from "../beams/least_squares.ts";
import type { Beam, QueryQuestioner } from "../beams/questioner.ts";
import type { Space } from "../beams/space.ts";
import { copy } from "../math/complex.ts";
import { span } from "../math/sequences.ts";
import { children, type Node } from "../search/searches.ts";
import { Memo } from "../support/memo.ts";
import type { Method } from "../methods/method.ts";
import { LEAST_SQUARES, SECTOR_SUMS } from "../methods/parts/common.ts";
import { fittable } from "../methods/parts/fitted.ts";
import { replanned, Scan } from "./scan.ts";
import type { Strategy } from "./policy.ts";

export const BISECTION: Method = {
  summary: "two least-squares beams a level; keep the stronger",
  look: { label: "Bisection", colour: "brown", symbol: "wye" },
  ...fittable({
    pilotsToCover: (beams) => 2 * Math.ceil(Math.log2(beams)),
    parts: () => [SECTOR_SUMS, LEAST_SQUARES, { bytes: ({ table, points }) => table + 60 * points }],
    async strategy(receiver): Promise<Strategy> {
      const { space } = receiver, questioner = await leastSquares(space);
      return replanned(receiver, (pilots) => bisection(space, pilots, questioner));
    },
  }, { hasStages: true }),
};

/** Two pilots a level of the dyadic tree, for as many levels as the pilots pay for. */
function bisection(space: Space, pilots: number, questioner: QueryQuestioner): Strategy {
  const order = space.dyadicOrder() ?? span(0, space.sectors),
    beams = new Memo<number, Beam>(2 ** 20 / space.array.size);
  return new Scan<Node>({
    whole: { start: 0, end: space.sectors },
    split: (node, level) => node.end - node.start > 1 && 2 * (level + 1) <= pilots ? children(node) : [],
    beam: ({ start, end }) =>
      beams.get(
        start * (space.sectors + 1) + end,
        () => ({ weights: copy(questioner(order.slice(start, end)).weights) }),
      ),
    centre: ({ start, end }) =>
      space.point(({ name }) => (space.centre(order[start]!)[name] + space.centre(order[end - 1]!)[name]) / 2),
  });
}
