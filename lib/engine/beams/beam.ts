import { type ComplexVector, type ComplexVector32, copy, copy32, zeros32 } from "../math/complex.ts";
import type { Stretch } from "../math/stretch.ts";
import type { Space } from "./space.ts";

/** A unit beam w. */
export interface Beam {
  readonly weights: ComplexVector;
  /** Whether it never changes, so that it is shaped once. Otherwise its maker may reuse the memory for its next round. */
  readonly isFixed?: boolean;
  /** wᴴa(θ) at a space's hypotheses, at least within the stretch, where that comes more cheaply than from the table. */
  readonly response?: (space: Space, stretch?: Stretch) => ComplexVector32 | undefined;
}

/** A cache of beams holds up to this many responses in all (16 MB). */
export const KEPT_RESPONSES = 2 ** 21;

/** Up to this many items, copying them one by one is quicker than copying the whole vector. */
const SHORT_STRETCH = 48;

/** Writes wᴴa(θ) at the space's hypotheses to `out`. With a stretch, the values outside it are arbitrary. */
export function respond(space: Space, beam: Beam, out: ComplexVector32, stretch?: Stretch): ComplexVector32 {
  const known = beam.response?.(space, stretch);
  if (known?.re.length !== space.count) return space.steering.respond(beam.weights, out, stretch);
  if (!stretch || stretch.to - stretch.from > SHORT_STRETCH) return copy32(known, out);
  const end = Math.min(stretch.to, space.count);
  for (let i = stretch.from; i < end; i++) {
    out.re[i] = known.re[i]!;
    out.im[i] = known.im[i]!;
  }
  return out;
}

/** A copy, with its response, that stays valid when the beam's maker goes on to the next. */
export function copyBeam(space: Space, beam: Beam): Beam {
  const response = respond(space, beam, zeros32(space.count));
  return { weights: copy(beam.weights), response: () => response };
}

/** A copy of a beam that will be used again and again. */
export function keepBeam(space: Space, beam: Beam): Beam {
  return beam.isFixed && beam.response ? beam : { ...copyBeam(space, beam), isFixed: true };
}
