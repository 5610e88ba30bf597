import { span } from "../math/sequences.ts";
import { type Query, type Search, TIE } from "./query.ts";

/** The searches that go by the posterior alone, and need no model of the channel. */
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

/**
 * Bars under which sortPM need not sort, in multiples of the mean mass. A bar serves if the cells above its `test`
 * hold over ½. The test is 1% higher, so that no cell that ties with one of those falls under the bar.
 */
const LOW = { bar: 1, test: 1.01 };
const MIDDLE = { bar: 2, test: 2.02 };
const HIGH = { bar: 5, test: 5.05 };

/** Room for the cells that sortPM sorts, kept from call to call. */
let candidates = new Int32Array();

/** sortPM: the heaviest cells, as many as bring the mass nearest ½. Ties go to lower cells and fewer cells. */
export function sortPM(mass: Float64Array): Query {
  const count = mass.length;
  const mean = 1 / count;
  if (candidates.length <= count) candidates = new Int32Array(count + 1);
  const cells = candidates;
  // Cells under a quarter of the mean hold less than ¼ together, so the query is complete before it reaches them.
  // Each filter writes every cell and counts only those that pass, which leaves no branch to mispredict.
  let size = 0;
  for (let cell = 0; cell < count; cell++) {
    const held = mass[cell]!;
    if (held > 0.5 + 2 * TIE) return [cell];
    cells[size] = cell;
    size += +(held >= mean / 4);
  }
  const negligible = mean * highestBar(cells, size, mass);
  let kept = 0;
  for (let i = 0; i < size; i++) {
    cells[kept] = cells[i]!;
    kept += +(mass[cells[i]!]! >= negligible);
  }
  sortHeaviestFirst(cells, kept, mass);
  return nearestHalf(cells, kept, mass);
}

/** The highest bar that leaves over half of the mass among the first `length` cells; 0 if none does. */
function highestBar(cells: Int32Array, length: number, mass: Float64Array): number {
  const mean = 1 / mass.length;
  const low = LOW.test * mean;
  const middle = MIDDLE.test * mean;
  const high = HIGH.test * mean;
  let overLow = 0;
  let overMiddle = 0;
  let overHigh = 0;
  for (let i = 0; i < length; i++) {
    const held = mass[cells[i]!]!;
    overLow += held * +(held > low);
    overMiddle += held * +(held > middle);
    overHigh += held * +(held > high);
  }
  if (overHigh > 0.5) return HIGH.bar;
  if (overMiddle > 0.5) return MIDDLE.bar;
  return overLow > 0.5 ? LOW.bar : 0;
}

/** An insertion sort of the first `length` cells, in which ties keep their order. */
function sortHeaviestFirst(cells: Int32Array, length: number, mass: Float64Array): void {
  for (let i = 1; i < length; i++) {
    const cell = cells[i]!;
    const lighter = mass[cell]! * (1 - TIE);
    let at = i;
    while (at > 0 && mass[cells[at - 1]!]! < lighter) {
      cells[at] = cells[at - 1]!;
      at--;
    }
    cells[at] = cell;
  }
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
    for (let i = 0; i < order.length; i++) ordered[i] = mass[order[i]!]!;
    return SEARCHES[name](ordered).map((i) => order[i]!);
  };
}

/** The leading cells of `order` whose mass is nearest ½: at least one, and at most `length`. */
function nearestHalf(order: Int32Array, length: number, mass: Float64Array): Query {
  let size = 1;
  let held = mass[order[0]!]!;
  let total = held;
  for (let count = 2; count <= length && total < 0.5; count++) {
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

/** The child with more mass, and that mass. A tie goes to the left child, unless that is empty. */
function heavierChild(node: Node, mass: Float64Array): { child: Node; childHeld: number } {
  const [left, right] = children(node);
  let leftHeld = 0;
  let rightHeld = 0;
  for (let cell = left.start; cell < left.end; cell++) leftHeld += mass[cell]!;
  for (let cell = right.start; cell < right.end; cell++) rightHeld += mass[cell]!;
  return rightHeld > leftHeld * (1 + TIE) || left.start === left.end
    ? { child: right, childHeld: rightHeld }
    : { child: left, childHeld: leftHeld };
}

/** The deepest node below the root that holds at least ½, and its heavier child. A single cell is its own child. */
function deepestMajority(mass: Float64Array): { node: Node; held: number; child: Node; childHeld: number } {
  let { child: node, childHeld: held } = heavierChild({ start: 0, end: mass.length }, mass);
  while (true) {
    const { child, childHeld } = heavierChild(node, mass);
    if (node.end - node.start === 1 || childHeld < 0.5 - TIE) return { node, held, child, childHeld };
    node = child;
    held = childHeld;
  }
}
