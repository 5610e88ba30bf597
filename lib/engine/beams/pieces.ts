// A round of beams for a receiver that hears only powers: the posterior is cut into pieces of equal weight, and each
// gets a beam. The exponent was tuned on another seed than any that is reported.
import { type ComplexVector, zeros } from "../math/complex.ts";
import { span, sum } from "../math/sequences.ts";
import { type Floats, floatsBeside, padded } from "../math/simd/vectors.ts";
import { type Stretch, stretchOver } from "../math/stretch.ts";
import type { Codebook } from "./codebook.ts";
import { coveringBeam } from "./covering.ts";
import type { Space } from "./space.ts";

/** Makes the beam for a piece, from the weights of its hypotheses, which are 0 outside the stretch. */
export type Cover = (piece: Float32Array, stretch: Stretch) => ComplexVector;

/** The cover for hardware that can form any beam. */
export function anyWeights(space: Space): Cover {
  return (piece) => coveringBeam(space, piece, zeros(space.array.size));
}

/** The floats that `fromCodebook` takes beside its vector. */
export function codebookCoverFloats(space: Space, book: Codebook): number {
  return book.floats + padded(space.count);
}

/** Phase shifters cannot form a sum over a piece, so they take the flat top with the largest Σ weight·|wᴴa|. */
export function fromCodebook(book: Codebook, beside: Floats): Cover {
  const weights = floatsBeside(beside);
  const gains = book.products(beside);
  return (piece, stretch) => {
    weights.set(piece);
    gains.multiply(stretch, weights, weights, weights);
    let best = 0;
    for (let beam = 1; beam < book.powers.length; beam++) if (gains.withA(beam) > gains.withA(best)) best = beam;
    return book.beam(best).weights;
  };
}

/** The hypotheses in an order that keeps neighbours together, so that a run of them is a compact piece. */
function compactOrder(space: Space): number[] {
  const { subsectors } = space;
  const sectors = space.dyadicOrder() ?? span(0, space.sectors);
  return sectors.flatMap((sector) => span(sector * subsectors, (sector + 1) * subsectors));
}

/** A beam for each of `count` pieces. A hypothesis weighs ρ^¾, and lies in several pieces if it outweighs one. */
export function pieceBeams(
  space: Space,
  probabilities: ArrayLike<number>,
  count: number,
  cover: Cover,
): ComplexVector[] {
  const order = space.derive("compact order", () => compactOrder(space));
  const weights = new Float64Array(order.length);
  for (let at = 0; at < order.length; at++) {
    const probability = probabilities[order[at]!]!;
    if (probability > 0) weights[at] = Math.sqrt(probability * Math.sqrt(probability));
  }
  const share = sum(weights) / count;
  const piece = new Float32Array(space.count);
  let at = 0;
  return span(0, count).map(() => {
    piece.fill(0);
    let room = share;
    let first = piece.length;
    let last = 0;
    while (room > 0 && at < order.length) {
      const taken = Math.min(room, weights[at]!);
      const hypothesis = order[at]!;
      if (taken > 0) {
        piece[hypothesis] = taken / share;
        first = Math.min(first, hypothesis);
        last = Math.max(last, hypothesis);
      }
      room -= taken;
      weights[at]! -= taken;
      if (weights[at] === 0) at++;
    }
    return cover(piece, stretchOver(Math.min(first, last), last + 1));
  });
}
