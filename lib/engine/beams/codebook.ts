// A set of flat-topped beams, with quick sums of their amplitudes g = |wᴴa| over the hypotheses.
import type { ComplexVector } from "../math/complex.ts";
import { maxBy } from "../math/sequences.ts";
import { type Band, type BandProducts, Bands } from "../math/simd/bands.ts";
import type { Floats } from "../math/simd/vectors.ts";

/** A unit beam, with its amplitude over the hypotheses where that is not small. */
export interface FlatTop extends Band {
  readonly weights: ComplexVector;
  /** The mean of |wᴴa|² over the beam's top. */
  readonly power: number;
}

export interface Codebook {
  /** The mean of |wᴴa|² over each beam's top. The first beam covers half of the space. */
  readonly powers: readonly number[];
  /** The floats that `products` takes beside its vector. */
  readonly floats: number;
  beam(index: number): { readonly weights: ComplexVector };
  /** The beam that hears a hypothesis best. */
  bestFor(hypothesis: number): number;
  /** The sums of each beam's amplitudes against vectors that lie in the same arena as `beside`. */
  products(beside: Floats): BandProducts;
}

/** The index of the beam with the largest amplitude at the hypothesis `at`. */
export function bestAt(beams: readonly Band[], at: number): number {
  return maxBy([...beams.keys()], (i) => beams[i]!.gains[at - beams[i]!.first] ?? 0);
}

/** A codebook that holds each of its beams in full. */
export function listedCodebook(beams: readonly FlatTop[]): Codebook {
  return {
    powers: beams.map(({ power }) => power),
    floats: Bands.floats(beams),
    beam: (index) => beams[index]!,
    bestFor: (hypothesis) => bestAt(beams, hypothesis),
    products: (beside) => new Bands(beside, beams),
  };
}
