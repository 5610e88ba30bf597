// The steering table of the near field. A ring is the hypotheses of one curvature. Its chirp is the same at every angle, so
// a ring's products are the line's, with the chirp moved over to the beam. No table grows with the number of rings.
import { chirpOf, chirpRate } from "../../channel/near_field.ts";
import {
  addScaled,
  clear,
  type ComplexVector,
  type ComplexVector32,
  multiplyEach,
  ONE,
  zeros,
  zeros32,
} from "../../math/complex.ts";
import { midpoints } from "../../math/sequences.ts";
import { type Stretch, stretchOver } from "../../math/stretch.ts";
import type { Space } from "../space.ts";
import type { SteeringTable } from "../steering_table.ts";

export class RingTable implements SteeringTable {
  readonly #chirps: readonly ComplexVector[];
  readonly #weights: ComplexVector;
  /** A number for each angle. */
  readonly #terms: ComplexVector32;

  /** `line` has the space's angles. */
  constructor(readonly space: Space, readonly line: Space) {
    const { array: { size, far }, axes: [{ low, high, cells }] } = space;
    this.#chirps = Array.from(midpoints(low, high, cells), (curvature) => {
      return chirpOf(chirpRate(size, far!.spacing, curvature), zeros(size));
    });
    this.#weights = zeros(size);
    this.#terms = zeros32(line.count);
  }

  /** The angles from … to − 1 that hold a stretch of the hypotheses, which lie in the order of their angles' sectors. */
  #anglesIn(stretch?: Stretch): { from: number; to: number } {
    const { space, line } = this;
    const inSector = space.count / line.sectors;
    const from = Math.floor((stretch?.from ?? 0) / inSector);
    const to = Math.ceil(Math.min(stretch?.to ?? Infinity, space.count) / inSector);
    return { from: from * line.subsectors, to: to * line.subsectors };
  }

  respond(weights: ComplexVector, out: ComplexVector32, stretch?: Stretch): ComplexVector32 {
    const { places } = this.space;
    const rings = this.#chirps.length;
    const { from, to } = this.#anglesIn(stretch);
    const angles = stretch && stretchOver(from, to);
    for (let ring = 0; ring < rings; ring++) {
      const unbent = multiplyEach(weights, this.#chirps[ring]!, -1, this.#weights);
      const { re, im } = this.line.steering.respond(unbent, this.#terms, angles);
      for (let angle = from; angle < to; angle++) {
        const place = places[angle * rings + ring]!;
        out.re[place] = re[angle]!;
        out.im[place] = im[angle]!;
      }
    }
    return out;
  }

  combine(coefficients: ComplexVector32, out: ComplexVector, cutoff = 0, stretch?: Stretch): ComplexVector {
    const { places } = this.space;
    const rings = this.#chirps.length;
    const terms = this.#terms;
    const { from, to } = this.#anglesIn(stretch);
    const angles = stretch && stretchOver(from, to);
    const { re: allRe, im: allIm } = coefficients;
    const { re: termsRe, im: termsIm } = terms;
    clear(out);
    termsRe.fill(0);
    termsIm.fill(0);
    for (let ring = 0; ring < rings; ring++) {
      let counted = 0;
      for (let angle = from; angle < to; angle++) {
        const place = places[angle * rings + ring]!;
        const re = allRe[place]!;
        const im = allIm[place]!;
        termsRe[angle] = re;
        termsIm[angle] = im;
        counted += +(Math.abs(re) + Math.abs(im) > cutoff);
      }
      if (counted === 0) continue;
      const plane = this.line.steering.combine(terms, this.#weights, cutoff, angles);
      addScaled(out, multiplyEach(plane, this.#chirps[ring]!, 1, plane), ONE);
    }
    return out;
  }
}
