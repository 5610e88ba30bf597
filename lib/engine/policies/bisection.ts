// Bisection: two least-squares beams for each level of the dyadic tree, for as many levels as the pilots pay for.
import { leastSquares } from "../beams/least_squares.ts";
import type { Space } from "../beams/space.ts";
import { copy } from "../math/complex.ts";
import { span } from "../math/sequences.ts";
import { children, type Node } from "../search/searches.ts";
import type { Policy } from "./policy.ts";
import { ScanPolicy } from "./scan.ts";

/** A level takes two pilots, or one if there are several `chains`. */
export async function bisectionPolicy(space: Space, chains: number): Promise<Policy> {
  const questioner = await leastSquares(space);
  const order = space.dyadicOrder() ?? span(0, space.sectors);
  return new ScanPolicy<Node>(space.array.size, (pilots) => ({
    whole: { start: 0, end: space.sectors },
    split(node, level) {
      const isPaidFor = Math.max(2, chains) * (level + 1) <= pilots;
      return isPaidFor && node.end - node.start > 1 ? children(node) : [];
    },
    beam: ({ start, end }) => copy(questioner(order.slice(start, end)).weights),
    centre({ start, end }) {
      const first = space.centre(order[start]!);
      const last = space.centre(order[end - 1]!);
      return space.point(({ name }) => (first[name] + last[name]) / 2);
    },
  }));
}
