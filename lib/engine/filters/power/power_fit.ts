// The least-squares fit of one path to the powers that were heard. Loud readings rule it, so echoes hardly move it.
import { respond } from "../../beams/beam.ts";
import type { Space } from "../../beams/space.ts";
import { energy, likeness, power, zeros32 } from "../../math/complex.ts";
import { likeliest } from "../../search/query.ts";
import { isUnheard, type Sample } from "../sample.ts";

/** A path with its |α|². `cover` is Σ gₖ² at its hypothesis, in units of a pencil's: how well narrow beams vouch for it. */
export interface FittedPath {
  readonly hypothesis: number;
  readonly level: number;
  readonly cover: number;
}

/** Under this cover, only wide beams or side lobes vouch for a direction. Tuned on another seed than any that is reported. */
const LEAST_COVER = 0.2;
/** Least squares needs a value for each beam. One that a report left out is mostly far under its bound, and gets this share of it. */
const UNHEARD_SHARE = 0.1;
/** Two steering vectors that share this much of their energy are one path. */
const SAME_PATH = 0.5;

/**
 * The path that explains most of what the `known` ones leave. With gₖ = |wₖᴴa(θ)|² and the excess pₖ = |yₖ|² − σ², its level
 * is Σ gₖ·pₖ / Σ gₖ², and it explains (Σ gₖ·pₖ)² / Σ gₖ². Undefined if no narrow beam listened there, or if a
 * ceiling cut a reading off.
 */
export function fitPowers(
  space: Space,
  heard: readonly Sample[],
  noiseVariance: number,
  known: readonly FittedPath[] = [],
): FittedPath | undefined {
  if (heard.some(({ reading }) => reading.bound === "at least")) return undefined;
  const { response, matches, covers, scores } = space.derive("power fit", () => ({
    response: zeros32(space.count),
    matches: new Float64Array(space.count),
    covers: new Float64Array(space.count),
    scores: new Float64Array(space.count),
  }));
  matches.fill(0);
  covers.fill(0);
  for (const sample of heard) {
    const { re, im } = respond(space, sample.beam, response);
    let excess = power(sample.reading) - noiseVariance;
    if (isUnheard(sample)) excess *= UNHEARD_SHARE;
    else for (const { hypothesis: at, level } of known) excess -= level * (re[at]! ** 2 + im[at]! ** 2);
    for (let i = 0; i < matches.length; i++) {
      const gain = re[i]! * re[i]! + im[i]! * im[i]!;
      matches[i]! += gain * excess;
      covers[i]! += gain * gain;
    }
  }
  for (let i = 0; i < scores.length; i++) scores[i] = matches[i]! / Math.sqrt(covers[i]!) || 0;
  const hypothesis = bestApartFrom(space, scores, known);
  const cover = covers[hypothesis]! / energy(space.vectorAt(hypothesis)) ** 2;
  return cover > LEAST_COVER ? { hypothesis, level: matches[hypothesis]! / covers[hypothesis]!, cover } : undefined;
}

/** The hypothesis with the best score that is none of the known paths. It strikes out the scores of those. */
function bestApartFrom(space: Space, scores: Float64Array, known: readonly FittedPath[]): number {
  const vectors = known.map(({ hypothesis }) => space.vectorAt(hypothesis));
  while (true) {
    const best = likeliest(scores);
    const isKnown = vectors.some((vector) => likeness(vector, space.vectorAt(best)) > SAME_PATH);
    if (!isKnown || scores[best] === -Infinity) return best;
    scores[best] = -Infinity;
  }
}
