import { type ComplexVector, zeros32 } from "../math/complex.ts";
import { likeliest } from "../search/query.ts";
import type { Belief } from "./questioner.ts";

const SHIFTS = 2;

/**
 * A pencil with nearly the most expected gain. The posterior's mean may lie between two peaks, so this starts at the
 * likeliest hypothesis of the likeliest sector, and moves to the mean of what it hears well.
 */
export function bestPencil({ space, mass, probabilities, live }: Belief, out: ComplexVector): ComplexVector {
  const first = likeliest(mass) * space.subsectors,
    { re, im } = space.derive("pencil response", () => zeros32(space.count));
  space.vectorAt(first + likeliest(probabilities.subarray(first, first + space.subsectors)), out);
  for (let shift = 0; shift < SHIFTS; shift++) {
    space.steering.respond(out, { re, im }, live);
    let top = 0;
    const from = live?.from ?? 0, to = Math.min(live?.to ?? Infinity, space.count);
    for (let i = from; i < to; i++) top = Math.max(top, re[i] = re[i]! * re[i]! + im[i]! * im[i]!);
    for (let i = from; i < to; i++) re[i] = re[i]! > top / 10 ? re[i]! * probabilities[i]! : 0;
    const direction = space.mean(re, live);
    if (Number.isFinite(direction.azimuth)) space.array.steer(direction, out);
  }
  return out;
}
