// The beams that a report left out all have one bound. Under a hypothesis, the one that points nearest is by far the
// likeliest to break it, so together they are taken as that one beam, beside others that hear no path.
import { respond } from "../../beams/beam.ts";
import type { Space } from "../../beams/space.ts";
import { power, zeros32 } from "../../math/complex.ts";
import { isUnheard, type Sample } from "../sample.ts";

export interface QuietBeams {
  /** No beam's |y|² was above this. */
  readonly bound: number;
  readonly count: number;
  /** The largest |wᴴa|² of any of them, at each hypothesis. */
  readonly gains: Float32Array;
  /** The mean of |wᴴa|² over the beams and the hypotheses. */
  readonly meanGain: number;
}

/** The samples that are "at most" a power, grouped by that power. */
export function quietBeamsOf(space: Space, samples: readonly Sample[]): QuietBeams[] {
  const groups = Map.groupBy(samples.filter(isUnheard), ({ reading }) => power(reading));
  const response = space.derive("quiet response", () => zeros32(space.count));
  return Array.from(groups, ([bound, group]) => {
    const gains = new Float32Array(space.count);
    let total = 0;
    for (const { beam } of group) {
      const { re, im } = respond(space, beam, response);
      for (let i = 0; i < gains.length; i++) {
        const gain = re[i]! * re[i]! + im[i]! * im[i]!;
        total += gain;
        if (gain > gains[i]!) gains[i] = gain;
      }
    }
    return { bound, count: group.length, gains, meanGain: total / (group.length * gains.length) };
  });
}
