import { type Query, type Search, span, TIE } from "./query.ts";

export type SearchName = "sortpm" | "dyapm" | "hiepm";

/** The cells start … end − 1, a node of the dyadic tree. An odd node's left child is the smaller. */
export interface Node {
  readonly start: number;
  readonly end: number;
}

export function children({ start, end }: Node): [Node, Node] {
  const middle = (start + end) >> 1;
  return [{ start, end: middle }, { start: middle, end }];
}

/** sortPM: the heaviest cells, as many as bring the mass nearest ½. Ties go to lower cells and fewer cells. */
export function sortPM(mass: Float64Array): Query {
  // Only the heaviest cells are sorted: those above the mean if they hold enough. Under a quarter of the
  // mean, cells hold less than ¼ together, so the query is complete before it reaches them.
  const count = mass.length, mean = 1 / count;
  let heavy = 0;
  for (let cell = 0; cell < count; cell++) if (mass[cell]! > 1.01 * mean) heavy += mass[cell]!;
  const negligible = heavy > 0.5 ? mean : mean / 4, order: number[] = [];
  for (let cell = 0; cell < count; cell++) {
    if (mass[cell]! < negligible) continue;
    const lighter = mass[cell]! * (1 - TIE);
    let at = order.length;
    order.push(cell);
    for (; at > 0 && mass[order[at - 1]!]! < lighter; at--) order[at] = order[at - 1]!;
    order[at] = cell;
  }
  return nearestHalf(order, mass);
}

/** hiePM: the deepest dyadic node that holds at least ½, or its heavier child, whichever is nearer ½. */
export function hiePM(mass: Float64Array): Query {
  const { node, held, child, childHeld } = deepestMajority(mass);
  const { start, end } = Math.abs(childHeld - 0.5) < Math.abs(held - 0.5) - TIE ? child : node;
  return span(start, end);
}

/** dyaPM: from the left edge of the deepest dyadic node that holds at least ½, as far as brings the mass nearest ½. */
export function dyaPM(mass: Float64Array): Query {
  const { start, end } = deepestMajority(mass).node;
  return nearestHalf(span(start, end), mass);
}

export const SEARCHES: Readonly<Record<SearchName, Search>> = { sortpm: sortPM, dyapm: dyaPM, hiepm: hiePM };

/** The leading cells of `order` whose mass is nearest ½; at least one. */
function nearestHalf(order: number[], mass: Float64Array): Query {
  let size = 1, held = mass[order[0]!]!;
  for (let count = 2, total = held; count <= order.length && total < 0.5; count++) {
    total += mass[order[count - 1]!]!;
    if (Math.abs(total - 0.5) < Math.abs(held - 0.5) - TIE) {
      size = count;
      held = total;
    }
  }
  return size === order.length ? order : order.slice(0, size);
}

function heavierChild(node: Node, mass: Float64Array): { child: Node; childHeld: number } {
  const [left, right] = children(node);
  let leftHeld = 0, rightHeld = 0;
  for (let cell = left.start; cell < left.end; cell++) leftHeld += mass[cell]!;
  for (let cell = right.start; cell < right.end; cell++) rightHeld += mass[cell]!;
  return rightHeld > leftHeld * (1 + TIE) || left.start === left.end
    ? { child: right, childHeld: rightHeld }
    : { child: left, childHeld: leftHeld };
}

/** Below the root. A single cell is its own child. */
function deepestMajority(mass: Float64Array): { node: Node; held: number; child: Node; childHeld: number } {
  let { child: node, childHeld: held } = heavierChild({ start: 0, end: mass.length }, mass);
  while (true) {
    const { child, childHeld } = heavierChild(node, mass);
    if (node.end - node.start === 1 || childHeld < 0.5 - TIE) return { node, held, child, childHeld };
    node = child;
    held = childHeld;
  }
}
