// The least-squares fit of one path to the powers that were heard. Loud readings rule it, so echoes hardly move it.
import { respond } from "../../beams/beam.ts";
import type { Space } from "../../beams/space.ts";
import { energy, power, zeros32 } from "../../math/complex.ts";
import { likeliest } from "../../search/query.ts";
import type { Sample } from "../sample.ts";

/**
 * Where Σ gₖ² is under this, in units of a pencil's, only wide beams or side lobes vouch for a direction. Tuned on
 * another seed than any that is reported.
 */
const LEAST_COVER = 0.2;

/**
 * The hypothesis with the largest Σ gₖ·(|yₖ|² − σ²) / √Σ gₖ², where gₖ = |wₖᴴa(θ)|². Undefined if no narrow beam
 * listened there, or if a reading is only a bound.
 */
export function fitPowers(space: Space, heard: readonly Sample[], noiseVariance: number): number | undefined {
  if (heard.some(({ reading }) => reading.bound)) return undefined;
  const { response, matches, covers } = space.derive("power fit", () => ({
    response: zeros32(space.count),
    matches: new Float64Array(space.count),
    covers: new Float64Array(space.count),
  }));
  matches.fill(0);
  covers.fill(0);
  for (const { beam, reading } of heard) {
    const { re, im } = respond(space, beam, response);
    const excess = power(reading) - noiseVariance;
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
