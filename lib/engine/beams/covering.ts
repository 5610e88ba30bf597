import { type ComplexVector, normalise, polar, zeros32 } from "../math/complex.ts";
import type { Space } from "./space.ts";

/** A hypothesis whose term is smaller than this is left out of the beam, which spares its steering vector. */
const NEGLIGIBLE = 1e-6;

/** Σ ρᵢ · centred a(θᵢ): a beam over where the posterior lies, from which to learn α. */
export function coveringBeam(space: Space, probabilities: ArrayLike<number>, out: ComplexVector): ComplexVector {
  const terms = space.derive("covering terms", () => zeros32(space.count));
  const turns = space.derive(
    "centre turns",
    () => Array.from(space.design.centrePhases(), (phase) => polar(1, -phase)),
  );
  turns.forEach(({ re, im }, i) => {
    terms.re[i] = probabilities[i]! * re;
    terms.im[i] = probabilities[i]! * im;
  });
  normalise(space.steering.combine(terms, out, NEGLIGIBLE));
  return out;
}
