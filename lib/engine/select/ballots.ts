// The places' votes on the best beam, in flat lists. With thousands of beams, going through the places themselves
// would wait on memory for each vote.
import type { Place } from "./calibration.ts";

export interface Ballots {
  /** Place i has the entries from starts[i] up to starts[i + 1]. */
  readonly starts: Int32Array;
  readonly beams: Int32Array;
  readonly chances: Float64Array;
  /** Of that beam's power at that place, if the probes are the beams. */
  readonly means: Float64Array;
  readonly variances: Float64Array;
}

export function ballotsOf(places: readonly Place[]): Ballots {
  const starts = new Int32Array(places.length + 1);
  places.forEach(({ bests }, i) => starts[i + 1] = starts[i]! + bests.length);
  const votes = places.flatMap((place) => place.bests.map(([beam, chance]) => ({ place, beam, chance })));
  return {
    starts,
    beams: Int32Array.from(votes, ({ beam }) => beam),
    chances: Float64Array.from(votes, ({ chance }) => chance),
    means: Float64Array.from(votes, ({ place, beam }) => place.means[beam]!),
    variances: Float64Array.from(votes, ({ place, beam }) => place.variances[beam]!),
  };
}
