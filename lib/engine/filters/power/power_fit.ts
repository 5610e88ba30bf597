// The least-squares fit of one path to the powers that were heard. Loud readings rule it, so echoes hardly move it.
import type { Space } from "../../beams/space.ts";
import { type ComplexVector, energy, power, zeros32 } from "../../math/complex.ts";
import { likeliest } from "../../search/query.ts";
import type { Reading } from "../receiver.ts";

export interface HeardBeam {
  readonly weights: ComplexVector;
  readonly y: Reading;
}

/** Σ gₖ², in units of a pencil's, under which wide beams or side lobes alone vouch for a direction. Tuned on another seed than any reported. */
const LEAST_COVER = 0.2;

/**
 * The hypothesis with the largest Σ gₖ·(|yₖ|² − σ²) / √Σ gₖ², where gₖ = |wₖᴴa(θ)|². Undefined if no narrow beam
 * listened there, or if a reading was cut off.
 */
export function fitPowers(space: Space, heard: readonly HeardBeam[], noiseVariance: number): number | undefined {
  if (heard.some(({ y }) => y.isClipped)) return undefined;
  const [response, matches, covers] = space.derive(
    "power fit",
    () => [zeros32(space.count), new Float64Array(space.count), new Float64Array(space.count)] as const,
  );
  matches.fill(0);
  covers.fill(0);
  for (const { weights, y } of heard) {
    const { re, im } = space.steering.respond(weights, response), excess = power(y) - noiseVariance;
    for (let i = 0; i < matches.length; i++) {
      const gain = re[i]! * re[i]! + im[i]! * im[i]!;
      matches[i]! += gain * excess;
      covers[i]! += gain * gain;
    }
  }
  for (let i = 0; i < matches.length; i++) matches[i] = matches[i]! / Math.sqrt(covers[i]!) || 0;
  const best = likeliest(matches);
  return covers[best]! > LEAST_COVER * energy(space.vectorAt(best)) ** 2 ? best : undefined;
}
