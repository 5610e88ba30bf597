// Several questions at once, where sortPM would ask the same one each time. The constants were tuned on another seed
// than any that is reported.
import { maxBy, span, sum } from "../math/sequences.ts";
import { type Query, TIE } from "./query.ts";

/** The lightest cells, up to this mass in all, are left out: they would only widen the beams. */
const LEFT_OUT = 0.25;
/** Once the code's bits are used up, it begins again this far round. */
const GOLDEN_SHIFT = 0.382;

/**
 * Queries that split the likely cells, and each other, evenly: the bits of a Gray code of each cell's place in the
 * distribution function of √mass. `order` puts neighbouring cells next to each other.
 */
export function crossingQueries(
  mass: Float64Array,
  count: number,
  order: readonly number[] = span(0, mass.length),
): Query[] {
  const cells = likelyCells(mass, order);
  const weights = cells.map((cell) => Math.sqrt(mass[cell]!)), total = sum(weights);
  let before = 0;
  const places = weights.map((weight) => ((before += weight) - weight / 2) / total);
  const bits = Math.ceil(Math.log2(cells.length)) + 1;
  return span(0, count).map((i) => {
    const shift = Math.floor(i / bits) * GOLDEN_SHIFT;
    const digits = places.map((place) => {
      const code = Math.floor((place + shift) % 1 * 2 ** (i % bits + 1));
      return (code ^ code >> 1) & 1;
    });
    const [zeros, ones] = [0, 1].map((digit) => cells.filter((_, at) => digits[at] === digit)) as [number[], number[]];
    const fewer = ones.length < zeros.length ? ones : zeros; // the same question, with a stronger beam
    return fewer.length > 0 ? fewer : [maxBy(cells, (cell) => mass[cell]!)];
  });
}

/** The cells that are worth asking about, in this order: all but the lightest, and two at least. */
export function likelyCells(mass: Float64Array, order: readonly number[] = span(0, mass.length)): number[] {
  const sorted = mass.toSorted();
  let lightest = 0;
  let dropped = sorted[0]!;
  while (lightest < sorted.length - 2 && dropped <= LEFT_OUT) {
    lightest++;
    dropped += sorted[lightest]!;
  }
  return order.filter((cell) => mass[cell]! >= sorted[lightest]! * (1 - TIE));
}
