// A beam that combines paths rests on the phases between them, which a user's motion turns.
import { addScaled, type ComplexVector, partAlong, scale, times } from "../math/complex.ts";

/**
 * Shrinks all of a beam but its part along the `pencil` by the share κ of those phases that lasts, in place. For two paths
 * with the powers A ≥ B, such a beam hears (A² + 2κ²·A·B + κ²·B²) / (A + κ²·B) on average, which is never under A.
 */
export function keepWhatLasts(beam: ComplexVector, pencil: ComplexVector, share: number): ComplexVector {
  const along = partAlong(pencil, beam);
  scale(beam, { re: share, im: 0 });
  return addScaled(beam, pencil, times(along, { re: 1 - share, im: 0 }));
}
