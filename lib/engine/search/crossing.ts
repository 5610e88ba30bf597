// Several questions at once, where sortPM would ask the same one each time. The constants were tuned on another seed
// than any that is reported.
import { maxBy, span, sum } from "../math/sequences.ts";
import { type Query, TIE } from "./query.ts";

/** The lightest cells, up to this mass in all, are left out: they would only widen the beams. */
const LEFT_OUT = 0.25;
/** Once the code's bits are used up, the code begins again this far round: 1 − 1/φ, for the golden ratio φ. */
const GOLDEN_SHIFT = 0.382;

/** The mass of the lightest cell that is kept. At least two cells are. */
function lightestKept(mass: Float64Array): number {
  const sorted = mass.toSorted();
  let lightest = 0;
  let dropped = sorted[0]!;
  while (lightest < sorted.length - 2 && dropped <= LEFT_OUT) {
    lightest++;
    dropped += sorted[lightest]!;
  }
  return sorted[lightest]!;
}

/** The middle of each weight's part of 0 … 1, when they are laid end to end. */
function placesOf(weights: readonly number[]): number[] {
  const total = sum(weights);
  let reached = 0;
  return weights.map((weight) => {
    reached += weight;
    return (reached - weight / 2) / total;
  });
}

/** One bit of the Gray code of a place in 0 … 1. Bit 0 is the coarsest. */
function grayBit(place: number, bit: number): number {
  const binary = Math.floor(place * 2 ** (bit + 1));
  return (binary ^ (binary >> 1)) & 1;
}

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
  const places = placesOf(cells.map((cell) => Math.sqrt(mass[cell]!)));
  const bits = Math.ceil(Math.log2(cells.length)) + 1;
  return span(0, count).map((i) => {
    const shift = Math.floor(i / bits) * GOLDEN_SHIFT;
    const digits = places.map((place) => grayBit((place + shift) % 1, i % bits));
    const zeros = cells.filter((_, at) => digits[at] === 0);
    const ones = cells.filter((_, at) => digits[at] === 1);
    const fewer = ones.length < zeros.length ? ones : zeros; // the same question, with a stronger beam
    return fewer.length > 0 ? fewer : [maxBy(cells, (cell) => mass[cell]!)];
  });
}

/** The cells that are worth asking about, in this order: all but the lightest, and two at least. */
export function likelyCells(mass: Float64Array, order: readonly number[] = span(0, mass.length)): number[] {
  const least = lightestKept(mass) * (1 - TIE);
  return order.filter((cell) => mass[cell]! >= least);
}
