import { span } from "../math/sequences.ts";
import { type Query, type Search, TIE } from "./query.ts";

/** These go by the posterior alone. */
export type PlainSearchName = "sortpm" | "dyapm" | "hiepm";
export type SearchName = PlainSearchName | "matched";

/** The cells start … end − 1, a node of the dyadic tree. An odd node's left child is the smaller. */
export interface Node {
  readonly start: number;
  readonly end: number;
}

export function children({ start, end }: Node): [Node, Node] {
  const middle = (start + end) >> 1;
  return [{ start, end: middle }, { start: middle, end }];
}

let candidates = new Int32Array();

/** sortPM: the heaviest cells, as many as bring the mass nearest ½. Ties go to lower cells and fewer cells. */
export function sortPM(mass: Float64Array): Query {
  // Only the heaviest cells are sorted: those above the highest of a few bars that leaves enough. Under a quarter of
  // the mean, cells hold less than ¼ together, so the query is complete before it reaches them.
  const count = mass.length, mean = 1 / count, low = 1.01 * mean, middle = 2.02 * mean, high = 5.05 * mean;
  let overLow = 0, overMiddle = 0, overHigh = 0, size = 0;
  if (candidates.length <= count) candidates = new Int32Array(count + 1);
  const cells = candidates;
  for (let cell = 0; cell < count; cell++) {
    const held = mass[cell]!;
    if (held > 0.5 + 2 * TIE) return [cell];
    cells[size] = cell;
    size += +(held >= mean / 4); // with no branch to mispredict
  }
  for (let i = 0; i < size; i++) {
    const held = mass[cells[i]!]!;
    overLow += held * +(held > low);
    overMiddle += held * +(held > middle);
    overHigh += held * +(held > high);
  }
  const negligible = mean * (overHigh > 0.5 ? 5 : overMiddle > 0.5 ? 2 : overLow > 0.5 ? 1 : 0);
  let kept = 0;
  for (let i = 0; i < size; i++) {
    cells[kept] = cells[i]!;
    kept += +(mass[cells[i]!]! >= negligible);
  }
  for (let i = 1; i < kept; i++) {
    const cell = cells[i]!, lighter = mass[cell]! * (1 - TIE);
    let at = i;
    for (; at > 0 && mass[cells[at - 1]!]! < lighter; at--) cells[at] = cells[at - 1]!;
    cells[at] = cell;
  }
  return nearestHalf(cells, kept, mass);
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
  return nearestHalf(Int32Array.from(span(start, end)), end - start, mass);
}

export const SEARCHES: Readonly<Record<PlainSearchName, Search>> = { sortpm: sortPM, dyapm: dyaPM, hiepm: hiePM };

/** The named search, for cells that are halved in this order. sortPM needs none. */
export function searchIn(name: PlainSearchName, order?: readonly number[]): Search {
  if (!order || name === "sortpm") return SEARCHES[name];
  const ordered = new Float64Array(order.length);
  return (mass) => {
    order.forEach((cell, i) => ordered[i] = mass[cell]!);
    return SEARCHES[name](ordered).map((i) => order[i]!);
  };
}

/** Of the first `length` cells of `order`, the leading ones whose mass is nearest ½; at least one. */
function nearestHalf(order: Int32Array, length: number, mass: Float64Array): Query {
  let size = 1, held = mass[order[0]!]!;
  for (let count = 2, total = held; count <= length && total < 0.5; count++) {
    total += mass[order[count - 1]!]!;
    if (Math.abs(total - 0.5) < Math.abs(held - 0.5) - TIE) {
      size = count;
      held = total;
    }
  }
  const query = new Array<number>(size);
  for (let i = 0; i < size; i++) query[i] = order[i]!;
  return query;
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
